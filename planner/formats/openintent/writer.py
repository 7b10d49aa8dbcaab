"""A plan as an OpenIntent archive."""

import io
import math
import zipfile
from collections.abc import Callable, Iterable
from pathlib import Path

import msgspec

from planner.formats.files import write_bytes
from planner.formats.foreign import beyond_other_planners
from planner.formats.openintent import schema as oi
from planner.plan.building import RAISED_KINDS, Area, Floor, Wall
from planner.plan.catalogue import product_name, product_of
from planner.plan.document import Plan
from planner.plan.material_edits import loss_in_band_db
from planner.plan.naming import distinct
from planner.plan.network import AccessPoint, Radio
from planner.plan.regions import bounds_around_m, visible_bounds_m
from planner.plan.values import Bounds, Point

Picture = Callable[[int, Bounds, int, int], bytes]  # A floor within bounds as a PNG of a width and height.

_LONGEST_SIDE_PX = 4000  # Hamina shrinks pictures past 8000 without moving the coordinates.
_AREA_LISTS = {
    "cover": "coverage_areas",
    "exclude": "coverage_areas",
    "clutter": "attenuation_areas",
    "slab-opening": "holes_in_floor",
    "slab-outline": "holes_in_floor",
}


def write_openintent(plan: Plan, path: Path, picture: Picture) -> list[str]:
    """Returns what the format cannot hold."""
    frame, buffer = _Frame(plan), io.BytesIO()
    floor_names = _distinct(floor.name for floor in plan.floors)
    used = [
        each
        for each in plan.all_materials().values()
        if any(each.id in floor.wall_material_ids() for floor in plan.floors)
    ]
    material_names = dict(zip((each.id for each in used), _distinct(each.name for each in used), strict=True))
    parts = {
        _type_name(part, material_names): part
        for floor in plan.floors
        for wall in floor.walls
        for part in wall.stretches()
    }
    project = oi.Project(
        oi.VERSION,
        tuple(frame.floor(plan, index, name, material_names) for index, name in enumerate(floor_names)),
        tuple(
            frame.access_point(each, name, floor_names[each.floor])
            for each, name in zip(plan.access_points, _distinct(each.name for each in plan.access_points), strict=True)
        ),
        tuple(_material(plan, name, part) for name, part in parts.items()),
        tuple(frame.fillings.values()),
    )
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("openintent.json", msgspec.json.format(msgspec.json.encode(project)))
        for index in range(len(plan.floors)):
            archive.writestr(f"images/floor-{index}.png", picture(index, frame.bounds_m, *frame.size_px))
    write_bytes(path, buffer.getvalue())
    lost = {
        f"areas of the kind {area.kind}"
        for floor in plan.floors
        for area in floor.areas
        if area.kind not in (*_AREA_LISTS, *RAISED_KINDS)
    }
    lost |= {
        "the kinds and needs of rooms"
        for floor in plan.floors
        for each in floor.labels
        if each.kind or each.requirement
    }
    lost |= {"900 MHz radios" for each in plan.access_points if each.radio("0.9")}
    lost |= {"measured antenna patterns" for each in plan.access_points if each.antenna.kind == "pattern"}
    lost |= {"switch cabinets" for each in plan.floors if each.cabinets}
    lost |= beyond_other_planners(plan)
    lost |= {"wall mounts" for each in plan.access_points if each.mount == "wall"}
    lost |= {"notes and photos" for each in plan.access_points if each.note or each.photo}
    return [f"OpenIntent cannot hold {', '.join(sorted(lost))}: they are left out."] * bool(lost)


def _type_name(wall: Wall, material_names: dict[str, str]) -> str:
    """Heights belong to the type here, so low walls get one of their own."""
    top = "ceiling" if wall.height_m is None else f"{wall.height_m:g} m"
    return material_names[wall.material] + f" [{wall.bottom_m:g} m to {top}]" * bool(wall.bottom_m or wall.height_m)


def _material(plan: Plan, name: str, wall: Wall) -> oi.Material:
    """The format has one loss for all bands: that of the band being planned."""
    material = plan.all_materials()[wall.material]
    losses = oi.Losses(round(loss_in_band_db(material, plan.prediction.band), 3))
    return oi.Material(name, losses, wall.thickness_m, wall.bottom_m or None, wall.height_m, material.colour)


def _distinct(names: Iterable[str]) -> list[str]:
    return distinct(name or "Unnamed" for name in names)


def _maker_and_model(access_point: AccessPoint, radios: list[Radio]) -> tuple[str, str]:
    """As other planners' libraries spell them, where that is known. A unit with no name is named by its standards."""
    if (product := product_of(access_point)) and product.openintent_name:
        maker, _, model = product.openintent_name.partition("/")
        return maker, model
    if product_name(access_point):
        return access_point.maker, access_point.model
    return "Generic", " ".join(f"802.11{each.standard}" for each in radios) or "No radio"


