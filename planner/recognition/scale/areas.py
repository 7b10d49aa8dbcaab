"""What the areas written in rooms say about the unit."""

import re
from collections.abc import Iterable

import numpy as np

from planner.geometry.lines import Segments, lengths
from planner.recognition.sheet import Text

MAX_TEXTS = 16
MAX_LINES = 5000
RAYS = 24
M2_PER_FT2 = 0.09290304
_NUMBER = r"\d+(?:[.,]\d+)?"
_METRIC = r"(?:m2|m²|㎡|mq|qm|sqm|sq\.? ?m|м2|м²|кв\.? ?м)"
_AREA = re.compile(
    rf"(?<![\d.,])({_NUMBER}) ?(?:{_METRIC}|(sf|sq\.? ?ft|ft2|ft²))(?!\w)|\b{_METRIC} ?[=:] ?({_NUMBER})"
)


def stated_m2(words: str) -> float | None:
    if not (found := _AREA.search(words.lower())):
        return None
    if found[2]:
        return float(found[1].replace(",", "")) * M2_PER_FT2
    return float((found[1] or found[3]).replace(",", "."))


def area_scales(texts: Iterable[Text], wall_lines: Segments) -> np.ndarray:
    """Rough metres per drawing unit, by each such text that has walls all round it."""
    stated = [(text.point, area_m2) for text in texts if (area_m2 := stated_m2(text.words))][:MAX_TEXTS]
    lines = wall_lines[np.argsort(-lengths(wall_lines), kind="stable")[:MAX_LINES]]
    scales = np.sqrt([area_m2 / _visible_area(point, lines) for point, area_m2 in stated])
    return scales[scales > 0]


def _visible_area(point: complex, lines: Segments) -> float:
    """The rays that go furthest have left by a door, so they are cut short."""
    reaches = []
    for way in np.exp(2j * np.pi * (np.arange(RAYS) + 0.3) / RAYS):
        local = (lines - point) / way
        start, end = local[local.imag.prod(axis=1) < 0].T
        ahead = start.real - start.imag * (end - start).real / (end - start).imag
        reaches.append(ahead[ahead > 0].min(initial=np.inf))
    return float(np.pi * np.mean(np.minimum(reaches, np.sort(reaches)[-RAYS // 6]) ** 2))
