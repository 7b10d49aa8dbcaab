"""Loads a page in a process of its own first. Forms that repeat each other can ask PDFium for any amount of memory."""

import subprocess
import sys

from planner.errors import InputError

MAX_LOAD_S = 30
MAX_LOAD_BYTES = 2_000_000_000
_PROGRAM = """
import contextlib, sys, pypdfium2
with contextlib.suppress(ImportError, OSError, ValueError):  # Not every system has such a limit.
    import resource
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_DATA, (int(sys.argv[2]),) * 2)
with contextlib.suppress(pypdfium2.PdfiumError):
    pypdfium2.PdfDocument(sys.stdin.buffer.read())[int(sys.argv[1])]
"""
_passed: set[tuple[int, int]] = set()  # The file's hash and the page, since each is opened many times.


def check_loadable(data: bytes, page: int) -> None:
    if (hash(data), page) in _passed:
        return
    if b"/Form" in data and not _loads(data, page):
        raise InputError(
            f"page {page + 1} is damaged, or takes over {MAX_LOAD_BYTES / 1e9:g} GB or {MAX_LOAD_S} s to load: "
            "export only the floor plan"
        )
    _passed.add((hash(data), page))


def _loads(data: bytes, page: int) -> bool:
    command = [sys.executable, "-P", "-c", _PROGRAM, str(page), str(MAX_LOAD_BYTES)]
    try:
        return not subprocess.run(command, input=data, capture_output=True, timeout=MAX_LOAD_S, check=False).returncode
    except subprocess.TimeoutExpired:
        return False
