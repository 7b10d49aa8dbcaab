"""Kernels are compiled ahead of use, and what was compiled is used only where it fits."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from planner.errors import Cancelled
from planner.kernels import building, store
from planner.kernels.sources import source_digest

PROJECT = Path(__file__).resolve().parents[1]
OUTER = """
from numba import i8
from planner.kernels.declaring import kernel
from sample.middle import doubled

@kernel((i8,))
def loss_db(extra_db):
    return doubled() + extra_db
"""
MIDDLE = """
from planner.kernels.declaring import kernel
from sample.inner import WALL_DB

@kernel()
def doubled():
    return 2 * WALL_DB
"""
PROGRAM = "from sample.outer import loss_db; print(loss_db(1), sum(loss_db.stats.cache_hits.values()))"


def printed(code, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.check_output(command, text=True, env=os.environ | environment).split()


@pytest.fixture
def sample(tmp_path, monkeypatch):
    (package := tmp_path / "sample").mkdir()
    for name, text in {"__init__": "", "outer": OUTER, "middle": MIDDLE, "inner": "WALL_DB = 3"}.items():
        (package / f"{name}.py").write_text(text)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join((str(PROJECT), str(tmp_path))))
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(building, "MODULE_GROUPS", (("sample.outer",),))
    monkeypatch.setattr(building, "MODULES", ("sample.outer",))
    monkeypatch.delitem(sys.modules, "sample", raising=False)
    __import__("sample")
    return package


def test_a_kernel_is_compiled_again_when_a_file_that_it_draws_on_changes_or_its_own_is_damaged(sample):
    assert [printed(PROGRAM), printed(PROGRAM)] == [["7", "0"], ["7", "1"]]
    (stored,) = store.own_folders()[0].glob("sample.outer-*")
    stored.write_bytes(stored.read_bytes()[:-900] + bytes(900))
    assert printed(PROGRAM) == ["7", "0"]
    (sample / "inner.py").write_text("WALL_DB = 17")
    assert printed(PROGRAM) == ["35", "0"]


def test_what_is_built_for_any_processor_serves_this_one_and_replaces_what_older_sources_left(sample):
    (folder := store.own_folders()[0]).mkdir(parents=True)
    (outdated := folder / "sample.outer-0123456789-loss_db-0123456789ab").touch()
    assert not building.are_built()
    building.build(folder, store.ANY_PROCESSOR)
    assert (building.are_built(), outdated.exists()) == (True, False)
    assert printed(PROGRAM) == ["7", "1"]


def test_code_for_a_newer_processor_or_another_numba_is_not_used(sample, monkeypatch):
    folder = store.own_folders()[0]
    store.write_whole(folder / store.file_name("sample.outer", "complete", store.MODERN_X86), b"")
    monkeypatch.setattr(building, "portable_processors", lambda: (store.MODERN_X86, store.ANY_PROCESSOR))
    assert building.are_built()
    with monkeypatch.context() as patch:
        patch.setattr("numba.__version__", "0.1")
        assert not building.are_built()
    without_avx2 = dict.fromkeys(("avx", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe"), True)
    monkeypatch.setattr("llvmlite.binding.get_host_cpu_features", lambda: without_avx2)
    monkeypatch.setattr(building, "portable_processors", store.portable_processors.__wrapped__)
    assert not building.are_built()


def test_cancelling_a_build_ends_its_processes(sample, monkeypatch):
    started, start = [], building.start_child
    monkeypatch.setattr(building, "start_child", lambda *a, **k: started.append(start(*a, **k)) or started[-1])

    def cancel(share, step):
        raise Cancelled

    with pytest.raises(Cancelled):
        building.build_for_this_computer(cancel)
    assert [each.returncode not in (None, 0) for each in started] == [True]


def test_with_nowhere_to_write_a_kernel_still_runs(sample, tmp_path):
    shutil.copy(sample / "inner.py", tmp_path / "cache")  # A file stands where the folder would go.
    building.build_for_this_computer()
    assert printed(PROGRAM) == ["7", "0"]


def test_every_module_with_kernels_is_built():
    having = (path for path in (PROJECT / "planner").rglob("*.py") if "\n@kernel(" in path.read_text("utf-8"))
    assert {".".join(path.relative_to(PROJECT).with_suffix("").parts) for path in having} == set(building.MODULES)
    assert len({source_digest(each) for each in building.MODULES}) == len(building.MODULES)
