"""The fewest mesh nodes, from where the line enters the building.

What a node serves depends on its route to the cable, so no fixed cover describes it. Each layout is judged whole.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from msgspec import structs

from planner.coverage.floor_coverage import plan_verdict
from planner.coverage.mesh import link_table, routes
from planner.errors import InputError
from planner.placement.clock import Clock
from planner.placement.mesh_demand import MeshDemand
from planner.placement.problem import Problem
from planner.placement.request import Request
from planner.placement.siting.sites import Sites
from planner.placement.suggestion import CurvePoint, Suggestion
from planner.placement.tuning.powers import tune_radios
from planner.plan.document import Plan
from planner.plan.legality import held_power_sentence
from planner.plan.lengths import length_text
from planner.plan.network import AccessPoint
from planner.progress import Progress, no_progress

MAX_UNITS = 12
_CELLS_A_FLOOR, _SITES = 4000, 400
_FARTHEST_ENTRY_M = 15.0
_REPLACED_WITHIN_M = 3.0  # A kept access point this near the line's entry has the cable.
_PASSES = 3
_PATIENCE = 2  # Further nodes in a row that gain nothing.


class MeshSolver:
    """It answers as `Solver` does. Units are numbered: the kept access points first, and then the sites."""

    def __init__(
        self,
        plan: Plan,
        request: Request,
        progress: Progress = no_progress,
        better: Callable[[Plan], None] = lambda plan: None,
    ) -> None:
        assert request.mesh_from
        self.request, self._better, self.clock = request, better, Clock(progress, request.time_limit_s)
        floor, *entry_m = request.mesh_from
        plan.floor(floor)
        kept = tuple(each for each in plan.access_points if each.locked or request.keep_existing)
        if not len(kept) <= (request.count or MAX_UNITS) <= MAX_UNITS:
            raise InputError(f"a mesh has at most {MAX_UNITS} access points, and no fewer than those that are kept")
        self._plan, self._kept = structs.replace(plan, access_points=kept), len(kept)
        problem = Problem(structs.replace(plan, access_points=()), _CELLS_A_FLOOR, _SITES)
        on_floor = problem.candidates[floor]
        sites = Sites.joined([on_floor.near(np.array([entry_m])), *(each.lattice() for each in problem.candidates)])
        self._sites, new = sites, [sites[[n]].added_to(problem.plan).access_points[0] for n in range(len(sites))]
        self._units = [structs.replace(each, backhaul=request.backhaul) for each in (*kept, *new)]
        self._places_m = np.array([(each.x_m, each.y_m, 1e6 * each.floor) for each in self._units]).reshape(-1, 3)
        self._root = self._nearest(np.array([*entry_m, 1e6 * floor]))
        self.clock.step = f"Trying {len(sites):,} sites"
        self._demand = MeshDemand(problem, self._units, self.clock)
        self._mbps = link_table(plan, self._units, self._units)[1]
        self._fixed = list(dict.fromkeys([self._root, *range(len(kept))]))
        self._layouts = {len(self._fixed): self._fixed}

    def _nearest(self, entry_m: np.ndarray) -> int:
        self._away_m = away_m = np.linalg.norm(self._places_m - entry_m, axis=1)
        if away_m.min(initial=math.inf) > _FARTHEST_ENTRY_M:
            reach = length_text(_FARTHEST_ENTRY_M, self._plan.units, 0)
            raise InputError(f"no access point may be mounted within {reach} of where the line enters")
        of_kept_m = away_m[: self._kept]
        is_served = of_kept_m.min(initial=math.inf) <= max(_REPLACED_WITHIN_M, away_m.min())
        return int((of_kept_m if is_served else away_m).argmin())

    def solve(self) -> Suggestion:
        if self.request.count is not None:
            return self.best_of(self.request.count)
        best, idle = self._finished(self._fixed), 0
        for count in range(len(self._fixed) + 1, MAX_UNITS + 1):
            self.clock.step = f"Trying {count} access points"
            if best.met or idle >= _PATIENCE or not self.clock(count / MAX_UNITS):
                break
            answer = self.best_of(count)
            is_better = answer.verdict.cells_short < best.verdict.cells_short
            best, idle = (answer, 0) if is_better else (best, idle + 1)
            self._better(best.plan)
        return best

    def best_of(self, count: int) -> Suggestion:
        return self._finished(self._layout(min(max(count, len(self._fixed)), MAX_UNITS)))

    def with_curve(self, answer: Suggestion) -> Suggestion:
        self.clock.step, most = "Drawing coverage against the count", min(len(answer.plan.access_points) + 2, MAX_UNITS)
        plans = (self.best_of(count) for count in range(len(self._fixed), most + 1) if self.clock(count / most))
        points = {len(each.plan.access_points): each.coverage_percent for each in (*plans, answer)}
        return replace(answer, curve=tuple(CurvePoint(*each) for each in sorted(points.items())))

    def _layout(self, count: int) -> list[int]:
        """One more than the best of one fewer, and then each in turn at its best site, given the others."""
        if count not in self._layouts:
            chosen = self._with_best_site(self._layout(count - 1))
            for _ in range(_PASSES * (len(chosen) > len(self._fixed) + 1)):
                before = chosen
                for site in before[len(self._fixed) :]:
                    chosen = self._with_best_site([e for e in chosen if e != site]) if self.clock(0.5) else chosen
                if set(chosen) == set(before):
                    break
            self._layouts[count] = chosen
        return self._layouts[count]

    def _with_best_site(self, others: list[int]) -> list[int]:
        apart_m = np.linalg.norm(self._places_m[:, None] - self._places_m[others], axis=2).min(axis=1)
        is_free = (apart_m >= max(self._plan.mounting.spacing_m, 0.01)) & (self._away_m > self._away_m[self._root])
        is_free &= (self._mbps[:, others] > 0).any(axis=1) & (np.arange(len(apart_m)) >= self._kept)
        return min(([*others, site] for site in np.flatnonzero(is_free).tolist()), key=self._rank, default=others)

    def _rank(self, chosen: list[int]) -> tuple[float, float]:
        times = routes(self._mbps[np.ix_(chosen, chosen)], np.arange(len(chosen)) == 0)[1]
        with np.errstate(divide="ignore"):
            return self._demand.rank(chosen, 1 / times)

    def _finished(self, chosen: list[int]) -> Suggestion:
        added = self._sites[np.array([each - self._kept for each in chosen if each >= self._kept], int)]
        plan, root = added.added_to(self._plan), self._units[self._root]

        def linked(own: AccessPoint) -> AccessPoint:
            is_root = (own.floor, own.x_m, own.y_m) == (root.floor, root.x_m, root.y_m)
            return structs.replace(own, backhaul="cable" if is_root else self.request.backhaul)

        plan, notes = tune_radios(structs.replace(plan, access_points=tuple(map(linked, plan.access_points))), ())
        verdict = plan_verdict(plan)
        warnings = tuple(filter(None, [held_power_sentence(plan), verdict.crowding_sentence()]))
        # Every site is tried for the first node, so that much is proved.
        bound = min(len(chosen) + (not verdict.met), len(self._fixed) + 2) if self.request.count is None else 1
        return Suggestion(plan, verdict, bound, len(self._sites), (), warnings, notes, is_mesh=True)
