"""What each kind of doubt asks, and what the answers do."""

from dataclasses import dataclass

import numpy as np
import shapely
from msgspec.structs import replace

from planner.plan.building import GROUND_KINDS, IMPORTED_PARTS, Doubt, DoubtKind, Floor
from planner.plan.document import Plan
from planner.plan.floor_edits import delete_floor, free_floor_name
from planner.plan.outlines import polygon
from planner.plan.regions import floor_bounds_m
from planner.plan.touch_up.erasing import erased, marked_walls
from planner.plan.touch_up.joining import add_joined
from planner.plan.touch_up.painting import painted
from planner.plan.values import Bounds
from planner.plan.wall_edits import Walls

ON_WALL_M = 0.02
AROUND_M = 1.0
CONTEXT_M = 5.0


@dataclass(frozen=True)
class Question:
    text: str
    yes: str
    no: str
    may_be_floor: bool = False


QUESTIONS: dict[DoubtKind, Question] = {
    "missing": Question("Should this be added?", "add it", "leave it open"),
    "extra": Question("Is this a wall?", "keep it", "remove it"),
    "left-out": Question("Is this part of this floor?", "add it", "leave it out", may_be_floor=True),
    "separate": Question("Is this part of this floor?", "keep it", "remove it", may_be_floor=True),
    "storey": Question("Is this a storey of its own?", "keep it", "delete the floor"),
    "scale": Question("Are the lengths right?", "they are right", "set the scale"),
    "indoors": Question("Is this part of the building?", "keep it in", "leave it out"),
    "outdoors": Question("Is this outdoors?", "leave it out", "take it in"),
    "check": Question("Is it right as it is?", "it is right", "I will mend it"),
}


_RANKS = {"scale": 0, "indoors": 2, "outdoors": 2, "missing": 3, "extra": 3, "check": 3}


def open_doubts(plan: Plan) -> list[tuple[int, Doubt]]:
    """With the floor of each. Those that could change the most come first: the scale, whole drawings, the area."""
    found = [(index, doubt) for index, floor in enumerate(plan.floors) for doubt in floor.doubts]
    return sorted(found, key=lambda each: _RANKS.get(each[1].kind, 1))


def doubts_sentence(plan: Plan) -> str:
    """Empty when none are open."""
    count = len(open_doubts(plan))
    doubts = "1 doubt about the import is" if count == 1 else f"{count:,} doubts about the import are"
    scale = ", the scale among them" * (count > 1 and any(doubt.kind == "scale" for _, doubt in open_doubts(plan)))
    if count == 1 and open_doubts(plan)[0][1].kind == "scale":
        has_said_so = any(floor.underlay and floor.underlay.estimated for floor in plan.floors)
        return "" if has_said_so else "The drawing's unit is still in doubt, and so are lengths and losses."
    return f"{doubts} still open{scale}, so the plan may differ from the building." if count else ""


def is_about_floor(doubt: Doubt) -> bool:
    return doubt.kind in ("scale", "storey") or (doubt.kind == "check" and not doubt.walls)


def shape_of(doubt: Doubt) -> shapely.Geometry:
    """All that it asks about."""
    return shapely.union_all([shapely.Point(doubt.point_m), _shape_of(doubt.walls), *map(polygon, doubt.outlines_m)])


def bounds_to_show_m(plan: Plan, index: int, doubt: Doubt) -> Bounds:
    """With enough round it to judge by."""
    if is_about_floor(doubt):
        return floor_bounds_m(plan, index)
    west_m, south_m, east_m, north_m = shape_of(doubt).bounds
    return west_m - CONTEXT_M, south_m - CONTEXT_M, east_m + CONTEXT_M, north_m + CONTEXT_M


def answer_doubt(plan: Plan, index: int, doubt: Doubt, yes: bool) -> Plan:
    """A wrong scale stays in doubt until it is set."""
    if doubt.kind == "scale":
        return replace(plan, floors=tuple(map(_confirmed, plan.floors))) if yes else plan
    if doubt.kind == "storey" and not yes:
        return delete_floor(plan, index)
    floor = replace(plan.floors[index], doubts=tuple(each for each in plan.floors[index].doubts if each != doubt))
    if yes and doubt.kind in ("missing", "left-out"):
        floor = replace(floor, walls=add_joined(floor.walls, doubt.walls))
    elif not yes and doubt.kind == "extra":
        floor = _without(floor, doubt.walls)
    elif not yes and doubt.kind in GROUND_KINDS:
        floor = painted(floor, shapely.union_all([*map(polygon, doubt.outlines_m)]), doubt.kind == "outdoors")
    elif not yes and doubt.kind == "separate":
        floor = erased(floor, _around(doubt), is_loop=True)
    return replace(plan, floors=(*plan.floors[:index], floor, *plan.floors[index + 1 :]))


def _confirmed(floor: Floor) -> Floor:
    doubts = tuple(each for each in floor.doubts if each.kind != "scale")
    is_asked = floor.underlay and doubts != floor.doubts
    return replace(
        floor,
        doubts=doubts,
        underlay=replace(floor.underlay, estimated=False) if floor.underlay and is_asked else floor.underlay,
    )


def split_off_drawing(plan: Plan, index: int, doubt: Doubt) -> tuple[Plan, Floor]:
    """The plan without the doubted drawing, and that drawing as a floor."""
    before, rest = plan.floors[index], answer_doubt(plan, index, doubt, yes=False)
    after = rest.floors[index]
    walls, labels = set(after.walls), set(after.labels)
    return rest, replace(
        before,
        name=free_floor_name(plan, len(plan.floors)),
        walls=tuple(each for each in before.walls if each not in walls) or doubt.walls,
        labels=tuple(each for each in before.labels if each not in labels),
        doubts=tuple(each for each in before.doubts if each != doubt and each not in after.doubts),
        areas=(),
        **{f"imported_{each}": () for each in IMPORTED_PARTS},
    )


def _shape_of(walls: Walls) -> shapely.Geometry:
    return shapely.multilinestrings(np.array([(each.start_m, each.end_m) for each in walls]).reshape(-1, 2, 2))


def _around(doubt: Doubt) -> shapely.Geometry:
    return shapely.concave_hull(shapely.segmentize(_shape_of(doubt.walls), AROUND_M), 0.5).buffer(AROUND_M)


def _without(floor: Floor, walls: Walls) -> Floor:
    """By their places, as they may since have been split or given another material."""
    gone = set(marked_walls(floor.walls, _shape_of(walls).buffer(ON_WALL_M), is_loop=True))
    return replace(floor, walls=tuple(wall for index, wall in enumerate(floor.walls) if index not in gone))
