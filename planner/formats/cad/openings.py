"""Doors and windows: each closes the gap that it stands in, or takes the place of a stretch of wall."""

from dataclasses import dataclass

import numpy as np
import shapely

from planner.formats.cad.geometry import (
    PARALLEL_SINE,
    Segments,
    Span,
    Strip,
    centre_lines,
    covered_share,
    near_lists,
    shapes,
    uncovered,
    united,
)
from planner.formats.cad.joints import IN_LINE_COSINE, OVERSHOOT_M, TOUCH_M, crossing, free_ends
from planner.plan.building import WallKind

MAX_GAP_M = 12.0
MAX_BARE_GAP_M = 3.0  # For a gap that only a line on the wall layer spans.
MAX_DOOR_M = 2.6
MIN_OPENING_M = 0.4
BESIDE_M = 0.13  # How far outside a wall's faces a symbol may be drawn.
FILLED_SHARE = 0.6
MULLION_M = 0.2


@dataclass(frozen=True)
class Symbols:
    """In metres."""

    swings: np.ndarray  # [n, 3]: the hinge and both ends of the arc.
    doors: Segments
    windows: Segments
    sills: Segments  # Spare lines of the wall layers.


class _Evidence:
    def __init__(self, symbols: Symbols) -> None:
        radii = np.concatenate([symbols.swings[:, :2], symbols.swings[:, ::2]])
        self._lines = {
            "swing": radii,
            "door": symbols.doors,
            "window": symbols.windows,
            "sill": symbols.sills,
        }
        self._trees = {
            name: shapely.STRtree(shapes(lines)) for name, lines in self._lines.items() if len(lines)
        }

    def spans(self, name: str, strip: Strip, beside_m: float = BESIDE_M, slanted: bool = False) -> list[Span]:
        """The stretches of the strip along which lines of one sort run."""
        if name not in self._trees:
            return []
        half_m = strip.thickness_m / 2 + beside_m
        line = shapely.linestrings([(end.real, end.imag) for end in strip.ends])
        near = self._trees[name].query(line, "dwithin", half_m)
        local = (self._lines[name][near] - strip.ends[0]) / strip.direction
        steps = local[:, 1] - local[:, 0]
        along = (np.abs(steps.imag) <= 2 * PARALLEL_SINE * np.abs(steps)) & (
            np.abs(local.imag) <= half_m
        ).any(1)
        ranges = np.sort((local if slanted else local[along]).real, axis=1).clip(0, strip.length_m)
        return [(low, high) for low, high in ranges.tolist() if high > low]

    def kind_in(self, gap: Strip, clear: Span) -> WallKind | None:
        """What fills the clear part of a gap, if anything."""
        opening = gap.part(clear)
        width_m = opening.length_m
        if width_m <= TOUCH_M:
            return None
        swings, doors, windows = (self.spans(name, opening) for name in ("swing", "door", "window"))
        if covered_share(width_m, swings) >= FILLED_SHARE:
            return "door"
        if covered_share(width_m, swings + doors + windows) >= FILLED_SHARE:
            return "window" if covered_share(width_m, windows) >= covered_share(width_m, doors) else "door"
        # Folding doors, and leaves drawn ajar.
        if width_m <= MAX_DOOR_M and covered_share(width_m, self.spans("door", opening, 0.03, True)) >= 0.45:
            return "door"
        if width_m <= MAX_BARE_GAP_M and covered_share(width_m, self.spans("sill", opening)) >= 0.9:
            return "door" if swings else "window"
        return None


