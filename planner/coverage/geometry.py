"""A plan as the kernels' arrays."""

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.coverage.zones import FloorZones, thickets
from planner.plan.building import ZONE_KINDS, Area, Floor, Wall
from planner.plan.chunks import in_chunks
from planner.plan.document import Plan
from planner.plan.levels import Raised, ground_m, raised_parts
from planner.plan.network import AccessPoint
from planner.plan.regions import drawn_region, floor_bounds_m, ring_edges_m, visible_bounds_m, wanted_region
from planner.plan.rooms.labelled import marked_rooms
from planner.propagation.scene import KINDS, UNBOUNDED_M, Deck, Floats, Grid, Indices, Scene, Slab, Transmitter

_BELOW_SLAB_M = 1e-4  # What hangs at the ceiling's height hangs under the slab, not on it.

_GROWTH_CELLS = 16
_MOST_SHOWN_CELLS = 2_000_000


class _Storey(NamedTuple):
    """The part of a floor that rays can meet, and so the key of the scene's cache."""

    walls: tuple[Wall, ...]
    height_m: float
    slab_material: str
    slab_areas: tuple[Area, ...]
    voids: tuple[BaseGeometry, ...]
    zones: tuple[Area, ...]
    raised: tuple[Raised, ...]


def scene_of(plan: Plan) -> Scene:
    """The same object for as long as the building stays the same."""
    return _scene_of_floors(plan.floors)


def all_but_walls(plan: Plan) -> Hashable:
    """The rest of what a scene is made of."""
    return tuple(_storey(floor)._replace(walls=()) for floor in plan.floors)


def altitude_m(plan: Plan, floor: int, z_m: float) -> float:
    """Where the floor is not raised."""
    return plan.elevation_m(floor) + min(z_m, plan.ceiling_m(floor) - _BELOW_SLAB_M)


def in_space_m(plan: Plan, floors: Any, places_m: Any, z_m: Any) -> Floats:
    """[n, 3], with heights above the lowest floor, from heights above each place's own. Each may be one for all."""
    floors, x_m, y_m, z_m = np.broadcast_arrays(floors, *np.reshape(places_m, (-1, 2)).T, z_m)
    points_m = np.column_stack([x_m, y_m, z_m]).astype(float)
    for floor in np.unique(floors).tolist():
        own = floors == floor
        raised_m = z_m[own] + ground_m(plan.floors[floor], x_m[own], y_m[own])
        points_m[own, 2] = plan.elevation_m(floor) + np.minimum(raised_m, plan.ceiling_m(floor) - _BELOW_SLAB_M)
    return points_m


def transmitter(plan: Plan, floor: int, position_m: tuple[float, ...], azimuth_deg: float = 0.0) -> Transmitter:
    x_m, y_m, z_m = map(float, position_m)
    raised_m = float(ground_m(plan.floors[floor], x_m, y_m)) if raised_parts(plan.floors[floor]) else 0.0
    return Transmitter(x_m, y_m, altitude_m(plan, floor, raised_m + z_m), z_m, azimuth_deg)


def transmitter_of(plan: Plan, access_point: AccessPoint) -> Transmitter:
    position_m = (access_point.x_m, access_point.y_m, access_point.z_m)
    return transmitter(plan, access_point.floor, position_m, access_point.antenna.azimuth_deg)


def floor_grid(plan: Plan, floor: int) -> Grid:
    z_m = plan.client.z_m
    return Grid.over(floor_bounds_m(plan, floor), plan.prediction.cell_m, altitude_m(plan, floor, z_m), z_m)


def at_height(plan: Plan, floor: int, grid: Grid, z_m: float) -> Grid:
    return replace(grid, z_m=altitude_m(plan, floor, z_m), height_m=z_m)


def shown_grid(plan: Plan, floor: int) -> Grid:
    """The floor's own cells, and more like them out to its picture and its access points, within reason."""
    own, seen_m = floor_grid(plan, floor), visible_bounds_m(plan, floor)
    beyond_m = np.subtract(seen_m, own.bounds_m) * (-1, -1, 1, 1)
    # In steps, so that a drag outside the walls does not make every map anew at each move.
    west, south, east, north = (np.ceil((beyond_m / own.cell_m - 0.5).clip(0) / _GROWTH_CELLS) * _GROWTH_CELLS).tolist()
    columns, rows = own.columns + int(west + east), own.rows + int(south + north)
    if columns * rows > max(_MOST_SHOWN_CELLS, own.columns * own.rows):
        return own
    return replace(
        own, west_m=own.west_m - west * own.cell_m, south_m=own.south_m - south * own.cell_m, columns=columns, rows=rows
    )


@lru_cache(8)
def _scene_of_floors(floors: tuple[Floor, ...]) -> Scene:
    return _scene_of_storeys(tuple(_storey(floor) for floor in floors))


