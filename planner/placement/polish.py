"""Move a layout off the lattice, to serve more cells and to raise the weakest margins."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from numba import njit

from planner.placement.problem import Problem
from planner.placement.reach import Gains
from planner.propagation.scene import Floats, Indices
from planner.workers import parallel_map

_DIRECTIONS = np.array([(math.cos(angle), math.sin(angle)) for angle in np.arange(8) * math.pi / 4])
_FAILING_DB = -12.0  # Cells further below the requirement all count as this bad.
_SMALLEST_STEP_M = 0.2
_MAX_MOVES = 3
_TWO_PASSES_UP_TO = 12

Score = tuple[float, ...]


def polished(
    problem: Problem, floors: Indices, points_m: Floats, most_cells: bool, carry_on: Callable[[float], bool]
) -> Floats:
    """A pattern search on each point in turn. It never gives up a cell that a demand needs."""
    points_m, count = points_m.copy(), len(floors)
    gains = [problem.reach.gains(floor, point_m) for floor, point_m in zip(floors.tolist(), points_m, strict=True)]
    spacing_m = math.sqrt(sum(demand.area_m2 for demand in problem.demands) / max(count, 1))
    turns = list(enumerate(floors.tolist())) * (2 if count <= _TWO_PASSES_UP_TO else 1)
    for turn, (index, floor) in enumerate(turns):
        judge = _Judge(problem, gains[:index] + gains[index + 1 :], most_cells)
        best, step_m, moves = judge.score(gains[index]), spacing_m / 4, 0
        while step_m >= _SMALLEST_STEP_M:
            if not carry_on(turn / len(turns)):
                return points_m
            tried_m = (points_m[index] + step_m * _DIRECTIONS).round(2)
            tried_m, before = tried_m[problem.mountings[floor].allows(tried_m)], best
            for point_m, (score, reached) in zip(
                tried_m, parallel_map(partial(judge.attempt, floor), list(tried_m)), strict=True
            ):
                if score > best:
                    best, gains[index], points_m[index] = score, reached, point_m
            moves += 1
            if best == before or moves == _MAX_MOVES:
                step_m, moves = step_m / 2.5, 0
    return points_m


@njit(cache=True, nogil=True, inline="always")
def _distress(spare_db: float) -> float:
    """Falls steeply about the requirement and slowly above it, so the weakest cells count the most."""
    return 1 / (1.5 - spare_db / _FAILING_DB) ** 2


@njit(cache=True, nogil=True, error_model="numpy")
def _effect(gain_db: Floats, first_need_db: float, second_need_db: float, spares_db: Floats) -> tuple[int, float]:
    """The cells that one more radio serves, and the distress that it relieves."""
    gained, relief = 0, 0.0
    for row in range(gain_db.shape[0]):
        for column in range(gain_db.shape[1]):
            first, loudest, second = spares_db[0, row, column], spares_db[1, row, column], spares_db[2, row, column]
            gain = gain_db[row, column]
            before = min(first, second)
            after = min(max(first, gain - first_need_db), max(second, min(loudest, gain - second_need_db)))
            if after > before:
                gained += before < 0 <= after
                relief += _distress(before) - _distress(after)
    return gained, relief


class _Judge:
    """Scores one access point's maps while the others stand still."""

    def __init__(self, problem: Problem, others: list[Gains], most_cells: bool) -> None:
        self._problem, self._most_cells = problem, most_cells
        self._demands = []
        for demand in problem.demands:
            kept, (first_need_db, *second_need) = problem.kept[demand.floor], problem.needs_db(demand)
            # Above the need: the best for the throughput, and the loudest two for the second signal.
            first, loudest, second = spares_db = np.full((3, *kept.grid.shape), np.inf, np.float32)
            np.maximum(kept.first_spare_db, _FAILING_DB, out=first)
            for need_db in second_need:
                level_dbm = need_db + problem.service.downlink_dbm
                spares_db[1:] = np.maximum(np.stack([kept.signal_dbm, kept.second_dbm]) - level_dbm, _FAILING_DB)
            for window, gain_db in (gains[demand.floor] for gains in others if demand.floor in gains):
                np.maximum(first[window], gain_db - first_need_db, out=first[window])
                for need_db in second_need:
                    np.maximum(second[window], np.minimum(loudest[window], gain_db - need_db), out=second[window])
                    np.maximum(loudest[window], gain_db - need_db, out=loudest[window])
            short = (
                demand.cells_needed
                + problem.allowance(demand)
                - int(np.count_nonzero((np.minimum(first, second) >= 0) & demand.cells))
            )
            spares_db[:, ~demand.cells] = np.inf
            needs_db = np.float32(first_need_db), np.float32(second_need[0] if second_need else 0)
            self._demands.append((demand.floor, needs_db, spares_db, short))

    def attempt(self, floor: int, point_m: Floats) -> tuple[Score, Gains]:
        gains = self._problem.reach.gains(floor, point_m)
        return self.score(gains), gains

    def score(self, gains: Gains) -> Score:
        total_short, total_gained, total_relief = 0, 0, 0.0
        for floor, needs_db, spares_db, short in self._demands:
            gained, relief = 0, 0.0
            if floor in gains:
                window, gain_db = gains[floor]
                gained, relief = _effect(gain_db, *needs_db, np.ascontiguousarray(spares_db[:, *window]))
            total_short, total_gained, total_relief = (
                total_short + max(short - gained, 0),
                total_gained + gained,
                total_relief + relief,
            )
        return -total_short, total_gained * self._most_cells, total_relief
