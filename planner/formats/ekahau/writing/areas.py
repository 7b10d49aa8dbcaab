"""Coverage, exclusion and attenuation areas, drawn ones and those that the rooms stand for."""

from typing import NamedTuple

import shapely
from msgspec.structs import replace

from planner.formats.ekahau.writing.job import Job
from planner.formats.ekahau.writing.members import BAND_NAMES, Json, patch
from planner.formats.ekahau.writing.profiles import Profiles
from planner.formats.ekahau.writing.sheets import Sheet
from planner.formats.ekahau.writing.substances import height_fields, loss_fields
from planner.plan.building import Area, Floor, Zone
from planner.plan.document import Plan
from planner.plan.network import Requirement
from planner.plan.regions import floor_bounds_m, wanted_region
from planner.plan.rooms.labelled import marked_rooms
from planner.plan.touch_up.painting import areas_of
from planner.plan.values import MAX_HEIGHT_M

_MEMBERS = {"cover": "areas", "own-needs": "areas", "exclude": "exclusionAreas", "clutter": "attenuationAreas"}
_LOST = {"no-mount": "no-mount areas", "trees": "trees"} | dict.fromkeys(
    ("slab-opening", "slab-outline"), "slab openings"
)
_SMOOTHED_M = 0.01


class _Region(NamedTuple):
    member: str
    name: str
    outline: tuple[tuple[float, float], ...]  # On the sheet.
    filling: Requirement | Zone | None
    area: Area


def write_areas(job: Job, profiles: Profiles) -> None:
    types = _zone_types(job)
    for index, storey in enumerate(job.storeys):
        floor, sheet = job.plan.floors[index], storey.sheet
        job.left_out |= {_LOST[each.kind] for each in floor.areas if each.kind in _LOST}
        standing = [] if storey.before is None else _standing(job, storey.before)
        regions = _regions([*floor.areas, *_implied_areas(job.plan, index, storey.before is None)], sheet)
        for region, old, record in _paired(regions, standing):
            if record is None:
                record = job.members.add(region.member, floorPlanId=sheet.id, **_usual_fields(region.member))
            patch(record, _shape(old, sheet, old.outline) if old else {}, _shape(region, sheet, old and old.outline))
            if (
                old is None
                or old.filling != region.filling
                or (region.member == "attenuationAreas" and old.name != region.name)
            ):
                record |= _filling_fields(job, region, profiles, types)
        for old, record in standing:
            job.members.remove(old.member, {record["id"]})


def _implied_areas(plan: Plan, index: int, is_new: bool) -> list[Area]:
    """Ekahau knows no rooms, and would count the whole picture if no area said otherwise."""
    floor = plan.floors[index]
    rooms = marked_rooms(floor, lambda room: room.requirement is not None)
    areas = [
        replace(area, requirement=room.requirement or plan.requirement)
        for room in rooms
        for area in areas_of(room.shape, "own-needs", room.name)
    ]
    is_marked = marked_rooms(floor, lambda room: not room.needs_coverage) or areas
    is_marked = is_marked or [each for each in floor.areas if each.kind in ("own-needs", "indoors", "outdoors")]
    if any(each.kind == "cover" for each in floor.areas) or not (is_new or is_marked):
        return areas
    unexcluded = replace(
        floor, areas=tuple(each for each in floor.areas if each.kind != "exclude" and not each.is_rack)
    )
    wanted = wanted_region(unexcluded, floor_bounds_m(plan, index)).simplify(_SMOOTHED_M)
    filled = shapely.union_all([shapely.Polygon(each.exterior) for each in shapely.get_parts(wanted) if each.area])
    spared = areas_of(filled.difference(wanted), "exclude", "No coverage needed")
    return [*areas_of(filled, "cover", "Area to cover"), *spared, *areas]


def _regions(areas: list[Area], sheet: Sheet) -> list[_Region]:
    """An area to cover and one with its own needs are one region where they have one outline."""
    needs = {each.outline_m: each.requirement for each in areas if each.kind == "own-needs"}
    covered = {each.outline_m for each in areas if each.kind == "cover"}
    return [
        _Region(
            _MEMBERS[each.kind],
            each.name,
            tuple(map(sheet.key, each.outline_m)),
            {"clutter": each.zone, "exclude": None}.get(each.kind, needs.get(each.outline_m)),
            each,
        )
        for each in areas
        if each.kind in _MEMBERS and not (each.kind == "own-needs" and each.outline_m in covered)
    ]


def _standing(job: Job, before: int) -> list[tuple[_Region, Json]]:
    assert job.source
    floor: Floor = job.source.plan.floors[before]
    records = {member: job.members.by_id(member) for member in set(_MEMBERS.values())}
    pairs = zip(_regions(list(floor.areas), job.sheets_before[before]), job.source.regions[before], strict=True)
    return [(region, records[region.member][read.id]) for region, read in pairs if read.id]


def _paired(
    regions: list[_Region], standing: list[tuple[_Region, Json]]
) -> list[tuple[_Region, _Region | None, Json | None]]:
    """Each with the one that it was, by its outline or else its name. Those are taken from `standing`."""
    found: dict[int, tuple[_Region, Json]] = {}
    for field in ("outline", "name"):
        for number, region in enumerate(regions):
            alike = (
                n
                for n, (old, _) in enumerate(standing)
                if old.member == region.member and getattr(old, field) == getattr(region, field)
            )
            if number not in found and (at := next(alike, None)) is not None:
                found[number] = standing.pop(at)
    return [(each, *found[number]) if number in found else (each, None, None) for number, each in enumerate(regions)]


def _usual_fields(member: str) -> Json:
    return {"noteIds": [], "capacityItems": [], "color": "#2c3e50"} if member == "areas" else {}


def _shape(region: _Region, sheet: Sheet, old_outline: object) -> Json:
    outline = {} if region.outline == old_outline else {"area": [sheet.coord(each) for each in region.area.outline_m]}
    return outline | ({} if region.member == "attenuationAreas" else {"name": region.name})


def _zone_types(job: Job) -> dict[tuple[str, Zone], str]:
    source = job.source
    pairs = [
        pair
        for index, floor in enumerate(source.plan.floors if source else ())
        for pair in zip(
            (e for e in floor.areas if e.kind != "own-needs"), source.regions[index] if source else (), strict=True
        )
    ]
    return {(area.name, area.zone): read.attenuation_area_type_id for area, read in pairs if area.kind == "clutter"}


def _filling_fields(job: Job, region: _Region, profiles: Profiles, types: dict[tuple[str, Zone], str]) -> Json:
    if region.member == "areas":
        assert not isinstance(region.filling, Zone)
        return {"requirementId": profiles.id_of(region.filling or job.plan.requirement)}
    if not isinstance(zone := region.filling, Zone):
        return {}
    if (key := (region.name, zone)) not in types:
        losses = loss_fields(job.members, "attenuationAreaTypes", dict.fromkeys(BAND_NAMES, zone.db_per_m), 1.0)
        heights = height_fields(zone.bottom_m, None if zone.height_m >= MAX_HEIGHT_M else zone.height_m)
        fields = {"name": region.name or "Clutter", "color": "#BEBEBE", **losses, **heights}
        types[key] = job.members.add("attenuationAreaTypes", **fields)["id"]
    return {"attenuationAreaTypeId": types[key]}
