"""Sets up Windows' Python under Wine on the first run, and then:

python -m devtools.wine                   runs the tests and the main job
python -m devtools.wine test ARGUMENTS    runs the tests; the arguments go to pytest
python -m devtools.wine job               runs the main job
python -m devtools.wine bundle            builds the Windows installer, installs it, and runs the main job with that
python -m devtools.wine python ARGUMENTS  runs Python, as in `python -m planner`
"""

import os
import subprocess
import sys

from devtools.wine.bundle import build_and_try
from devtools.wine.setup import PYTHON, check_programs, prepare, run_in_wine, start_wine, stop_wine

_JOB = ["-m", "devtools.main_job", "build/main-job-wine", r"C:\python\Scripts\planner.exe"]


def main(arguments: list[str]) -> int:
    match arguments:
        case []:
            commands = [["-m", "pytest", "-n", "2", "--dist", "worksteal"], _JOB]
        case ["test", *more]:
            commands = [["-m", "pytest", *more]]
        case ["job"]:
            commands = [_JOB]
        case ["bundle"]:
            commands = []
        case ["python", *more]:
            commands = [more]
        case _:
            sys.exit(__doc__)
    check_programs()
    if not os.environ.get("DISPLAY"):
        screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1366x768x24"]
        return subprocess.call([*screen, sys.executable, "-m", "devtools.wine", *arguments])
    start_wine()
    try:
        prepare()
        run_in_wine(PYTHON, "-m", "planner.kernels")
        return max(run_in_wine(PYTHON, *command) for command in commands) if commands else build_and_try()
    finally:
        stop_wine()


sys.exit(main(sys.argv[1:]))
