"""What dimension texts say about the unit. A bare number says nothing: it may be in any unit."""

import re
from collections.abc import Iterable

import numpy as np

from planner.recognition.options import UNITS
from planner.recognition.sheet import Dimension

_METRIC = re.compile(r"(\d+(?:[.,]\d+)?) ?(mm|cm|m)\.?")
_IMPERIAL = re.compile(r"""(?:(\d+)')?[ -]*(?:(\d+(?:\.\d+)?)(?: (\d+)/([1-9]\d*))? ?")?""")


def stated_scales(dimensions: Iterable[Dimension]) -> np.ndarray:
    """Metres per drawing unit, by each dimension whose text names a unit."""
    stated = ((stated_m(each.words), each.length) for each in dimensions)
    return np.array([length_m / length for length_m, length in stated if length_m and length > 0])


def stated_m(words: str) -> float | None:
    words = words.strip().lower().replace("''", '"')
    if metric := _METRIC.fullmatch(words):
        return float(metric[1].replace(",", ".")) * UNITS[metric[2]]
    if imperial := _IMPERIAL.fullmatch(words):
        feet, inches, above, below = (float(each or 0) for each in imperial.groups())
        return (12 * feet + inches + above / (below or 1)) * UNITS["in"] or None
    return None
