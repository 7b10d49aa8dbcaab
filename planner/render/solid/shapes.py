"""A plan's floors, walls and racks as triangles."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from PySide6.QtGui import QColor
from shapely.geometry.base import BaseGeometry

from planner.coverage.geometry import slab_region
from planner.plan.document import Plan
from planner.plan.footprint import footprint
from planner.plan.levels import ground_m, headroom_m, raised_parts
from planner.plan.outlines import polygon
from planner.plan.regions import floor_bounds_m, racks_region, ring_edges_m, wanted_region
from planner.propagation.scene import Floats, Indices, Plane
from planner.render.solid.triangles import MAPPED

FLOOR, WALL, AREA = range(3)
CUT_AT_M = 1.0
_SLAB_M, _THINNEST_M = 0.2, 0.08
_LIGHT = np.array([-0.5, -0.85])
_PALE = 0.62  # The share of white in a wall's face. Its top has its material's own colour, as on the plan.
_SLAB_COLOUR, _ZONE_COLOURS = "#8d949e", {"clutter": "#9a6a2c", "trees": "#3f8f57"}


@dataclass(frozen=True)
class Shapes:
    """By triangle."""

    corners_m: Floats  # [triangle, corner, 3], anticlockwise from outside.
    colours: np.ndarray
    floors: Indices
    kinds: Indices  # `FLOOR`, `WALL` or `AREA`.
    items: Indices  # Which of its floor's.


_Faces = tuple[Floats, np.ndarray, int, Any]  # Corners, colours, and the kind and index of what they belong to.


def shapes_of(plan: Plan, origin_m: tuple[float, float], is_cut: bool) -> Shapes:
    """Relative to an origin nearby, for precision's sake. A cut building shows only the foot of what stands in it."""
    columns = []
    for index in range(len(plan.floors)):
        for corners_m, colours, kind, items in (
            *_floor(plan, index),
            *_walls(plan, index, is_cut),
            *_zones(plan, index, is_cut),
        ):
            moved_m = (corners_m + np.array([-origin_m[0], -origin_m[1], plan.elevation_m(index)])).astype(np.float32)
            labels = (np.broadcast_to(each, len(moved_m)).astype(np.int32) for each in (index, kind, items))
            columns.append((moved_m, np.broadcast_to(colours, len(moved_m)).astype(np.uint32), *labels))
    return Shapes(*map(np.concatenate, zip(*columns, strict=True)))


def _rgb(colour: str) -> Floats:
    return np.array([QColor(colour).red(), QColor(colour).green(), QColor(colour).blue()], np.float64)


def _packed(rgb: Floats) -> np.ndarray:
    return (rgb.clip(0, 255).astype(np.uint32) << np.array([16, 8, 0], np.uint32)).sum(
        axis=-1, dtype=np.uint32
    ) | 0xFF000000


def _sides(edges_m: Floats, bottoms_m: Any, tops_m: Any, rgb: Floats) -> tuple[Floats, np.ndarray]:
    """Upright faces on [n, 4] edges that have the inside on their left. Heights are by edge and end."""
    ends_m, along = edges_m.reshape(-1, 2, 2), edges_m[:, 2:] - edges_m[:, :2]
    low_m, high_m = (np.dstack([ends_m, np.broadcast_to(z_m, (len(ends_m), 2))]) for z_m in (bottoms_m, tops_m))
    corners_m = np.concatenate([low_m, high_m], axis=1)[:, [[0, 1, 3], [0, 3, 2]]].reshape(-1, 3, 3)
    lit = 0.86 + 0.14 * (along @ [[0, -1], [1, 0]] @ _LIGHT) / np.maximum(np.hypot(*along.T), 1e-9)
    return corners_m, np.repeat(_packed(lit[:, None] * rgb), 2)


def _top(shape: BaseGeometry, plane: Plane) -> Floats:
    parts = shapely.orient_polygons(shapely.get_parts(shapely.constrained_delaunay_triangles(shape)))
    flat_m = shapely.get_coordinates(parts).reshape(-1, 4, 2)[:, :3]
    return np.dstack([flat_m, plane.z_at(flat_m[..., 0], flat_m[..., 1])])


def _edges_m(shape: BaseGeometry) -> Floats:
    return ring_edges_m(shapely.orient_polygons(shape))