def fill_gaps(walls: list[Strip], symbols: Symbols) -> list[Strip]:
    """The doors and windows that continue a wall from its free end to the next wall."""
    evidence = _Evidence(symbols)
    free = free_ends(walls)
    rays = [
        Strip([walls[i].ends[side], walls[i].ends[side] + MAX_GAP_M * walls[i].outward(side)])
        for i, side in free
    ]
    found = []
    for (index, side), near in zip(
        free, near_lists(centre_lines(rays), centre_lines(walls), 0.7), strict=True
    ):
        ahead = _next_wall(walls[index], side, [walls[other] for other in near if other != index])
        if ahead is not None:
            target, clear_m, in_line = ahead
            gap = Strip([walls[index].ends[side], target], walls[index].thickness_m)
            if kind := evidence.kind_in(gap, (0.0, clear_m)):
                gap.kind = kind
                found.append((not in_line, round(gap.length_m, 6), gap))
    gaps = [gap for *_, gap in sorted(found, key=lambda each: each[:2])]
    # Both sides of a gap find it, and two gaps may cross: the likelier one stays.
    middles = centre_lines(gap.part((0.15 * gap.length_m, 0.85 * gap.length_m)) for gap in gaps)
    kept: set[int] = set()
    for index, rivals in enumerate(near_lists(middles, middles, 0.6)):
        if not any(_clash(gaps[index], gaps[rival]) for rival in rivals if rival in kept):
            kept.add(index)
    return [gaps[index] for index in sorted(kept)]


def _clash(gap: Strip, other: Strip) -> bool:
    first, second = (gap.local(end) for end in other.ends)
    if abs((other.direction / gap.direction).real) > IN_LINE_COSINE:
        overlap_m = min(max(first.real, second.real), gap.length_m) - max(min(first.real, second.real), 0)
        apart_m = abs(first.imag + second.imag) / 2
        return overlap_m > BESIDE_M and apart_m <= (gap.thickness_m + other.thickness_m) / 2 + BESIDE_M
    if first.imag * second.imag >= 0 or min(abs(first.imag), abs(second.imag)) < BESIDE_M:
        return False
    along_m = first.real - first.imag * (second - first).real / (second - first).imag
    return BESIDE_M < along_m < gap.length_m - BESIDE_M


def _next_wall(wall: Strip, side: int, others: list[Strip]) -> tuple[complex, float, bool] | None:
    """Where the wall would land if it went on, the clear width up to there, and whether it lands in line."""
    start, heading = wall.ends[side], wall.outward(side)
    found = []
    for other in others:
        in_line = abs((other.direction / heading).real) > IN_LINE_COSINE
        hit = crossing(wall, side, other)
        if (
            hit is not None
            and hit[1] > TOUCH_M
            and TOUCH_M < other.local(hit[0]).real < other.length_m - TOUCH_M
        ):
            clear_m = hit[1] - other.thickness_m / 2
            found.append((hit[1], hit[0] + OVERSHOOT_M * heading, clear_m, False))
            continue
        for end in other.ends:
            step = (end - start) / heading
            if step.real > TOUCH_M and abs(step.imag) <= (wall.thickness_m + other.thickness_m) / 2 + 0.05:
                clear_m = step.real - (0 if in_line else other.thickness_m / 2)
                found.append((step.real + abs(step.imag), end, clear_m, in_line))
    return min(found, key=lambda each: (round(each[0], 6), not each[3]))[1:] if found else None


def cut_into_walls(walls: list[Strip], closed_doors: list[Strip], symbols: Symbols) -> list[Strip]:
    """Where a wall's lines run on through a door or window, that stretch changes its kind."""
    none = np.empty((0, 2), complex)
    evidence = _Evidence(
        Symbols(np.empty((0, 3), complex), centre_lines(closed_doors), symbols.windows, none)
    )
    result = []
    for wall in walls:
        doors = [span for span in united(evidence.spans("door", wall), MULLION_M) if _is_wide(span)]
        # Only lines between the faces: those along a face are often a lining or a curtain.
        inside_m = -0.01 if wall.thickness_m > 0.05 else 0.06
        glass = united(evidence.spans("window", wall, inside_m), MULLION_M)
        windows = uncovered(wall.length_m, uncovered(wall.length_m, glass) + doors)
        windows = [span for span in windows if _is_wide(span)]
        parts = [wall.part(span) for span in uncovered(wall.length_m, doors + windows)]
        parts += [wall.part(span, "door") for span in doors] + [wall.part(span, "window") for span in windows]
        result += parts
    return result


def _is_wide(span: Span) -> bool:
    return span[1] - span[0] >= MIN_OPENING_M
