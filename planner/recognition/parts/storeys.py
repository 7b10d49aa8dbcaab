"""Which floor plans on a sheet lie above each other, and in what order. In doubt, they stay as drawn."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
from shapely.affinity import translate

from planner.geometry.stacking import best_fit
from planner.progress import Progress
from planner.recognition.parts.candidates import Candidates
from planner.recognition.parts.copies import mark_copies
from planner.recognition.parts.islands import Island
from planner.recognition.parts.part import Part
from planner.recognition.parts.splitting import STEP, find_parts
from planner.recognition.parts.views import classify

SAME_OUTLINE_SHARE = 0.97  # Of the convex outlines' union.
SAME_OUTLINE_FIT = 0.3
LIKE_AREA_SHARE = 0.6
LIKE_FITS = (0.5, 0.7)  # Of the wall length of one plan, and of the other.
AKIN_FIT = 0.42
IN_STEP_M = 0.1
WING_GAP_M = 15.0
STRANGER_SHARE = 0.5  # Of the largest floor's wall length.
ROW_SHARE = 0.8
MAX_UNTITLED_PLANS = 24  # More are the houses of an estate.
MAX_TRIED_GROUPS = 6


@dataclass(frozen=True)
class Layout:
    parts: list[Part]  # Row by row from the bottom left.
    floors: list[list[Part]]  # Lowest first. The first part of each gives it its name.
    by_titles: bool = False


def lay_out(candidates: Candidates, progress: Progress) -> Layout:
    sheet, scale = candidates.sheet, candidates.metres_per_unit
    if not len(sheet.of(sheet.linework).segments):  # A picture in which no walls were seen is one part.
        x0, y0, x1, y1 = (each * scale for each in sheet.window)
        diagonal = np.array([[complex(x0, y0), complex(x1, y1)]])
        whole = [Part(Island(diagonal, diagonal[:0]))]
        return Layout(whole, [whole])
    parts = find_parts(sheet, candidates.roles, scale, progress)
    if len(parts) == 1:
        return Layout(parts, [parts])
    classify(parts, sheet.all_segments().view(complex) * scale, candidates, progress)
    mark_copies([part for part in parts if part.kind == "plan"], sheet, scale)
    plans = _in_rows([part for part in parts if part.kind == "plan"])
    titled = _titled_floors(plans, progress)
    floors = titled or _repeated_floors(plans, progress) or [plans]
    left_out = [part for part in parts if not any(part in floor for floor in floors)]
    floors = [_joined(floor) for floor in floors]
    return Layout(_in_rows([part for floor in floors for part in floor] + left_out), floors, bool(titled))


def _in_rows(parts: list[Part]) -> list[Part]:
    rows: list[list[Part]] = []
    for part in sorted(parts, key=lambda each: each.island.bounds[1]):
        if rows and part.island.bounds[1] < rows[-1][0].island.bounds[1] + ROW_SHARE * rows[-1][0].island.size_m.imag:
            rows[-1].append(part)
        else:
            rows.append([part])
    return [part for row in rows for part in sorted(row, key=lambda each: each.island.bounds[0])]


def _alike(one: Island, other: Island) -> bool:
    """Whether two plans share so much that they are likelier two floors than two buildings."""
    small, large = sorted((one.hull.area, other.hull.area))
    if not (one.has_rooms and other.has_rooms) or small < LIKE_AREA_SHARE * large:
        return False
    fit = best_fit(one.long_lines, other.long_lines)
    low, high = sorted((fit.upper_share, fit.lower_share))
    moved = translate(
        other.hull, one.hull.centroid.x - other.hull.centroid.x, one.hull.centroid.y - other.hull.centroid.y
    )
    if one.hull.intersection(moved).area >= SAME_OUTLINE_SHARE * one.hull.union(moved).area:
        return high >= SAME_OUTLINE_FIT
    return low >= LIKE_FITS[0] and high >= LIKE_FITS[1]


def _titled_floors(plans: list[Part], progress: Progress) -> list[list[Part]]:
    """Two levels named in titles make a stack, unless a large building that is none of them stands by."""
    by_level: dict[float, list[Part]] = defaultdict(list)
    for part in plans:
        if part.level is not None and len(part.island.wall_lines):
            by_level[part.level].append(part)
    if len(by_level) < 2:
        return []
    floors = {}
    for level, (first, *others) in by_level.items():  # A level drawn twice, say with furniture, counts once.
        floors[level] = [first, *(each for each in others if not _alike(first.island, each.island))]
    leaders = [floor[0] for floor in floors.values()]
    largest_m = max(each.island.length_m for each in leaders)
    level, wings = min(floors) - 1, []
    for part in plans:
        progress(0.8, STEP)
        if any(part in each for each in by_level.values()):
            level = part.level or 0.0
            continue
        neighbours = sorted(leaders, key=lambda each: part.island.gap_m(each.island))
        called_floor = part.title is not None and part.title.kind == "floor" and part.island.has_rooms
        if called_floor or any(_alike(each.island, part.island) for each in neighbours[:2]):
            level += 0.001  # It follows the plan before it on the sheet.
            floors[level] = [part]
        elif part.island.gap_m(neighbours[0].island) <= WING_GAP_M:
            wings.append(part)
        elif part.island.length_m > STRANGER_SHARE * largest_m:
            return []
    return _with_wings([floors[level] for level in sorted(floors)], wings)


def _repeated_floors(plans: list[Part], progress: Progress) -> list[list[Part]]:
    """Without titles, plans are floors only if the main one recurs and no large one is foreign to it."""
    buildings = sum(bool(part.title and part.title.kind == "building") for part in plans)
    if sum(part.island.has_rooms for part in plans) > MAX_UNTITLED_PLANS or buildings >= min(2, len(plans) / 2):
        return []
    groups: list[list[Part]] = []
    for part in plans:
        progress(0.8, STEP)
        if part.island.has_rooms:
            match = next((each for each in groups[:MAX_TRIED_GROUPS] if _alike(each[-1].island, part.island)), None)
            groups += [] if match else [[]]
            (match or groups[-1]).append(part)
    if not groups:
        return []
    main = max(groups, key=lambda group: sum(part.island.length_m for part in group))
    large = [each for each in groups if each[0].island.length_m > STRANGER_SHARE / 2 * main[0].island.length_m]
    levels = [part.level for part in main if part.level is not None]
    if len(main) < 2 or len(set(levels)) < len(levels):
        return []
    stack, wings = list(main), []
    for group in (each for each in large if each is not main):
        progress(0.8, STEP)
        if _in_step(main, group):
            wings.append(group)
        elif any(
            _akin(part.island, each.island) for part in stack[:MAX_TRIED_GROUPS] for each in (group[0], group[-1])
        ):
            stack += group
        else:
            return []
    floors = [[part, *(each[main.index(part)] for each in wings if part in main)] for part in plans if part in stack]
    return _with_wings(floors, [part for part in plans if not any(part in each for each in large)])


def _in_step(group: list[Part], other: list[Part]) -> bool:
    """The wings of one building recur at the same distances."""
    if len(group) != len(other):
        return False
    first, second = (best_fit(each[0].island.long_lines, each[1].island.long_lines) for each in (group, other))
    return abs(first.shift_m - second.shift_m) < IN_STEP_M


def _akin(one: Island, other: Island) -> bool:
    """Less than alike, but enough on a sheet that is known to show several floors."""
    fit = best_fit(one.long_lines, other.long_lines)
    return min(fit.upper_share, fit.lower_share) >= AKIN_FIT


def _with_wings(floors: list[list[Part]], wings: list[Part]) -> list[list[Part]]:
    homes = [min(floors, key=lambda floor: min(wing.island.gap_m(each.island) for each in floor)) for wing in wings]
    for home, wing in zip(homes, wings, strict=True):
        # Rooms without a door, beside a floor that has doors, are likelier a section than a wing.
        doubtful = wing.island.has_rooms and not wing.island.door_count and home[0].island.door_count
        if not doubtful and min(wing.island.gap_m(each.island) for each in home) <= WING_GAP_M:
            home.append(wing)
    return floors


def _joined(floor: list[Part]) -> list[Part]:
    """One floor's parts, less those that no one would choose alone: loose walls, and wings on the same paving."""
    leaders: dict[int, Part] = {}
    for part in [each for each in floor if each.island.has_rooms] or floor[:1]:
        leaders.setdefault(part.context, part)
    groups = defaultdict(list)
    for part in floor:
        leader = leaders.get(part.context) or min(leaders.values(), key=lambda each: part.island.gap_m(each.island))
        groups[leader].append(part.island)
    return [replace(leader, island=Island.joined(groups[leader])) for leader in leaders.values()]
