"""Greedy, then local search: the best layout of a given size, and the smallest that is enough."""

from collections.abc import Callable

import numpy as np
from scipy.spatial import KDTree

from planner.placement import moves
from planner.placement.cover import Cover, cell_numbers
from planner.propagation.scene import Floats, Indices

NO_SITES: Indices = np.zeros(0, np.int64)

_NEIGHBOURS = 80
_STEPS_PER_SITE = 8000
_MAX_STEPS = 600_000
_STEPS_PER_CALL = 4000  # Between looks at the clock and the Stop button.
_HEAT = (0.012, 0.0004)  # From hot to cold, as shares of the cells that one access point serves.
_HARD_CELL_HEAT = (0.45, 0.12)  # In cells.
_HARD_CELLS_PER_SITE = 3  # Added in each round.
_MAX_ROUNDS = 150
_BELOW_BOUND_EFFORT = 0.3


def needs_every_cell(cover: Cover) -> bool:
    return int(cover.needed.sum()) == int(np.bitwise_count(cover.open_bits).sum())


class Search:
    """Deterministic for a seed and an effort. `carry_on` gets the share of a run done; False ends it."""

    def __init__(
        self, cover: Cover, sites_m: Floats, seed: int, effort: float, carry_on: Callable[[float], bool]
    ) -> None:
        self.cover, self.effort, self.carry_on = cover, effort, carry_on
        self.random = np.random.default_rng(seed)
        ranks = list(range(min(2, len(sites_m)), min(_NEIGHBOURS, len(sites_m)) + 1))
        self.neighbours = KDTree(sites_m).query(sites_m, ranks)[1]
        self.hard_cells = NO_SITES  # Those that have been seen to decide a full cover.
        self.near_miss: Indices | None = None  # The best layout that was one too small.

    def greedy(self, most: int, start: Indices = NO_SITES, stop_when_met: bool = True) -> Indices:
        """Keep adding the site that gains the most."""
        chosen, state = start.tolist(), moves.state_of(self.cover, start)
        while len(chosen) < min(most, self.cover.site_count) and not (stop_when_met and state.short.max() <= 0):
            gains = moves.worths(self.cover, state)
            if stop_when_met and gains.max() <= 0:
                break
            chosen.append(int(gains.argmax()))
            moves.toggle(self.cover, state, chosen[-1])
            self.carry_on(0.0)
        return np.array(chosen, np.int64)

    def without_weakest(self, chosen: Indices) -> Indices:
        state, losses = moves.state_of(self.cover, chosen), []
        for site in chosen.tolist():
            moves.toggle(self.cover, state, site)
            losses.append(moves.worth(self.cover, state, site))
            moves.toggle(self.cover, state, site)
        return np.delete(chosen, np.argmin(losses))

    def improved(self, start: Indices, stop_when_met: bool = True, effort: float = 1.0) -> Indices:
        cells_each = self.cover.served(start).sum() / max(len(start), 1) + 1
        return self._annealed(self.cover, start, np.multiply(cells_each, _HEAT), effort, stop_when_met)

    def fewest(self, enough: Indices, lower_bound: int, found: Callable[[Indices], None]) -> Indices:
        """Take sites away from a layout that is enough, for as long as the rest can make up for it."""
        attempt = self._covering_all if needs_every_cell(self.cover) else self._covering_enough
        while len(enough) > lower_bound:
            fewer = attempt(self.without_weakest(enough))
            if self.cover.short(fewer):
                self.near_miss = fewer
                break
            enough = fewer
            found(enough)
        else:  # The bound holds only on the sites, so one fewer may yet do between them.
            if len(enough) > 1:
                self.near_miss = self.improved(self.without_weakest(enough), effort=_BELOW_BOUND_EFFORT)
        return enough

    def _covering_enough(self, start: Indices) -> Indices:
        """A quick try settles the easy counts; only the last few need a slow one."""
        quick = self.improved(start, effort=0.08)
        return self.improved(quick) if self.cover.short(quick) else quick

    def _covering_all(self, chosen: Indices) -> Indices:
        """The last slivers weigh nothing beside whole rooms, so search on a sample of cells in which they do.

        Each round adds cells that the last layout missed, until a layout of the sample misses none.
        """
        for _ in range(_MAX_ROUNDS):
            missed = self.cover.unserved(chosen)
            if not missed.any() or not self.carry_on(0.5):
                break
            one_a_word = cell_numbers(missed & (~missed + np.uint64(1)))
            more = self.random.permutation(one_a_word)[: _HARD_CELLS_PER_SITE * len(chosen) + 10]
            self.hard_cells = np.union1d(self.hard_cells, more)
            sample = self.cover.of_cells(self.hard_cells)
            for heat, effort in ((np.full(2, _HARD_CELL_HEAT[1] * 1.3), 0.1), (np.array(_HARD_CELL_HEAT), 3.0)):
                chosen = self._annealed(sample, chosen, heat, effort, True)
            if sample.short(chosen):
                break
        return chosen

    def _annealed(self, cover: Cover, start: Indices, heat: Floats, effort: float, stop_when_met: bool) -> Indices:
        state, chosen, best = moves.state_of(cover, start), start.copy(), start.copy()
        best_cost = moves.cost(state)
        steps = int(min(_STEPS_PER_SITE * len(start), _MAX_STEPS) * self.effort * effort)
        for first in range(0, steps, _STEPS_PER_CALL):
            if (stop_when_met and best_cost[0] == 0) or not self.carry_on(first / steps):
                break
            schedule = heat[0] * (heat[1] / heat[0]) ** (np.arange(first, min(first + _STEPS_PER_CALL, steps)) / steps)
            seed = int(self.random.integers(2**31))
            best_cost = moves.anneal(
                cover, state, chosen, best, best_cost, self.neighbours, schedule, stop_when_met, seed
            )
        return best
