"""Paths with one bend: straight to a pivot, and straight on from there.

Each leg is exact, so nothing favours the grid's directions. The bend is at the mean of the two ends' heights.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numba import f4

from planner.kernels.declaring import kernel, read_only
from planner.propagation.pivots import pivots_m
from planner.propagation.rays import material_counts
from planner.propagation.scene import Floats, Scene, Transmitter
from planner.propagation.slopes import fast_log

MAX_PIVOTS = 256  # Those that the transmitter reaches best. A path through a worse one is seldom the best.
ROUGH_PIVOTS = 8  # While something is dragged. They are chosen among the nearest few.
_NEAREST_PIVOTS = 64
_QUARTER_TURN_RAD = math.pi / 2


@dataclass(frozen=True)
class FirstLegs:
    pivots: list[Transmitter]
    offsets_m: Floats  # [pivot, 2], from the transmitter.
    counts: Floats  # [pivot, material]


@dataclass(frozen=True)
class Routes:
    """For each link, its few best bent paths. Unused places have an infinite length."""

    length_m: Floats  # [link, route]
    quarter_turns: Floats
    counts: Floats  # [link, route, material]
    pivot_m: Floats  # [link, route, 3]

    def loss_db(self, n: float, turn_db: float, material_loss_db: Floats) -> Floats:
        return (
            10 * n * np.log10(np.maximum(self.length_m, 1))
            + turn_db * self.quarter_turns
            + self.counts @ material_loss_db
        )


def on_one_floor(scene: Scene, z_m: float, other_z_m: float) -> bool:
    return not any((z_m < slab.z_m) != (other_z_m < slab.z_m) for slab in scene.slabs)


def first_legs(
    scene: Scene, tx: Transmitter, rx_z_m: float, material_loss_db: Floats, is_rough: bool = False
) -> FirstLegs:
    z_m = (tx.z_m + rx_z_m) / 2
    points_m = pivots_m(scene, z_m)
    if is_rough:
        points_m = points_m[np.hypot(*(points_m - (tx.x_m, tx.y_m)).T).argsort()[:_NEAREST_PIVOTS]]
    offsets_m = points_m - (tx.x_m, tx.y_m)
    vectors_m = np.column_stack([offsets_m, np.full(len(points_m), z_m - tx.z_m)])
    counts = material_counts(scene.walls_m, scene.wall_material, len(material_loss_db), tx.ray_origin_m, vectors_m)
    lengths_m = np.hypot(*offsets_m.T)
    losses_db = (20 * np.log10(np.maximum(lengths_m, 1)) + counts @ material_loss_db).round(6)
    best = np.argsort(losses_db, kind="stable")
    best = best[lengths_m[best] > 1e-3][: ROUGH_PIVOTS if is_rough else MAX_PIVOTS]
    return FirstLegs(
        [Transmitter(x_m, y_m, z_m, z_m) for x_m, y_m in points_m[best].tolist()], offsets_m[best], counts[best]
    )


def best_routes(
    scene: Scene, tx: Transmitter, receivers_m: Floats, material_loss_db: Floats, n: float, turn_db: float, keep: int
) -> Routes:
    shape = (len(receivers_m), keep)
    routes = Routes(
        np.full(shape, np.inf), np.zeros(shape), np.zeros((*shape, len(material_loss_db))), np.zeros((*shape, 3))
    )
    is_level = ~scene.is_on_deck(receivers_m)  # Paths to a raised floor do not bend.
    for rx_z_m in np.unique(receivers_m[is_level, 2]).tolist():
        if not on_one_floor(scene, tx.z_m, rx_z_m):
            continue
        links = np.flatnonzero((receivers_m[:, 2] == rx_z_m) & is_level)
        legs, losses_db = first_legs(scene, tx, rx_z_m, material_loss_db), np.full((len(links), keep), np.inf)
        for pivot, offset_m, first_counts in zip(legs.pivots, legs.offsets_m, legs.counts, strict=True):
            place_m = (pivot.x_m, pivot.y_m, pivot.z_m)
            vectors_m = receivers_m[links] - place_m
            length_m = np.hypot(np.hypot(*offset_m) + np.hypot(*vectors_m[:, :2].T), rx_z_m - tx.z_m)
            turns = (
                np.abs(np.arctan2(vectors_m[:, :2] @ (-offset_m[1], offset_m[0]), vectors_m[:, :2] @ offset_m))
                / _QUARTER_TURN_RAD
            )
            loss_db = 10 * n * np.log10(np.maximum(length_m, 1)) + turn_db * turns + first_counts @ material_loss_db
            hopeful = np.flatnonzero(loss_db < losses_db.max(axis=1))
            counts = material_counts(
                scene.walls_m, scene.wall_material, len(material_loss_db), pivot.ray_origin_m, vectors_m[hopeful]
            )
            loss_db, worst = loss_db[hopeful] + counts @ material_loss_db, losses_db[hopeful].argmax(axis=1)
            better = loss_db < losses_db[hopeful, worst]
            rows, places = hopeful[better], (links[hopeful[better]], worst[better])
            losses_db[rows, worst[better]] = loss_db[better]
            routes.length_m[places], routes.quarter_turns[places] = length_m[rows], turns[rows]
            routes.counts[places], routes.pivot_m[places] = first_counts + counts[better], place_m
    return routes


@kernel(fastmath=True, error_model="numpy", inline="always")
def _angle_rad(across: Any, ahead: Any) -> Any:
    """atan2 for across ≥ 0, to 1e-5 (Abramowitz and Stegun 4.4.49), in a form that vectorises."""
    ratio = min(across, abs(ahead)) / max(max(across, abs(ahead)), np.float32(1e-20))
    s = ratio * ratio
    tail = np.float32(0.1801410) + s * (np.float32(-0.0851330) + s * np.float32(0.0208351))
    angle = ratio * (np.float32(0.9998660) + s * (np.float32(-0.3302995) + s * tail))
    angle = np.float32(math.pi / 2) - angle if across > abs(ahead) else angle
    return np.float32(math.pi) - angle if ahead < 0 else angle


@kernel((f4[:, ::1], read_only(f4[:, ::1]), f4[::1], f4[::1], f4[::1]), fastmath=True, error_model="numpy")
def lower_through(best_db: Floats, second_leg_db: Floats, east_m: Floats, north_m: Floats, leg: Floats) -> None:
    """Lower each cell to the loss through one pivot. `leg` is its x, y and loss, then the rise, n and turn loss."""
    px, py, first_db, rise_m, n, turn_db = leg
    first_m, per_log = np.sqrt(px * px + py * py), np.float32(5 / math.log(10)) * n
    per_rad = turn_db / np.float32(_QUARTER_TURN_RAD)
    for row in range(len(north_m)):
        best, walls_db, vy = best_db[row], second_leg_db[row], north_m[row] - py
        for column in range(len(east_m)):
            vx = east_m[column] - px
            length_m = first_m + np.sqrt(vx * vx + vy * vy)
            loss_db = per_log * fast_log(max(length_m * length_m + rise_m * rise_m, np.float32(1)))
            loss_db += per_rad * _angle_rad(abs(px * vy - py * vx), px * vx + py * vy)
            best[column] = min(best[column], loss_db + first_db + walls_db[column])
