"""Keeps Qt's objects from being destroyed on a worker thread, which crashes the program.

Python frees an object on whichever thread drops the last reference to it, or happens to set off a collection.
"""

import gc
import threading
from typing import Any

from PySide6.QtCore import QObject, QTimer

_EVERY_MS = 250
_held: dict[threading.Thread, tuple[object, ...]] = {}


def hold_until_ended(thread: threading.Thread, *values: object) -> None:
    """Then the thread's own references to them are never the last."""
    _release_ended()
    _held[thread] = values


def collect_only_here(parent: QObject) -> None:
    """From now on, cycles are collected by a timer on this thread, which has to be the main one."""
    gc.disable()
    if _set_aside_elsewhere not in gc.callbacks:
        gc.callbacks.append(_set_aside_elsewhere)
    timer = QTimer(parent, interval=_EVERY_MS)
    timer.timeout.connect(_collect_what_is_due)
    timer.start()


def _release_ended() -> None:
    for thread in [each for each in _held if not each.is_alive()]:
        _held.pop(thread, None)


def _collect_what_is_due() -> None:
    _release_ended()
    limits = enumerate(zip(gc.get_count(), gc.get_threshold(), strict=True))
    due = [generation for generation, (count, most) in limits if count > most]
    if gc.garbage or due:
        gc.collect(2 if gc.garbage else max(due))


def _set_aside_elsewhere(phase: str, _facts: dict[str, Any]) -> None:
    """A library may ask for a collection on a worker. What that finds waits in `gc.garbage` for the next one here."""
    if threading.current_thread() is threading.main_thread():
        gc.garbage.clear()
    else:
        gc.set_debug(gc.DEBUG_SAVEALL if phase == "start" else 0)
