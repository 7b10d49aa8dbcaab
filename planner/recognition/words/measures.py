"""Lengths, areas and sizes of rooms, as they are written on plans."""

import re

from planner.recognition.options import UNITS

M2_PER_FT2 = 0.09290304
LENGTH_RANGE_M = (0.6, 300.0)
_NUMBER = r"\d+(?:[.,]\d+)?"
_SQUARE_METRES = r"(?:m ?2|m²|㎡|mq|qm|sqm|sq\.? ?m|м2|м²|кв\.? ?м)"
_AREA = (
    rf"(?<![\d.,])({_NUMBER}) ?(?:{_SQUARE_METRES}|(sf|sq\.? ?ft|ft2|ft²))(?!\w)|\b{_SQUARE_METRES} ?[=:] ?({_NUMBER})"
)
_SIDE = rf"""{_NUMBER} ?(?:[cm]?m)?(?![\d'])|\d+'(?:[ -]*\d+(?:\.\d+)?(?: \d+/\d+)? ?(?:"|'')?)?"""
_SIZE = rf"(?<![\d.,'/-])({_SIDE}) ?[x×] ?({_SIDE})"
_METRIC = re.compile(rf"({_NUMBER}) ?(mm|cm|m|мм|см|м|米|met(?:re|er)s?|ft|feet)\.?")
_IMPERIAL = re.compile(r"""(?:(\d+)')?[ -]*(?:(\d+(?:\.\d+)?)(?: (\d+)/([1-9]\d*))? ?")?""")
_UNIT_NAMES = {"мм": "mm", "см": "cm", "feet": "ft"}
_QUOTES = str.maketrans("’′”″", "''\"\"")
BARE = re.compile(r"\d{1,5}(?:[.,]\d{1,4})?")
MEASURE = re.compile(rf"{_SIZE}|{_AREA}", re.IGNORECASE)


def plain(words: str) -> str:
    return words.translate(_QUOTES).replace("''", '"').strip()


def stated_m(words: str) -> float | None:
    """A length that names its unit."""
    words = plain(words).lower()
    if metric := _METRIC.fullmatch(words):
        return float(metric[1].replace(",", ".")) * UNITS.get(_UNIT_NAMES.get(metric[2], metric[2]), 1.0)
    if imperial := _IMPERIAL.fullmatch(words + '"' * bool(re.search(r"'.*\d$", words))):
        feet, inches, above, below = (float(each or 0) for each in imperial.groups())
        return (12 * feet + inches + above / (below or 1)) * UNITS["in"] or None
    return None


def possible_lengths_m(words: str) -> list[float]:
    """A bare number may be in any metric unit, and a small one in feet."""
    options = [stated_m(words) or 0.0]
    if BARE.fullmatch(words := words.strip()):
        number = float(words.replace(",", "."))
        options = (
            [number, number / 100, number * UNITS["ft"]]
            if re.search("[.,]", words) or number < 60
            else [number / 1000, number / 100]
        )
    return [each for each in options if LENGTH_RANGE_M[0] <= each <= LENGTH_RANGE_M[1]]


def stated_m2(words: str) -> float | None:
    if not (found := re.search(_AREA, words.lower())):
        return None
    if found[2]:
        return float(found[1].replace(",", "")) * M2_PER_FT2
    return float((found[1] or found[3]).replace(",", "."))


def stated_sides_m(words: str) -> list[tuple[float, float]]:
    """The two in a text such as 3.6 × 4.2 m, in each unit that it may be in."""
    size = re.search(_SIZE, plain(words).lower())
    if not size:
        return []
    first, second = (side.strip() for side in size.groups())
    first += second.lstrip("0123456789., ") * bool(BARE.fullmatch(first) and second.endswith("m"))
    units = (1.0, UNITS["ft"], 0.01, 0.001) if BARE.fullmatch(first) and BARE.fullmatch(second) else ()
    pairs = [tuple(float(each.replace(",", ".")) * unit for each in (first, second)) for unit in units]
    pairs = pairs or [(stated_m(first) or 0.0, stated_m(second) or 0.0)]
    return [(a, b) for a, b in pairs if LENGTH_RANGE_M[0] <= min(a, b) and max(a, b) <= LENGTH_RANGE_M[1]]
