"""Floor plans, their pictures, and how they stack."""

import dataclasses
import math
from collections.abc import Callable

from planner.formats.ekahau.writing.job import Job, Storey
from planner.formats.ekahau.writing.members import Json, patch
from planner.formats.ekahau.writing.sheets import (
    LONGEST_SIDE_PX,
    Sheet,
    points_on,
    sheet_from_ekahau,
    sheet_of_own_picture,
    sheet_round_everything,
)
from planner.formats.ekahau.writing.substances import loss_fields, material_losses_db
from planner.formats.ekahau.writing.walls import end_ids
from planner.plan.document import Plan
from planner.plan.floor_edits import shift_floor
from planner.plan.values import Bounds
from planner.wording import counted

Picture = Callable[[Plan, int, Bounds, int, int], bytes]  # A floor within bounds, as a PNG of a width and height.

SLAB_M = 0.25  # It only sets the loss a metre.
_IMAGE_KEYS = ("imageId", "bitmapImageId")


def write_floors(job: Job, picture: Picture) -> None:
    plan, records = job.plan, job.members.by_id("floorPlans")
    before = job.source.plan.floors if job.source else ()
    unclaimed = {floor.ekahau_sheet.id: n for n, floor in enumerate(before) if floor.ekahau_sheet}
    job.sheets_before = [
        sheet_from_ekahau(floor, records[plan_id]) for plan_id, floor in zip(unclaimed, before, strict=True)
    ]
    for index, floor in enumerate(plan.floors):
        was = unclaimed.pop(floor.ekahau_sheet.id, None) if floor.ekahau_sheet else None
        job.storeys.append(_new_floor(job, index, picture) if was is None else _old_floor(job, index, was, picture))
        if outside := sum(not job.storeys[-1].sheet.holds(each) for each in points_on(plan, index)):
            is_news = was is None or not job.source or outside > _outside(job.source.plan, was, job.sheets_before[was])
            job.warnings += [f"Part of {floor.name} lies beyond the edge of its picture in Ekahau."] * is_news
    _remove_floors(job, [records[each] for each in unclaimed])
    _stack(job)
    _align(job)


def _outside(plan: Plan, index: int, sheet: Sheet) -> int:
    return sum(not sheet.holds(each) for each in points_on(plan, index))


def _new_floor(job: Job, index: int, picture: Picture) -> Storey:
    floor, own = job.plan.floors[index], sheet_of_own_picture(job.plan, index)
    sheet = own or sheet_round_everything(job.plan)
    image = floor.underlay.image if own and floor.underlay else _drawn(job.plan, index, sheet, picture)
    record = job.members.add(
        "floorPlans",
        name=floor.name,
        width=sheet.width,
        height=sheet.height,
        metersPerUnit=abs(sheet.unit_m),
        imageId=job.members.add_image(image),
        gpsReferencePoints=[],
        floorPlanType="FSPL",
        cropMinX=0.0,
        cropMinY=0.0,
        cropMaxX=sheet.width,
        cropMaxY=sheet.height,
        rotateUpDirection="UP",
        tags=[],
    )
    return Storey(dataclasses.replace(sheet, id=record["id"]), bool(own))


def _old_floor(job: Job, index: int, was: int, picture: Picture) -> Storey:
    """It keeps its sheet whatever its picture is now, since surveys and pins that are not read lie on that."""
    assert job.source
    floor, old, old_sheet = job.plan.floors[index], job.source.plan.floors[was], job.sheets_before[was]
    record = job.members.by_id("floorPlans")[old_sheet.id]
    sheet = sheet_from_ekahau(floor, record)
    patch(record, {"name": old.name}, {"name": floor.name})
    if not math.isclose(abs(sheet.unit_m), abs(old_sheet.unit_m), rel_tol=1e-7):
        record["metersPerUnit"] = abs(sheet.unit_m)
    images = [each.underlay and each.underlay.image for each in (floor, old)]
    is_same = images[0] == images[1] and (not floor.underlay or sheet.is_filled_by_picture_of(floor))
    if not is_same:
        job.members.remove_images([record.pop(key) for key in _IMAGE_KEYS if key in record])
        record["imageId"] = job.members.add_image(_drawn(job.plan, index, sheet, picture))
    return Storey(sheet, is_same, was)


