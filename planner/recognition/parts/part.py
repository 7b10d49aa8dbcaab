"""One of the drawings on a sheet, and which of the sheet's texts is its title."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np
import shapely

from planner.geometry.lines import shapes
from planner.recognition.parts.islands import Island
from planner.recognition.sheet import Text
from planner.recognition.words.titles import Title, title_of

MAX_TITLES = 2000
TITLE_REACH_M = 6.0
TITLE_REACH_SHARE = 0.4  # Of the drawing's diagonal.
MARK_REACH_M = (3.0, 7.5)  # Across and up: two storeys.
MIN_MARKED_LEVELS = 3


@dataclass(eq=False)
class Part:
    island: Island
    kind: str = (
        "plan"  # Or why it is none: "elevation", "section", "roof", "detail", "frame", "stray", "copy", "other".
    )
    words: str = ""  # Its title as written.
    title: Title | None = None
    context: int = -1  # Shared by parts that other linework, such as paving, connects.

    @property
    def level(self) -> float | None:
        return self.title.level if self.title else None

    @property
    def heading(self) -> str:
        return self.words.capitalize() if self.words.isupper() and len(self.words) > 4 else self.words


def give_titles(parts: list[Part], texts: tuple[Text, ...], scale: float) -> None:
    """Each text goes to the nearest part, which takes the largest."""
    counts = Counter(text.words for text in texts)
    titled = [(text, title) for text in texts if (title := title_of(text.words))][:MAX_TITLES]
    titled = [(text, title) for text, title in titled if not title.is_code or counts[text.words] == 1]
    points_m = np.array([text.point * scale for text, _ in titled], complex)
    is_mark = _level_marks(points_m, [title.level for _, title in titled])
    boxes = np.array([shapely.box(*part.island.bounds) for part in parts])
    distances_m = shapely.distance(shapes(points_m)[:, None], boxes)
    distances_m = _on_one_side(distances_m, points_m, [title.level for _, title in titled], parts)
    offers = defaultdict(list)
    for (text, title), row_m, mark in zip(titled, distances_m, is_mark, strict=True):
        part, distance_m = parts[int(np.argmin(row_m))], float(row_m.min())
        # Within a plan, a code marks a window, and "floor" or "block" alone names a room or a finish.
        vague = title.is_code or (title.kind in ("floor", "building") and title.level is None)
        if not mark and (distance_m > 0 or not vague) and distance_m <= _reach_m(part):
            offers[part].append((text, title, distance_m))
    for part, offered in offers.items():
        if sum(title.is_code for _, title, _ in offered) > 1:
            offered = [each for each in offered if not each[1].is_code]
        if offered:
            text, part.title, _ = max(
                offered,
                key=lambda each: (round(each[0].height * scale, 2), each[2] > 0, each[1].level is not None, -each[2]),
            )
            part.words = text.words
    for part, column_m in zip(parts, distances_m.T, strict=True):
        _, y0, _, y1 = part.island.bounds
        beside = is_mark & (column_m <= 2 * _reach_m(part)) & (points_m.imag >= y0) & (points_m.imag <= y1)
        untitled = part.title is None or (part.title.kind in ("floor", "building") and part.level is None)
        if beside.sum() > 1 and untitled and not part.island.door_count:
            part.words, part.title = "", Title("section")


def _on_one_side(
    distances_m: np.ndarray, points_m: np.ndarray, levels: list[float | None], parts: list[Part]
) -> np.ndarray:
    """Between two plans in a column, a title may be nearer to the wrong one. A sheet has all below, or all above."""
    rows = [k for k, level in enumerate(levels) if level is not None and distances_m[k].min() > 0]
    if len(set(distances_m[rows].argmin(axis=1))) == len(rows):
        return distances_m
    _, lows_m, _, highs_m = np.array([part.island.bounds for part in parts]).T
    heights_m, reaches_m = points_m[rows, None].imag, np.array(list(map(_reach_m, parts)))
    for is_that_side in (heights_m < lows_m, heights_m > highs_m):
        sided_m = np.where(is_that_side, distances_m[rows], np.inf)
        if len(set(owners := sided_m.argmin(axis=1))) == len(rows) and (sided_m.min(axis=1) <= reaches_m[owners]).all():
            distances_m[rows] = sided_m
            break
    return distances_m


def _reach_m(part: Part) -> float:
    return max(TITLE_REACH_M, TITLE_REACH_SHARE * abs(part.island.size_m))


def _level_marks(points_m: np.ndarray, levels: list[float | None]) -> np.ndarray:
    """Which texts name levels in a column, a storey apart, as beside a section."""
    numbers = np.array(levels, float)
    marks = np.zeros(len(levels), bool)
    for index in np.flatnonzero(~np.isnan(numbers)):
        apart_m = points_m - points_m[index]
        near = (np.abs(apart_m.real) < MARK_REACH_M[0]) & (np.abs(apart_m.imag) < MARK_REACH_M[1]) & ~np.isnan(numbers)
        if len(np.unique(numbers[near])) >= MIN_MARKED_LEVELS:
            marks |= near
    return marks
