"""Greedy, then local search: the best layout of a given size, and the smallest that is enough."""

from collections.abc import Callable

import numpy as np
from scipy.spatial import KDTree

from planner.placement import moves
from planner.placement.cover import Cover
from planner.propagation.scene import Floats, Indices

_NEIGHBOURS = 80
_STEPS_PER_SITE = 6000
_STEPS_PER_CALL = 4000  # Between looks at the clock and the Cancel button.
_HOT, _COLD = 0.02, 0.0004  # As shares of the cells that one access point serves.


class Search:
    """Deterministic for a seed and an effort. `carry_on` gets the share of a run done; False ends it."""

    def __init__(
        self, cover: Cover, sites_m: Floats, seed: int, effort: float, carry_on: Callable[[float], bool]
    ) -> None:
        self.cover, self.effort, self.carry_on = cover, effort, carry_on
        self._random = np.random.default_rng(seed)
        ranks = list(range(min(2, len(sites_m)), min(_NEIGHBOURS, len(sites_m)) + 1))
        self._neighbours = KDTree(sites_m).query(sites_m, ranks)[1]

    def greedy(self, most: int, start: Indices | None = None, stop_when_met: bool = True) -> Indices:
        """Keep adding the site that gains the most."""
        chosen = [] if start is None else start.tolist()
        state = self._state(chosen)
        while len(chosen) < min(most, self.cover.site_count) and not (stop_when_met and state.short.max() <= 0):
            gains = moves.worths(self.cover, state)
            gains[chosen] = -1
            if stop_when_met and gains.max() <= 0:
                break
            chosen.append(int(gains.argmax()))
            moves.add(self.cover, state, chosen[-1])
            self.carry_on(0.0)
        return np.array(chosen, np.int64)

    def without_weakest(self, chosen: Indices) -> Indices:
        state, losses = self._state(chosen.tolist()), []
        for site in chosen:
            moves.remove(self.cover, state, site)
            losses.append(moves.worth(self.cover, state, site))
            moves.add(self.cover, state, site)
        return np.delete(chosen, np.argmin(losses))

    def improved(self, start: Indices, stop_when_met: bool = True, effort: float = 1.0) -> Indices:
        state, chosen, best = self._state(start.tolist()), start.copy(), start.copy()
        best_cost = moves.cost(state)
        if not len(start):
            return best
        cells_each = self.cover.served(start).sum() / len(start) + 1
        steps = max(int(_STEPS_PER_SITE * len(start) * self.effort * effort), 1)
        temperatures = cells_each * np.geomspace(_HOT, _COLD, steps)
        for first in range(0, steps, _STEPS_PER_CALL):
            if (stop_when_met and best_cost[0] == 0) or not self.carry_on(first / steps):
                break
            schedule, seed = temperatures[first : first + _STEPS_PER_CALL], int(self._random.integers(2**31))
            best_cost = moves.anneal(
                self.cover, state, chosen, best, best_cost, self._neighbours, schedule, stop_when_met, seed
            )
        return best

    def fewest(self, enough: Indices, lower_bound: int, found: Callable[[Indices], None]) -> Indices:
        """Take sites away from a layout that is enough, for as long as the rest can make up for it."""
        while len(enough) > lower_bound:
            fewer = self.improved(self.without_weakest(enough))
            if self.cover.short(fewer):
                break
            enough = fewer
            found(enough)
        return enough

    def _state(self, chosen: list[int]) -> moves.State:
        state = moves.empty_state(self.cover)
        for site in chosen:
            moves.add(self.cover, state, site)
        return state
