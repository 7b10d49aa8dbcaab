"""A table's x and y as points on a plan, whether they are lengths or a picture's pixels."""

import math

from planner.bundled import resource_table
from planner.errors import InputError
from planner.formats.questions import Question
from planner.formats.tables.table import Table, plain_words, units_of
from planner.plan.document import Plan
from planner.plan.regions import drawn_bounds_m
from planner.plan.values import Point

_PIXEL_WORDS = {"px": 1.0, "pixel": 1.0, "pixels": 1.0, "pixeles": 1.0}
_OUTSIDE_SHARE = 0.5  # Points this much of the plan's size beyond its edge are not in its metres.
_NAMED_SPAN_DEG, _UNNAMED_SPAN_DEG = 1.0, 0.05  # No survey is so few metres wide.
_IN_DEGREES = "its positions are degrees of longitude and latitude: give them as metres on the plan, or its pixels"
_UNUSUAL_HEIGHT_M = 40.0
_CHOICES = (("metres", "Metres on the plan"), ("pixels", "Pixels of the floor's picture, from its top left"))


def points_m(plan: Plan, table: Table, floors: list[int]) -> list[Point]:
    refuse_degrees(table)
    columns = [table.required("x"), table.required("y")]
    x, y = (table.numbers(column, units_of("length") | _PIXEL_WORDS, required=True) for column in columns)
    points = list(zip(x, y, strict=True))
    words = set(
        plain_words(f"{table.headers[columns[0]]} {table.texts(columns[0])[0].lstrip('+-0123456789.,')}").split()
    )
    unit = table.answers.get("positions", {}).get("Positions")
    unit = unit or (
        "pixels" if words & _PIXEL_WORDS.keys() else "metres" if words & units_of("length").keys() else None
    )
    if unit is None and len(set(points)) > 2 and _within_a_span_of_degrees([x, y], _UNNAMED_SPAN_DEG):
        raise InputError(_IN_DEGREES)
    if unit is None and _may_be_pixels(plan, points, floors):
        raise Question("the positions have no unit, and may be pixels", "positions", ["Positions"], _CHOICES)
    if unit not in (None, "metres", "pixels"):
        raise InputError(f"positions are in metres or pixels, not {unit!r}")
    if unit != "pixels":
        return points
    return [_on_picture_m(plan, floor, point) for floor, point in zip(floors, points, strict=True)]


def refuse_degrees(table: Table) -> None:
    """Some surveys call their metres longitude and latitude, so the values decide."""
    words = resource_table("columns")["degree_words"]
    named = [column for column, header in enumerate(table.headers) if set(plain_words(header).split()) & {*words}]
    chosen = [column for role in "xy" if (column := table.column(role)) is not None]
    if len(columns := [each for each in named if not chosen or each in chosen]) == 2:
        try:
            values = [[v for v in table.numbers(each) if not math.isnan(v)] for each in columns]
        except InputError:  # Such as 48°08'14"N.
            raise InputError(_IN_DEGREES) from None
        if all(values) and _within_a_span_of_degrees(values, _NAMED_SPAN_DEG):
            raise InputError(_IN_DEGREES)


def _within_a_span_of_degrees(columns: list[list[float]], span_deg: float) -> bool:
    fixes = [[each for each in values if each] or [0.0] for values in columns]  # Loggers write 0 with no fix.
    return all(max(map(abs, each)) <= 180 and max(each) - min(each) < span_deg for each in fixes)


def heights_m(table: Table, usual_m: float) -> list[float]:
    given_m = table.numbers_of("z", "length")
    if high_m := [each for each in given_m if each > _UNUSUAL_HEIGHT_M]:
        table.doubts.append(
            f"Heights reach {max(high_m):g} m: they must be metres above the floor, not cm or altitudes."
        )
    return [usual_m if math.isnan(each) else each for each in given_m]


def _may_be_pixels(plan: Plan, points: list[Point], floors: list[int]) -> bool:
    if any(plan.floors[floor].underlay for floor in floors) and all(
        x.is_integer() and y.is_integer() for x, y in points
    ):
        return True
    outside = 0
    for (x, y), floor in zip(points, floors, strict=True):
        if bounds_m := drawn_bounds_m(plan.floors[floor]):
            west_m, south_m, east_m, north_m = bounds_m
            beyond_m = max(west_m - x, x - east_m, south_m - y, y - north_m)
            outside += beyond_m > _OUTSIDE_SHARE * max(east_m - west_m, north_m - south_m)
    return outside > len(points) / 2


def _on_picture_m(plan: Plan, floor: int, pixel: Point) -> Point:
    underlay = plan.floors[floor].underlay
    if not underlay or not underlay.scaled:
        raise InputError(
            f"the positions are pixels, but {plan.floors[floor].name} has no picture with a scale: trace one first"
        )
    return underlay.point_at(pixel[0] / underlay.size_px[0], pixel[1] / underlay.size_px[1])
