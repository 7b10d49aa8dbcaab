"""Has the kernels compiled while the user is still choosing a file."""

import atexit
import subprocess
import sys
from pathlib import Path

from planner.kernels import marker_of
from planner.propagation.shadows import cast

_REHEARSAL = "planner.gui.rehearsal"


def start_warming() -> subprocess.Popen[bytes] | None:
    """In a process of its own, since compiling holds Python's lock. None when that has been done before."""
    if (marker := marker_of(_REHEARSAL, beside=cast)).exists():
        return None
    process = subprocess.Popen(
        [sys.executable, "-m", _REHEARSAL, str(marker)],
        cwd=Path(__file__).parents[2],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,  # Whatever fails there fails again here, and is reported then.
        creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
    )
    atexit.register(process.terminate)
    return process
