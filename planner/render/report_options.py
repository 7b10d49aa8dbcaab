"""What a report holds. Light enough for `--help`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ReportOptions:
    paper: str = "a4"
    maps: tuple[str, ...] = ("signal", "throughput", "channel-overlap")  # For each floor.
    bound: bool = True  # Work out the least count, which takes some seconds.
