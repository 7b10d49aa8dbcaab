"""One link, taken apart: what it crosses and what each thing costs."""

import math
from dataclasses import dataclass, replace

import numpy as np

from planner.coverage.geometry import in_space_m
from planner.coverage.predictor import Predictor
from planner.plan.document import Plan
from planner.plan.values import Point
from planner.propagation.link_paths import Crossings, LinkPaths, trace_links
from planner.propagation.scene import KINDS, ZONE, Floats, Transmitter


@dataclass(frozen=True)
class Crossing:
    kind: str
    material: str  # For a zone, its foliage law or "clutter".
    angle_deg: float  # From the surface's normal.
    loss_db: float
    point_m: Point
    depth_m: float  # Through a zone.
    z_m: float  # Above the lowest floor.


@dataclass(frozen=True)
class Link:
    distance_m: float
    frequency_mhz: float
    path_loss_db: float
    distance_loss_db: float  # What is left of the path loss after the crossings and the turn.
    crossings: tuple[Crossing, ...]
    route_m: tuple[Point, ...]  # Three points when the path bends.
    turn_deg: float
    turn_loss_db: float
    warnings: tuple[str, ...]


def trace_link(plan: Plan, tx: Transmitter, floor: int, point_m: tuple[float, ...], frequency_mhz: float) -> Link:
    predictor, (x_m, y_m, z_m) = Predictor.of(plan), point_m
    receiver_m = in_space_m(plan, floor, (x_m, y_m), z_m)
    paths = predictor.links(tx, receiver_m, z_m, frequency_mhz)
    distance_m, total_db = float(paths.range_m[0]), predictor.only_loss_db(paths)
    route_m, turns, straight = np.array([(tx.x_m, tx.y_m), (x_m, y_m)]), 0.0, replace(paths, routes=None)
    if paths.routes and total_db < predictor.only_loss_db(straight) - 1e-9:
        turns, route_m = (
            float(paths.routes.quarter_turns[0, 0]),
            np.insert(route_m, 1, paths.routes.pivot_m[0, 0, :2], axis=0),
        )
        straight = _unbent(predictor, tx, receiver_m, paths)
    table = straight.crossings
    # Each crossing costs what the model adds for it, so the parts sum to the whole under any model.
    partial = (replace(straight, crossings=table.take(slice(count))) for count in range(len(table.link) + 1))
    totals_db = [predictor.only_loss_db(each) for each in partial]
    crossings = tuple(
        Crossing(
            KINDS[kind],
            paths.media[material].id if kind == ZONE else predictor.scene.material_ids[material],
            math.degrees(math.acos(table.cosine[row])),
            totals_db[row + 1] - totals_db[row],
            _along(route_m, float(table.share[row])),
            float(table.depth_m[row]),
            float(tx.z_m + table.share[row] * (receiver_m[0, 2] - tx.z_m)),
        )
        for row, (kind, material) in enumerate(zip(table.kind.tolist(), table.material.tolist(), strict=True))
    )
    warnings = predictor.warnings(frequency_mhz, distance_m, tx.height_m, z_m)
    corners_m = tuple((x, y) for x, y in route_m.tolist())
    return Link(
        distance_m,
        frequency_mhz,
        total_db,
        totals_db[0],
        crossings,
        corners_m,
        90 * turns,
        total_db - totals_db[-1],
        tuple(warnings),
    )


def _unbent(predictor: Predictor, tx: Transmitter, receiver_m: Floats, paths: LinkPaths) -> LinkPaths:
    """The bent path pulled straight: its length and its walls, with the zones of the direct path."""
    assert paths.routes
    pivot_m = paths.routes.pivot_m[0]
    x_m, y_m, z_m = pivot_m[0].tolist()
    first, second = (
        trace_links(predictor.scene, tx, pivot_m),
        trace_links(predictor.scene, Transmitter(x_m, y_m, z_m, z_m), receiver_m),
    )
    before_m, after_m = math.hypot(x_m - tx.x_m, y_m - tx.y_m), math.dist((x_m, y_m), receiver_m[0, :2])
    bend = before_m / (before_m + after_m)
    legs = (replace(first, share=first.share * bend), replace(second, share=bend + second.share * (1 - bend)))
    tables = [*(leg.take(leg.kind != ZONE) for leg in legs), paths.crossings.take(paths.crossings.kind == ZONE)]
    return replace(paths, range_m=paths.routes.length_m[0], crossings=Crossings.joined(tables), routes=None)


def _along(route_m: Floats, share: float) -> Point:
    reached_m = np.append(0, np.cumsum(np.hypot(*np.diff(route_m, axis=0).T)))
    x_m, y_m = (float(np.interp(share * reached_m[-1], reached_m, axis)) for axis in route_m.T)
    return x_m, y_m
