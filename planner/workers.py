"""The one thread pool that runs `nogil` kernels."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
THREADS = min(_CORES, 8)


class _Nesting(threading.local):
    inside = False


_nesting = _Nesting()


def _start_pool() -> None:
    global _pool
    _pool = ThreadPoolExecutor(max(THREADS - 1, 1), "planner")


_pool: ThreadPoolExecutor
_start_pool()
if hasattr(os, "register_at_fork"):  # A forked child inherits the pool but not its threads.
    os.register_at_fork(after_in_child=_start_pool)


@contextmanager
def serial_blas() -> Iterator[None]:
    """NumPy and SciPy each bring a pool of spinning threads. On small matrices, they fight for the cores."""
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1, "blas"):
        yield


def parallel_map(work: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """Apply `work` to each item on all cores, keeping the order.

    The caller works too, so a busy pool slows it but never blocks it. Nested calls run in place.
    """
    if len(items) < 2 or _nesting.inside:
        return [work(item) for item in items]
    results: dict[int, Result] = {}
    waiting = list(reversed(range(len(items))))

    def drain() -> None:
        _nesting.inside = True
        try:
            while True:
                try:
                    index = waiting.pop()
                except IndexError:
                    return
                results[index] = work(items[index])
        finally:
            waiting.clear()  # After a failure the other threads stop too.
            _nesting.inside = False

    helpers = [_pool.submit(drain) for _ in range(min(THREADS, len(items)) - 1)]
    try:
        drain()
    finally:
        for helper in helpers:
            if not helper.cancel():
                helper.result()
    return [results[index] for index in range(len(items))]
