"""Compiled kernels on disk. It stands in for numba's cache, whose files serve only the computer that wrote them.

A file's name holds the digest of its sources, and a hash of its argument types, the system, the processor and the
versions of Python and numba. So a file that does not fit is never opened.
"""

import hashlib
import os
import pickle
import sys
import uuid
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding

from planner.children import is_bundled
from planner.kernels.sources import source_digest

SHIPPED_FOLDER = Path(__file__).with_name("compiled")
ANY_PROCESSOR = "generic"
MODERN_X86 = "x86-64-v3"
_MODERN_X86_FEATURES = ("avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe")


@cache
def portable_processors() -> tuple[str, ...]:
    """The families that code is compiled for ahead of use, and that this processor belongs to. The quickest first."""
    with suppress(RuntimeError):  # LLVM cannot ask every processor.
        features = binding.get_host_cpu_features()
        if all(features.get(each) for each in _MODERN_X86_FEATURES):
            return MODERN_X86, ANY_PROCESSOR
    return (ANY_PROCESSOR,)


def own_folders() -> list[Path]:
    """Where what this computer compiles may go, in the order tried."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen) / "planner"]
    folders = [] if is_bundled() else [SHIPPED_FOLDER]
    with suppress(RuntimeError):  # There may be no home.
        folders.append(_user_cache() / "planner" / "kernels")
    return folders


def _user_cache() -> Path:
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Caches"
    return Path(os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME") or Path.home() / ".cache")


def readable_folders() -> list[Path]:
    return list(dict.fromkeys([SHIPPED_FOLDER, *own_folders()]))


def file_name(module: str, what: str, processor: str, argument_types: object = "") -> str:
    machine = binding.get_process_triple().partition("-")[0]
    fit = (argument_types, processor, machine, sys.platform, sys.implementation.cache_tag, numba.__version__)
    return f"{name_prefix(module)}{source_digest(module)}-{what}-{hashlib.sha256(repr(fit).encode()).hexdigest()[:12]}"


def name_prefix(module: str) -> str:
    return f"{module.removeprefix('planner.')}-"


def write_whole(path: Path, data: bytes) -> None:
    """Another process may be reading or writing the same file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{uuid.uuid4().hex[:12]}")
    try:
        scratch.write_bytes(data)
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def packed(compiled: Any) -> bytes:
    from numba.core.serialize import dumps

    data = dumps(compiled._reduce())
    return hashlib.sha256(data).digest() + data


class StoredCode:
    """One kernel's files, with the methods that numba asks of a cache."""

    cache_path = str(SHIPPED_FOLDER)
    enabled = True

    def __init__(self, function: Any) -> None:
        self._module, self._name = function.__module__, function.__name__
        self.digest = source_digest(self._module)

    def file_name(self, argument_types: tuple[Any, ...], processor: str) -> str:
        return file_name(self._module, self._name, processor, tuple(map(str, argument_types)))

    def load_overload(self, argument_types: tuple[Any, ...], context: Any) -> Any:
        from numba.core.compiler import CompileResult
        from numba.core.runtime import rtsys

        for processor in (*portable_processors(), _exact_processor(context)) if self.enabled else ():
            for folder in readable_folders():
                # A file that is absent, damaged or not understood only means that the kernel is compiled again.
                with suppress(Exception):
                    data = (folder / self.file_name(argument_types, processor)).read_bytes()
                    if hashlib.sha256(data[32:]).digest() == data[:32]:
                        rtsys.initialize(context)
                        return CompileResult._rebuild(context, *pickle.loads(data[32:]))
        return None

    def save_overload(self, argument_types: tuple[Any, ...], compiled: Any) -> None:
        if self.enabled and not compiled.library.has_dynamic_globals:
            name = self.file_name(argument_types, _exact_processor(compiled.target_context))
            for folder in own_folders():
                with suppress(OSError):
                    return write_whole(folder / name, packed(compiled))
        return None

    def flush(self) -> None:
        """numba asks for this before it compiles a function again. Names that follow the sources make it needless."""


def _exact_processor(context: Any) -> str:
    return repr(context.codegen().magic_tuple())
