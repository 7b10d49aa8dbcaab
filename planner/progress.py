"""How a long job says where it is."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Called with the share done (0 to 1) and the current step. It raises `Cancelled` to stop the job."""


def no_progress(share: float, step: str) -> None:
    """For callers that do not watch."""


def part_of(progress: Progress, start: float, end: float, suffix: str = "") -> Progress:
    """For a step that takes the whole from one share to another."""
    return lambda share, step: progress(start + (end - start) * share, step + suffix)
