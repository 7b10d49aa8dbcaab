"""Loss against distance along a line, for several models."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from planner.coverage.geometry import in_space_m, transmitter
from planner.coverage.link import trace_link
from planner.coverage.predictor import Predictor
from planner.plan.document import Plan
from planner.plan.edits import planned_radio, with_prediction
from planner.plan.values import Point
from planner.propagation.scene import Floats

_POINTS = 500


@dataclass(frozen=True)
class Profile:
    along_m: Floats
    losses_db: dict[str, Floats]  # By model.
    crossings: list[tuple[float, str]]  # How far along, and the material.
    frequency_mhz: float
    tx_z_m: float
    warnings: list[str]


def profile(plan: Plan, floor: int, start_m: Point, end_m: Point, model_ids: Sequence[str]) -> Profile:
    """From the plan's hardware at the start to the client along the line."""
    frequency_mhz, rx_z_m, length_m = planned_radio(plan).frequency_mhz, plan.client.z_m, math.dist(start_m, end_m)
    tx = transmitter(plan, floor, (*start_m, plan.under_ceiling_m(floor, plan.hardware.z_m)))
    receivers_m = in_space_m(plan, floor, np.linspace(start_m, end_m, _POINTS), rx_z_m)
    losses_db, warnings = {}, []
    for model_id in model_ids:
        predictor = Predictor.of(with_prediction(plan, model=model_id))
        losses_db[model_id] = np.asarray(predictor.loss_db(predictor.links(tx, receivers_m, rx_z_m, frequency_mhz)))
        warnings += predictor.warnings(frequency_mhz, length_m, tx.height_m, rx_z_m)
    whole = trace_link(with_prediction(plan, model="multi-wall"), tx, floor, (*end_m, rx_z_m), frequency_mhz)
    crossings = [(math.dist(start_m, each.point_m), each.material) for each in whole.crossings if each.kind != "zone"]
    return Profile(
        np.linspace(0, length_m, _POINTS),
        losses_db,
        crossings,
        frequency_mhz,
        tx.height_m,
        list(dict.fromkeys(warnings)),
    )
