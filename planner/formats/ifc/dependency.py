"""ifcopenshell is too large to install for everyone: whether it is here, and how to get it."""

import importlib
import shlex
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec

from planner.children import NO_CONSOLE
from planner.errors import InputError
from planner.progress import Progress

REQUIREMENT = "ifcopenshell>=0.9"  # As in pyproject.toml.
NEED = "IFC models are read by ifcopenshell (the extra planner[ifc], about 200 MB), which is not installed"
POLL_S = 0.1
USUAL_S = 20.0


def is_installed() -> bool:
    importlib.invalidate_caches()  # It may have come since the window opened.
    return find_spec("ifcopenshell") is not None


def install_command() -> list[str]:
    """For the Python that runs this copy. An environment with no pip is nearly always uv's."""
    if find_spec("pip"):
        return [sys.executable, "-m", "pip", "install", REQUIREMENT]
    return ["uv", "pip", "install", "--python", sys.executable, REQUIREMENT]


def command_text() -> str:
    if sys.platform == "win32":
        return " ".join(f'"{word}"' if {" ", ">"} & set(word) else word for word in install_command())
    return shlex.join(install_command())


def how_to_install() -> str:
    return f"{NEED}. Run `{command_text()}` and open the model again"


def can_fetch() -> bool:
    """Only into an environment of its own, such as run.py makes: the system's packages are not ours to change."""
    return sys.prefix != sys.base_prefix and find_spec("pip") is not None


def fetch(progress: Progress) -> None:
    started_s = time.monotonic()
    with tempfile.TemporaryFile() as log:
        with subprocess.Popen(
            install_command(), stdin=subprocess.DEVNULL, stdout=log, stderr=log, creationflags=NO_CONSOLE
        ) as process:
            try:
                while process.poll() is None:
                    spent_s = time.monotonic() - started_s
                    progress(spent_s / (spent_s + USUAL_S), "Fetching ifcopenshell")
                    time.sleep(POLL_S)
            finally:
                process.kill()
        log.seek(0)
        lines = log.read().decode(errors="replace").splitlines()
    if process.returncode:
        cause = next((line for line in reversed(lines) if line.lower().startswith("error")), "pip stopped")
        raise InputError(f"Fetching ifcopenshell failed ({cause}). Run `{command_text()}` to see why")
