import subprocess
import sys
from pathlib import Path

import pytest

from planner.gui.warming import start_warming
from planner.kernels import marker_of
from planner.propagation import shadows

PROJECT = Path(__file__).resolve().parents[1]
OUTER = """
from planner.kernels import kernel
from sample.middle import doubled

@kernel()
def loss_db():
    return doubled() + 1
"""
MIDDLE = """
from planner.kernels import kernel
from sample.inner import WALL_DB

@kernel()
def doubled():
    return 2 * WALL_DB
"""
PROGRAM = "from sample.outer import loss_db; print(loss_db(), sum(loss_db.stats.cache_hits.values()))"


def test_a_kernel_is_compiled_again_when_a_file_that_it_draws_on_changes_and_only_then(tmp_path, monkeypatch):
    (package := tmp_path / "sample").mkdir()
    (package / "outer.py").write_text(OUTER)
    (package / "middle.py").write_text(MIDDLE)
    monkeypatch.setenv("PYTHONPATH", str(PROJECT))
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))

    def loss_and_hits(wall_db):
        (package / "inner.py").write_text(f"WALL_DB = {wall_db}")
        command = [sys.executable, "-B", "-c", PROGRAM]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout.split()

    assert [loss_and_hits(each) for each in (3, 3, 7)] == [["7", "0"], ["7", "1"], ["15", "0"]]


REHEARSED = """
import sys
from planner import bundled, kernels
from planner.gui import application, rehearsal
from planner.gui.window import MainWindow

def compiled():
    return {(each.__name__, signature) for each in kernels._KERNELS for signature in each.signatures}

class Working(MainWindow):
    def __init__(self):
        super().__init__()
        self.live_map.changed.connect(self.go_on)

    def go_on(self):
        if self.live_map.heatmap and not self.suggesting.active:
            self.suggesting.start()
            self.suggesting.job.done.connect(self.close)

rehearsal.rehearse()
before, application.MainWindow, application.start_warming = compiled(), Working, lambda: None
application.run(bundled.sample_path("apartment"))
print(len(before) > 20, compiled() - before)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere it would use the real settings")
def test_the_rehearsal_compiles_all_that_a_first_map_and_a_first_suggestion_need(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    done = subprocess.run([sys.executable, "-c", REHEARSED], cwd=PROJECT, capture_output=True, text=True, timeout=200)
    assert done.stdout.strip() == "True set()", done.stderr


def test_warming_runs_once_and_clears_away_what_older_sources_left():
    marker = marker_of("planner.gui.rehearsal", beside=shadows.cast)
    marker.unlink(missing_ok=True)
    (outdated := marker.with_name("shadows.cast_0123456789-71.py311.nbi")).touch()
    assert start_warming().wait() == 0
    assert (start_warming(), outdated.exists()) == (None, False)
    assert list(marker.parent.glob("shadows.cast_*.nbi"))
