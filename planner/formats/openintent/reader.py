"""An OpenIntent archive as a plan."""

import math
import re
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path
from urllib.parse import unquote

from planner.errors import InputError
from planner.formats.archives import Archive
from planner.formats.files import naming
from planner.formats.foreign import Tally, colour_or_grey, converted, kind_named, radio_like
from planner.formats.imported import Imported
from planner.formats.openintent import schema as oi
from planner.formats.wall_table import kind_made_of, material_named
from planner.plan.building import Area, AreaKind, Floor, Underlay, Wall, Zone
from planner.plan.document import Plan
from planner.plan.material_edits import loss_in_band_db
from planner.plan.materials import BandLoss, Material, library
from planner.plan.network import AccessPoint, Antenna, Hardware, Radio
from planner.plan.values import MAX_HEIGHT_M, Point
from planner.wifi.bands import BANDS, STANDARDS, Band, band_edges_mhz


def import_openintent(path: Path) -> Imported:
    with naming(path):
        archive, tally = Archive(path), Tally()
        project, folder = _project(archive)
        materials = _Materials(project.wall_materials, tally)
        frames = {each.name: _Frame(each, index) for index, each in enumerate(project.floorplans)}
        if len(frames) < len(project.floorplans):
            raise InputError("two of its floor plans have the same name")
        floors = tuple(frame.floor(archive, folder, materials, tally) for frame in frames.values())
        access_points = tuple(filter(None, (_access_point(each, frames, tally) for each in project.accesspoints)))
        tally.skipped["switches"] += len(project.switches)
        tally.assumed[
            "OpenIntent has no slabs or floor order: these floors are stacked as listed, on the default slab"
        ] += len(floors) * (len(floors) > 1)
        plan = Plan(
            project.floorplans[0].project_name[:200] or path.stem, floors, access_points, materials=tuple(materials.own)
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
        bands = (BandLoss(band_edges_mhz(BANDS[0])[0], band_edges_mhz(BANDS[-1])[1], loss_db),)
        colour = colour_or_grey(defined.display_color)
        self.own.append(
            Material(
                f"openintent-{len(self.own) + 1}", name[:200], bands, kind_named(name), colour, "The OpenIntent file"
            )
        )
        return self.own[-1]


class _Frame:
    """One floor plan's units and origin."""

    def __init__(self, record: oi.FloorPlan, index: int) -> None:
        self.record, self.index = record, index
        sizes = {each.unit: each for each in record.dimensions if each.width > 0 and each.length > 0}
        real = sizes.get("meters") or sizes.get("feet")
        if not real:
            raise InputError(f"the floor plan {record.name!r} has no size in metres or feet, so it has no scale")
        per_unit_m, pixels = oi.METRES_PER[real.unit], sizes.get("pixels")
        self.size_m, self.size_px = (
            (real.width * per_unit_m, real.length * per_unit_m),
            ((pixels or real).width, (pixels or real).length),
        )
        self.height_m = max((real.height or 0) * per_unit_m, 1.5) if real.height else Floor().height_m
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

    def floor(self, archive: Archive, folder: str, materials: _Materials, tally: Tally) -> Floor:
        record = self.record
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
        areas = [self._area(kind, region) for kind, region in kinds]
        tally.skipped["incomplete areas"] += areas.count(None)
        return Floor(
            record.name[:200],
            self.height_m,
            walls=tuple(self._wall(each, materials) for each in record.wall_segments),
            areas=tuple(filter(None, areas)),
            underlay=Underlay(image, centre_m, *self.size_m, self.size_px) if image else None,
        )

    def _wall(self, segment: oi.WallSegment, materials: _Materials) -> Wall:
        material, defined = materials.named(segment.wall_type), materials.defined.get(segment.wall_type, oi.Material())
        start_m, end_m = (
            self.point_m(each.x, each.y, self._wall_unit) for each in (segment.start_point, segment.end_point)
        )
        thickness_m, top_m = segment.thickness or defined.thickness_m or 0.1, segment.height or defined.top_height
        bottom_m = segment.bottom_height or defined.bottom_height or 0.0
        return Wall(start_m, end_m, material.id, kind_made_of(material), thickness_m, top_m or None, bottom_m)

    def _area(self, kind: AreaKind, region: oi.Region) -> Area | None:
        points = self.in_one_unit(each.coordinate_xyz for each in region.area.coordinates)
        outline_m = tuple(point_m for point_m, _ in groupby(self.point_m(each.x, each.y, each.unit) for each in points))
        material = region.area_material or oi.Material()
        per_m = material.rf_properties.attenuation_per_m if material.rf_properties else None
        if len(outline_m) < 3 or (kind == "clutter" and per_m is None):
            return None
        zone = (
            Zone()
            if per_m is None
            else Zone(material.top_height or MAX_HEIGHT_M, material.bottom_height or 0.0, db_per_m=per_m)
        )
        return Area(kind, outline_m, zone=zone)


def _access_point(record: oi.AccessPoint, frames: dict[str, _Frame], tally: Tally) -> AccessPoint | None:
    frame = frames.get(record.floorplan_name) or (
        next(iter(frames.values())) if len(frames) == 1 and not record.floorplan_name else None
    )
    places = (
        frame.in_one_unit([*(each.coordinate_xyz for each in record.coordinates), record.coordinate_xyz])
        if frame
        else []
    )
    if not frame or not places:
        tally.skipped["access points that are not placed"] += 1
        return None
    place, radios = places[0], {}
    standards = re.findall(r"802\.11([a-z]+)", record.model)
    for number, each in enumerate(record.dot11_radios):
        band = next((band for band, name in oi.BAND_NAMES.items() if name == each.band), None)
        if each.radio_function != "CLIENT_ACCESS" or band is None or band in radios:
            tally.skipped["radios that serve no clients, or are a second in their band"] += 1
        else:
            radios[band] = _radio(each, band, "".join(standards[number : number + 1]), record.antennas, tally)
    tally.assumed["Access points with no working radio are kept, silent"] += not radios
    z_m = Hardware().z_m if place.z is None else round(place.z * frame.metres_per[place.unit], 5)
    point_m = frame.point_m(place.x, place.y, place.unit)
    return AccessPoint(
        record.name[:200], *point_m, z_m, frame.index, tuple(radios[band] for band in sorted(radios)), _antenna(record)
    )


def _radio(record: oi.Radio, band: Band, standard: str, antennas: tuple[oi.Antenna, ...], tally: Tally) -> Radio:
    chains, eirp_dbm = max(record.mimo_chains or 2, 1), record.transmit_eirp
    if eirp_dbm is None and record.transmit_power is not None:
        gain_dbi = next((each.gain for antenna in antennas for each in antenna.bands if each.band == record.band), 0.0)
        eirp_dbm = record.transmit_power + 10 * math.log10(max(record.mimo_chains or 1, 1)) + gain_dbi
    tally.assumed[f"Radios with no power were given {Radio().eirp_dbm:g} dBm EIRP"] += eirp_dbm is None
    width_mhz = sum(map(int, re.findall(r"\d{1,3}", record.channel_width)))
    known = next((each for each in STANDARDS if each == standard), "be" if width_mhz > 160 else None)
    return radio_like(
        band, known, record.channel, width_mhz, Radio().eirp_dbm if eirp_dbm is None else eirp_dbm, chains, tally
    )


def _antenna(record: oi.AccessPoint) -> Antenna:
    described, facing = (
        next(iter(record.antennas), oi.Antenna(model="isotropic")),
        record.orientation or oi.Orientation(),
    )
    aim = (facing.rotation % 360, min(max(0.0 - facing.tilt, -90.0), 90.0))
    if described.antenna_type == "DIRECTIONAL":
        beamwidth = re.fullmatch(r"sector (\d+\.?\d*)", described.model)
        return Antenna("sector", *aim, float(beamwidth[1]) if beamwidth else Antenna().beamwidth_deg)
    if described.model in ("isotropic", "ceiling-omni"):
        return Antenna("isotropic" if described.model == "isotropic" else "ceiling-omni", *aim)
    return Antenna(
        "ceiling-omni", aim[0]
    )  # Other tools give a ceiling mount as a tilt, which this pattern already has.
