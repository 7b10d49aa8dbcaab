"""An OpenIntent archive as a plan."""

import re
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path
from urllib.parse import unquote

from planner.errors import InputError
from planner.formats.archives import Archive
from planner.formats.files import naming
from planner.formats.foreign import Tally, converted, kind_named, usual_colour
from planner.formats.imported import Imported
from planner.formats.openintent import schema as oi
from planner.formats.openintent.radios import hardware_of
from planner.formats.orientation import to_fit
from planner.formats.tables.walls import kind_made_of, material_named
from planner.plan.building import Area, AreaKind, Floor, Underlay, Wall, Zone
from planner.plan.document import Plan
from planner.plan.material_edits import loss_in_band_db
from planner.plan.materials import BandLoss, Material, library
from planner.plan.network import AccessPoint
from planner.plan.values import MAX_HEIGHT_M, Point
from planner.wifi.bands import BANDS, band_edges_mhz


def import_openintent(path: Path) -> Imported:
    with naming(path):
        archive, tally = Archive(path), Tally()
        project, folder = _project(archive)
        materials = _Materials(project.wall_materials, tally)
        frames = {each.name: _Frame(each, index, tally) for index, each in enumerate(project.floorplans)}
        if len(frames) < len(project.floorplans):
            raise InputError("two of its floor plans have the same name")
        fillings = {each.name: each for each in project.area_materials}
        floors = tuple(frame.floor(archive, folder, materials, fillings) for frame in frames.values())
        access_points = tuple(filter(None, (_access_point(each, frames, tally) for each in project.accesspoints)))
        tally.skipped["switches"] += len(project.switches)
        tally.assumed[
            "OpenIntent has no slabs or floor order: these floors are stacked as listed, on the default slab"
        ] += len(floors) * (len(floors) > 1)
        plan = Plan(
            tally.cut(project.floorplans[0].project_name) or path.stem,
            floors,
            access_points,
            materials=tuple(materials.own),
        )
        return tally.finish(plan, 1.0)


def _project(archive: Archive) -> tuple[oi.Project, str]:
    """Found by its content, with the folder that it lies in."""
    for name in sorted((each for each in archive.names if each.endswith(".json") and "__MACOSX" not in each), key=len):
        data = archive.json(name)
        if isinstance(data, dict) and data.get("floorplans"):
            return converted(data, oi.Project, name), name[: name.rfind("/") + 1]
    raise InputError("it holds no OpenIntent file with floor plans")


class _Materials:
    """One that has a library material's name and loss is that material, with all its bands."""

    def __init__(self, defined: tuple[oi.Material, ...], tally: Tally) -> None:
        self.defined, self._tally = {each.name: each for each in defined}, tally
        self.own: list[Material] = []
        self._found: dict[str, Material] = {}

    def named(self, name: str) -> Material:
        bare = re.sub(r" \[[\d.]+ m to [\w. ]+\]$", "", name)  # Without the heights that the writer adds.
        if bare not in self._found:
            self._found[bare] = self._make(bare, self.defined.get(name, oi.Material()))
        return self._found[bare]

    def _make(self, name: str, defined: oi.Material) -> Material:
        losses = defined.rf_properties or oi.Losses()
        loss_db = losses.attenuation_flat
        if loss_db is None and losses.attenuation_per_m is not None and defined.thickness_m:
            loss_db = losses.attenuation_per_m * defined.thickness_m
        if loss_db is None:
            like = material_named(name) or library()["light-wall"]
            self._tally.assumed[f"The wall type {name[:60]!r} gives no loss, so it became {like.name}"] += 1
            return like
        for each in library().values():
            if each.name == name and any(abs(loss_in_band_db(each, band) - loss_db) < 0.001 for band in BANDS):
                return each
        loss_db = self._tally.within(loss_db, 0, 300, "Losses", " dB")
        bands = (BandLoss(band_edges_mhz(BANDS[0])[0], band_edges_mhz(BANDS[-1])[1], loss_db),)
        colour = usual_colour(kind_named(name), loss_db)
        self.own.append(
            Material(
                f"openintent-{len(self.own) + 1}",
                self._tally.cut(name),
                bands,
                kind_named(name),
                colour,
                "The OpenIntent file",
            )
        )
        return self.own[-1]


