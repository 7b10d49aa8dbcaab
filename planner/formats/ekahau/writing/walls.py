"""Walls, their shared points, and their types."""

from collections import defaultdict
from statistics import median

from planner.formats.ekahau.writing.job import Job
from planner.formats.ekahau.writing.members import Json
from planner.formats.ekahau.writing.sheets import Sheet
from planner.formats.ekahau.writing.substances import height_fields, loss_fields, material_losses_db
from planner.formats.foreign import kind_named
from planner.plan.building import Wall

_MIN_THICKNESS_M = 0.01

_Build = tuple[str, str, float, float | None]
_Place = tuple[str, tuple[float, float]]


def write_walls(job: Job) -> None:
    members, source = job.members, job.source
    stretches = [[part for wall in floor.walls for part in wall.stretches()] for floor in job.plan.floors]
    segments, type_ids = members.by_id("wallSegments"), _type_ids(job, [e for floor in stretches for e in floor])
    standing: dict[frozenset[_Place], list[tuple[Wall, Json]]] = defaultdict(list)
    points: dict[_Place, str] = {}
    for index, floor in enumerate(source.plan.floors if source else ()):
        assert source
        for wall, read in zip(floor.walls, source.segments[index], strict=True):
            ends = _places(job.sheets_before[index], wall)
            points.update(zip(ends, read.end_ids, strict=True))
            if record := segments.get(read.id):
                standing[frozenset(ends)].append((wall, record))
    is_listed = members.schema >= (1, 8) or any("wallPoints" in each for each in segments.values())
    for storey, walls in zip(job.storeys, stretches, strict=True):
        for wall in walls:
            ends = _places(storey.sheet, wall)
            if same := standing[frozenset(ends)]:
                old, record = same.pop(0)
                record |= {"wallTypeId": type_ids[_build(wall)]} if _build(old) != _build(wall) else {}
                continue
            for place, end_m in zip(ends, (wall.start_m, wall.end_m), strict=True):
                if place not in points:
                    points[place] = members.add("wallPoints", location=storey.sheet.location(end_m))["id"]
            first, second = (points[each] for each in ends)
            linked = {"wallPoints": [first, second]} if is_listed else {"point1Id": first, "point2Id": second}
            members.add("wallSegments", **linked, wallTypeId=type_ids[_build(wall)])
    gone = [record for left in standing.values() for _, record in left]
    members.remove("wallSegments", {each["id"] for each in gone})
    used = {end for each in members.records("wallSegments") for end in end_ids(each)}
    members.remove("wallPoints", {end for each in gone for end in end_ids(each)} - used)


def end_ids(segment: Json) -> list[str]:
    return [*segment.get("wallPoints", ()), *(segment[key] for key in ("point1Id", "point2Id") if key in segment)]


def _places(sheet: Sheet, wall: Wall) -> tuple[_Place, _Place]:
    return (sheet.id, sheet.key(wall.start_m)), (sheet.id, sheet.key(wall.end_m))


def _build(wall: Wall) -> _Build:
    return wall.material, wall.kind, wall.bottom_m, wall.height_m


def _type_ids(job: Job, walls: list[Wall]) -> dict[_Build, str]:
    """Heights belong to the type in Ekahau, so low walls get one of their own. Its thickness is their usual one."""
    members, materials, ids = job.members, job.plan.all_materials(), dict[_Build, str]()
    if source := job.source:
        for floor, segments in zip(source.plan.floors, source.segments, strict=True):
            ids.update((_build(wall), read.wall_type_id) for wall, read in zip(floor.walls, segments, strict=True))
        records, before = members.by_id("wallTypes"), source.plan.all_materials()
        for (material_id, *_), type_id in ids.items():
            material, record = materials.get(material_id), records.get(type_id)
            if material and record and material.bands != before[material_id].bands:
                thickness_m = record["thickness"] = max(float(record.get("thickness", 0.1)), _MIN_THICKNESS_M)
                record |= loss_fields(members, "wallTypes", material_losses_db(material), thickness_m)
            if material and record and material.name != before[material_id].name:
                record["name"] = material.name
    thicknesses_m = defaultdict(list)
    for wall in walls:
        thicknesses_m[_build(wall)].append(wall.thickness_m)
    for build in (each for each in thicknesses_m if each not in ids):
        material_id, kind, bottom_m, top_m = build
        material, thickness_m = materials[material_id], max(round(median(thicknesses_m[build]), 3), _MIN_THICKNESS_M)
        name = material.name + f" ({kind})" * (kind != "wall" and kind_named(material.name) != kind)
        name += f", {bottom_m:g} m to {'the ceiling' if top_m is None else f'{top_m:g} m'}" * bool(bottom_m or top_m)
        losses = loss_fields(members, "wallTypes", material_losses_db(material), thickness_m)
        size = {"thickness": thickness_m, **height_fields(bottom_m, top_m)}
        ids[build] = members.add("wallTypes", name=name, color=material.colour.upper(), **losses, **size)["id"]
    return ids
