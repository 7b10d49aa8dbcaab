"""Close the joints that pairing leaves open: a centre line stops at the face of the wall that it meets."""

from collections import Counter, defaultdict

import numpy as np
import shapely

from planner.geometry.lines import (
    Strip,
    centre_lines,
    directions,
    near_lists,
    near_pairs,
    points_of,
    shapes,
)

End = tuple[int, int]  # A strip's index, and 0 for its start or 1 for its end.

TOUCH_M = 1e-6
OVERSHOOT_M = 1e-7  # A T ends this far past the centre line, so that rounding cannot open it.
WELD_M = 0.001
FRAME_M = 0.3  # A leaf or pane stops this far short of the wall.
SLOPPY_M = 0.12  # How far a draughtsman's lines may miss each other.
ON_LINE_M = 0.02
CRACK_M = 0.45  # Nobody walks through a narrower gap in a wall.
SEARCH_M = 1.8
IN_LINE_COSINE = 0.94  # 20°
MIN_SINE = 0.3
STRAIGHT_M = 0.004
SAME_THICKNESS_M = 0.012


NO_SOLIDS = np.empty(0, object)


def join_in_line(strips: list[Strip], solids: np.ndarray) -> list[Strip]:
    """New strips, in which the pieces of one run meet, across junctions and columns."""
    strips = [Strip(list(strip.ends), strip.thickness_m, strip.kind) for strip in strips]
    _weld([strip for strip in strips if strip.thickness_m])
    _Joiner(strips, solids).join_in_line()
    strips = _straightened([strip for strip in strips if strip.length_m > TOUCH_M])
    return [strip for strip in strips if strip.length_m > TOUCH_M]  # A piece and its way back cancel.


