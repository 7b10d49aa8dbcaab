"""One link, taken apart: what it crosses and what each thing costs."""

import math
from dataclasses import dataclass, replace

import numpy as np

from planner.coverage.geometry import altitude_m
from planner.coverage.predictor import Predictor
from planner.plan.document import Plan
from planner.plan.values import Point
from planner.propagation.scene import KINDS, Transmitter


@dataclass(frozen=True)
class Crossing:
    kind: str
    material: str
    angle_deg: float  # From the surface's normal.
    loss_db: float
    point_m: Point


@dataclass(frozen=True)
class Link:
    distance_m: float
    frequency_mhz: float
    path_loss_db: float
    distance_loss_db: float  # The path loss less the crossings' losses.
    crossings: tuple[Crossing, ...]
    route_m: tuple[Point, ...]
    warnings: tuple[str, ...]


def trace_link(plan: Plan, tx: Transmitter, floor: int, point_m: tuple[float, ...], frequency_mhz: float) -> Link:
    predictor = Predictor.of(plan)
    x_m, y_m, z_m = point_m
    paths = predictor.links(tx, np.array([[x_m, y_m, altitude_m(plan, floor, z_m)]]), z_m, frequency_mhz)
    table = paths.crossings
    # Each crossing costs what the model adds for it, so the parts sum to the whole under any model.
    partial = (replace(paths, crossings=table.take(slice(count))) for count in range(len(table.link) + 1))
    totals_db = [float(np.ravel(predictor.loss_db(each))[0]) for each in partial]
    crossings = tuple(
        Crossing(
            KINDS[table.kind[row]],
            predictor.scene.material_ids[table.material[row]],
            math.degrees(math.acos(table.cosine[row])),
            totals_db[row + 1] - totals_db[row],
            (tx.x_m + share * (x_m - tx.x_m), tx.y_m + share * (y_m - tx.y_m)),
        )
        for row, share in enumerate(table.share.tolist())
    )
    distance_m, model = float(paths.range_m[0]), predictor.model
    warnings = model.validity.warnings(model.name, frequency_mhz, distance_m, tx.height_m, z_m)
    return Link(
        distance_m,
        frequency_mhz,
        totals_db[-1],
        totals_db[0],
        crossings,
        ((tx.x_m, tx.y_m), (x_m, y_m)),
        tuple(warnings),
    )
