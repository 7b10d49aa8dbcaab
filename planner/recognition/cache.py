"""Slow results, kept for as long as their sheet is: most options do not change them."""

from collections.abc import Callable
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

T = TypeVar("T")

_kept: WeakKeyDictionary[object, dict[str, tuple[object, Any]]] = WeakKeyDictionary()


def cached(sheet: object, name: str, asked: object, work: Callable[[], T]) -> T:
    """Only the last of each name is kept."""
    results = _kept.setdefault(sheet, {})
    if name not in results or results[name][0] != asked:
        results[name] = asked, work()
    return results[name][1]
