"""Doors and windows: each closes the gap that it stands in, or takes the place of a stretch of wall."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from planner.geometry.joints import IN_LINE_COSINE, ON_LINE_M, TOUCH_M, crossing, free_ends
from planner.geometry.lines import (
    PARALLEL_SINE,
    Segments,
    Span,
    Strip,
    bodies,
    centre_lines,
    covered_share,
    lengths,
    near_lists,
    near_pairs,
    points_of,
    shapes,
    total_length,
    uncovered,
    united,
    without,
)
from planner.plan.building import WallKind
from planner.recognition.layers.marks import MIN_LINE_M
from planner.recognition.vision.maps import Maps

MAX_GAP_M = 15.0
MAX_BARE_GAP_M = 3.0  # For a gap that only a line on the wall layer spans.
MAX_DOOR_M = 2.6
MAX_PIER_M = 1.2
MIN_OPENING_M = 0.4
BESIDE_M = 0.13  # How far outside a wall's faces a symbol may be drawn.
HINGE_BESIDE_M = 0.28  # A swing may hang on a frame that stands out.
SEARCH_M = 1.2
FRAME_M = 0.2  # Frames and mullions up to this width count as part of the opening.

MAX_POCKET_WALL_M = 0.28
NO_LINES = np.empty((0, 2), complex)

FILLED_SHARE = 0.6
AJAR_SHARE = 0.45
SILL_SHARE = 0.85


@dataclass(frozen=True)
class Symbols:
    """In metres."""

    swings: np.ndarray  # [n, 3]: the hinge and both ends of the arc.
    doors: Segments
    windows: Segments
    either: Segments  # From layers that hold both.
    sills: Segments  # Spare lines of the wall layers.
    unnamed: Segments  # These close a gap only where the network agrees.
    maps: Maps


class _Lines:
    """Linework that can be asked where it runs along a wall."""

    def __init__(self, *parts: Segments) -> None:
        lines = np.concatenate(parts)
        lines = lines[lengths(lines) >= MIN_LINE_M]
        self._lines = lines.tolist()
        self._tree = shapely.STRtree(shapes(lines)) if len(lines) else None

    def spans(
        self, strip: Strip, beside_m: float = BESIDE_M, slanted_too: bool = False, past_m: float = np.inf
    ) -> list[Span]:
        """Lines that run further than `past_m` beyond either end do not count."""
        if self._tree is None:
            return []
        half_m, length_m = strip.thickness_m / 2 + beside_m, strip.length_m
        start, heading = strip.ends[0], strip.direction
        spans = []
        for index in self._tree.query(_line(*strip.ends), "dwithin", half_m).tolist():
            first, second = ((end - start) / heading for end in self._lines[index])
            parallel = abs((second - first).imag) <= 2 * PARALLEL_SINE * abs(second - first)
            low_m, high_m = (
                max(min(first.real, second.real), 0.0),
                min(max(first.real, second.real), length_m),
            )
            along = parallel and min(abs(first.imag), abs(second.imag)) <= half_m
            confined = -past_m <= min(first.real, second.real) and max(first.real, second.real) <= length_m + past_m
            if (along or slanted_too) and confined and high_m > low_m + TOUCH_M:
                spans.append((low_m, high_m))
        return united(spans)


@lru_cache(maxsize=8)  # Each gap is put to several sorts of linework in turn.
def _line(start: complex, end: complex) -> shapely.LineString:
    return shapely.linestrings([(start.real, start.imag), (end.real, end.imag)])


class _Evidence:
    def __init__(self, symbols: Symbols, solids: np.ndarray) -> None:
        self._swings = _Lines(symbols.swings[:, :2], symbols.swings[:, ::2])
        self._doors = _Lines(symbols.doors)
        self._windows = _Lines(symbols.windows, symbols.either)
        self._leaves = _Lines(symbols.doors, symbols.either)
        self._sills = _Lines(symbols.sills)
        self._drawn = _Lines(symbols.unnamed, symbols.sills, symbols.doors, symbols.windows, symbols.either)
        self._maps = symbols.maps
        self._solids = shapely.STRtree(solids)

    def fill(self, gap: Strip, from_m: float, sills_count: bool) -> list[Strip]:
        """The gap as doors, windows and the piers between them; nothing if it is really open."""
        piers = [*self._piers(gap), (0.0, from_m)]
        kinds: dict[WallKind, list[Span]] = {"door": [], "window": [], "wall": []}
        for low_m, high_m in uncovered(gap.length_m, piers):
            if high_m - low_m >= MIN_OPENING_M:
                found = self._kinds_in(gap.part((low_m, high_m)), sills_count)
                if not found:
                    return []
                for kind, (start_m, end_m) in found:
                    kinds[kind].append((low_m + start_m, low_m + end_m))
        return _divided(gap, kinds["door"], kinds["window"]) if any(kinds.values()) else []

    def _piers(self, gap: Strip) -> list[Span]:
        spans = []
        for index in self._solids.query(_line(*gap.ends), "dwithin", gap.thickness_m / 4):
            corners = points_of(self._solids.geometries[index])
            along_m = ((corners - gap.ends[0]) / gap.direction).real
            spans.append((float(along_m.min()), float(along_m.max())))
        return spans

    def _kinds_in(self, opening: Strip, sills_count: bool) -> list[tuple[WallKind, Span]]:
        width_m = opening.length_m
        whole = (0.0, width_m)
        swings = self._swings.spans(opening, HINGE_BESIDE_M)
        doors, windows = self._doors.spans(opening), self._windows.spans(opening)
        if covered_share(width_m, swings + doors + windows) >= FILLED_SHARE:
            if not swings:
                glazed = total_length(windows) > total_length(doors) + ON_LINE_M
                return [("window" if glazed else "door", whole)]
            lights = [span for span in uncovered(width_m, swings) if _is_wide(span)] if windows else []
            found: list[tuple[WallKind, Span]] = [("door", span) for span in uncovered(width_m, lights)]
            return found + [("window", span) for span in lights]
        # Folding and sliding doors, and leaves drawn ajar.
        leaves = self._leaves.spans(opening, ON_LINE_M, slanted_too=True) if width_m <= MAX_DOOR_M else []
        if covered_share(width_m, leaves) >= AJAR_SHARE:
            return [("door", whole)]
        sills = self._sills.spans(opening) if sills_count and width_m <= MAX_BARE_GAP_M else []
        if covered_share(width_m, sills) >= SILL_SHARE:
            return [("door" if swings else "window", whole)]
        # A line that runs on along the wall is the edge of a room or of a floor finish.
        if covered_share(width_m, self._drawn.spans(opening, past_m=2 * FRAME_M)) >= FILLED_SHARE:
            return [(kind, whole) for kind in self._maps.kinds_of(centre_lines([opening])) if kind]
        return []


@dataclass(frozen=True)
class _Landing:
    """Where a wall would meet another if it went on. Distances are from its end."""

    near_m: float
    far_m: float
    in_line: bool = False
    end: complex | None = None  # The other wall's end, if it lies dead ahead.
    thickness_m: float = 0.0


def fill_gaps(walls: list[Strip], symbols: Symbols, solids: np.ndarray) -> list[Strip]:
    """What continues each wall from a free end to the next wall. Call it before corners are joined."""
    uses = Counter(end for wall in walls if wall.thickness_m for end in wall.ends)
    free = [(index, side) for index, side in free_ends(walls, in_line_only=True) if uses[walls[index].ends[side]] < 2]
    starts = [(walls[index].ends[side], walls[index].outward(side)) for index, side in free]
    rays = np.array([(start, start + MAX_GAP_M * heading) for start, heading in starts], complex)
    piers = bodies([wall for wall in walls if wall.length_m <= MAX_PIER_M and wall.thickness_m])
    evidence = _Evidence(symbols, np.concatenate([solids, piers]))
    found = []
    reached: set[complex] = set()
    nearby = near_lists(rays.reshape(-1, 2), centre_lines(walls), SEARCH_M)
    for (index, side), (start, heading), near in zip(free, starts, nearby, strict=True):
        if start in reached:
            continue
        wall, passed_m = walls[index], 0.0
        for landing in _landings(wall, side, [walls[other] for other in near if other != index]):
            if landing.near_m - passed_m >= MIN_OPENING_M:
                end = start + landing.near_m * heading if landing.end is None else landing.end
                gap = Strip([start, end], wall.thickness_m)
                # Anywhere but in a run of wall, a bare line is the edge of a porch or a step.
                in_run = landing.in_line and wall.length_m >= MIN_OPENING_M
                if parts := evidence.fill(gap, passed_m, sills_count=in_run):
                    found.append((not landing.in_line, round(gap.length_m, 6), -wall.length_m, gap, parts))
                    if landing.end is not None and landing.thickness_m == round(wall.thickness_m, 3):
                        reached.add(landing.end)
                break
            if landing.in_line:
                break
            passed_m = max(passed_m, landing.far_m)  # A wall that branches off at this very end.
    found.sort(key=lambda each: each[:3])
    # Both sides of a gap find it, and two gaps may cross: the likelier one stays.
    gaps = [each[3] for each in found]
    kept: set[int] = set()
    for index, rivals in enumerate(near_lists(centre_lines(gaps), centre_lines(gaps), SEARCH_M)):
        if not any(_clash(gaps[index], gaps[rival]) for rival in rivals if rival in kept):
            kept.add(index)
    return [part for index in sorted(kept) for part in found[index][4]]


def _landings(wall: Strip, side: int, others: list[Strip]) -> list[_Landing]:
    start, heading = wall.ends[side], wall.outward(side)
    found = []
    for other in others:
        width_m = (wall.thickness_m + other.thickness_m) / 2 + ON_LINE_M
        if abs((other.direction / heading).real) > IN_LINE_COSINE:
            near, far = sorted(other.ends, key=lambda end: ((end - start) / heading).real)
            step = (near - start) / heading
            if abs(step.imag) <= width_m and ((far - start) / heading).real > TOUCH_M:
                end = near if abs(step.imag) <= ON_LINE_M else None
                found.append(_Landing(step.real, step.real, True, end, round(other.thickness_m, 3)))
        elif (hit := crossing(wall, side, other)) is not None:
            point, ahead_m, sine = hit
            half_m = other.thickness_m / 2 / sine
            reaches = abs(other.nearest(point) - point) <= wall.thickness_m / 2 + (width_m if half_m else BESIDE_M)
            if reaches and ahead_m + half_m > -TOUCH_M:
                # A short wall across the way is a pier or a jamb: the opening may go on behind it.
                is_pier = half_m and other.length_m <= MAX_PIER_M and abs(other.nearest(point) - point) <= TOUCH_M
                if not is_pier:
                    found.append(_Landing(ahead_m - half_m, ahead_m + half_m))
    return sorted(found, key=lambda each: (round(each.near_m, 6), not each.in_line))


def _clash(gap: Strip, other: Strip) -> bool:
    first, second = (gap.local(end) for end in other.ends)
    if abs((other.direction / gap.direction).real) > IN_LINE_COSINE:
        overlap_m = min(max(first.real, second.real), gap.length_m) - max(min(first.real, second.real), 0)
        apart_m = abs(first.imag + second.imag) / 2
        return overlap_m > MIN_OPENING_M / 2 and apart_m <= (gap.thickness_m + other.thickness_m) / 2 + HINGE_BESIDE_M
    margin_m = max(gap.thickness_m, other.thickness_m) + BESIDE_M
    if first.imag * second.imag >= 0 or min(abs(first.imag), abs(second.imag)) < margin_m:
        return False
    along_m = first.real - first.imag * (second - first).real / (second - first).imag
    return margin_m < along_m < gap.length_m - margin_m


def cut_into_walls(
    strips: list[Strip], closed_doors: list[Strip], windows: Segments, frames: Segments = NO_LINES
) -> list[Strip]:
    """Where a wall's lines run on through a door or window, that stretch changes its kind.

    `frames` are door-layer lines without a swing: in a thick wall they are a window, in a thin one a pocket.
    """
    shut = centre_lines(closed_doors)
    if not len(shut) + len(windows) + len(frames):
        return strips
    leaves, panes, framed = _Lines(shut), _Lines(windows), _Lines(windows, frames)
    touched = set(near_pairs(centre_lines(strips), np.concatenate([shut, windows, frames]), SEARCH_M)[0].tolist())
    result = []
    for index, strip in enumerate(strips):
        if strip.kind != "wall" or index not in touched:
            result.append(strip)
            continue
        # A short piece is one chord of a curve, or a step: the opening is judged by its run beyond the ends.
        reach_m = MIN_OPENING_M if strip.length_m < MIN_OPENING_M else 0.0
        run = Strip([end + reach_m * strip.outward(side) for side, end in enumerate(strip.ends)], strip.thickness_m)
        doors = [span for span in united(leaves.spans(run, HINGE_BESIDE_M), FRAME_M) if _is_wide(span)]
        # Only lines between the faces: one along a face is often a lining or a curtain.
        inside_m = -ON_LINE_M / 2 if strip.thickness_m > 2 * ON_LINE_M else BESIDE_M / 2
        lines = framed if strip.thickness_m > MAX_POCKET_WALL_M else panes
        glass = [span for span in without(united(lines.spans(run, inside_m), FRAME_M), doors) if _is_wide(span)]
        if reach_m:
            glazed = any(low_m < run.length_m / 2 < high_m for low_m, high_m in glass)
            result.append(Strip(strip.ends, strip.thickness_m, "window") if glazed else strip)
        else:
            result += _divided(strip, doors, glass)
    return result


def _divided(strip: Strip, doors: list[Span], windows: list[Span]) -> list[Strip]:
    """Neighbouring parts get their shared end from the same number."""
    kinds: list[tuple[Span, WallKind]] = [(span, "door") for span in doors]
    kinds += [(span, "window") for span in windows]
    parts, reached_m = [], 0.0
    for (low_m, high_m), kind in sorted(kinds):
        if low_m > reached_m + ON_LINE_M:
            parts.append(strip.part((reached_m, low_m)))
            reached_m = low_m
        high_m = high_m if high_m < strip.length_m - ON_LINE_M else strip.length_m
        parts.append(strip.part((reached_m, high_m), kind))
        reached_m = high_m
    return [*parts, strip.part((reached_m, strip.length_m))] if reached_m < strip.length_m else parts


def _is_wide(span: Span) -> bool:
    return span[1] - span[0] >= MIN_OPENING_M
