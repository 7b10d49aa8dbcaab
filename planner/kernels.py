"""Compile a function with numba, cached under a name that follows the sources that go into it."""

import hashlib
import re
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba

_IMPORT = re.compile(r"^from ([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)
_KERNELS: list[Any] = []


def kernel(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """numba notices a change only in the kernel's own file, yet it bakes in what that imports."""

    def compile_later(function: Any) -> Any:
        module = sys.modules[function.__module__]
        root = Path(str(module.__file__)).parents[module.__name__.count(".")]
        function.__qualname__ += f"_{_digest(root, module.__name__)}"
        _KERNELS.append(numba.njit(cache=True, nogil=True, **options)(function))
        return _KERNELS[-1]

    return compile_later


def marker_of(module: str, beside: Any) -> Path:
    """A file beside a compiled kernel, whose name follows that module's sources, numba's version and Python's."""
    folder, digest = Path(beside.stats.cache_path), _digest(Path(__file__).parents[1], module)
    return folder / f"{digest}-{numba.__version__}-{sys.implementation.cache_tag}.compiled"


def drop_outdated() -> None:
    """What was compiled from earlier sources of the modules that are now loaded."""
    for module, each in {each.__module__: each for each in _KERNELS}.items():
        digest = each.__qualname__.rpartition("_")[2]
        for path in Path(each.stats.cache_path).glob(f"{module.rpartition('.')[2]}.*.nb[ic]"):
            if digest not in path.name:
                path.unlink(missing_ok=True)


@cache
def _digest(root: Path, name: str) -> str:
    """Of a module, and all that it imports from its own package, however indirectly."""
    package, sources, waiting = name.partition(".")[0], {}, [name]
    while waiting:
        if (each := waiting.pop()) not in sources:
            sources[each] = text = _source(root, each)
            for origin, names in _IMPORT.findall(text):
                if origin.partition(".")[0] == package:
                    waiting += [origin, *(f"{origin}.{word}" for word in re.findall(r"\w+", names))]
    return hashlib.sha256("".join(sources[each] for each in sorted(sources)).encode()).hexdigest()[:10]


@cache
def _source(root: Path, name: str) -> str:
    """Empty for what is no module."""
    path = root.joinpath(*name.split(".")).with_suffix(".py")
    return path.read_text("utf-8") if path.is_file() else ""
