"""The decorator that makes a function a kernel."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numba
from numba import types

from planner.kernels.store import StoredCode

Signature = tuple[Any, ...]

XY, XYZ = types.UniTuple(types.float64, 2), types.UniTuple(types.float64, 3)
DECLARED: dict[str, list[tuple[Any, tuple[Signature, ...]]]] = defaultdict(list)  # By module.


def kernel(*signatures: Signature, **options: Any) -> Callable[[Callable[..., Any]], Any]:
    """`signatures` are the types that Python calls it with, which are compiled ahead of use.

    A kernel that only other kernels call needs none. Any other types work too, after a wait for the compiler.
    """

    def declare(function: Any) -> Any:
        stored = StoredCode(function)
        function.__qualname__ += f"_{stored.digest}"  # Code from other sources must not share its symbols.
        compiled = numba.njit(nogil=True, **options)(function)
        compiled._cache = stored
        DECLARED[function.__module__].append((compiled, signatures))
        return compiled

    return declare


def read_only(array_type: Any) -> Any:
    return array_type.copy(readonly=True)


def record(named_tuple: type, *field_types: Any) -> Any:
    return types.NamedTuple(field_types, named_tuple)
