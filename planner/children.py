"""Running one of Planner's modules in a process of its own, from Python or from the bundled application."""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import Any

CHILD_FLAG = "--run-module"  # The bundled application has no Python to call, so it calls itself with this.
NO_CONSOLE = getattr(subprocess, "CREATE_NO_WINDOW", 0)  # Or Windows flashes a black window for each child.
_POLL_S = 0.2


def is_bundled() -> bool:
    return hasattr(sys, "frozen")


def start_child(module: str, *arguments: object, **options: Any) -> subprocess.Popen[bytes]:
    """Its input is a pipe that closes with this process. `options` go to `Popen`."""
    # -P keeps the working folder, which may be the one that a client's file came in, off the module path.
    command = [sys.executable, *([CHILD_FLAG] if is_bundled() else ["-P", "-m"]), module, *map(str, arguments)]
    streams: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    return subprocess.Popen(command, creationflags=NO_CONSOLE, **streams | options)


def end_with_parent() -> None:
    """For a child that reads no input: do not outlive a parent that was killed."""
    threading.Thread(target=_exit_when_input_closes, daemon=True).start()


def _exit_when_input_closes() -> None:
    if sys.platform == "win32":
        import _winapi

        # A pending read locks the handle, and a library that looks at it while loading would wait for ever.
        with suppress(OSError):
            while True:
                _winapi.PeekNamedPipe(_winapi.GetStdHandle(_winapi.STD_INPUT_HANDLE))
                time.sleep(_POLL_S)
    else:
        os.read(0, 1)
    os._exit(1)
