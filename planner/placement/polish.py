"""Move a layout off the lattice, to serve more cells and to raise the weakest margins."""

import math
from collections.abc import Callable

import numpy as np

from planner.placement.problem import Problem, Window
from planner.propagation.scene import Floats, Indices
from planner.workers import parallel_map

_DIRECTIONS = np.array([(math.cos(angle), math.sin(angle)) for angle in np.arange(8) * math.pi / 4])
_FAILING_DB = -6.0  # Cells further below the requirement all count as this bad.
_SOFTNESS_DB = 6.0
_SMALLEST_STEP_M = 0.2
_MAX_MOVES = 3

Gains = dict[int, tuple[Window, Floats]]  # By floor.


def polished(
    problem: Problem,
    floors: Indices,
    points_m: Floats,
    surplus_counts: bool,
    carry_on: Callable[[float], bool],
) -> Floats:
    """A pattern search on each point in turn. It never gives up a cell that a demand needs."""
    points_m = points_m.copy()
    gains = [_gains(problem, int(floor), point_m) for floor, point_m in zip(floors, points_m, strict=True)]
    cell_width_m = math.sqrt(sum(demand.area_m2 for demand in problem.demands) / max(len(floors), 1))
    for index, floor in enumerate(floors.tolist()):
        judge = _Judge(problem, gains[:index] + gains[index + 1 :], surplus_counts)
        best, step_m = judge.score(gains[index]), cell_width_m / 4
        moves = 0
        while step_m >= _SMALLEST_STEP_M:
            if not carry_on(index / len(floors)):
                return points_m
            tried_m = (points_m[index] + step_m * _DIRECTIONS).round(2)
            tried_m = tried_m[problem.mountings[floor].allows(tried_m)]

            def attempt(point_m: Floats, floor: int = floor, judge: _Judge = judge) -> tuple[tuple[float, ...], Gains]:
                reached = _gains(problem, floor, point_m)
                return judge.score(reached), reached

            moved = False
            for point_m, (score, reached) in zip(tried_m, parallel_map(attempt, list(tried_m)), strict=True):
                if score > best:
                    best, gains[index], points_m[index], moved = score, reached, point_m, True
            moves += 1
            if not moved or moves == _MAX_MOVES:
                step_m, moves = step_m / 2.5, 0
    return points_m


def _gains(problem: Problem, site_floor: int, point_m: Floats) -> Gains:
    reached = {floor: problem.gain_db(site_floor, point_m, floor) for floor in {d.floor for d in problem.demands}}
    return {floor: each for floor, each in reached.items() if each}


class _Judge:
    """Scores one access point's maps while the others stand still."""

    def __init__(self, problem: Problem, others: list[Gains], surplus_counts: bool) -> None:
        self._surplus_counts = surplus_counts
        self._demands = []
        for demand in problem.demands:
            needed_db = problem.service.needed_gain_db(demand.requirement)
            spare_db = np.maximum(problem.kept[demand.floor].spare_db, _FAILING_DB)
            for window, gain_db in (gains[demand.floor] for gains in others if demand.floor in gains):
                np.maximum(spare_db[window], gain_db - needed_db, out=spare_db[window])
            short = demand.cells_needed - int(np.count_nonzero((spare_db >= 0) & demand.cells))
            spare_db[~demand.cells] = np.inf
            self._demands.append((demand.floor, needed_db, spare_db, short))

    def score(self, gains: Gains) -> tuple[float, ...]:
        total_short, total_gained, relief = 0, 0, 0.0
        for floor, needed_db, spare_db, short in self._demands:
            if floor in gains:
                window, gain_db = gains[floor]
                better = gain_db - needed_db > spare_db[window]
                before_db, after_db = spare_db[window][better], gain_db[better] - needed_db
                gained = int(np.count_nonzero((before_db < 0) & (after_db >= 0)))
                relief += float((np.exp(-before_db / _SOFTNESS_DB) - np.exp(-after_db / _SOFTNESS_DB)).sum())
                short, total_gained = short - gained, total_gained + gained
            total_short += max(short, 0)
        return -total_short, total_gained * self._surplus_counts, relief
