"""Add a scan to a plan, and say where to take the next."""

import math

import numpy as np
import shapely
from msgspec.structs import replace

from planner.coverage.measured import reach_m
from planner.errors import InputError
from planner.plan.document import Plan
from planner.plan.edits import with_prediction
from planner.plan.regions import floor_bounds_m, wanted_region
from planner.plan.rooms.labelled import rooms_of
from planner.plan.survey import MAX_SCANS, Scan
from planner.plan.values import Point, checked
from planner.survey.scanning.sighting import Sighting
from planner.survey.walking.grouping import group_sightings
from planner.survey.walking.matching import likeliest_network, match_radios
from planner.survey.walking.stand import with_stand_readings

_LAPTOP_GAIN_DB = -3.0
_SMALLEST_ROOM_M2 = 5.0
_FROM_WALLS_M = 0.75
_MOST_CANDIDATES = 10_000


def with_scan(plan: Plan, floor: int, point_m: Point, sightings: list[Sighting], stand: str = "") -> Plan:
    """`stand` names the access point, if any, that is moved about during the survey."""
    plan.floor(floor)
    before = plan.survey
    if len(before.scans) >= MAX_SCANS:
        raise InputError(f"a survey holds at most {MAX_SCANS:,} scanned places")
    radios, levels = group_sightings(before.radios, sightings)
    scan = checked(Scan(floor, *point_m, plan.client.z_m, levels))
    gain_db = _LAPTOP_GAIN_DB if before.is_empty else before.gain_db
    survey = replace(before, radios=radios, scans=(*before.scans, scan), gain_db=gain_db)
    plan = replace(plan, survey=replace(survey, network=survey.network or likeliest_network(survey)))
    bands = [each.band for each in radios if plan.survey.is_own(each)]
    if not before.scans and bands and not plan.access_points and plan.prediction.band not in bands:
        plan = with_prediction(plan, band=bands[0])
    return match_radios(with_stand_readings(plan, stand) if stand else plan)


def next_place_m(plan: Plan, floor: int) -> Point | None:
    """The nearest room with no scan, or gap in the measured map. None before the first scan, and when there is none."""
    places_m = np.array([(each.x_m, each.y_m) for each in plan.survey.scans if each.floor == floor])
    if not len(places_m):
        return None
    bounds_m, scanned = floor_bounds_m(plan, floor), shapely.MultiPoint(places_m)
    region = wanted_region(plan.floors[floor], bounds_m)
    region = shapely.box(*bounds_m) if region.is_empty else region
    candidates_m = [
        room.middle_m
        for room in rooms_of(plan.floors[floor])
        if room.shape.area >= _SMALLEST_ROOM_M2
        and not room.shape.intersects(scanned)
        and shapely.contains_xy(region, *room.middle_m)
    ]
    step_m = max(math.sqrt(shapely.box(*bounds_m).area / _MOST_CANDIDATES), 0.5)
    x_m, y_m = (
        each.ravel() for each in np.meshgrid(*(np.arange(bounds_m[n], bounds_m[n + 2], step_m) for n in (0, 1)))
    )
    walls = shapely.MultiLineString([(each.start_m, each.end_m) for each in plan.floors[floor].walls])
    gaps = region.buffer(-_FROM_WALLS_M).difference(scanned.buffer(reach_m(places_m)))
    shapely.prepare(walls)
    inside = shapely.contains_xy(gaps, x_m, y_m)
    inside[inside] = ~shapely.dwithin(walls, shapely.points(x_m[inside], y_m[inside]), _FROM_WALLS_M)
    gaps_m = list(zip(x_m[inside].tolist(), y_m[inside].tolist(), strict=True))
    return min([*candidates_m, *gaps_m], key=lambda each: math.dist(each, places_m[-1]), default=None)