def _floor(plan: Plan, index: int) -> list[_Faces]:
    floor, bounds_m, grey = plan.floors[index], floor_bounds_m(plan, index), _rgb(_SLAB_COLOUR)
    ground = shapely.union_all([footprint(floor.walls), wanted_region(floor, bounds_m), racks_region(floor.areas)])
    ground = (shapely.box(*bounds_m) if ground.is_empty else ground).buffer(0.01, join_style="mitre").simplify(0.02)
    ground = slab_region(floor, ground) if index else ground
    found: list[_Faces] = [(*_sides(_edges_m(ground), -_SLAB_M, 0.0, grey), FLOOR, 0)]
    for shape, plane, _ in raised_parts(floor):
        edges_m, ground = _edges_m(shape), ground.difference(shape)
        found.append((*_sides(edges_m, 0.0, plane.z_at(edges_m[:, ::2], edges_m[:, 1::2]), grey), FLOOR, 0))
        found.append((_top(shape, plane), np.array(MAPPED), FLOOR, 0))
    return [*found, (_top(ground, Plane()), np.array(MAPPED), FLOOR, 0)]


def _walls(plan: Plan, index: int, is_cut: bool) -> list[_Faces]:
    floor, materials = plan.floors[index], plan.all_materials()
    parts = [(number, part) for number, wall in enumerate(floor.walls) for part in wall.stretches() if part.length_m]
    if not parts:
        return []
    table = np.array(
        [(*e.start_m, *e.end_m, e.thickness_m, e.bottom_m, e.height_m or np.inf, e.kind == "wall") for _, e in parts]
    )
    start_m, end_m, (thickness_m, bottom_m, top_m, is_solid) = table[:, :2], table[:, 2:4], table[:, 4:].T
    along = (
        (end_m - start_m) / np.hypot(*(end_m - start_m).T)[:, None] * np.maximum(thickness_m, _THINNEST_M)[:, None] / 2
    )
    left_m, past_m, middle_m = along @ [[0, 1], [-1, 0]], 0.98 * along * is_solid[:, None], (start_m + end_m) / 2
    beside_m = [(middle_m + side * 3 * left_m).T for side in (-1, 1)]
    ceilings_m = np.fmax(
        floor.height_m - _SLAB_M * (index < len(plan.floors) - 1),
        np.fmax.reduce([headroom_m(plan, index, *e) + ground_m(floor, *e) for e in beside_m])
        if index == len(plan.floors) - 1
        else 0,
    )
    top_m = np.minimum(np.minimum(top_m, ceilings_m), CUT_AT_M if is_cut else np.inf) - 0.01 * (1 - is_solid)
    ring_m = np.stack(
        [start_m - past_m - left_m, end_m + past_m - left_m, end_m + past_m + left_m, start_m - past_m + left_m], axis=1
    )
    known = {each: _rgb(materials[each].colour) for each in floor.wall_material_ids()}
    shown, numbers = top_m > bottom_m, np.array([number for number, _ in parts])
    rgb, ring_m, bottom_m, top_m, numbers = (
        e[shown] for e in (np.array([known[p.material] for _, p in parts]), ring_m, bottom_m, top_m, numbers)
    )
    edges_m = np.concatenate([ring_m, np.roll(ring_m, -1, axis=1)], axis=2).reshape(-1, 4)
    faces = np.repeat(255 * _PALE + (1 - _PALE) * rgb, 4, axis=0)
    lids_m = np.dstack([ring_m, np.repeat(top_m[:, None], 4, axis=1)])[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3)
    return [
        (
            *_sides(edges_m, np.repeat(bottom_m, 4)[:, None], np.repeat(top_m, 4)[:, None], faces),
            WALL,
            np.repeat(numbers, 8),
        ),
        (lids_m, np.repeat(_packed(rgb), 2), WALL, np.repeat(numbers, 2)),
    ]


def _zones(plan: Plan, index: int, is_cut: bool) -> list[_Faces]:
    """Seats are not drawn, as they would hide the map where it matters."""
    floor, found = plan.floors[index], list[_Faces]()
    for number, area in enumerate(floor.areas):
        if area.kind in _ZONE_COLOURS and (shape := polygon(area.outline_m)).area:
            raised_m, rgb = float(ground_m(floor, *shape.point_on_surface().coords[0])), _rgb(_ZONE_COLOURS[area.kind])
            top_m = min(raised_m + min(area.zone.height_m, CUT_AT_M if is_cut else np.inf), plan.ceiling_m(index))
            if top_m > (bottom_m := raised_m + area.zone.bottom_m):
                found.append((*_sides(_edges_m(shape), bottom_m, top_m, 90 + 0.65 * rgb), AREA, number))
                found.append((_top(shape, Plane(z_m=top_m)), _packed(140 + 0.45 * rgb), AREA, number))
    return found
