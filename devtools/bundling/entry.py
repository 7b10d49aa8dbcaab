"""What each of the bundle's programs runs: the command line, the window without a console, or a child's module."""

import gc
import os
import runpy
import sys
from pathlib import Path

from planner.children import CHILD_FLAG


def restore_environment() -> None:
    """The system's own programs, such as nmcli or a browser, must not load the bundle's libraries."""
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"  # So a child of ours finds them afresh.
    if sys.platform == "linux":
        os.environ.pop("LD_LIBRARY_PATH", None)
        if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", ""):
            os.environ["LD_LIBRARY_PATH"] = original


def main() -> None:
    restore_environment()
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # As it is without a console.
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8", errors="replace"))  # noqa: SIM115
    if sys.argv[1:2] == [CHILD_FLAG] and "".join(sys.argv[2:3]).startswith("planner."):
        del sys.argv[:2]
        runpy.run_module(sys.argv[0], run_name="__main__")
    elif Path(sys.executable).stem == "planner-window":  # A refusal must be shown, as nobody sees it printed.
        gc.disable()
        from planner.gui.application import run

        sys.exit(run(Path(sys.argv[1]) if sys.argv[1:] else None))
    else:
        from planner.cli.main import main as command_line

        command_line()


if __name__ == "__main__":
    main()
