"""The new drawing's walls, with the user's corrections to the old drawing's made again."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from planner.geometry.lines import ends_of, near_pairs
from planner.plan.building import Wall
from planner.plan.touch_up.joining import add_joined
from planner.plan.wall_edits import JOINED_M, Walls, add_walls
from planner.revision.overlaps import EXACT, ROUGH, Tolerance, along_m, overlaps
from planner.revision.stretches import Stretch, parts_off, reassembled, stretches_of, walls_of

MOVED = Tolerance(2.0, 1.0)  # A wall that the architect moved this far is still the one that the user corrected.
SAME_LINE_M = 0.005
THICKNESS_NOISE_M = 0.04
VOTE_SHARE, MIN_VOTES = 0.7, 3


@dataclass(frozen=True)
class _Part:
    """A part of a wall of the new drawing, and what stood in its place."""

    new: Stretch
    imported: Wall | None = None  # In the old drawing.
    current: Stretch | None = None  # In the plan.
    apart_m: float = 0.0


@dataclass(frozen=True)
class _Likeness:
    """Which differences between the two drawings are the architect's, and which come from reading another format."""

    is_same_source: bool
    thickness_noise_m: float

    def is_rebuilt(self, new: Wall, imported: Wall) -> bool:
        is_thicker = abs(new.thickness_m - imported.thickness_m) > self.thickness_noise_m
        return self.is_same_source or (is_thicker and new.kind == "wall")


def merged_walls(imported: Walls, current: Walls, new: Walls, is_recorded: bool, has_new_materials: bool) -> Walls:
    """`imported` is only a guess unless it `is_recorded`, and every material in the plan then counts as the user's."""
    base, mine = stretches_of(imported), stretches_of(current)
    drawn = parts_off(mine, walls_of(base), EXACT)
    parts = _parts(stretches_of(new), base, mine, drawn)
    likeness = _likeness(parts, has_new_materials) if is_recorded else _Likeness(False, np.inf)
    built = {index: _merged(part, likeness) for index, part in enumerate(parts) if part.current}
    built |= _new_parts(parts, built, base, mine)
    taken_over = [part.new.wall for part in parts if part.current and not part.imported]
    still_drawn = parts_off(drawn, taken_over, ROUGH)
    return _with_drawn(tuple(reassembled(built[index] for index in sorted(built))), reassembled(still_drawn), current)


def _parts(new: list[Stretch], base: list[Stretch], mine: list[Stretch], drawn: list[Stretch]) -> list[_Part]:
    now, parts = overlaps(walls_of(base), walls_of(mine), EXACT), []
    for stretch, found in zip(new, overlaps(walls_of(new), walls_of([*base, *drawn]), ROUGH), strict=True):
        for low_m, high_m, other, apart_m in found:
            if other is None or other >= len(base):
                parts.append(
                    _Part(stretch.part(low_m, high_m), None, None if other is None else drawn[other - len(base)])
                )
                continue
            imported, states = base[other].wall, now[other]
            inner_m = [along_m(stretch.wall, imported, each.high_m) for each in states[:-1]]
            if along_m(stretch.wall, imported, 0) > along_m(stretch.wall, imported, imported.length_m):
                inner_m, states = inner_m[::-1], states[::-1]
            cuts_m = np.clip([low_m, *inner_m, high_m], low_m, high_m).tolist()
            for start_m, end_m, state in zip(cuts_m, cuts_m[1:], states, strict=False):
                if end_m > start_m:
                    current = None if state.other is None else mine[state.other]
                    parts.append(_Part(stretch.part(start_m, end_m), imported, current, apart_m))
    return parts


def _likeness(parts: list[_Part], has_new_materials: bool) -> _Likeness:
    pairs = [(part.new.wall, part.imported, part.apart_m) for part in parts if part.imported]
    if not pairs:
        return _Likeness(False, np.inf)
    is_alike = np.mean([new.drawn_as == old.drawn_as and apart_m < SAME_LINE_M for new, old, apart_m in pairs]) > 0.5
    usual_m = float(np.percentile([abs(new.thickness_m - old.thickness_m) for new, old, _ in pairs], 75))
    return _Likeness(bool(is_alike) or has_new_materials, THICKNESS_NOISE_M + 3 * usual_m)


