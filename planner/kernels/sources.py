"""A digest of the sources that go into a module's kernels, since numba bakes in all that they import."""

import hashlib
import re
import sys
from functools import cache
from pathlib import Path

_IMPORT = re.compile(r"^from ([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def source_digest(module: str) -> str:
    """Of a module, and all that it imports from its own package, however indirectly."""
    package, texts, waiting = module.partition(".")[0], {}, [module]
    while waiting:
        if (each := waiting.pop()) not in texts:
            texts[each], imported = _read(each)
            waiting += [name for name in imported if name.partition(".")[0] == package]
    return hashlib.sha256("".join(texts[each] for each in sorted(texts)).encode()).hexdigest()[:10]


@cache
def _read(module: str) -> tuple[str, list[str]]:
    """Its text and what it imports. Empty for a name that is no module."""
    package, *parts = module.split(".")
    path = Path(next(iter(sys.modules[package].__path__))).joinpath(*parts).with_suffix(".py")
    text = path.read_text("utf-8") if path.is_file() else ""
    imported = []
    for origin, names in _IMPORT.findall(text):
        imported += [origin, *(f"{origin}.{word}" for word in re.findall(r"\w+", names))]
    return text, imported
