"""Racks and seats: what they take from a signal, and a block of rows."""

from functools import cache
from typing import Annotated, Literal

import msgspec
import numpy as np
from msgspec import Meta
from msgspec.structs import replace

from planner.bundled import resource_table
from planner.errors import InputError
from planner.plan.building import MAX_SEATS, Area, Floor, Seats, Zone
from planner.plan.outlines import polygon
from planner.plan.values import Name, Outline, Point, Value, rectangle_m

MAX_ROWS = 1000
_SEAT_M2 = 0.6  # An estimate, with its share of the gangways.
USUAL_CONTENTS, USUAL_HEIGHT_M = "mixed", 6.0
HEADROOM_M = 2.0  # Over racks, where nothing says how high the roof is.


class Contents(Value, frozen=True):
    name: str
    db_per_m: float
    source: str


class Rows(Value, frozen=True):
    """Double racks, of two 1.2 m pallets back to back, with narrow aisles."""

    depth_m: Annotated[float, Meta(ge=0.3, le=20)] = 2.4
    aisle_m: Annotated[float, Meta(ge=0.5, le=20)] = 3.0
    height_m: Annotated[float, Meta(ge=0.5, le=50)] = USUAL_HEIGHT_M
    holds: Name = USUAL_CONTENTS
    runs: Literal["longer", "east-west", "north-south"] = "longer"


@cache
def rack_contents() -> dict[str, Contents]:
    return msgspec.convert(resource_table("zones")["rack"], dict[str, Contents])


def with_contents(zone: Zone, contents: str) -> Zone:
    """With no contents it is plain clutter again."""
    if not contents:
        return replace(zone, holds="")
    knee_db = resource_table("zones")["knee_db"]
    return replace(zone, holds=contents, db_per_m=rack_contents()[contents].db_per_m, knee_db=knee_db)


def seats_over(outline_m: Outline) -> Area:
    """As many as usually fit."""
    table, count = resource_table("zones"), round(polygon(outline_m).area / _SEAT_M2)
    zone = msgspec.convert(table["seats"] | {"knee_db": table["knee_db"]}, Zone)
    return Area("seats", outline_m, zone=zone, seats=Seats(min(max(count, 1), MAX_SEATS)))


def block_of_rows(corner_m: Point, opposite_m: Point, rows: Rows) -> list[Area]:
    """As many as fit in the box, from the first corner on."""
    size_m = np.subtract(opposite_m, corner_m)
    across = {"east-west": 1, "north-south": 0, "longer": int(np.abs(size_m).argmin())}[rows.runs]
    pitch_m, way = rows.depth_m + rows.aisle_m, 1 if size_m[across] >= 0 else -1
    count = max(int((abs(size_m[across]) + rows.aisle_m + 1e-6) // pitch_m), 1)
    if count > MAX_ROWS:
        raise InputError(f"a block has at most {MAX_ROWS:,} rows")
    zone, areas = with_contents(Zone(rows.height_m), rows.holds), []
    for row in range(count):
        ends_m = np.array([corner_m, opposite_m], float)
        ends_m[:, across] = corner_m[across] + way * (row * pitch_m + np.array([0, rows.depth_m]))
        (x0, y0), (x1, y1) = ends_m.round(6).tolist()
        areas.append(Area("clutter", rectangle_m((x0, y0), (x1, y1)), zone=zone))
    return areas


def with_racks(floor: Floor, racks: list[Area]) -> Floor:
    """A floor that is too low for them is raised."""
    tallest_m = max((each.zone.height_m for each in racks), default=0.0)
    height_m = floor.height_m if tallest_m <= floor.height_m else tallest_m + HEADROOM_M
    return replace(floor, areas=(*floor.areas, *racks), height_m=height_m)
