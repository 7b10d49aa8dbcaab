"""How a long job says where it is."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Called with the share done (0 to 1) and the current step. It raises `Cancelled` to stop the job."""


def no_progress(share: float, step: str) -> None:
    """For callers that do not watch."""
