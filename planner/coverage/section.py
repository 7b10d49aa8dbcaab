"""The signal in an upright slice through every floor, and what the slice cuts."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from planner.coverage.estimate.cache import corrected_predictor, correcting_estimate
from planner.coverage.geometry import transmitter_of
from planner.coverage.readiness import check_radios
from planner.coverage.service import sources_of
from planner.errors import InputError
from planner.plan.building import ZONE_KINDS
from planner.plan.document import Plan
from planner.plan.levels import ground_m, headroom_m
from planner.plan.outlines import polygon
from planner.plan.values import Point
from planner.progress import Progress, no_progress
from planner.propagation.link_paths import straight_paths
from planner.propagation.rays import trace
from planner.propagation.scene import Floats, Scene
from planner.propagation.slants import encloses
from planner.workers import parallel_map

MOST_SOURCES = 60
NEAR_M = 3.0
_CELLS, _LEAST_ROWS, _MOST_COLUMNS = 24_000, 60, 400
_LONGEST_M = 5000.0
_TRACED_POINTS = 1200


@dataclass(frozen=True)
class Section:
    """Places are metres along the line, and above the lowest floor."""

    plan: Plan
    length_m: float
    top_m: float
    signal_dbm: Floats  # [row from the bottom, column]
    walls: list[tuple[float, float, float, str]]  # Where, from and to what height, and the material.
    along_m: Floats  # The places of the outlines below, which are NaN where they break off.
    floors_m: list[Floats]  # Slabs and raised floors.
    ceilings_m: list[Floats]
    zones_m: list[tuple[Floats, Floats]]  # Bottoms and tops.
    access_points: list[tuple[float, float, str]]  # Those near the line.
    notes: list[str]


def section(plan: Plan, start_m: Point, end_m: Point, progress: Progress = no_progress) -> Section:
    check_radios(plan)
    if not 0 < (length_m := math.dist(start_m, end_m)) <= _LONGEST_M:
        raise InputError(f"a section needs two different points, at most {_LONGEST_M:,.0f} m apart")
    line, predictor = shapely.LineString([start_m, end_m]), corrected_predictor(plan, correcting_estimate(plan))
    placed = [(each, transmitter_of(plan, each.access_point)) for each in sources_of(plan)]
    placed.sort(key=lambda each: line.distance(shapely.Point(each[1].x_m, each[1].y_m)))
    top_m = max(roof_m(plan), *(tx.z_m + 0.3 for _, tx in placed))
    rows = int(np.clip(math.sqrt(_CELLS * top_m / length_m), _LEAST_ROWS, _MOST_COLUMNS))
    columns = min(_CELLS // rows, _MOST_COLUMNS)
    z_m, shares = np.meshgrid(
        (np.arange(rows) + 0.5) * top_m / rows, (np.arange(columns) + 0.5) / columns, indexing="ij"
    )
    points_m = np.column_stack([start_m + shares.reshape(-1, 1) * np.subtract(end_m, start_m), z_m.ravel()])
    levels_m = np.array([plan.elevation_m(each) for each in range(len(plan.floors))])
    heights_m = points_m[:, 2] - levels_m[np.searchsorted(levels_m, points_m[:, 2], "right") - 1]

    def signal_dbm(number: int) -> Floats:
        progress(number / min(len(placed), MOST_SOURCES), "Tracing the section")
        (source, tx), frequency_mhz = placed[number], placed[number][0].radio.frequency_mhz
        losses_db = predictor.material_loss_db(frequency_mhz)
        paths = straight_paths(predictor.scene, tx, points_m, heights_m, frequency_mhz, losses_db)
        return np.asarray(predictor.gain_db(source.access_point.antenna, paths) + source.service.downlink_dbm)

    best_dbm = np.max(parallel_map(signal_dbm, range(min(len(placed), MOST_SOURCES))), axis=0).reshape(rows, columns)
    near = [
        (line.project(at), tx.z_m, each.access_point.name)
        for each, tx in placed
        if line.distance(at := shapely.Point(tx.x_m, tx.y_m)) <= NEAR_M
    ]
    notes = [f"Only the nearest {MOST_SOURCES} access points count."] * (len(placed) > MOST_SOURCES)
    notes += ["Only straight paths count here."] * predictor.model.bends
    notes += ["The survey's local corrections do not count here."] * (correcting_estimate(plan) is not None)
    walls = _walls_cut(predictor.scene, start_m, end_m, top_m)
    outlines = _outlines_m(plan, predictor.scene, np.linspace(start_m, end_m, _TRACED_POINTS))
    along_m = np.linspace(0, length_m, _TRACED_POINTS)
    return Section(plan, length_m, top_m, best_dbm.astype(np.float32), walls, along_m, *outlines, near, notes)


def roof_m(plan: Plan) -> float:
    top = plan.floors[-1]
    highest_m = [each.ceiling_m or 0.0 for each in top.labels] + [e.zone.height_m for e in top.areas if e.is_rack]
    return plan.elevation_m(len(plan.floors) - 1) + max([top.height_m, *highest_m])


def _walls_cut(scene: Scene, start_m: Point, end_m: Point, top_m: float) -> list[tuple[float, float, float, str]]:
    standing_m = scene.walls_m.copy()
    standing_m[:, 4:] = (-1, 1)
    _, walls, shares, _ = trace(
        standing_m, (start_m[0] + 1e-6, start_m[1] + 2e-6, 0.0), np.array([[*np.subtract(end_m, start_m), 0.0]])
    )
    return [
        (
            share * math.dist(start_m, end_m),
            *scene.walls_m[wall, 4:].clip(0, top_m).tolist(),
            scene.material_ids[scene.wall_material[wall]],
        )
        for wall, share in zip(walls.tolist(), shares.tolist(), strict=True)
    ]


def _outlines_m(
    plan: Plan, scene: Scene, points_m: Floats
) -> tuple[list[Floats], list[Floats], list[tuple[Floats, Floats]]]:
    x_m, y_m = points_m.T
    floors_m: list[Floats] = [np.zeros(len(x_m))]
    ceilings_m, zones_m = [], []
    for slab in scene.slabs:
        floors_m.append(
            np.where([encloses(slab.edges_m, *each) != slab.unbounded for each in points_m], slab.z_m, np.nan)
        )
    for index, floor in enumerate(plan.floors):
        raised_m = ground_m(floor, x_m, y_m)
        level_m = plan.elevation_m(index) + raised_m
        floors_m.append(np.where(raised_m > 0, level_m, np.nan))
        ceilings_m.append(level_m + headroom_m(plan, index, x_m, y_m))
        for area in (each for each in floor.areas if each.kind in ZONE_KINDS):
            if (inside := shapely.intersects_xy(polygon(area.outline_m), x_m, y_m)).any():
                bottom_m, top_m = (
                    np.minimum(raised_m + z_m, plan.ceiling_m(index))
                    for z_m in (area.zone.bottom_m, area.zone.height_m)
                )
                zones_m.append(
                    (np.where(inside, plan.elevation_m(index) + bottom_m, np.nan), plan.elevation_m(index) + top_m)
                )
    return floors_m, ceilings_m, zones_m
