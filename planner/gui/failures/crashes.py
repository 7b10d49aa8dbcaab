"""A crash leaves no time for a dialog, so it leaves a file, and the next start tells of it."""

import faulthandler
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from PySide6.QtCore import QLockFile

from planner.gui.state.autosave import data_folder

_SUFFIX = ".crash"


@contextmanager
def recording_crashes() -> Iterator[None]:
    path = data_folder() / "crashes" / f"{uuid.uuid4().hex}{_SUFFIX}"
    with ExitStack() as stack:
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            (lock := _lock_of(path)).tryLock(0)
            stack.callback(lock.unlock)
            stack.callback(path.unlink, missing_ok=True)
            faulthandler.enable(stack.enter_context(path.open("wb")))
            stack.callback(faulthandler.disable)
        yield


def take_last_crash() -> str:
    """What the newest crash recorded, or nothing. Each is told only once."""
    dumps = [(0.0, "")]
    for path in (data_folder() / "crashes").glob(f"*{_SUFFIX}"):
        if (lock := _lock_of(path)).tryLock(0):
            with suppress(OSError):
                if dump := path.read_text("utf-8", "replace"):  # Empty after a kill or a power cut.
                    dumps.append((path.stat().st_mtime, dump))
                path.unlink()
            lock.unlock()
    return max(dumps)[1]


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Stale only when its process has gone.
    return lock
