"""A report of a failure that holds nothing of the user's: no plan, no file's name and no folder."""

import linecache
import os
import platform
import re
import traceback
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, requires, version

from planner.children import is_bundled

_MOST_FRAMES = 60
_MOST_CAUSES = 5


def error_report(error: BaseException) -> str:
    """An error's own message is left out, since it may quote a room's name or a path."""
    chain: list[BaseException] = [error]
    while (cause := chain[-1].__cause__ or chain[-1].__context__) and len(chain) < _MOST_CAUSES:
        chain.append(cause)
    return _with_versions("\n\nThat led to:\n\n".join(map(_traceback, reversed(chain))))


def crash_report(dump: str) -> str:
    """From what `faulthandler` wrote, with each file's folders cut off."""
    return _with_versions(re.sub(r'"[^"\n]*[/\\]', '"', dump.partition("\nExtension modules:")[0]).strip())


def _traceback(error: BaseException) -> str:
    lines = ["Traceback (most recent call last):"]
    for frame, number in list(traceback.walk_tb(error.__traceback__))[-_MOST_FRAMES:]:
        lines.append(f"  {frame.f_globals.get('__name__')}, line {number}, in {frame.f_code.co_qualname}")
        if source := linecache.getline(frame.f_code.co_filename, number or 0).strip():
            lines.append(f"    {source}")
    return "\n".join([*lines, ": ".join(filter(None, (type(error).__qualname__, _harmless_detail(error))))])


def _harmless_detail(error: BaseException) -> str:
    if isinstance(error, OSError) and error.errno:
        return os.strerror(error.errno)
    if isinstance(error, AttributeError) and error.name:
        return f"{type(error.obj).__qualname__} has no attribute {error.name}"
    return (error.name or "") if isinstance(error, ImportError | NameError) else ""


def library_versions() -> dict[str, str]:
    """Of those that Planner asks for, and that are here."""
    needed = (re.split(r"[^\w-]", each)[0] for each in requires("planner") or () if "extra ==" not in each)
    found = {}
    for name in (*needed, "ifcopenshell"):
        with suppress(PackageNotFoundError):
            found[name] = version(name)
    return found


def _with_versions(details: str) -> str:
    libraries = (f"{name} {number}" for name, number in library_versions().items())
    return (
        f"Planner {version('planner')}, {'bundled' if is_bundled() else 'installed'} with Python "
        f"{platform.python_version()}, on {platform.platform()}\n\n{details}\n\n{', '.join(libraries)}\n"
    )
