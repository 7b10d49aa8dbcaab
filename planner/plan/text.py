"""Users' text, made safe to paint or to put in a file's name."""

import re


def one_line(text: str) -> str:
    """Line breaks and control characters, which no font has and XML forbids, become spaces."""
    return re.sub(r"[\x00-\x20\x7f-\x9f\u2028\u2029\ufffe\uffff]+", " ", text).strip()


def file_stem(text: str) -> str:
    """One that Windows takes too, where a few words name devices."""
    stem = one_line(re.sub(r'[\\/:*?"<>|]', " ", text))[:60].strip(". ")
    return re.sub(r"(?i)^(CON|PRN|AUX|NUL|COM\d|LPT\d)(?= *(\.|$))", r"\1_", stem)


def natural_order(text: str) -> str:
    """A sort key that puts AP 9 before AP 10."""
    return re.sub(r"\d+", lambda number: number[0].zfill(12), text.casefold())


def printable(text: str) -> str:
    """Its lines stay, but nothing that could move a terminal's cursor, restyle it or reverse its text."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]", " ", text)
