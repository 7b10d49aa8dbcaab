"""What is drawn inside a room: a flight of stairs, the cross of a lift or a void, a toilet."""

from collections.abc import Callable
from typing import Any

import numpy as np
import shapely

from planner.geometry.clusters import members
from planner.geometry.faces import distinct_lines
from planner.geometry.lines import Segments, directions, lengths, shapes
from planner.geometry.stairs import MIN_TREAD_M, is_tread
from planner.plan.building import Floor
from planner.plan.rooms.spaces import Spaces
from planner.recognition.rooms.captions import kind_of_name
from planner.recognition.sheet import Sheet
from planner.recognition.vision.maps import Maps
from planner.recognition.words.names import role_of_source, short_name

MAX_LINES = 400  # In one room. More is hatching or furniture.
MAX_TREAD_M = 4.0
GOING_M = 0.28
FLIGHT_SHARE = 0.25  # Of the room's area.
TILE_CROSSINGS = 4  # For each line. Treads do not cross each other.
CROSS_SHARE = 0.5  # Of the room's diagonal.
CROSS_SINE = 0.3
SEEN_SHARES = {"toilet": 0.4, "lift": 0.4, "stairs": FLIGHT_SHARE}  # Of the room's area. The last wins.


def symbols_in(spaces: Spaces, chosen: np.ndarray, sheet: Sheet, placed: Callable[[Any], Any]) -> dict[int, str]:
    """For those of the chosen spaces that hold one: "toilet", "stairs" or "cross"."""
    shown = [source for source in sheet.linework if not source.hidden]
    named = {each: (kind_of_name(short_name(each.layer)), kind_of_name(short_name(each.block))) for each in shown}
    plain = [each for each in shown if role_of_source(each) in (None, "wall") or {"stairs", "shaft"} & {*named[each]}]
    lines = placed(sheet.of(plain).segments)
    lines = lines[lengths(lines) > MIN_TREAD_M]
    found, holders = {}, spaces.holding(lines.mean(axis=1))
    for group in members(holders):
        space = int(holders[group[0]])
        if space >= 0 and chosen[space] and len(group) <= MAX_LINES:
            own, shape = lines[group], spaces.shapes[space]
            if _has_flight(own, shape):
                found[space] = "stairs"
            elif _has_cross(own, shape):
                found[space] = "cross"
    fittings = placed(sheet.of([each for each in shown if named[each][1] == "toilet"]).segments[::8, 0])
    return found | {space: "toilet" for space in set(spaces.holding(fittings).tolist()) if space >= 0 and chosen[space]}


def seen_symbols(spaces: Spaces, maps: Maps, floor: Floor) -> dict[int, str]:
    """The same from the network's maps, with "lift"."""
    found: dict[int, str] = {}
    for region in maps.regions:
        for name, least in SEEN_SHARES.items():
            cell_m = region.cell_m(name) * floor.metres_per_unit / maps.metres_per_unit
            holders = spaces.holding(floor.from_drawing(region.places_of(name) / maps.metres_per_unit))
            areas_m2 = np.bincount(holders + 1, minlength=len(spaces.shapes) + 1)[1:] * cell_m.real * cell_m.imag
            found |= dict.fromkeys(np.flatnonzero(areas_m2 >= least * shapely.area(spaces.shapes)).tolist(), name)
    return found


def _has_flight(lines: Segments, shape: shapely.Geometry) -> bool:
    lines = lines[lengths(lines) <= MAX_TREAD_M]
    if len(lines) < 5 or lengths(lines).sum() * GOING_M < FLIGHT_SHARE * shape.area:
        return False
    lines = distinct_lines(lines, join_touching=False)
    treads = lines[is_tread(lines)]
    if lengths(treads).sum() * GOING_M < FLIGHT_SHARE * shape.area:
        return False
    return shapely.STRtree(shapes(treads)).query(shapes(treads), "crosses").shape[1] < TILE_CROSSINGS * len(treads)


def _has_cross(lines: Segments, shape: shapely.Geometry) -> bool:
    """Two lines of one length that halve each other, from corner to corner or nearly."""
    lines = lines[lengths(lines) > CROSS_SHARE * 2 * shapely.minimum_bounding_radius(shape)]
    middles, sizes_m, headings = lines.mean(axis=1), lengths(lines), directions(lines)
    halving = np.abs(middles[:, None] - middles) < 0.08 * sizes_m
    alike = np.abs(sizes_m[:, None] - sizes_m) < 0.1 * sizes_m
    sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(shape))[:2] @ np.array([1, 1j]))
    askew = np.abs(((headings * np.abs(sides) / sides) ** 2).imag) > CROSS_SINE
    return bool((halving & alike & askew & (np.abs((headings[:, None] / headings).imag) > CROSS_SINE)).any())
