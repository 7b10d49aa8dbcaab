"""Run Planner from a checkout, with nothing but Python installed.

python3 run.py            open the window on a sample plan
python3 run.py test       run the tests; further arguments go to pytest
python3 run.py lint       run ruff, mypy and import-linter
python3 run.py bundle     build the application that needs no Python, into dist/
python3 run.py ARGUMENTS  the same as `planner ARGUMENTS`
"""

import hashlib
import os
import platform
import re
import shutil
import subprocess
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("Planner needs Python 3.11 or later.")

from planner import desktop

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if sys.platform == "win32" else "bin")
PYTHON = str(PROGRAMS / ("python.exe" if sys.platform == "win32" else "python"))
LINTERS = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
CHECKING = "lint,test"  # Installed together, so that the two can then run side by side.
HEADLESS_IMAGE = "sample-heatmap.png"


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def succeeds(command: list[str]) -> bool:
    """Its output goes to standard error, which keeps `--json` clean on a first run."""
    return subprocess.call(command, stdout=sys.stderr) == 0


def prepare_environment(extra: str = "") -> None:
    """Install on the first run, and again when the dependencies change or the folder moves."""
    stamp = ENVIRONMENT / f"installed-{extra or 'base'}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if Path(PYTHON).exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    doing = "Fetching the reader of IFC models (200 MB) into" if extra == "ifc" else "Setting up"
    say(f"{doing} {ENVIRONMENT}. This takes a minute or two, once.")
    has_pip = Path(PYTHON).exists() and subprocess.call([PYTHON, "-c", "import pip"], stderr=subprocess.DEVNULL) == 0
    if not has_pip and not succeeds([sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)]):
        sys.exit("The environment could not be made. On Debian or Ubuntu, run: sudo apt-get install python3-venv")
    project = f"{ROOT}[{extra}]" if extra else str(ROOT)
    install(project)
    compile_kernels()
    stamp.write_text(wanted)


def install(project: str) -> None:
    """Wheels only: an older release that is built for this machine beats a newer one that needs a compiler."""
    options = ["--quiet", "--disable-pip-version-check", "--only-binary=:all:"]
    no_hooks = os.environ | {"HATCH_BUILD_NO_HOOKS": "1"}  # The hook would install numba a second time.
    command = [PYTHON, "-m", "pip", "install", *options, "-e", project]
    done = subprocess.run(command, env=no_hooks, capture_output=True, check=False)
    if not done.returncode:
        return
    said = done.stderr.decode(errors="replace")
    say(said.strip())
    lacking = re.search(r"No matching distribution found for (\S+)", said)
    if lacking and "Retrying" not in said:  # pip ends on the same words when the network is down.
        sys.exit(
            f"There is no ready-built {lacking[1]} for Python {platform.python_version()} on {platform.system()} "
            f"{platform.machine()}. Delete {ENVIRONMENT} and try another version of Python, such as 3.12."
        )
    sys.exit("The dependencies could not be installed: see pip's message above.")


def compile_kernels() -> None:
    """Only those whose sources have changed. If it fails, each is compiled when it is first called."""
    succeeds([PYTHON, "-m", "planner.kernels"])


def prepare_libraries(for_window: bool) -> None:
    """Install what Qt lacks if that needs no password; otherwise print the command."""
    missing = desktop.missing_libraries(for_window)
    command = desktop.install_command(missing)
    if missing and command and sys.platform == "linux":
        as_root = [] if os.geteuid() == 0 else ["sudo", "--non-interactive"]
        if not as_root or (shutil.which("sudo") and succeeds([*as_root, "true"])):
            say(f"Installing Qt's system libraries: {' '.join(command)}")
            if command[0] == "apt-get":
                succeeds([*as_root, "apt-get", "update", "-qq"])
            succeeds(as_root + command)
            missing = desktop.missing_libraries(for_window)
    if missing:
        say(desktop.library_advice(missing))


def is_model(argument: str) -> bool:
    """A file that needs the extra `ifc`. The window fetches that by itself when it is given a model later."""
    path = Path(argument)
    if path.suffix.lower() == ".zip":
        with suppress(OSError, ValueError, NotImplementedError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
            return any(name.lower().endswith(".ifc") for name in archive.namelist())
    return path.suffix.lower() in (".ifc", ".ifczip") and os.access(path, os.R_OK)


def main(arguments: list[str]) -> int:
    if arguments == ["lint"]:
        prepare_environment(CHECKING)
        return max(subprocess.call([str(PROGRAMS / name), *options], cwd=ROOT) for name, *options in LINTERS)
    if arguments[:1] == ["bundle"]:
        prepare_environment("bundle")
        prepare_libraries(for_window=True)
        return subprocess.call([PYTHON, "-m", "devtools.bundling", *arguments[1:]], cwd=ROOT)
    testing = arguments[:1] == ["test"]
    prepare_environment(CHECKING if testing else "")
    if not testing and any(map(is_model, arguments)):
        prepare_environment("ifc")
    prepare_libraries(for_window=not testing)
    if testing:
        compile_kernels()
        return subprocess.call([PYTHON, "-m", "pytest", *arguments[1:]], cwd=ROOT)
    if not arguments and desktop.has_display():
        arguments = ["--sample", "office"]
    elif not arguments:
        say(f"There is no display, so the sample's heatmap goes to {HEADLESS_IMAGE} instead.")
        arguments = ["heatmap", str(ROOT / "sample_plans" / "office.plan.json"), "-o", HEADLESS_IMAGE]
    return subprocess.call([PYTHON, "-m", "planner", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
