"""Loads a page in a process of its own first. Forms that repeat each other can ask PDFium for any amount of memory."""

import subprocess
import sys
from contextlib import suppress

from planner.children import start_child
from planner.errors import InputError
from planner.memory import limit_memory

MAX_LOAD_S = 30
MAX_LOAD_BYTES = 2_000_000_000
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
    with start_child(__name__, page, MAX_LOAD_BYTES) as process:
        try:
            process.communicate(data, MAX_LOAD_S)
        except subprocess.TimeoutExpired:
            process.kill()
    return not process.returncode


def _main(page: int, most_bytes: int) -> None:
    import pypdfium2

    with open(0, "rb") as given:
        data = given.read()
    limit_memory(most_bytes)
    with suppress(pypdfium2.PdfiumError):
        pypdfium2.PdfDocument(data)[page]


if __name__ == "__main__":
    _main(*map(int, sys.argv[1:]))
