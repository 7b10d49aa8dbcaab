"""All that a picture of the building needs, made once for each change of the plan."""

import math
from dataclasses import dataclass

import numpy as np

from planner.coverage.geometry import transmitter_of
from planner.coverage.maps import MapKind
from planner.coverage.mesh import Hop, hops
from planner.plan.document import Plan
from planner.plan.regions import bounds_around_m, floor_bounds_m
from planner.progress import Progress, no_progress
from planner.propagation.scene import Floats
from planner.render.export import plain_image
from planner.render.headless import ensure_qt
from planner.render.heatmap import Heatmap
from planner.render.legend import Legend
from planner.render.solid.shapes import Shapes, shapes_of
from planner.render.style import Look, Theme

_MAP_SIDE_PX, _ALL_MAPS_PX = 2400, 24_000_000


@dataclass(frozen=True, eq=False)
class Building:
    """Places are relative to `origin_m`, with heights above the lowest floor."""

    plan: Plan
    origin_m: tuple[float, float]
    shapes: Shapes
    maps: np.ndarray  # [floor, row, column]
    to_map: Floats
    legend: Legend
    access_points_m: Floats
    hops: list[Hop]
    size_m: Floats

    @staticmethod
    def of(plan: Plan, kind: MapKind, theme: Theme, is_cut: bool, progress: Progress = no_progress) -> "Building":
        ensure_qt()
        count, look = len(plan.floors), Look(theme, hidden=frozenset({"walls", "access_points"}), mark_failing=False)
        boxes_m = [floor_bounds_m(plan, index) for index in range(count)]
        west_m, south_m, east_m, north_m = bounds_m = bounds_around_m(e for box in boxes_m for e in (box[:2], box[2:]))
        width_m, depth_m, origin_m = (
            east_m - west_m,
            north_m - south_m,
            ((west_m + east_m) / 2, (south_m + north_m) / 2),
        )
        px_per_m = min(_MAP_SIDE_PX / max(width_m, depth_m), math.sqrt(_ALL_MAPS_PX / count / (width_m * depth_m)))
        columns, rows = (max(round(px_per_m * side_m), 1) for side_m in (width_m, depth_m))
        maps = np.empty((count, rows, columns), np.uint32)
        for index, floor in enumerate(plan.floors):
            progress(index / count, f"Drawing {floor.name}")
            heatmap = Heatmap.of(plan, index, kind, look)
            image = plain_image(plan, index, bounds_m, columns, rows, look, heatmap)
            maps[index] = np.frombuffer(image.constBits(), np.uint32).reshape(rows, columns)
        hung = [transmitter_of(plan, each) for each in plan.access_points]
        places_m = np.reshape([(tx.x_m - origin_m[0], tx.y_m - origin_m[1], tx.z_m) for tx in hung], (-1, 3))
        shapes, to_map = shapes_of(plan, origin_m, is_cut), np.array([[px_per_m, columns / 2], [-px_per_m, rows / 2]])
        top_m = max(shapes.corners_m[..., 2].max(initial=0), places_m[:, 2].max(initial=0))
        legend, links = Legend(kind, heatmap.scale, []), list(hops(plan).values())
        return Building(
            plan, origin_m, shapes, maps, to_map, legend, places_m, links, np.array([width_m, depth_m, top_m])
        )

    def floor_at(self, z_m: float) -> int:
        return sum(self.plan.elevation_m(index) <= z_m for index in range(1, len(self.plan.floors)))