def _merged(part: _Part, likeness: _Likeness) -> Stretch:
    """What the user changed wins, unless the architect has put a door or window there, or walled one up."""
    assert part.current
    new, old, mine = part.new.wall, part.imported, part.current.wall
    if new.kind != mine.kind:
        if new.kind != (old.kind if old else "wall"):
            return part.new
        built = replace(new, kind=mine.kind, material=mine.material)
        return Stretch(built, part.new.host, part.current.is_opening)
    is_rebuilt = old is not None and likeness.is_rebuilt(new, old)
    has_new_height = likeness.is_same_source or new.height_m is not None
    follows = {"material": is_rebuilt, "thickness_m": True, "height_m": has_new_height, "bottom_m": has_new_height}
    kept = {
        field: getattr(mine, field)
        for field, may_follow in follows.items()
        if not may_follow or getattr(mine, field) != getattr(old or mine, field) or (not old and field != "thickness_m")
    }
    return part.new._replace(wall=replace(new, **kept))


def _new_parts(
    parts: list[_Part], built: dict[int, Stretch], base: list[Stretch], mine: list[Stretch]
) -> dict[int, Stretch]:
    """A wall that has moved keeps its corrections. One that is new is made of what the walls like it are."""
    fresh = [index for index, part in enumerate(parts) if not (part.imported or part.current)]
    usual, result = _usual_materials(parts, built), {}
    gone = _gone(base, mine, [part.new.wall for part in parts if part.imported])
    moves = overlaps([parts[index].new.wall for index in fresh], [old for old, _ in gone], MOVED)
    for index, found in zip(fresh, moves, strict=True):
        new, other = parts[index].new, max(found, key=lambda each: each.length_m).other
        new = new._replace(wall=replace(new.wall, material=usual.get(_look(new.wall), new.wall.material)))
        if other is not None and gone[other][0].kind == gone[other][1].kind == new.wall.kind:
            old, now = gone[other]
            fields = (each for each in ("material", "height_m", "bottom_m") if getattr(now, each) != getattr(old, each))
            new = new._replace(wall=replace(new.wall, **{field: getattr(now, field) for field in fields}))
        result[index] = new
    return result


def _gone(base: list[Stretch], mine: list[Stretch], staying: list[Wall]) -> list[tuple[Wall, Wall]]:
    """The old drawing's walls that the new one lacks, each with what the user made of it."""
    lacking = walls_of(parts_off(base, staying, ROUGH))
    longest = (max(found, key=lambda each: each.length_m) for found in overlaps(lacking, walls_of(mine), EXACT))
    return [(old, mine[now.other].wall) for old, now in zip(lacking, longest, strict=True) if now.other is not None]


def _look(wall: Wall) -> tuple[str, str, str]:
    return wall.kind, wall.drawn_as, wall.material


def _usual_materials(parts: list[_Part], built: dict[int, Stretch]) -> dict[tuple[str, str, str], str]:
    votes: dict[tuple[str, str, str], Counter[str]] = defaultdict(Counter)
    for index, stretch in built.items():
        if stretch.wall.kind == parts[index].new.wall.kind:
            votes[_look(parts[index].new.wall)][stretch.wall.material] += 1
    winners = {look: (*counts.most_common(1)[0], counts.total()) for look, counts in votes.items()}
    return {look: name for look, (name, count, total) in winners.items() if count >= max(MIN_VOTES, VOTE_SHARE * total)}


def _with_drawn(walls: Walls, drawn: list[Wall], before: Walls) -> Walls:
    """The user's own walls. One that met a wall which now lies a little elsewhere is made to meet it again."""
    ends_m = ends_of(drawn).ravel()

    def is_met(others: Walls | list[Wall]) -> np.ndarray:
        return np.bincount(near_pairs(ends_m, ends_of(others), JOINED_M)[0], minlength=len(ends_m)) > 1

    is_parted = (is_met(before) & ~is_met([*walls, *drawn])).reshape(-1, 2).any(axis=1)
    in_place = add_walls(walls, (wall for wall, parted in zip(drawn, is_parted, strict=True) if not parted))
    return add_joined(in_place, (wall for wall, parted in zip(drawn, is_parted, strict=True) if parted))
