"""A page's scale, measured: by its dimension lines, or by the sizes that are written in its rooms."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planner.geometry.lines import Segments, lengths
from planner.recognition.scale.dimensions import stated_m
from planner.recognition.sheet import Text

MAX_TEXTS = 150
MIN_STATED_M = 0.6
BESIDE_HEIGHTS = 2.6  # From a text's middle to its line.
OFF_CENTRE = 0.04  # Of the length.
ARROW_SHARE = 0.1
_BARE = re.compile(r"\d{1,5}(?:[.,]\d{1,3})?")
_ONE_SIDE = r"""\d+(?:[.,]\d+)? ?m?(?![\d'])|\d+'(?:[ -]*\d+(?:\.\d+)?(?: \d+/\d+)? ?(?:"|'')?)?"""
_ROOM_SIZE = re.compile(rf"(?<![\d.,'/-])({_ONE_SIDE}) ?[x×] ?({_ONE_SIDE})", re.IGNORECASE)
_QUOTES = str.maketrans("’′”″", "''\"\"")


class Quorum(NamedTuple):
    same_share: float  # Two scales this close are one.
    rough_ratio: float  # How far off the first estimate may be.
    least_values: int
    least_share: float  # Of the different values that allow any scale.
    least_spread: float = 1.0  # From the smallest value to the largest.


WITH_UNITS = Quorum(0.012, 8.0, 2, 0.25)
BARE_NUMBERS = Quorum(0.012, 2.8, 3, 0.5, 1.8)  # They may as well be the numbers of rooms, in boxes of one size.
ROOM_SIZES = Quorum(0.04, 2.8, 2, 0.25)


@dataclass(frozen=True)
class Measured:
    metres_per_unit: float
    agreeing: int  # Texts.
    tried: int


def by_dimensions(texts: Iterable[Text], lines: Segments, rough_m_per_unit: float) -> Measured | None:
    """A dimension's text is centred between two marks on the line beside it."""
    stated = [(text, sizes_m) for text in texts if (sizes_m := _lengths_m(text.words))]
    for is_bare in (False, True) if len(lines) else ():
        these = [each for each in stated if bool(_BARE.fullmatch(each[0].words)) == is_bare][:MAX_TEXTS]
        votes = [np.divide.outer(sizes_m, _spans_of(text, lines)).ravel() for text, sizes_m in these]
        values = [sizes_m[0] for _, sizes_m in these]
        if found := _agreed(votes, values, rough_m_per_unit, BARE_NUMBERS if is_bare else WITH_UNITS):
            return found
    return None


def _spans_of(text: Text, lines: Segments) -> np.ndarray:
    local, reach = (lines - text.point) / text.heading, BESIDE_HEIGHTS * text.height
    return _spans(
        local[
            (local[:, 0].imag < reach) & (local[:, 1].imag > -reach)
            | (local[:, 1].imag < reach) & (local[:, 0].imag > -reach)
        ],
        text.height,
    )


def _lengths_m(words: str) -> list[float]:
    """What it may mean. A bare number may be in any metric unit."""
    words = words.translate(_QUOTES).strip()
    if _BARE.fullmatch(words):
        number = float(words.replace(",", "."))
        options = [number, number / 100] if re.search("[.,]", words) else [number / 1000, number / 100]
    else:
        options = [stated_m(words) or 0.0]
    return [each for each in options if MIN_STATED_M <= each <= 300]


def _spans(local: Segments, height: float) -> np.ndarray:
    """The lengths that a text at the origin, along the x axis, may stand for."""
    rise = np.abs(np.diff(local.imag)[:, 0])
    level = (rise < 0.02 * lengths(local)) & (np.abs(local.imag[:, 0]) < BESIDE_HEIGHTS * height)
    close = level & (local.real.min(axis=1) < 5 * height) & (local.real.max(axis=1) > -5 * height)
    marks, found = local[rise > 0.3 * lengths(local)], []
    for aside in np.unique((local.imag[close, 0] / height).round(1))[:6] * height:
        own = np.sort(local.real[level & (np.abs(local.imag[:, 0] - aside) < 0.1 * height)], axis=1)
        low, high = marks.imag.min(axis=1), marks.imag.max(axis=1)
        start, end = marks[(low <= aside + 0.1 * height) & (high >= aside - 0.1 * height)].T
        stops = start.real + (aside - start.imag) * (end - start).real / (end - start).imag
        before, after = np.sort(-stops[stops < -height])[:12], np.sort(stops[stops > height])[:12]
        for left, right in zip(
            *np.nonzero(np.abs(before[:, None] - after) < 2 * OFF_CENTRE * after + height / 2), strict=True
        ):
            span = before[left] + after[right]
            if np.ptp(own.clip(-before[left], after[right]), axis=1).sum() > 0.8 * span - 8 * height:
                found.append(span)
    return np.array(found)


def by_room_sizes(
    texts: Iterable[Text], walls: Segments, thicknesses: np.ndarray, rough_m_per_unit: float
) -> Measured | None:
    """A text such as 3.6 × 4.2 m gives its room's clear width and depth, in either order."""
    votes, values = [], []
    for text in texts:
        if not (size := _ROOM_SIZE.search(text.words.translate(_QUOTES))):
            continue
        sides_m = [(_lengths_m(side + '"' * bool(re.search(r"'.*\d$", side))) or [0.0])[0] for side in size.groups()]
        clear = np.array([_clear_span(text.point, way, walls, thicknesses) for way in (1, 1j)])
        if all(sides_m):
            scales = np.array([sides_m / clear, sides_m / clear[::-1]])
            votes.append(
                scales.mean(axis=1)[np.abs(scales[:, 0] - scales[:, 1]) < 2 * ROOM_SIZES.same_share * scales[:, 0]]
            )
            values.append(sides_m[0] * sides_m[1])
    return _agreed(votes, values, rough_m_per_unit, ROOM_SIZES)


def _clear_span(point: complex, way: complex, walls: Segments, thicknesses: np.ndarray) -> float:
    local = (walls - point) / way
    met = local.imag.prod(axis=1) < 0
    start, end = local[met].T
    ahead = start.real - start.imag * (end - start).real / (end - start).imag
    faces = np.abs(ahead) - thicknesses[met] / 2
    return float(faces[ahead > 0].min(initial=np.inf) + faces[ahead < 0].min(initial=np.inf))


def _agreed(
    votes: list[np.ndarray], values: Sequence[float], rough_m_per_unit: float, quorum: Quorum
) -> Measured | None:
    """The scale that the most texts of different values allow."""
    voter = np.repeat(np.arange(len(votes)), [len(each) for each in votes])
    scales = np.concatenate([np.empty(0), *votes])
    plausible = (scales > rough_m_per_unit / quorum.rough_ratio) & (scales < rough_m_per_unit * quorum.rough_ratio)
    scales, voter, value = scales[plausible], voter[plausible], np.array(values)[voter[plausible]]
    supports = np.array([len(np.unique(value[np.abs(scales / each - 1) < quorum.same_share])) for each in scales])
    if supports.max(initial=0) < max(quorum.least_values, quorum.least_share * len(set(value))):
        return None
    # The backs of arrowheads agree as well as their tips do, on a shorter span.
    best = scales[supports == supports.max()]
    nearest = best[np.abs(np.log(best / rough_m_per_unit)).argmin()]
    agrees = np.abs(scales / best[best > nearest * (1 - ARROW_SHARE)].min() - 1) < quorum.same_share
    if value[agrees].max() < quorum.least_spread * value[agrees].min():
        return None
    return Measured(float(np.median(scales[agrees])), len(set(voter[agrees])), len(votes))
