"""Pieces of messages."""

from collections.abc import Sequence


def listing(names: Sequence[str], most: int = 40) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def signed(value: float, form: str = "g") -> str:
    return format(value, form).replace("-", "−")