def _weld(strips: list[Strip]) -> None:
    """The chords of a curve can overlap by a hair. One end then seems joined, and the other finds no partner."""
    ends = centre_lines(strips).ravel()
    first, second = near_pairs(ends, ends, WELD_M)
    apart = (second < first) & (ends[first] != ends[second])
    for end, other in zip(first[apart].tolist(), second[apart].tolist(), strict=True):
        strips[end // 2].ends[end % 2] = strips[other // 2].ends[other % 2]


def join_walls(strips: list[Strip], solids: np.ndarray) -> list[Strip]:
    """New strips, joined in line, at corners and in Ts, in that order: each may move the next one's line."""
    strips = join_in_line(strips, solids)
    joiner = _Joiner(strips, solids)
    joiner.join_corners()
    joiner.join_tees()
    joiner.link_the_rest()
    return [strip for strip in strips if strip.length_m > TOUCH_M]


def free_ends(strips: list[Strip], in_line_only: bool = False) -> list[End]:
    """The ends that touch no other strip, or with `in_line_only` no strip that continues them."""
    lines = centre_lines(strips)
    end, other = near_pairs(lines.ravel(), lines, TOUCH_M)
    joins = end // 2 != other
    if in_line_only:
        headings = directions(lines)
        joins &= np.abs((headings[end // 2] / headings[other]).real) > IN_LINE_COSINE
    joined = set(end[joins].tolist())
    return [(index // 2, index % 2) for index in range(lines.size) if index not in joined]


def crossing(strip: Strip, side: int, other: Strip) -> tuple[complex, float, float] | None:
    """Where two centre lines cross, how far ahead of the strip's end that is, and the angle's sine."""
    heading = strip.outward(side)
    sine = (heading / other.direction).imag
    if abs(sine) < MIN_SINE:
        return None
    ahead_m = -other.local(strip.ends[side]).imag / sine
    return strip.ends[side] + ahead_m * heading, ahead_m, abs(sine)


class _Joiner:
    def __init__(self, strips: list[Strip], solids: np.ndarray) -> None:
        self._strips = strips
        lines = centre_lines(strips)
        free = free_ends(strips)
        points = np.array([strips[index].ends[side] for index, side in free], complex)
        near = near_lists(points, lines, SEARCH_M)
        self._near = {end: [i for i in each if i != end[0]] for end, each in zip(free, near, strict=True)}
        self._free = set(free)
        self._solid_m = _depths_in_solids(strips, free, solids)

    def _slack_m(self, end: End, other: Strip) -> float:
        framed = self._strips[end[0]].kind != "wall" or other.kind != "wall"
        return self._solid_m[end] + (FRAME_M if framed else SLOPPY_M)

    def _free_pairs(self) -> list[tuple[End, End]]:
        pairs = ((end, (other, side)) for end in sorted(self._free) for other in self._near[end] for side in (0, 1))
        return [(end, other) for end, other in pairs if other in self._free and end < other]

    def _crossed_m(self, end: End) -> float:
        """The thickness of the thickest wall across the way just ahead of an end."""
        strip, widest_m = self._strips[end[0]], 0.0
        for other in (self._strips[index] for index in self._near[end]):
            if (found := crossing(strip, end[1], other)) is not None:
                point, ahead_m, sine = found
                reaches = abs(other.nearest(point) - point) <= strip.thickness_m / sine + SLOPPY_M
                if reaches and 0 <= ahead_m <= other.thickness_m / 2 / sine + SLOPPY_M:
                    widest_m = max(widest_m, other.thickness_m / sine)
        return widest_m

    def join_in_line(self) -> None:
        found = []
        for end, other_end in self._free_pairs():
            strip, other = self._strips[end[0]], self._strips[other_end[0]]
            if (strip.outward(end[1]) / other.outward(other_end[1])).real > -IN_LINE_COSINE:
                continue
            step = (other.ends[other_end[1]] - strip.ends[end[1]]) / strip.outward(end[1])
            width_m = (strip.thickness_m + other.thickness_m) / 2
            if (
                abs(step.imag) > width_m + (ON_LINE_M if strip.kind == other.kind == "wall" else SLOPPY_M)
                or step.real < -min(strip.length_m, other.length_m) / 2
            ):
                continue
            reach_m = self._solid_m[end] + self._solid_m[other_end] + (CRACK_M if width_m else SLOPPY_M)
            if step.real <= reach_m or step.real <= self._crossed_m(end) + SLOPPY_M * bool(width_m):
                found.append((round(abs(step) + abs(step.imag), 6), end, other_end))
        for _, end, other_end in sorted(found):
            if {end, other_end} <= self._free:
                self._free -= {end, other_end}
                self._meet(end, other_end)

    def _meet(self, *ends: End) -> None:
        """The longer wall keeps its line. A step between two long walls is bridged by a slanting piece."""
        short, long = sorted(ends, key=lambda end: _standing(self._strips[end[0]]))
        mover, keeper = self._strips[short[0]], self._strips[long[0]]
        target = keeper.ends[long[1]]
        step = (target - mover.ends[short[1]]) / mover.outward(short[1])
        slant_m = max(2 * abs(step.imag), step.real)
        if abs(step.imag) > ON_LINE_M and mover.length_m > 3 * slant_m:
            mover.ends[short[1]] += (step.real - slant_m) * mover.outward(short[1])
            self._strips.append(Strip([mover.ends[short[1]], target], mover.thickness_m, mover.kind))
        else:
            if abs(step.imag) > ON_LINE_M and (short[0], 1 - short[1]) in self._free:
                mover.ends[1 - short[1]] += 1j * step.imag * mover.outward(short[1])  # Sideways, not askew.
            mover.ends[short[1]] = target

    def join_corners(self) -> None:
        found = []
        for end, other_end in self._free_pairs():
            strip, other = self._strips[end[0]], self._strips[other_end[0]]
            mine, theirs = self._reach(end, other), self._reach(other_end, strip)
            if mine is not None and theirs is not None:
                found.append((round(abs(mine[1]) + abs(theirs[1]), 6), end, other_end, mine[0]))
        for _, end, other_end, point in sorted(found, key=lambda each: each[:3]):
            if {end, other_end} <= self._free:
                self._free -= {end, other_end}
                self._strips[end[0]].ends[end[1]] = self._strips[other_end[0]].ends[other_end[1]] = point

    def _reach(self, end: End, other: Strip, crack_m: float = 0.0) -> tuple[complex, float] | None:
        """Where the end would move to meet the other's line, and how far, if that is within the walls."""
        strip = self._strips[end[0]]
        if (found := crossing(strip, end[1], other)) is None:
            return None
        point, ahead_m, sine = found
        body_m = (other.thickness_m + strip.thickness_m * (1 - min(sine, 1) ** 2) ** 0.5) / 2 / sine
        behind_m = min(body_m + ON_LINE_M, strip.length_m / 2)
        return (point, ahead_m) if -behind_m <= ahead_m <= body_m + max(self._slack_m(end, other), crack_m) else None

    def join_tees(self) -> None:
        for end in sorted(self._free):
            strip, found = self._strips[end[0]], []
            for other in (self._strips[index] for index in self._near[end]):
                crack_m = CRACK_M + strip.thickness_m / 4 if strip.thickness_m else 0.0
                if (reach := self._reach(end, other, crack_m)) is None:
                    continue
                point, ahead_m = reach
                corner = min(other.ends, key=lambda each: abs(each - point))
                if abs(corner - point) <= STRAIGHT_M:
                    found.append((abs(ahead_m), corner))
                elif 0 < other.local(point).real < other.length_m:
                    found.append((abs(ahead_m), point + OVERSHOOT_M * strip.outward(end[1])))
            if found:
                strip.ends[end[1]] = min(found, key=lambda each: each[0])[1]
                self._free.remove(end)

    def link_the_rest(self) -> None:
        """A short piece from each end that touches another wall's body but has found no joint."""
        links = set()
        for end in sorted(self._free):
            strip = self._strips[end[0]]
            point, found = strip.ends[end[1]], []
            for index in self._near[end]:
                other = self._strips[index]
                target = other.nearest(point)
                step = (target - point) / strip.outward(end[1])
                reach_m = other.thickness_m / 2 + self._slack_m(end, other)
                if abs(step) <= TOUCH_M:
                    break
                inside = step.real <= reach_m and abs(step.imag) <= reach_m + strip.thickness_m / 2
                behind = step.real < -ON_LINE_M or set(strip.ends) & set(other.ends)
                if inside and not behind and frozenset((end[0], index)) not in links:
                    found.append((abs(step), index, target))
            else:
                if found:
                    _, index, target = min(found, key=lambda each: each[:2])
                    links.add(frozenset((end[0], index)))
                    self._strips.append(
                        Strip([point, _past(point, target, self._strips[index])], strip.thickness_m, strip.kind)
                    )


def _standing(strip: Strip) -> tuple[bool, float]:
    return strip.kind == "wall", round(strip.length_m, 6)


def _past(start: complex, target: complex, wall: Strip) -> complex:
    """Where a piece aimed at a point of a wall ends: on the wall's own end, or a hair beyond its line."""
    if target in wall.ends or target == start:
        return target
    return target + OVERSHOOT_M * (target - start) / abs(target - start)


def _depths_in_solids(strips: list[Strip], ends: list[End], solids: np.ndarray) -> dict[End, float]:
    """How far the columns that each end touches reach ahead of it."""
    depths_m: dict[End, float] = defaultdict(float)
    if not ends or not len(solids):
        return depths_m
    points = np.array([strips[index].ends[side] for index, side in ends], complex)
    reach_m = [strips[index].thickness_m / 2 + SLOPPY_M for index, _ in ends]
    for row, solid in shapely.STRtree(solids).query(shapes(points), "dwithin", reach_m).T.tolist():
        index, side = ends[row]
        corners = points_of(solids[solid])
        ahead_m = ((corners - points[row]) / strips[index].outward(side)).real.max()
        depths_m[index, side] = max(depths_m[index, side], float(ahead_m))
    return depths_m


def _straightened(strips: list[Strip]) -> list[Strip]:
    """Pieces of one straight wall become one. Walls drawn as single lines stay as they were drawn."""
    uses = Counter(end for strip in strips for end in strip.ends)
    waiting: dict[complex, Strip] = {}
    absorbed = set()
    for strip in strips:
        for side in (0, 1) if strip.thickness_m else ():
            joint = strip.ends[side]
            other = waiting.pop(joint, None)
            if other is None or other is strip or uses[joint] != 2:
                waiting[joint] = strip
                continue
            far = other.ends[0] if other.ends[1] == joint else other.ends[1]
            whole = Strip([strip.ends[1 - side], far])
            alike = abs(strip.thickness_m - other.thickness_m) <= SAME_THICKNESS_M
            if alike and strip.kind == other.kind and abs(whole.nearest(joint) - joint) <= STRAIGHT_M:
                if other.length_m > strip.length_m:
                    strip.thickness_m = other.thickness_m
                strip.ends[side] = far
                absorbed.add(other)
                if waiting.get(far) is other:
                    waiting[far] = strip
    return [strip for strip in strips if strip not in absorbed]
