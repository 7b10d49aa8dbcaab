import sys
from pathlib import Path

import pytest

from planner.errors import InputError
from planner.formats import files
from planner.plan.text import file_stem


@pytest.fixture
def report(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "_PAUSES_S", (0, 0, 0))
    (path := tmp_path / "report.pdf").write_bytes(b"old")
    return path


def held_for(tries, monkeypatch):
    """As on Windows, where a file cannot be replaced while another program has it open."""
    refusals, replace = [PermissionError(13, "Access is denied")] * tries, Path.replace

    def replace_unless_held(path, target):
        if refusals:
            raise refusals.pop()
        return replace(path, target)

    monkeypatch.setattr(files, "OPEN_FILES_ARE_LOCKED", True)
    monkeypatch.setattr(Path, "replace", replace_unless_held)


def test_a_file_that_a_virus_scanner_holds_for_a_moment_is_replaced(report, monkeypatch):
    held_for(2, monkeypatch)
    files.write_bytes(report, b"new")
    assert [each.read_bytes() for each in report.parent.iterdir()] == [b"new"]


def test_a_file_that_stays_open_elsewhere_is_named_and_kept(report, monkeypatch):
    held_for(99, monkeypatch)
    with pytest.raises(InputError, match=r"report\.pdf: it is open in another program"):
        files.write_bytes(report, b"new")
    assert [each.read_bytes() for each in report.parent.iterdir()] == [b"old"]


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks open files")
def test_a_file_that_is_really_open_is_named_and_kept(report):
    with report.open("rb"), pytest.raises(InputError, match=r"report\.pdf: it is open in another program"):
        files.write_bytes(report, b"new")
    assert [each.read_bytes() for each in report.parent.iterdir()] == [b"old"]


@pytest.mark.parametrize(
    ("name", "stem"),
    [
        ("Aux", "Aux_"),
        ("com1.old", "com1_.old"),
        ("Auxiliary", "Auxiliary"),
        ("A/B: C?", "A B C"),
        ("x" * 59 + ".y", "x" * 59),
    ],
)
def test_a_plans_name_becomes_a_name_that_windows_takes(name, stem):
    assert file_stem(name) == stem
