"""An .esx project as a plan. Ekahau's origin is at the top left, with y down."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from msgspec import structs

from planner.coverage.criteria import criteria_text
from planner.errors import InputError
from planner.formats.archives import Archive
from planner.formats.ekahau import records as esx
from planner.formats.ekahau.notes import Notes
from planner.formats.ekahau.profiles import requirement_of
from planner.formats.ekahau.radios import hardware_of
from planner.formats.files import naming
from planner.formats.foreign import Tally, kind_named, main_band, usual_colour
from planner.formats.imported import Imported
from planner.formats.orientation import as_stored
from planner.plan.building import Area, AreaKind, EkahauSheet, Floor, Underlay, Wall, Zone
from planner.plan.document import Plan
from planner.plan.materials import BandLoss, Material
from planner.plan.network import AccessPoint, Requirement
from planner.plan.values import MAX_HEIGHT_M, Point
from planner.wifi.bands import Band, band_edges_mhz

MAX_KEPT_BYTES = 200_000_000
_ORIGIN = re.compile(rb"Planner origin (-?\d{1,8}\.\d+) (-?\d{1,8}\.\d+)")
_UNSCALED_WIDTH_M = 50.0
_THICKEST_M = 0.3  # A type's thickness only sets its loss: a lift shaft's is a metre.
_NOT_READ = {"cableNotes": "the routes of cable notes", "measuredRadios": "measured radios"}
_RADIO_MODES = re.compile(r"( \+)? [\d.]+ ?GHz\b")  # As in "AP4800 2.4GHz + 5GHz", which is no part of the model.
_AREA_MEMBERS: dict[str, AreaKind] = {"areas": "cover", "exclusionAreas": "exclude", "attenuationAreas": "clutter"}


@dataclass
class _Sheet:
    """A floor plan, and where it lies."""

    record: esx.FloorPlan
    index: int
    shift_m: Point = (0.0, 0.0)

    @property
    def scaled(self) -> bool:
        return (self.record.meters_per_unit or 0) > 0

    @property
    def scale(self) -> float:
        return (self.scaled and self.record.meters_per_unit) or _UNSCALED_WIDTH_M / self.record.width

    def corner_m(self, x: float) -> Point:
        """On its bottom edge."""
        return x * self.scale + self.shift_m[0], self.shift_m[1]

    def point_m(self, coord: esx.Coord) -> Point:
        return round(coord.x * self.scale + self.shift_m[0], 6), round(
            (self.record.height - coord.y) * self.scale + self.shift_m[1], 6
        )


@dataclass(frozen=True)
class Reading:
    """The plan, and the records that its parts came from."""

    imported: Imported
    segments: list[list[esx.WallSegment]]  # By floor, one for each wall.
    regions: list[list[esx.Region]]  # By floor, one for each area but those with their own needs.
    profiles: dict[str, Requirement]  # By id, all but the default one.

    @property
    def plan(self) -> Plan:
        return self.imported.plan


def import_ekahau(path: Path) -> Imported:
    with naming(path):
        archive = Archive(path)
        imported = read_ekahau(archive, path.stem).imported
    if len(archive.data) <= MAX_KEPT_BYTES:
        return replace(imported, plan=structs.replace(imported.plan, ekahau_project=archive.data))
    too_large = f"It is past {MAX_KEPT_BYTES // 10**6} MB, so an .esx written from it will hold only what was read."
    return replace(imported, warnings=(*imported.warnings, too_large))


def read_ekahau(archive: Archive, name: str) -> Reading:
    return _Importer(archive).reading(name)


def origin_comment(corner_m: complex) -> str:
    """Ekahau has no origin but its picture's corner. The archive's comment says where that lies on the plan."""
    return f"Planner origin {corner_m.real:.9f} {corner_m.imag:.9f}"


class _Importer:
    def __init__(self, archive: Archive) -> None:
        self._archive, self._tally = archive, Tally()
        self._notes = Notes(archive, self._tally)
        self._materials: dict[str, Material] = {}
        self._storeys = {each.floor_plan_id: each for each in esx.records(archive, "buildingFloors", esx.BuildingFloor)}
        plans = esx.records(archive, "floorPlans", esx.FloorPlan)
        if not plans:
            raise InputError("it has no floor plans, so it is not an Ekahau project that can be read")
        places = {
            each.id: (storey.building_id, storey.floor_number)
            for each in plans
            if (storey := self._storeys.get(each.id))
        }
        plans.sort(key=lambda each: (each.id not in places, places.get(each.id, ("", 0))))
        self._sheets = {each.id: _Sheet(each, index) for index, each in enumerate(plans)}
        if len(self._sheets) < len(plans):
            raise InputError("two of its floor plans have the same id")
        self._segments: list[list[esx.WallSegment]] = [[] for _ in plans]
        self._regions: list[list[esx.Region]] = [[] for _ in plans]
        if origin := _ORIGIN.fullmatch(archive.comment):
            self._sheets[plans[0].id].shift_m = (float(origin[1]), float(origin[2]))
        if len({places.get(each.id, (each.id,))[0] for each in plans}) > 1:
            self._tally.assumed[
                "Floors that are not of one building were stacked: delete those that do not belong"
            ] += len(plans)
        self._align()

    def reading(self, name: str) -> Reading:
        walls, access_points = self._walls(), self._access_points()
        band, requirement, others = self._requirements(access_points)
        areas = self._areas(others)
        slabs = {each.id: each for each in esx.records(self._archive, "floorTypes", esx.Substance)}
        floors = tuple(
            self._floor(sheet, walls[sheet.index], areas[sheet.index], slabs) for sheet in self._sheets.values()
        )
        for member, what in _NOT_READ.items():
            self._tally.skipped[what] += len(esx.records(self._archive, member, esx.Record))
        self._tally.skipped["surveys"] += sum(each.startswith("survey-") for each in self._archive.names)
        for pin in esx.records(self._archive, "pictureNotes", esx.Placed):
            place = self._located(pin.location)
            self._notes.keep(pin, "{}, at {:.1f}, {:.1f} m".format(floors[place[0]].name, *place[1]) if place else "")
        project = esx.project(self._archive)
        plan = Plan(
            name,
            floors,
            access_points,
            requirement,
            materials=tuple(self._materials.values()),
            client_name=self._tally.cut(project.customer),
            notes=self._notes.of_the_plan(project),
        )
        return Reading(self._tally.finish(plan, floors[0].metres_per_unit, band), self._segments, self._regions, others)

    def _requirements(self, access_points: tuple[AccessPoint, ...]) -> tuple[Band, Requirement, dict[str, Requirement]]:
        """The band to plan in, the default profile's requirement, and by id those of other profiles that areas use."""
        profiles = esx.records(self._archive, "requirements", esx.Profile)
        in_use = {each.requirement_id for each in esx.records(self._archive, "areas", esx.Region)}
        default = next((each for each in profiles if each.is_default), None)
        in_use_bands = {radio.band for each in access_points for radio in each.radios}
        others: list[Band] = sorted(in_use_bands) or ["5", "6"]
        tried = [main_band(access_points), *others]
        band = next((each for each in tried if default and requirement_of(default, each, set(), Tally())), tried[0])
        found = {}
        for profile in profiles:
            if profile is not default and profile.id not in in_use:
                self._tally.skipped["requirement profiles that nothing uses"] += 1
            elif requirement := requirement_of(profile, band, in_use_bands, self._tally):
                found[profile.id] = requirement
                self._tally.notes.append(
                    f"The profile {profile.name[:60]!r} became: {criteria_text(requirement)}, on "
                    f"{requirement.coverage_percent:g}% of the area. As in Ekahau, it has no fade margin."
                )
        if default and default.id in found:
            return band, found.pop(default.id), found
        self._tally.notes.append("The file has no default requirement that can be used, so the usual one stands.")
        return band, Requirement(), found

    def _align(self) -> None:
        """On the reference points that a floor shares with those below it. Floors are slid, not turned."""
        points = esx.records(self._archive, "referencePoints", esx.ReferencePoint)
        marks = [
            {
                each.floor_plan_id: each.coord
                for each in point.projections
                if each.coord and each.floor_plan_id in self._sheets
            }
            for point in points
        ]
        for plan_id, sheet in list(self._sheets.items())[1:]:
            pairs = [
                (self._sheets[other].point_m(coord), sheet.point_m(mark[plan_id]))
                for mark in marks
                for other, coord in mark.items()
                if plan_id in mark and self._sheets[other].index < sheet.index
            ]
            self._tally.assumed["Floors with no alignment point were not aligned"] += not pairs
            if pairs:
                east_m, north_m = (
                    sum(there[axis] - here[axis] for there, here in pairs) / len(pairs) for axis in (0, 1)
                )
                sheet.shift_m = (east_m, north_m)

    def _floor(self, sheet: _Sheet, walls: list[Wall], areas: list[Area], slabs: dict[str, esx.Substance]) -> Floor:
        record, storey, slab_id = sheet.record, self._storeys.get(sheet.record.id), Floor().slab_material
        if (
            storey
            and sheet.index
            and (slab := slabs.get(storey.floor_type_id))
            and (losses_db := slab.losses_db(storey.thickness))
        ):
            slab_id = self._material(slab, losses_db, "floor", f"{slab.id} {storey.thickness}").id
        else:
            self._tally.assumed["Floors whose slab has no loss stand on the default slab"] += sheet.index > 0
        self._tally.assumed[f"Floors with no height are {Floor().height_m:g} m high"] += not storey
        self._tally.assumed["Floors that Ekahau shows turned lie as their picture does"] += (
            record.rotate_up_direction != "UP"
        )
        self._notes.keep(record, record.name)
        image = self._archive.read(f"image-{record.bitmap_image_id}") or self._archive.read(f"image-{record.image_id}")
        self._tally.skipped["missing pictures"] += not image
        self._tally.assumed[
            f"Floors with no scale were taken to be {_UNSCALED_WIDTH_M:g} m wide: set their scale"
        ] += not sheet.scaled
        centre_m, size_m = (
            sheet.point_m(esx.Coord(record.width / 2, record.height / 2)),
            (record.width * sheet.scale, record.height * sheet.scale),
        )
        return Floor(
            self._tally.cut(record.name) or f"Floor {sheet.index}",
            self._tally.within(storey.height, 1.5, 100, "Floors' heights", " m") if storey else Floor().height_m,
            slab_id,
            tuple(walls),
            tuple(areas),
            underlay=Underlay(as_stored(image), centre_m, *size_m, (record.width, record.height), scaled=sheet.scaled)
            if image
            else None,
            origin_m=(0.0 - sheet.shift_m[0], 0.0 - sheet.shift_m[1]),
            metres_per_unit=sheet.scale,
            ekahau_sheet=EkahauSheet(record.id, (sheet.corner_m(0), sheet.corner_m(record.width))),
        )

    def _material(self, substance: esx.Substance, losses_db: dict[Band, float], use: Any, key: str) -> Material:
        if key not in self._materials:
            bands = tuple(
                BandLoss(*band_edges_mhz(band), self._tally.within(loss_db, 0, 300, "Losses", " dB"))
                for band, loss_db in sorted(losses_db.items())
            )
            material_id, name = f"ekahau-{len(self._materials) + 1}", self._tally.cut(substance.name) or "Unnamed"
            self._materials[key] = Material(
                material_id, name, bands, use, usual_colour(use, max(losses_db.values())), "The Ekahau project"
            )
        return self._materials[key]

    def _located(self, location: esx.Location | None) -> tuple[int, Point] | None:
        sheet = self._sheets.get(location.floor_plan_id) if location else None
        return (sheet.index, sheet.point_m(location.coord)) if sheet and location and location.coord else None

    def _walls(self) -> list[list[Wall]]:
        points = {
            each.id: self._located(each.location) for each in esx.records(self._archive, "wallPoints", esx.Placed)
        }
        types = {each.id: each for each in esx.records(self._archive, "wallTypes", esx.Substance)}
        walls: list[list[Wall]] = [[] for _ in self._sheets]
        for segment in esx.records(self._archive, "wallSegments", esx.WallSegment):
            start, end = map(points.get, segment.end_ids)
            if not start or not end or start[0] != end[0]:
                self._tally.skipped["walls whose ends are missing"] += 1
                continue
            wall_type = types.get(segment.wall_type_id, esx.Substance())
            kind, losses_db = kind_named(wall_type.name), wall_type.losses_db(wall_type.thickness)
            self._tally.assumed["Walls whose type gives no loss became light walls"] += not losses_db
            material_id = self._material(wall_type, losses_db, kind, wall_type.id).id if losses_db else "light-wall"
            thickness_m = min(max(wall_type.thickness, 0), _THICKEST_M)
            self._tally.assumed[f"Walls are drawn at most {_THICKEST_M:g} m thick, with their whole loss"] += (
                wall_type.thickness > _THICKEST_M
            )
            top_m = None if wall_type.upper_edge is None else self._height_m(wall_type.upper_edge)
            size = (thickness_m, top_m, self._height_m(wall_type.lower_edge))
            walls[start[0]].append(Wall(start[1], end[1], material_id, kind, *size))
            self._segments[start[0]].append(segment)
        return walls

    def _height_m(self, height_m: float) -> float:
        return self._tally.within(height_m, 0, MAX_HEIGHT_M, "Heights", " m")

    def _areas(self, own_needs: dict[str, Requirement]) -> list[list[Area]]:
        types = {each.id: each for each in esx.records(self._archive, "attenuationAreaTypes", esx.Substance)}
        areas: list[list[Area]] = [[] for _ in self._sheets]
        for member, kind in _AREA_MEMBERS.items():
            for region in esx.records(self._archive, member, esx.Region):
                sheet, filling = (
                    self._sheets.get(region.floor_plan_id),
                    types.get(region.attenuation_area_type_id, esx.Substance()),
                )
                per_m = filling.losses_db(1.0)
                if not sheet or len(region.area) < 3 or (kind == "clutter" and not per_m):
                    self._tally.skipped["incomplete areas"] += 1
                    continue
                outline_m, name = tuple(map(sheet.point_m, region.area)), self._tally.cut(region.name or filling.name)
                zone = self._zone(filling, per_m) if per_m else Zone()
                areas[sheet.index].append(Area(kind, outline_m, name, zone=zone))
                self._regions[sheet.index].append(region)
                if region.requirement_id in own_needs:
                    areas[sheet.index].append(Area("own-needs", outline_m, name, own_needs[region.requirement_id]))
                self._tally.skipped["the capacity needs of areas"] += bool(region.capacity_items)
                self._notes.keep(region, name)
        return areas

    def _zone(self, filling: esx.Substance, per_m: dict[Band, float]) -> Zone:
        self._tally.assumed["Attenuation areas have their 5 GHz loss in every band"] += len(set(per_m.values())) > 1
        top_m = MAX_HEIGHT_M if filling.upper_edge is None else self._height_m(filling.upper_edge)
        db_per_m = self._tally.within(per_m.get("5", max(per_m.values())), 0, 100, "Areas' losses", " dB/m")
        return Zone(top_m, self._height_m(filling.lower_edge), db_per_m=db_per_m)

    def _access_points(self) -> tuple[AccessPoint, ...]:
        antennas = {each.id: each for each in esx.records(self._archive, "antennaTypes", esx.AntennaType)}
        radios: dict[str, list[esx.SimulatedRadio]] = {}
        for radio in esx.records(self._archive, "simulatedRadios", esx.SimulatedRadio):
            radios.setdefault(radio.access_point_id, []).append(radio)
        found = []
        for record in esx.records(self._archive, "accessPoints", esx.AccessPoint):
            if not (place := self._located(record.location)):
                self._tally.skipped["access points that are not placed"] += 1
                self._notes.keep(record, record.name)
                continue
            unit = hardware_of(radios.get(record.id, []), antennas, self._tally)
            self._tally.assumed["Access points with no working Wi-Fi radio are kept, silent"] += not unit.radios
            self._tally.assumed["Access points marked as not yours are kept, and count as yours"] += not record.mine
            maker, model = self._tally.named_unit(record.vendor, _RADIO_MODES.sub("", record.model))
            note, photo = self._notes.text_and_photo(record)
            where = (self._tally.cut(record.name), *place[1], unit.z_m, place[0])
            named = (maker, model, unit.mount, note, photo)
            found.append(AccessPoint(*where, unit.radios, unit.antenna, False, *named, id=record.id))
        return tuple(found)
