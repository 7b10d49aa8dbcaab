"""A material's loss, from a reading on either side of a wall."""

import math

from msgspec.structs import replace

from planner.errors import InputError
from planner.plan.document import Plan
from planner.plan.material_edits import with_band_losses, with_material
from planner.wifi.bands import band_label

FROM_WALL_M = 0.5


def wall_loss_db(near_dbm: float, far_dbm: float, distance_m: float) -> float:
    """Less what the signal loses by spreading. `distance_m` is from the radio to the wall."""
    loss_db = near_dbm - far_dbm - 20 * math.log10((distance_m + FROM_WALL_M) / (distance_m - FROM_WALL_M))
    if loss_db < 0:
        raise InputError("the signal is no weaker behind the wall: check the sides, or average a few more places")
    return round(loss_db, 1)


def with_measured_loss(plan: Plan, material_id: str, loss_db: float) -> Plan:
    """In the plan's band."""
    band = plan.prediction.band
    material = with_band_losses(plan.all_materials()[material_id], {band: loss_db})
    return with_material(plan, replace(material, source=f"Measured on site at {band_label(band)}", fitted=False))