class _Frame:
    """One floor plan's units and origin."""

    def __init__(self, record: oi.FloorPlan, index: int, tally: Tally) -> None:
        self.record, self.index, self._tally = record, index, tally
        sizes = {each.unit: each for each in record.dimensions if each.width > 0 and each.length > 0}
        real = sizes.get("meters") or sizes.get("feet")
        if not real:
            raise InputError(f"the floor plan {record.name!r} has no size in metres or feet, so it has no scale")
        per_unit_m, pixels = oi.METRES_PER[real.unit], sizes.get("pixels")
        self.size_m, self.size_px = (
            (real.width * per_unit_m, real.length * per_unit_m),
            ((pixels or real).width, (pixels or real).length),
        )
        tally.assumed[f"Floors with no height are {Floor().height_m:g} m high"] += not real.height
        height_m = real.height * per_unit_m if real.height else Floor().height_m
        self.height_m = tally.within(height_m, 1.5, 100, "Floors' heights", " m")
        self.metres_per = oi.METRES_PER | ({"pixels": self.size_m[0] / pixels.width} if pixels else {})
        self._wall_unit = "pixels" if pixels else real.unit  # Wall points carry no unit.
        origin = re.match(rf"{oi.ORIGIN_TAG}(-?\d+\.?\d*) (-?\d+\.?\d*)", record.vendor_id)
        self._origin_m = (float(origin[1]), float(origin[2])) if origin else (0.0, 0.0)

    def point_m(self, x: float, y: float, unit: str) -> Point:
        return round(self._origin_m[0] + x * self.metres_per[unit], 5), round(
            self._origin_m[1] + y * self.metres_per[unit], 5
        )

    def in_one_unit(self, coordinates: Iterable[oi.Xyz | None]) -> list[oi.Xyz]:
        """Files list each point once in every unit."""
        given = [each for each in coordinates if each]
        return next(filter(None, ([each for each in given if each.unit == unit] for unit in self.metres_per)), [])

    def floor(self, archive: Archive, folder: str, materials: _Materials, fillings: dict[str, oi.Material]) -> Floor:
        record, tally = self.record, self._tally
        # The picture is looked up among the archive's own names, so no path can lead outside it.
        name = folder + record.map_uri.removeprefix("file://").removeprefix("./")
        image = archive.read(name) or archive.read(unquote(name))
        tally.skipped["pictures that are not in the archive"] += bool(record.map_uri and not image)
        tally.skipped["survey paths and closets"] += len(record.survey_paths) + len(record.closets)
        centre_m = self.point_m(self.size_m[0] / 2, self.size_m[1] / 2, "meters")
        kinds: list[tuple[AreaKind, oi.Region]] = [
            ("exclude" if each.exclusion else "cover", each) for each in record.coverage_areas
        ]
        kinds += [("slab-outline" if each.inverted else "slab-opening", each) for each in record.holes_in_floor]
        kinds += [("clutter", each) for each in record.attenuation_areas]
        areas = [self._area(kind, region, fillings) for kind, region in kinds]
        tally.skipped["incomplete areas"] += areas.count(None)
        return Floor(
            tally.cut(record.name),
            self.height_m,
            walls=tuple(self._wall(each, materials) for each in record.wall_segments),
            areas=tuple(filter(None, areas)),
            underlay=Underlay(to_fit(image, *self.size_m), centre_m, *self.size_m, self.size_px) if image else None,
        )

    def _wall(self, segment: oi.WallSegment, materials: _Materials) -> Wall:
        material, defined = materials.named(segment.wall_type), materials.defined.get(segment.wall_type, oi.Material())
        start_m, end_m = (
            self.point_m(each.x, each.y, self._wall_unit) for each in (segment.start_point, segment.end_point)
        )
        thickness_m, top_m = segment.thickness or defined.thickness_m or 0.1, segment.height or defined.top_height
        bottom_m = segment.bottom_height or defined.bottom_height or 0.0
        return Wall(start_m, end_m, material.id, kind_made_of(material), thickness_m, top_m or None, bottom_m)

    def _area(self, kind: AreaKind, region: oi.Region, fillings: dict[str, oi.Material]) -> Area | None:
        points = self.in_one_unit(each.coordinate_xyz for each in region.area.coordinates)
        outline_m = tuple(point_m for point_m, _ in groupby(self.point_m(each.x, each.y, each.unit) for each in points))
        material = region.area_material or oi.Material()
        material = material if material.rf_properties else fillings.get(material.name, material)
        per_m = material.rf_properties.attenuation_per_m if material.rf_properties else None
        if len(outline_m) < 3 or (kind == "clutter" and per_m is None):
            return None
        per_m = per_m and self._tally.within(per_m, 0, 100, "Areas' losses", " dB/m")
        zone = (
            Zone()
            if per_m is None
            else Zone(material.top_height or MAX_HEIGHT_M, material.bottom_height or 0.0, db_per_m=per_m)
        )
        return Area(kind, outline_m, self._tally.cut(material.name), zone=zone)


def _access_point(record: oi.AccessPoint, frames: dict[str, _Frame], tally: Tally) -> AccessPoint | None:
    frame = frames.get(record.floorplan_name) or (
        next(iter(frames.values())) if len(frames) == 1 and not record.floorplan_name else None
    )
    coordinates = [*(each.coordinate_xyz for each in record.coordinates), record.coordinate_xyz]
    if not frame or not (places := frame.in_one_unit(coordinates)):
        tally.skipped["access points that are not placed"] += 1
        return None
    place, unit = places[0], hardware_of(record, tally)
    tally.assumed["Access points with no working radio are kept, silent"] += not unit.radios
    tally.assumed[f"Access points with no height hang at {unit.z_m:g} m"] += place.z is None
    z_m = unit.z_m if place.z is None else round(place.z * frame.metres_per[place.unit], 5)
    z_m = tally.within(z_m, 0, MAX_HEIGHT_M, "Heights", " m")
    where = (tally.cut(record.name), *frame.point_m(place.x, place.y, place.unit), z_m, frame.index)
    return AccessPoint(*where, unit.radios, unit.antenna, False, unit.maker, unit.model, unit.mount)
