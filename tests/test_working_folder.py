"""Python imports from the working folder, where a planner keeps folders with names such as `coverage`."""

import subprocess
import sys

import pytest

from planner.bundled import bundled_folder

SCRIPT = """
import os, sys
import planner
os.mkdir("coverage")
print(planner.load(sys.argv[1]).floors[0].name)
"""


@pytest.mark.parametrize("is_script", [True, False], ids=["script", "python -m planner"])
def test_a_folder_named_coverage_is_not_taken_for_a_library(tmp_path, is_script):
    office = bundled_folder("sample_plans") / "office.plan.json"
    if not is_script:
        (tmp_path / "coverage").mkdir()
    arguments = ["-c", SCRIPT, office] if is_script else ["-m", "planner", "check", office]
    done = subprocess.run([sys.executable, *arguments], cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout
