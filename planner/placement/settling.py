"""Take a layout off the lattice: to places that forgive a careless drill, and that look designed.

The sites near it get a second cover, which allows for their tolerance. It is only an estimate, so real trials set how
much of it each part needs.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from planner.placement.covering import capacity
from planner.placement.covering.search import Search
from planner.placement.problem import Problem, Table
from planner.placement.request import MAX_SUGGESTED, Request
from planner.placement.siting.sites import Sites, by_floor_m
from planner.placement.tidying import tidy_layout
from planner.placement.tolerance import Trials, extremes_m, try_careless_mountings
from planner.propagation.scene import Indices, Mask

_NEARBY = (10, 600)  # Sites to try: this many for each access point, or this many in all if that is more.
_NEARBY_M = 2.5
_SITES_BY_A_SHORT_ROOM = 4
_TIGHT_SHARE = 0.02  # A floor with so little more within reach than it needs gets all its sites tried again.
_CHASED_SHARE = 0.8  # Of the cells that are left to gain. The very last would take an access point each.
_AIRTIME_LIMITS = (0.97, 0.94, 0.9, 0.85, 0.8, 0.7)  # By round.
_SEARCHING_ROUNDS = 2  # Later ones only repair.
_EFFORT = (0.6, 0.2)  # And with rooms, whose layout has had the tolerance from the start.


@dataclass(frozen=True)
class Settled:
    sites: Sites
    trials: Trials | None = None

    @property
    def rank(self) -> tuple[float, ...]:
        """The least is the best."""
        assert self.trials
        holds = self.trials.holds
        return self.trials.cells_short, not holds, 0 if holds else -round(self.trials.percent / 10), len(self.sites)


class Settling:
    def __init__(
        self,
        problem: Problem,
        lattice: Sites,
        within_reach: Indices,
        goal: Indices,
        request: Request,
        carry_on: Callable[[float], bool],
    ) -> None:
        self._problem, self._lattice, self._goal, self._request = problem, lattice, goal, request
        self._carry_on, self._random = carry_on, np.random.default_rng(request.seed)
        is_tight = (
            ~problem.is_room
            & (goal > 0)
            & (within_reach < problem.open_cells)
            & (within_reach - goal < _TIGHT_SHARE * problem.cell_counts)
        )
        self._tight_floors = [problem.parts[each].demand.floor for each in np.flatnonzero(is_tight)]
        self._excused = np.zeros(len(goal), bool)

    def excuse(self, parts: Mask) -> None:
        """Those that cannot be served keep what they have, and are not chased."""
        self._excused = parts
        self._goal = np.where(parts, 0, self._goal)

    def tried(self, sites: Sites) -> Settled:
        return Settled(sites, try_careless_mountings(self._problem, sites, self._goal, self._random, self._carry_on))

    def fewest(self, start: Sites, near_miss: Sites | None, lower_bound: int) -> Settled:
        """With as few more as it takes, or fewer if the places between the sites allow."""
        best = last = self.tried(start)
        if not len(start) or not best.trials or not (table := self._table(start, near_miss)):
            return best
        chosen: Indices = np.arange(len(start))
        needed = np.zeros_like(self._goal)
        for turn, limit in enumerate(_AIRTIME_LIMITS):
            assert last.trials
            needed = self._needed(table, chosen, last.trials, needed if turn else None)
            search, count = self._search(table, needed, turn), len(chosen)
            chosen = search.enough(MAX_SUGGESTED, search.improved(chosen, effort=0.3) if turn else chosen)
            if table.crowd:
                chosen = capacity.with_capacity(search, table.crowd, chosen, len(chosen), MAX_SUGGESTED, limit)
            elif turn < _SEARCHING_ROUNDS:
                chosen = search.fewest(chosen, max(lower_bound - 1, 1))
            chosen = tidy_layout(self._problem, table, search, chosen, limit)
            if not (last := self.tried(table.sites[chosen])).trials:
                break
            best = min(last, best, key=lambda each: each.rank)
            if last.trials.holds or (turn > _SEARCHING_ROUNDS and not table.crowd and len(chosen) == count):
                break
        return best

    def best_of(self, start: Sites) -> Settled:
        """The same number, serving the most."""
        first = self.tried(start)
        if not len(start) or not first.trials or not (table := self._table(start)):
            return first
        chosen: Indices = np.arange(len(start))
        search = self._search(table, self._needed(table, chosen, first.trials, None), 0)
        if table.crowd:
            chosen = capacity.balance_load(search, table.crowd, chosen, _AIRTIME_LIMITS[0])[0]
        else:
            chosen = search.improved(chosen, stop_when_met=False)
        chosen = tidy_layout(self._problem, table, self._search(table, table.cover.served(chosen), 0), chosen, 1.0)
        last = self.tried(table.sites[chosen])
        return min(last, first, key=lambda each: (each.rank[0] > 0, each.rank[1])) if last.trials else first

    def _needed(self, table: Table, chosen: Indices, trials: Trials, before: Indices | None) -> Indices:
        """What the layout has in the second cover, and what the trials show it to be short of."""
        needed = table.cover.served(chosen) + self._goal - trials.least_served()
        needed = np.where(self._problem.is_room, np.maximum(needed, self._goal), needed)
        if before is not None:
            needed = np.where((trials.served < self._goal).any(axis=0), np.maximum(needed, before + 1), before)
        needed = np.where(self._excused, table.cover.served(chosen), needed)
        most, has = table.cover.served(), table.cover.served(chosen)
        most = np.where(most < self._problem.open_cells, has + np.ceil(_CHASED_SHARE * (most - has)), most)
        return np.clip(needed, 0, most.astype(np.int64))

    def _search(self, table: Table, needed: Indices, turn: int) -> Search:
        plan, request, sites = self._problem.plan, self._request, table.sites
        effort = _EFFORT[bool(self._problem.is_room.any())]
        options = (
            request.seed + turn,
            request.effort * effort,
            self._carry_on,
            sites.spacing(plan.mounting.spacing_m),
        )
        return Search(table.cover._replace(needed=needed), sites.in_space_m(plan), *options, self._problem.is_room)

    def _table(self, start: Sites, near_miss: Sites | None = None) -> Table | None:
        """The layout's own sites come first. None if there was no time."""
        problem = self._problem
        own = problem.table(start, self._carry_on, extremes_m(problem, start))
        short = np.flatnonzero(problem.is_room & (own.cover.served() < self._goal)).tolist()
        around = Sites.joined([start, near_miss] if near_miss else [start])
        spread = self._lattice[self._random.permutation(len(self._lattice))[: len(start) * (4 if problem.users else 1)]]
        on_tight_floors = self._lattice[np.isin(self._lattice.floor, self._tight_floors)][:: problem.thinning]
        sites = Sites.joined([around, spread, on_tight_floors, self._by_rooms(short), *self._nearby(around)])
        table = problem.table(sites, self._carry_on, extremes_m(problem, sites))
        return table if table.tried.all() else None

    def _by_rooms(self, parts: list[int]) -> Sites:
        rooms = [(each.room, each.demand.floor) for each in map(self._problem.parts.__getitem__, parts) if each.room]
        middles_m = by_floor_m(np.array([f for _, f in rooms]), np.array([r.middle_m for r, _ in rooms]).reshape(-1, 2))
        ranks = list(range(1, min(_SITES_BY_A_SHORT_ROOM, len(self._lattice)) + 1))
        return self._lattice[np.unique(KDTree(self._lattice.by_floor_m).query(middles_m, ranks)[1])]

    def _nearby(self, around: Sites) -> list[Sites]:
        """A spiral round each, and the middles of the rooms within it."""
        count, found = max(_NEARBY[0], _NEARBY[1] // len(around)), []
        count //= self._problem.thinning
        turns = np.arange(count) * math.pi * (3 - math.sqrt(5))
        spiral = np.sqrt((np.arange(count) + 0.5) / count)[:, None] * np.column_stack([np.sin(turns), np.cos(turns)])
        for floor, candidates in enumerate(self._problem.candidates):
            if len(points_m := around.points_m[around.floor == floor]):
                radius_m = max(_NEARBY_M, candidates.step_m) * max(math.sqrt(count / 40), 1)
                within = KDTree(points_m).query(candidates.middles_m)[0] <= radius_m + 1
                spirals_m = (points_m[:, None] + radius_m * spiral).reshape(-1, 2)
                found.append(candidates.near(np.concatenate([candidates.middles_m[within], spirals_m])))
        return found
