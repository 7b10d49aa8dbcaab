"""Among layouts that serve alike, the one that looks designed: evenly spread, central, and staggered."""

import math

import numpy as np
from scipy.spatial import KDTree

from planner.placement.covering import moves
from planner.placement.covering.capacity import overload
from planner.placement.covering.search import Search
from planner.placement.problem import Problem, Table
from planner.propagation.scene import Floats, Indices

_ROOMY_M = 3.0  # Further from a wall is no better.
_STAGGER_M = 4.0
_STAGGER_WORTH = 2.0
_CHOICES = 120
_PASSES = 3
_WORTH_MOVING = 0.01


def tidy_layout(problem: Problem, table: Table, search: Search, start: Indices, airtime_limit: float) -> Indices:
    """Moves one at a time to a better looking site, if no part is the worse for it than it can afford."""
    sites, cover, chosen, state = table.sites, search.cover, start.copy(), search.state_of(start)
    own_merit = _own_merit(problem, table)
    ranks = list(range(1, min(_CHOICES, len(sites)) + 1))
    nearby = KDTree(sites.by_floor_m).query(sites.by_floor_m[chosen], ranks)[1]
    short = moves.cost(state)[0]
    for slot in list(range(len(chosen))) * _PASSES:
        if not search.carry_on(0.5):
            break
        site = chosen[slot]
        moves.toggle(cover, state, site)
        choices = nearby[slot][(sites.floor[nearby[slot]] == sites.floor[site]) & (state.blocked[nearby[slot]] == 0)]
        choices = np.append(site, choices)
        merit = own_merit[choices] + _merit_among(problem, table, choices, np.delete(chosen, slot))
        for other in choices[np.argsort(-merit, kind="stable")[: np.count_nonzero(merit > merit[0] + _WORTH_MOVING)]]:
            moves.toggle(cover, state, other)
            chosen[slot] = other
            if moves.cost(state)[0] <= short and not (table.crowd and overload(table.crowd, chosen, airtime_limit)):
                break
            moves.toggle(cover, state, other)
        else:
            chosen[slot] = site
            moves.toggle(cover, state, site)
    return chosen


def _own_merit(problem: Problem, table: Table) -> Floats:
    """Up to 1 for the middle of a room, and up to 1 for the signal that it has to spare."""
    merit = table.comfort_db / max(table.comfort_db.max(), 1e-9)
    for floor, candidates in enumerate(problem.candidates):
        own = table.sites.floor == floor
        gaps_m = candidates.mounting.kept_clear.nearest(table.sites.points_m[own], _ROOMY_M)[0]
        merit[own] += np.sqrt(gaps_m.clip(0, _ROOMY_M) / _ROOMY_M)
    return merit


def _merit_among(problem: Problem, table: Table, choices: Indices, others: Indices) -> Floats:
    """Up to 1 for keeping its distance on the floor, and more for not hanging over or under another."""
    sites, plan, floor = table.sites, problem.plan, table.sites.floor[choices[0]]
    kept = np.array([(each.x_m, each.y_m, each.floor) for each in plan.access_points]).reshape(-1, 3)
    rest = np.vstack([np.column_stack([sites.points_m[others], sites.floor[others]]), kept])
    apart_m, floors_apart = (
        np.linalg.norm(sites.points_m[choices, None] - rest[:, :2], axis=2),
        np.abs(rest[:, 2] - floor),
    )
    area_m2 = sum(each.area_m2 for each in problem.floors[floor].kept.demands)
    even_m = max(math.sqrt(area_m2 / (np.count_nonzero(floors_apart == 0) + 1)), 1.0)
    merit = apart_m[:, floors_apart == 0].min(axis=1, initial=even_m) / even_m
    staggered = apart_m[:, floors_apart == 1].min(axis=1, initial=_STAGGER_M) / _STAGGER_M
    return merit + _STAGGER_WORTH * staggered * plan.mounting.stagger
