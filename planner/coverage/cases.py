"""The bands and heights in which a requirement has to hold."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from planner.plan.building import Floor
from planner.plan.document import Plan
from planner.plan.lengths import length_text
from planner.plan.levels import headroom_m
from planner.plan.network import MountingRules, Requirement
from planner.propagation.scene import Grid, Mask
from planner.wifi.bands import Band, band_label


class Case(NamedTuple):
    band: Band
    z_m: float

    def text(self, plan: Plan, among: list["Case"]) -> str:
        """What tells it from the others."""
        band = f" at {band_label(self.band)}" * any(each.band != self.band for each in among)
        return band + f", {length_text(self.z_m, plan.units, 1)} up" * any(each.z_m != self.z_m for each in among)


def cases_of(plan: Plan, requirement: Requirement) -> list[Case]:
    """The plan's own band and the client's own height come first."""
    bands = dict.fromkeys((plan.prediction.band, *sorted(requirement.bands)))
    return [Case(band, z_m) for band in bands for z_m in dict.fromkeys((plan.client.z_m, *requirement.heights_m))]


def too_low(plan: Plan, floor: int, grid: Grid) -> Mask | None:
    """For a further height: the cells whose ceiling lets nobody be that high, and in which it is not asked."""
    if grid.height_m == plan.client.z_m:
        return None
    return _too_low(plan.floors, plan.mounting, floor, grid)


@lru_cache(16)
def _too_low(floors: tuple[Floor, ...], mounting: MountingRules, floor: int, grid: Grid) -> Mask:
    plan = Plan(floors=floors, mounting=mounting)
    return np.asarray(headroom_m(plan, floor, grid.x_m[None, :], grid.y_m[:, None]) < grid.height_m)
