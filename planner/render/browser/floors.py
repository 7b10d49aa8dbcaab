"""What every option shares of a floor: its walls and names as lines and text, and its drawing as a picture."""

from typing import Any

from planner.plan.building import RAISED_KINDS, ZONE_KINDS, Floor
from planner.plan.document import Plan
from planner.plan.regions import drawn_region, ring_edges_m, visible_bounds_m
from planner.plan.text import one_line
from planner.render.areas import AREA_STYLES
from planner.render.browser.packing import Picture, picture_within
from planner.render.export import plain_image
from planner.render.labels import labels_over_picture, shown_text
from planner.render.lines import wall_batches
from planner.render.style import Look
from planner.render.underlay import rgb_of

_LONGEST_SIDE_PX = 4000  # Phones may refuse more.
_DRAWING_ALONE = Look(hidden=frozenset({"walls", "labels", "rooms", "access_points"}))


def floor_lines(plan: Plan, index: int) -> dict[str, Any]:
    floor, materials = plan.floors[index], plan.all_materials()
    labels = [each for each in labels_over_picture(floor) if each.text or each.kind in ("outdoors", "void")]
    return {
        "name": one_line(floor.name),
        "boundsM": visible_bounds_m(plan, index),
        "walls": [
            {
                "colour": materials[each.material].colour,
                "thicknessM": each.thickness_m,
                "isWall": each.is_wall,
                "isLow": each.low,
                "endsM": each.lines.ends_m.round(2).ravel().tolist(),
            }
            for each in wall_batches(floor.walls)
        ]
        + _outlines(floor),
        "labels": [(*each.point_m, shown_text(each)) for each in labels],
    }


def _outlines(floor: Floor) -> list[dict[str, Any]]:
    """Of racks, seats and the like, which the page draws as it does thin walls."""
    kinds = sorted({each.kind for each in floor.areas} & {*ZONE_KINDS, *RAISED_KINDS})
    return [
        {
            "colour": AREA_STYLES[kind].colour,
            "thicknessM": 0.0,
            "isWall": False,
            "isLow": kind != "clutter",
            "endsM": ring_edges_m(drawn_region(floor.areas, kind)).round(2).ravel().tolist(),
        }
        for kind in kinds
    ]


def has_drawing(plan: Plan, index: int) -> bool:
    return any(each and each.opacity for each in (plan.floors[index].underlay, plan.floors[index].linework))


def floor_drawing(plan: Plan, index: int, most_bytes: float) -> Picture:
    """On white, over the floor's bounds."""
    west_m, south_m, east_m, north_m = bounds_m = visible_bounds_m(plan, index)
    px_per_m = _LONGEST_SIDE_PX / max(east_m - west_m, north_m - south_m)
    width_px, height_px = (max(round(side_m * px_per_m), 1) for side_m in (east_m - west_m, north_m - south_m))
    return picture_within(rgb_of(plain_image(plan, index, bounds_m, width_px, height_px, _DRAWING_ALONE)), most_bytes)
