"""Reading and writing files so that a failure is one clear message and loses nothing."""

import os
import shutil
import sys
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from planner.errors import InputError

MAX_FILE_BYTES = 1_000_000_000
OPEN_FILES_ARE_LOCKED = sys.platform == "win32"
_PAUSES_S = (0.05, 0.1, 0.2, 0.4, 0.8)  # A virus scanner or a sync client holds a new file for a moment.
_IN_USE = "it is open in another program, or protected. Close it there, or choose another name"


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name before any error that does not yet name a file."""
    try:
        yield
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        if isinstance(error, FileNotFoundError):
            cause = "no such file or directory"  # Windows has several words for it, in its own language.
        elif OPEN_FILES_ARE_LOCKED and isinstance(error, PermissionError):  # Windows says the same for all three.
            cause = "is a directory" if os.path.isdir(path) else f"{cause}, or it is open in another program"  # noqa: PTH112
        named = InputError(f"{path}: {cause}")
        named.names_a_file = True
        raise named from None
    except InputError as error:
        if not error.names_a_file and not str(error).startswith((f"{path}:", f"{path.name}:")):
            error.args = (f"{path}: {error}",)
        error.names_a_file = True
        raise


def check_readable(path: Path) -> None:
    with naming(path):
        path.open("rb").close()


def check_writable(path: Path) -> None:
    """Lets a long job fail before it starts."""
    target = path.resolve()
    with naming(path):
        if not target.parent.is_dir():
            raise InputError("the folder does not exist")
        try:  # Only trying tells, as Windows calls every folder writable.
            (trial := _scratch_beside(target)).touch(exist_ok=False)
        except PermissionError:
            raise InputError("the folder is read-only") from None
        _once_free(trial.unlink)
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise InputError("it is read-only or not a file, so it cannot be replaced")
        if target.exists():
            _once_free(lambda: target.open("rb+").close())


def _scratch_beside(target: Path, suffix: str = "") -> Path:
    return target.with_name(f".{uuid.uuid4().hex[:12]}.tmp{suffix}")


def _once_free(change_file: Callable[[], object]) -> None:
    for pause_s in (0, *_PAUSES_S):
        time.sleep(pause_s)
        try:
            change_file()
        except PermissionError:
            if not OPEN_FILES_ARE_LOCKED:
                raise
        else:
            return
    raise InputError(_IN_USE)


def read_bytes(path: Path, max_bytes: int = MAX_FILE_BYTES) -> bytes:
    with naming(path):
        if path.stat().st_size > max_bytes:
            raise InputError(f"the file is past the limit of {max_bytes // 10**6:,} MB")
        data = path.read_bytes()
        if not data:
            raise InputError("the file is empty")
        return data


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch file that takes the place of `path` only once it is whole and on disk."""
    target = path.resolve()  # Write through a link rather than over it.
    scratch = _scratch_beside(target, path.suffix)
    check_writable(path)
    with naming(path):
        try:
            scratch.touch(exist_ok=False)
            yield scratch
            with scratch.open("rb+") as written:
                os.fsync(written.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
            _once_free(lambda: scratch.replace(target))
        finally:
            scratch.unlink(missing_ok=True)


def write_bytes(path: Path, data: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(data)