class _Frame:
    """One picture's extent for all floors, so that they stay aligned."""

    def __init__(self, plan: Plan) -> None:
        boxes_m = [visible_bounds_m(plan, index) for index in range(len(plan.floors))]
        points_m = [corner for box in boxes_m for corner in (box[:2], box[2:])]
        points_m += [(each.x_m, each.y_m) for each in plan.access_points]
        west_m, south_m, east_m, north_m = bounds_around_m(points_m)
        west_m, south_m = float(math.floor(west_m)), float(math.floor(south_m))
        self.px_per_m = _LONGEST_SIDE_PX / max(east_m - west_m, north_m - south_m)
        self.size_px = (
            math.ceil((east_m - west_m) * self.px_per_m - 1e-6),
            math.ceil((north_m - south_m) * self.px_per_m - 1e-6),
        )
        self.bounds_m = (
            west_m,
            south_m,
            west_m + self.size_px[0] / self.px_per_m,
            south_m + self.size_px[1] / self.px_per_m,
        )
        self._per_metre = {"pixels": self.px_per_m, "meters": 1.0, "feet": 1 / oi.METRES_PER["feet"]}
        clutter = (area for floor in plan.floors for area in floor.areas if area.kind == "clutter")
        kinds = list(dict.fromkeys((area.name, area.zone) for area in clutter))
        self.fillings = {
            (own, zone): oi.Material(name, oi.Losses(None, zone.db_per_m), None, zone.bottom_m or None, zone.height_m)
            for (own, zone), name in zip(kinds, _distinct(name or "Clutter" for name, _ in kinds), strict=True)
        }

    def _offset(self, point_m: Point, per_metre: float) -> tuple[float, float]:
        x, y = (max(round((point_m[axis] - self.bounds_m[axis]) * per_metre, 6), 0.0) for axis in (0, 1))
        return x, y

    def _coordinates(self, point_m: Point, z_m: float | None = None) -> list[oi.Coordinate]:
        return [
            oi.Coordinate(oi.Xyz(*self._offset(point_m, per), unit, z_m and round(z_m * per, 6)))
            for unit, per in self._per_metre.items()
        ]

    def floor(self, plan: Plan, index: int, name: str, material_names: dict[str, str]) -> oi.FloorPlan:
        floor: Floor = plan.floors[index]
        width_m, length_m = (side_px / self.px_per_m for side_px in self.size_px)
        segments = (
            oi.WallSegment(
                _type_name(part, material_names),
                oi.WallPoint(*self._offset(part.start_m, self.px_per_m)),
                oi.WallPoint(*self._offset(part.end_m, self.px_per_m)),
                part.thickness_m,
            )
            for wall in floor.walls
            for part in wall.stretches()
        )
        regions = {
            name: tuple(self._region(a) for a in floor.areas if _AREA_LISTS.get(a.kind) == name)
            for name in _AREA_LISTS.values()
        }
        return oi.FloorPlan(
            name,
            tuple(
                oi.Dimension(round(width_m * per, 9), round(length_m * per, 9), unit, floor.height_m * per)
                for unit, per in self._per_metre.items()
            ),
            f"file://images/floor-{index}.png",
            f"{oi.ORIGIN_TAG}{self.bounds_m[0]} {self.bounds_m[1]} floor {index}",
            plan.name,
            tuple(segments),
            **regions,
        )

    def _region(self, area: Area) -> oi.Region:
        outline = oi.Outline(tuple(each for point_m in area.outline_m for each in self._coordinates(point_m)))
        material = self.fillings[area.name, area.zone] if area.kind == "clutter" else None
        return oi.Region(outline, area.kind == "exclude", area.kind == "slab-outline", material)

    def access_point(self, access_point: AccessPoint, name: str, floor_name: str) -> oi.AccessPoint:
        antenna, radios = access_point.antenna, [each for each in access_point.radios if each.band in oi.BAND_NAMES]
        gains = tuple(oi.BandGain(oi.BAND_NAMES[each.band], each.peak_gain_dbi(antenna)) for each in radios)
        model = f"sector {antenna.beamwidth_deg:g}" if antenna.kind == "sector" else antenna.kind
        return oi.AccessPoint(
            name,
            floor_name,
            *_maker_and_model(access_point, radios),
            tuple(self._coordinates((access_point.x_m, access_point.y_m), access_point.z_m)),
            orientation=oi.Orientation(antenna.azimuth_deg, 0.0 - antenna.tilt_deg),
            dot11_radios=tuple(
                oi.Radio(
                    number,
                    "CLIENT_ACCESS",
                    oi.BAND_NAMES[each.band],
                    each.channel,
                    f"{each.width_mhz}_MHz",
                    round(each.conducted_dbm(antenna) - 10 * math.log10(each.streams)),
                    each.eirp_dbm,
                    each.streams,
                )
                for number, each in enumerate(radios)
            ),
            antennas=(
                oi.Antenna("Generic", model, "DIRECTIONAL" if antenna.is_directional else "OMNIDIRECTIONAL", gains),
            ),
        )
