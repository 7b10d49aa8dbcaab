"""Real processes: killed in a save, closed in a search, and held to a memory cap."""

import os
import subprocess
import sys

import pytest

import planner
from planner.plan.edits import with_floor
from tests.plans import box, sealed_rooms


def python(code, *arguments, **environment):
    return subprocess.run(
        [sys.executable, "-c", code, *map(str, arguments)],
        capture_output=True,
        text=True,
        timeout=120,
        env=os.environ | environment,
    )


def test_a_kill_during_a_save_leaves_the_old_file(tmp_path):
    planner.save(sealed_rooms(2), tmp_path / "a.json")
    code = "import os, sys, planner; from planner.plan.document import Plan\n"
    code += "os.fsync = lambda file: os._exit(9)\nplanner.save(Plan(), sys.argv[1])"
    assert python(code, tmp_path / "a.json").returncode == 9
    assert planner.load(tmp_path / "a.json") == sealed_rooms(2)


CLOSED_IN_A_SEARCH = """
import sys
from pathlib import Path
from planner.gui import application
from planner.gui.window import MainWindow

class Closing(MainWindow):
    def __init__(self):
        super().__init__()
        self.session.opened.connect(self.suggesting.start)
        self.suggesting.job.progressed.connect(lambda share, step: share > 0.1 and self.close())

application.MainWindow = Closing
sys.exit(application.run(Path(sys.argv[1])))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere it would use the real settings")
def test_closing_the_window_during_a_search_ends_quietly(tmp_path):
    done = python(
        CLOSED_IN_A_SEARCH,
        planner.bundled.sample_path("park"),
        XDG_CONFIG_HOME=str(tmp_path),
        XDG_DATA_HOME=str(tmp_path),
    )
    assert (done.returncode, "Traceback" in done.stderr) == (0, False)


CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (1_500_000_000,) * 2)
from planner.cli.main import main
main()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is Linux's")
@pytest.mark.parametrize("command", ["heatmap -o a.png", "suggest -o b.json", "report -o a.pdf"])
def test_a_plan_past_the_cell_limit_is_refused_before_any_memory_is_asked_for(tmp_path, command):
    planner.save(with_floor(sealed_rooms(1), 0, walls=box(20_000, 10_000)), tmp_path / "mm as m.json")
    name, option, output = command.split()
    done = python(CAPPED, name, tmp_path / "mm as m.json", option, tmp_path / output, OPENBLAS_NUM_THREADS="1")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "mm as m.json: 20,000 × 10,000 m in cells of 0.25 m is past the limit" in done.stderr
