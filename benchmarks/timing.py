"""Timing for side-by-side runs on a shared machine."""

import statistics
import time
from collections.abc import Callable

_CALLS_PER_TURN = 7


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians_s(jobs: dict[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    """The jobs take turns, so that a busy moment slows them all.

    A turn's first calls are not timed: they pay for memory that the job before gave back to the system.
    """
    times_s: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(rounds):
        for name, job in jobs.items():
            times_s[name] += [seconds(job) for _ in range(_CALLS_PER_TURN)][2:]
    return {name: statistics.median(each) for name, each in times_s.items()}
