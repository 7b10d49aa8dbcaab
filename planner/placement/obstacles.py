"""Why a requirement cannot be met, and where."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.coverage.criteria import listed
from planner.placement.covering.cover import Cover, Words
from planner.placement.problem import Problem
from planner.placement.siting.mounting import Rule
from planner.plan.lengths import area_text, length_text
from planner.plan.rooms.labelled import room_at, rooms_of
from planner.propagation.scene import Grid, Indices, Mask

_PLACES_NAMED = 4


@dataclass(frozen=True)
class Obstacle:
    floor: int
    region: BaseGeometry
    reason: str


def out_of_reach(problem: Problem, whole: Cover, rules: Indices) -> list[Obstacle]:
    """The parts that all the allowed sites together cannot serve. `rules` has, by site, the one that it breaks."""
    plan, allowed = problem.plan, np.flatnonzero(rules == Rule.NONE)
    short, found = whole.served(allowed) < whole.needed, []
    if not short.any():
        return []
    unserved = whole.unserved(allowed)
    for part in np.flatnonzero(short).tolist():
        demand, ladder = problem.parts[part].demand, problem.service.ladder
        if (top := ladder.modes[-1]) and not np.isfinite(problem.service.needed_gain_db(demand.requirement)):
            short[part] = False
            reason = (
                f"{demand.name}: the rate is beyond this radio. With this client, 802.11{top.standard} at "
                f"{top.width_mhz} MHz gives at most {ladder.throughput_mbps[-1]:.4g} Mbit/s: "
                "use a wider channel or more streams."
            )
            if not problem.is_room[part]:
                found.append(Obstacle(demand.floor, _unserved_region(problem, unserved, [part]), reason))
    broken = [Rule(each) for each in np.unique(rules[rules != Rule.NONE]).tolist()]
    for lifted in [*([each] for each in broken), broken]:
        mended = short & (whole.served(np.flatnonzero(np.isin(rules, [Rule.NONE, *lifted]))) >= whole.needed)
        named = listed([f"“{each.text(plan)}”" for each in lifted])
        cause = f"cannot be served under the rule{'s' * (len(lifted) > 1)} {named}"
        found += describe_obstacles(problem, unserved, mended, cause)
        short &= ~mended
    return found + describe_obstacles(problem, unserved, short, "is out of reach from every allowed site")


def describe_obstacles(problem: Problem, unserved: Words, parts: Mask, cause: str) -> list[Obstacle]:
    """One for each demand: of its rooms among the parts, or else of itself."""
    by_demand, found, units = defaultdict(list), [], problem.plan.units
    for part in np.flatnonzero(parts).tolist():
        by_demand[problem.parts[part].demand].append(part)
    for demand, own in by_demand.items():
        rooms = [room for part in own if (room := problem.parts[part].room)]
        region = _unserved_region(problem, unserved, [part for part in own if problem.is_room[part]] or own)
        largest = sorted(shapely.get_parts(region), key=lambda part: -part.area)[:_PLACES_NAMED]
        names = [each.title(units) for each in rooms] or [_place(problem, demand.floor, each) for each in largest]
        more = f"; and {len(names) - _PLACES_NAMED} more" * (len(names) > _PLACES_NAMED)
        places = "; ".join(dict.fromkeys(names[:_PLACES_NAMED])) + more
        found.append(
            Obstacle(demand.floor, region, f"{demand.name}: {area_text(region.area, units)} {cause} ({places}).")
        )
    return found


def _place(problem: Problem, floor: int, part: BaseGeometry) -> str:
    storey, middle, units = problem.plan.floors[floor], part.point_on_surface(), problem.plan.units
    names = [each.text for each in storey.labels if each.text and shapely.contains_xy(part, *each.point_m)]
    if not names and (room := room_at(storey, (middle.x, middle.y))) and len(rooms_of(storey)) > 1:
        return room.title(units)
    return ", ".join(names[:3]) or "around " + ", ".join(length_text(m, units, 0) for m in (middle.x, middle.y))


def _unserved_region(problem: Problem, unserved: Words, parts: list[int]) -> BaseGeometry:
    cells = np.any([problem.cells_of(unserved, each) for each in parts], axis=0)
    return _region(cells, problem.floors[problem.parts[parts[0]].demand.floor].kept.grid)


def _region(cells: Mask, grid: Grid) -> BaseGeometry:
    edges = np.diff(np.pad(cells, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    (row, first), (_, end) = np.nonzero(edges > 0), np.nonzero(edges < 0)
    in_cells = shapely.union_all(shapely.box(first, row, end, row + 1)).simplify(0)
    return shapely.transform(in_cells, lambda points: points * grid.cell_m + (grid.west_m, grid.south_m))
