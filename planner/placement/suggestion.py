"""The whole search: sites, cover, bound, local search, polish, and the ordinary coverage call."""

import time
from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from planner.coverage.floor_coverage import plan_verdict
from planner.coverage.verdict import Verdict
from planner.errors import InputError
from planner.placement.bound import lower_bound
from planner.placement.polish import polished
from planner.placement.problem import Problem
from planner.placement.request import MAX_SUGGESTED, Request
from planner.placement.search import Search
from planner.plan.document import Plan
from planner.plan.edits import add_access_points
from planner.progress import Progress, no_progress
from planner.propagation.scene import Indices


@dataclass(frozen=True)
class Suggestion:
    plan: Plan
    verdict: Verdict
    lower_bound: int

    @property
    def met(self) -> bool:
        return self.verdict.met

    @property
    def coverage_percent(self) -> float:
        return self.verdict.coverage_percent

    def sentence(self) -> str:
        count = len(self.plan.access_points)
        return f"{count} access point{'s' * (count != 1)}: {self.verdict.sentence(self.plan.units)}."


def suggest_layout(plan: Plan, request: Request, progress: Progress = no_progress) -> Suggestion:
    deadline = time.monotonic() + (request.time_limit_s or np.inf)
    kept = tuple(each for each in plan.access_points if each.locked or request.keep_existing)
    if request.count is not None and request.count < len(kept):
        raise InputError(f"{len(kept)} access points are kept, which is more than the {request.count} asked for")
    problem = Problem(replace(plan, access_points=kept))
    if not problem.demands:
        raise InputError("there is no area to cover: draw walls or a coverage area")
    if not len(problem.sites_m):
        raise InputError("there is no place where an access point may be mounted")

    def carry_on(share: float) -> bool:
        progress(0.5 + share / 2, "Searching")
        return time.monotonic() < deadline

    def layout(chosen: Indices) -> Plan:
        floors = problem.site_floor[chosen]
        points_m = polished(problem, floors, problem.sites_m[chosen], request.count is not None, carry_on)
        return add_access_points(problem.plan, zip(floors.tolist(), map(tuple, points_m.tolist()), strict=True))

    cover = problem.cover(lambda share, step: progress(share / 2, step))
    cover = cover._replace(needed=np.minimum(cover.needed, cover.served()))
    bound = lower_bound(cover)
    heights_m = [plan.elevation_m(floor) for floor in problem.site_floor.tolist()]
    search = Search(cover, np.column_stack([problem.sites_m, heights_m]), request.seed, request.effort, carry_on)
    if request.count is None:
        chosen = search.fewest(search.greedy(MAX_SUGGESTED), bound, lambda layout: None)
    else:
        chosen = search.improved(search.greedy(request.count - len(kept), stop_when_met=False), stop_when_met=False)
    result = layout(np.sort(chosen))
    return Suggestion(result, plan_verdict(result), bound + len(kept))
