"""Does a layout still do its job when nobody hangs it exactly on its marks?"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from planner.placement.covering.capacity import overload
from planner.placement.problem import Problem
from planner.placement.siting.sites import Sites
from planner.propagation.scene import Floats, Indices, Mask

PROMISED_PERCENT = 90
TRIALS = 200
_AIMED_PERCENT = 96  # The trials are a sample, and the first layout to pass them is taken.
_PLACES = (12, 60)  # For each access point: the least and the most that its trials draw from.
_MAPS = 700
_FULL_AIRTIME = 0.99  # The sample of users is a little off.


@dataclass(frozen=True)
class Trials:
    """The first is the layout on its marks."""

    served: Indices  # [trial, part]
    overloaded: Mask
    goal: Indices

    @property
    def passed(self) -> Mask:
        return (self.served >= self.goal).all(axis=1) & ~self.overloaded

    @property
    def cells_short(self) -> int:
        """On its marks."""
        return int(np.maximum(self.goal - self.served[0], 0).sum()) + int(self.overloaded[0])

    @property
    def percent(self) -> float:
        return 100 * float(self.passed[min(1, len(self.served) - 1) :].mean())

    @property
    def holds(self) -> bool:
        return not self.cells_short and self.percent >= _AIMED_PERCENT

    def least_served(self) -> Indices:
        """By part, leaving out the very worst trials."""
        return np.minimum(np.quantile(self.served, 0.01, axis=0, method="lower"), self.served[0]).astype(np.int64)


def extremes_m(problem: Problem, sites: Sites) -> Floats:
    """[site, k, 2]: the furthest that each may stray, in a few directions."""
    tolerance_m, on_walls = problem.plan.mounting.tolerance_m, problem.plan.hardware.mount == "wall"
    turns = np.array([0.0] if not tolerance_m else [0.25, 0.75] if on_walls else [0.125, 0.375, 0.625, 0.875])
    return _offsets_m(sites, np.broadcast_to(turns, (len(sites), len(turns))), tolerance_m)


def _offsets_m(sites: Sites, turns: Floats, away_m: Floats | float) -> Floats:
    """Turns count clockwise from the way that a site faces."""
    angles_rad = np.radians(sites.azimuth_deg)[:, None] + 2 * math.pi * turns
    return np.stack([np.sin(angles_rad) * away_m, np.cos(angles_rad) * away_m], axis=-1)


def try_careless_mountings(
    problem: Problem, sites: Sites, goal: Indices, random: np.random.Generator, carry_on: Callable[[float], bool]
) -> Trials | None:
    """Each access point anywhere within the tolerance, or along its wall. None if there was no time."""
    tolerance_m = problem.plan.mounting.tolerance_m
    places = int(np.clip(_MAPS // max(len(sites), 1), *_PLACES)) // problem.thinning if tolerance_m else 0
    shape = (len(sites), places + 1)
    if problem.plan.hardware.mount == "wall":
        offsets_m = _offsets_m(sites, np.full(shape, 0.25), tolerance_m * random.uniform(-1, 1, shape))
    else:  # Spread round the disc, so that few places stand for it all.
        turns = (np.arange(places + 1) + random.random(shape)) / max(places, 1)
        offsets_m = _offsets_m(sites, turns, tolerance_m * np.sqrt(random.random(shape)))
    offsets_m[:, 0] = 0
    moved = sites[np.repeat(np.arange(len(sites)), places + 1)]
    table = problem.table(replace(moved, points_m=moved.points_m + offsets_m.reshape(-1, 2)), carry_on)
    if not table.tried.all():
        return None
    draws = random.integers(1, max(places, 1) + 1, (TRIALS * bool(places), len(sites)))
    layouts = np.arange(len(sites)) * (places + 1) + np.vstack([np.zeros((1, len(sites)), np.int64), draws])
    overloaded = [table.crowd is not None and overload(table.crowd, each, _FULL_AIRTIME) > 0 for each in layouts]
    return Trials(np.array([table.cover.served(each) for each in layouts]), np.array(overloaded), goal)
