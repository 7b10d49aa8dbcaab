"""Slow results, kept for as long as their sheet is: most options do not change them."""

from collections.abc import Callable
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from planner.recognition.sheet import Pixels

T = TypeVar("T")

_kept: WeakKeyDictionary[Pixels, dict[str, tuple[object, Any]]] = WeakKeyDictionary()


def remembered(pixels: Pixels, name: str, asked: object, work: Callable[[], T]) -> T:
    """Only the last of each name is kept."""
    results = _kept.setdefault(pixels, {})
    if name not in results or results[name][0] != asked:
        results[name] = asked, work()
    return results[name][1]