def _drawn(plan: Plan, index: int, sheet: Sheet, picture: Picture) -> bytes:
    unit_m, zoom = abs(sheet.unit_m), LONGEST_SIDE_PX / max(sheet.width, sheet.height)
    corner_m = sheet.corner_m * unit_m / sheet.unit_m
    upright = shift_floor(plan, index, (-corner_m.real, -corner_m.imag), -sheet.turn_deg)
    size_px = (max(round(side * zoom), 1) for side in (sheet.width, sheet.height))
    return picture(upright, index, (0.0, 0.0, sheet.width * unit_m, sheet.height * unit_m), *size_px)


def _remove_floors(job: Job, records: list[Json]) -> None:
    members, ids = job.members, {each["id"] for each in records}
    if not ids:
        return
    members.remove("floorPlans", ids)
    members.remove_images([each[key] for each in records for key in _IMAGE_KEYS if key in each])
    removed = {each.get("id", "") for each in members.remove_all_about("floorPlanId", ids)}
    members.remove_all_about("accessPointId", removed)
    segments = members.by_id("wallSegments")
    members.remove("wallSegments", {key for key, each in segments.items() if removed & {*end_ids(each)}})
    for point in members.records("referencePoints"):
        point["projections"] = [each for each in point.get("projections", []) if each.get("floorPlanId") not in ids]
    job.warnings.append(f"All that Ekahau held on {counted(len(ids), 'deleted floor')} is gone from this copy too.")


def _stack(job: Job) -> None:
    plan, members = job.plan, job.members
    known = {each.get("floorPlanId"): each for each in members.records("buildingFloors")}
    order = [storey.before for storey in job.storeys]
    is_reordered = None in order or order != sorted(each for each in order if each is not None)
    slabs: dict[str, str] = {}

    def slab_fields(index: int) -> Json:
        material = plan.all_materials()[plan.floors[index].slab_material]
        if material.id not in slabs:
            losses = loss_fields(members, "floorTypes", material_losses_db(material), SLAB_M)
            slabs[material.id] = members.add(
                "floorTypes", name=material.name, **losses, isDefault=not (slabs or job.source)
            )["id"]
        return {"floorTypeId": slabs[material.id], "thickness": SLAB_M}

    for index, (floor, storey) in enumerate(zip(plan.floors, job.storeys, strict=True)):
        old = job.source.plan.floors[storey.before] if job.source and storey.before is not None else None
        has_other_slab = not (job.source and old) or (
            plan.all_materials()[floor.slab_material] != job.source.plan.all_materials()[old.slab_material]
        )
        has_other_height = not old or old.height_m != floor.height_m
        if not (is_reordered or has_other_slab or has_other_height):
            continue
        if (record := known.get(storey.sheet.id)) is None:
            has_other_slab = has_other_height = True
            record = members.add(
                "buildingFloors", floorPlanId=storey.sheet.id, buildingId=_building(job), floorNumber=index
            )
        record |= {"buildingId": _building(job), "floorNumber": index} if is_reordered else {}
        record |= slab_fields(index) if has_other_slab else {}
        record |= {"height": floor.height_m} if has_other_height else {}


def _building(job: Job) -> str:
    return (
        next(iter(job.members.by_id("buildings")), "")
        or job.members.add("buildings", name=job.plan.name, tags=[])["id"]
    )


def _align(job: Job) -> None:
    """Three points that every floor shares, unless the floors still lie on each other as they did in Ekahau."""
    first = job.storeys[0]
    corners = [complex(x * first.sheet.width, y * first.sheet.height) for x, y in ((0.3, 0.3), (0.7, 0.3), (0.5, 0.7))]

    def marks(sheets: list[Sheet]) -> list[list[tuple[float, float]]]:
        points_m = [sheets[0].corner_m + each * sheets[0].unit_m for each in corners]
        return [[sheet.key((each.real, each.imag)) for sheet in sheets] for each in points_m]

    sheets = [each.sheet for each in job.storeys]
    before = [job.sheets_before[each.before] for each in job.storeys if each.before is not None]
    if len(sheets) == 1 or (len(before) == len(sheets) and marks(before) == marks(sheets)):
        return
    job.members.remove("referencePoints", job.members.by_id("referencePoints"))
    for number, corner in enumerate(corners, 1):
        point_m = first.sheet.corner_m + corner * first.sheet.unit_m
        projections = [sheet.location((point_m.real, point_m.imag)) for sheet in sheets]
        job.members.add("referencePoints", name=f"Alignment point {number}", projections=projections)