def _storey(floor: Floor) -> _Storey:
    slab_areas = tuple(area for area in floor.areas if area.kind.startswith("slab"))
    zones = tuple(area for area in floor.areas if area.kind in ZONE_KINDS)
    has_voids = any(label.kind == "void" for label in floor.labels)  # Finding the rooms is slow.
    voids = tuple(room.shape for room in marked_rooms(floor, lambda room: room.kind == "void")) if has_voids else ()
    return _Storey(floor.walls, floor.height_m, floor.slab_material, slab_areas, voids, zones, raised_parts(floor))


@lru_cache(8)
def _scene_of_storeys(storeys: tuple[_Storey, ...]) -> Scene:
    materials: dict[str, int] = {}
    tables, slabs, zones, decks, elevation_m = [], [], [], [], 0.0
    for level, storey in enumerate(storeys):
        parts = _wall_tables(storey.walls)
        table = np.concatenate([part for part, _ in parts])
        # No roof is modelled, so the top floor's full walls stand in for it and have no top.
        ceiling_m = storey.height_m if level < len(storeys) - 1 else UNBOUNDED_M
        table[:, 4:6] = elevation_m + np.minimum(table[:, 4:6], ceiling_m)
        numbers = [np.array([materials.setdefault(each, len(materials)) for each in ids], float) for _, ids in parts]
        table[:, 6] = np.concatenate(
            [own[part[:, 6].astype(int)] for own, (part, _) in zip(numbers, parts, strict=True)]
        )
        tables.append(table[table[:, 4] < table[:, 5]])
        if level:
            material = materials.setdefault(storey.slab_material, len(materials))
            slabs.append(_slab(elevation_m, material, storey))
        zones.append(FloorZones(storey.zones, storey.raised, elevation_m, ceiling_m))
        for shape, plane, material_id in storey.raised:
            ground, material = (
                plane._replace(z_m=plane.z_m + elevation_m),
                materials.setdefault(material_id, len(materials)),
            )
            decks.append(
                Deck(shape, ring_edges_m(shape), ground, material, elevation_m, elevation_m + ceiling_m - _BELOW_SLAB_M)
            )
        elevation_m += storey.height_m
    table = np.concatenate(tables)
    material_index, kind = table[:, 6].astype(np.int64), table[:, 7].astype(np.int64)
    walls_m = np.ascontiguousarray(table[:, :6])
    return Scene(walls_m, material_index, kind, tuple(materials), tuple(slabs), thickets(tuple(zones)), tuple(decks))


@in_chunks
def _wall_tables(walls: tuple[Wall, ...]) -> tuple[Floats, tuple[str, ...]]:
    """A row for each stretch: its ends, bottom, top, material (an index into the names) and kind."""
    materials: dict[str, int] = {}
    rows = [
        (
            *stretch.start_m,
            *stretch.end_m,
            stretch.bottom_m,
            UNBOUNDED_M if stretch.height_m is None else stretch.height_m,
            materials.setdefault(stretch.material, len(materials)),
            KINDS.index(stretch.kind),
        )
        for wall in walls
        for stretch in wall.stretches()
    ]
    return np.array(rows, np.float64).reshape(-1, 8), tuple(materials)


def _slab(z_m: float, material: int, storey: _Storey) -> Slab:
    outline = drawn_region(storey.slab_areas, "slab-outline")
    openings = _openings(storey)
    if outline.is_empty:
        return Slab(z_m, material, ring_edges_m(openings), unbounded=True)
    return Slab(z_m, material, ring_edges_m(outline.difference(openings)), unbounded=False)


def slab_region(floor: Floor, within: BaseGeometry) -> BaseGeometry:
    """Where it is solid."""
    storey = _storey(floor)
    outline = drawn_region(storey.slab_areas, "slab-outline")
    return (within if outline.is_empty else within.intersection(outline)).difference(_openings(storey))


def _openings(storey: _Storey) -> BaseGeometry:
    return shapely.union_all([drawn_region(storey.slab_areas, "slab-opening"), *storey.voids])


def wanted_places(plan: Plan, about: int) -> tuple[Indices, Floats]:
    """Floors and points, spread evenly over the area to cover, or over the maps where there is none."""
    bounds_m = [floor_bounds_m(plan, index) for index in range(len(plan.floors))]
    regions = np.array([wanted_region(*each) for each in zip(plan.floors, bounds_m, strict=True)])
    regions = regions if shapely.area(regions).any() else shapely.box(*np.transpose(bounds_m))
    step_m, floors, points_m = math.sqrt(shapely.area(regions).sum() / about), [], []
    for floor in np.flatnonzero(shapely.area(regions)).tolist():
        west_m, south_m, east_m, north_m = regions[floor].bounds
        fitting_m = max(step_m, math.sqrt((east_m - west_m) * (north_m - south_m) / (100 * about)))
        x_m, y_m = np.meshgrid(
            *(np.arange(a + fitting_m / 2, b, fitting_m) for a, b in ((west_m, east_m), (south_m, north_m)))
        )
        inside_m = np.stack([x_m, y_m], axis=-1)[shapely.contains_xy(regions[floor], x_m, y_m)]
        points_m.append(inside_m if len(inside_m) else shapely.get_coordinates(regions[floor].point_on_surface()))
        floors += [floor] * len(points_m[-1])
    return np.array(floors), np.concatenate(points_m)
