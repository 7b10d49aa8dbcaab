"""The whole search: sites, cover, bound, local search, capacity, tolerance, tuning, and the ordinary coverage call."""

import math
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import replace

import numpy as np
from msgspec import structs

from planner.coverage.floor_coverage import plan_airtime, plan_verdict
from planner.errors import InputError
from planner.placement.channel_limits import out_of_channels_sentence
from planner.placement.clock import Clock
from planner.placement.covering import capacity
from planner.placement.covering.bound import FINE_BLOCKS, counting_bound, hard_cell_bound, pooled_bound
from planner.placement.covering.cover import Cover
from planner.placement.covering.moves import Spacing
from planner.placement.covering.search import NO_SITES, Search, needs_every_cell
from planner.placement.meshing import MeshSolver
from planner.placement.obstacles import Obstacle, describe_obstacles, out_of_reach
from planner.placement.problem import Problem
from planner.placement.repairing import repairs
from planner.placement.request import MAX_SUGGESTED, Request
from planner.placement.settling import Settled, Settling
from planner.placement.siting.mounting import Rule
from planner.placement.siting.sites import Sites
from planner.placement.suggestion import Costs, CurvePoint, Suggestion
from planner.placement.tolerance import extremes_m
from planner.placement.tuning.channels import no_channel_text
from planner.placement.tuning.powers import tune_radios
from planner.plan.document import Plan
from planner.plan.legality import channel_choices, held_power_sentence
from planner.progress import Progress, no_progress
from planner.propagation.scene import Indices

_LEAST_SHARE_TRIED = 0.15  # Of the sites, however short the time.
_AIRTIME_LIMIT = 0.985  # The sample's loads are a little off.
_MOST_LEFT_FREE = 0.7
_MAX_REPAIRS = 6
_FEW = 8  # Up to this count, a finer bound seldom gains a whole access point.
_LOOK_S = 0.05
_CURVE_POINTS = 24
_CURVE_EFFORT = 0.06
_DRAFT_EFFORT = 0.35  # On the lattice, where the tolerance will move the layout anyway.
_LOOSE_EFFORT = 0.08


class Solver:
    """Holds the cover of one plan, so that further questions about it are quick.

    `better` is called with each improved layout. Once `clock.stopped` is set, the best so far is finished off.
    """

    def __init__(
        self,
        plan: Plan,
        request: Request,
        progress: Progress = no_progress,
        better: Callable[[Plan], None] = lambda plan: None,
    ) -> None:
        self.request, self._better = request, better
        self.clock = clock = Clock(progress, request.time_limit_s)
        kept = tuple(each for each in plan.access_points if each.locked or request.keep_existing)
        self._kept = len(kept)
        if request.count is not None and request.count < len(kept):
            raise InputError(f"{len(kept)} access points are kept, which is more than the {request.count} asked for")
        self.problem = problem = Problem(structs.replace(plan, access_points=kept))
        self.sites = Sites.joined([each.lattice() for each in problem.candidates])
        barred, broken = zip(*(each.barred() for each in problem.candidates), strict=True)
        self._every_site, rules = (
            Sites.joined([self.sites, *barred]),
            np.concatenate([np.zeros(len(self.sites), int), *broken]),
        )
        if not len(self.sites):
            raise InputError(_no_place_text(plan, rules))
        with clock.stage(f"Trying {len(self.sites):,} sites", 0.35):
            table = problem.table(self._every_site, lambda share: clock(share) or share < _LEAST_SHARE_TRIED)
        self._whole, self._crowd = table.cover, table.crowd and capacity.of_first(table.crowd, len(self.sites))
        self._sites_tried = int(table.tried[: len(self.sites)].sum())
        self._obstacles = tuple(out_of_reach(problem, table.cover, rules)) if table.tried.all() else ()
        cover = table.cover.of_sites(np.arange(len(self.sites))).reachable()
        # A room that cannot have its share gets that share of what it can have, or its last cells would cost dearly.
        shares = np.array([each.percent / 100 for each in problem.parts])
        is_beyond = problem.is_room & (cover.needed < problem.needed)
        self._exact_cover = cover._replace(
            needed=np.where(is_beyond, cover.needed * shares, cover.needed).astype(np.int64)
        )
        self._goal = np.minimum(self._exact_cover.needed + problem.allowance, cover.served())
        self._spacing = self.sites.spacing(plan.mounting.spacing_m)
        self._huddles = self.sites.huddles(plan.mounting.spacing_m)
        effort = _DRAFT_EFFORT if plan.mounting.tolerance_m else 1
        self.search = self._search(cover, self.sites, effort, self._spacing)
        self._settling = Settling(problem, self.sites, cover.served(), self._goal, request, clock)
        self._layouts: dict[int, Indices] = {}  # The best known, by the number of new sites.
        self._bound = 0

    def solve(self) -> Suggestion:
        count, search, clock = self.request.count, self.search, self.clock
        clock.step = "Covering the area"
        chosen = search.greedy(MAX_SUGGESTED if count is None else count - self._kept, stop_when_met=count is None)
        self._found(chosen)
        self._bound = max(counting_bound(self._exact_cover, ~self.problem.is_room), self.problem.users.least_radios())
        if self.request.time_limit_s:  # A first answer, which also shows how long the last will take to finish.
            start = time.monotonic()
            first = self._finished(Settled(self.sites[chosen]))
            clock.keep_back(time.monotonic() - start)
            if clock.left_s <= 0:
                return first
        clock.progress(0.0, "Bounding the count")
        self._bound = max(pooled_bound(self._exact_cover, clock.left_s / 4, self._huddles), self._bound)
        if count is not None:
            return self.best_of(count)
        answer = self._fewest(chosen)
        if answer.met or not self._crowd or (taken := self._neighbours_share(answer.plan)) <= 0 or not clock(0.0):
            return answer
        self.problem.users.leave_free(self._crowd, taken)
        return min(answer, self._fewest(chosen), key=lambda each: each.verdict.cells_short)

    def _neighbours_share(self, plan: Plan) -> float:
        """Of the airtime, at the worst of the overloaded radios. It is known only once they have their channels."""
        airtime = plan_airtime(plan)
        return min(float(airtime.neighbours[airtime.total > 1].max(initial=0)), _MOST_LEFT_FREE)

    def best_of(self, count: int) -> Suggestion:
        """The best places for this many in all."""
        search, start = self.search, self._layouts.get(count - self._kept, NO_SITES)
        with self.clock.stage("Finding the best places", 0.5):
            chosen = search.improved(search.greedy(count - self._kept, start, False), False)
            while len(chosen) < count - self._kept and len(
                more := search.greedy(count - self._kept, chosen, False)
            ) > len(chosen):
                chosen = search.improved(more, False)
            if self._crowd:
                chosen = capacity.balance_load(search, self._crowd, chosen, _AIRTIME_LIMIT)[0]
        self._layouts[len(chosen)] = chosen
        with self.clock.stage("Moving off the lattice"):
            answer = self._finished(self._settling.best_of(self.sites[chosen]))
        crammed = f"Only {len(chosen) + self._kept} fit under the rule “{Rule.SPACING.text(answer.plan)}”."
        return replace(answer, warnings=(*answer.warnings, *[crammed] * (len(chosen) + self._kept < count)))

    def with_curve(self, answer: Suggestion) -> Suggestion:
        """Coverage against the count, from one access point to well past the answer, by quick searches."""
        search, answered = self.search, len(answer.plan.access_points) - self._kept
        most = min(max(math.ceil(1.5 * answered), answered + 3), search.cover.site_count, MAX_SUGGESTED)
        points, chosen = {self._kept + answered: answer.coverage_percent}, NO_SITES
        self.clock.step = "Drawing coverage against the count"
        for count in np.unique(np.linspace(1, most, _CURVE_POINTS).round().astype(int)).tolist():
            if not self.clock(count / most):
                break
            if count == answered:
                chosen = self._layouts.get(count, chosen)
                continue
            chosen = search.improved(search.greedy(count, chosen, False), False, _CURVE_EFFORT * min(20 / count, 1))
            if len(chosen) < count:
                break
            if self._crowd is None:
                percent = self.problem.coverage_percent(search.cover.served(chosen))
            else:
                chosen = capacity.balance_load(search, self._crowd, chosen, _AIRTIME_LIMIT, _CURVE_EFFORT * 3)[0]
                percent = plan_verdict(self.sites[chosen].added_to(self.problem.plan)).coverage_percent
            self._layouts[count], points[self._kept + count] = chosen, percent
            if percent >= 100 and count > answered:
                break
        return replace(answer, curve=tuple(CurvePoint(*point) for point in sorted(points.items())))

    def _fewest(self, chosen: Indices) -> Suggestion:
        search, clock = self._forgiving() or self.search, self.clock
        with clock.stage(clock.step, 0.3):
            chosen = search.enough(MAX_SUGGESTED, chosen)
            crowded_out = self._crowded_out(chosen)
            chosen = search.fewest(chosen, self._bound * (not crowded_out), self._found)
            if (
                search is self.search
                and len(chosen) > self._bound
                and needs_every_cell(self._exact_cover)
                and clock(1.0)
            ):
                self._bound = max(self._bound, hard_cell_bound(search.cover, search.hard_cells))
            if self._crowd:
                clock.step = "Sharing out the users"
                chosen = capacity.with_capacity(search, self._crowd, chosen, self._bound, MAX_SUGGESTED, _AIRTIME_LIMIT)
                self._found(chosen)
        finer = self._finer_bound(len(chosen))
        with clock.stage("Allowing for a careless drill", 0.9):
            self._settling.excuse(self._exact_cover.served(chosen) < self.problem.needed)
            miss = None if search.near_miss is None or self._crowd else self.sites[search.near_miss]
            settled = self._settling.fewest(self.sites[chosen], miss, self._bound)
        with clock.stage("Working out what the rules cost"):
            exact, loose = self._without_rules(chosen, search is self.search)
        while not finer.done() and clock(1.0):
            wait([finer], _LOOK_S)
        self._bound = max(self._bound, finer.result() if finer.done() else 0)
        answer = self._finished(settled, crowded_out)
        for _ in range(_MAX_REPAIRS * self.problem.is_coarse):
            if answer.met or answer.obstacles or not len(more := repairs(self.problem, self.sites, answer.plan)):
                break
            settled = self._settling.tried(Sites.joined([settled.sites, more]))
            answer = self._finished(settled)
        exact = min(exact, len(settled.sites))
        return replace(
            answer, costs=None if loose is None else Costs(max(exact - loose, 0), len(settled.sites) - exact)
        )

    def _finer_bound(self, count: int) -> Future[int]:
        """It takes some seconds, so it is worked out beside the rest of the search."""
        cover, pool = self._exact_cover, ThreadPoolExecutor(1)
        is_worth_it = count > max(self._bound, _FEW) and not len(cover.second_bits)
        options = (self.clock.left_s, self._huddles, FINE_BLOCKS)
        finer = pool.submit(lambda: pooled_bound(cover, *options) if is_worth_it else 0)
        pool.shutdown(wait=False)
        return finer

    def _search(self, cover: Cover, sites: Sites, effort: float, spacing: Spacing | None) -> Search:
        cover = cover._replace(needed=np.minimum(self._goal, cover.served()))
        options = (self.request.seed, self.request.effort * effort, self.clock, spacing, self.problem.is_room)
        return Search(cover, sites.in_space_m(self.problem.plan), *options)

    def _forgiving(self) -> Search | None:
        """Where every room has to hold, the tolerance changes the whole layout, so it counts from the start."""
        if not self.problem.is_room.any() or not self.problem.plan.mounting.tolerance_m:
            return None
        with self.clock.stage("Trying the sites off their marks", 0.55):
            table = self.problem.table(self.sites, self.clock, extremes_m(self.problem, self.sites))
        return self._search(table.cover, self.sites, _DRAFT_EFFORT, self._spacing) if table.tried.all() else None

    def _crowded_out(self, chosen: Indices) -> list[Obstacle]:
        """What every site together could serve, but no layout was found to that keeps its distance."""
        cover = self._exact_cover
        short = (cover.served(chosen) < cover.needed) & (len(chosen) < MAX_SUGGESTED) & self.clock(0.0)
        cause = f"was not served by any layout tried under the rule “{Rule.SPACING.text(self.problem.plan)}”"
        return describe_obstacles(
            self.problem, cover.unserved(chosen), short & (cover.served() >= self.problem.needed), cause
        )

    def _without_rules(self, chosen: Indices, is_exact: bool) -> tuple[int, int | None]:
        """The counts that quick searches reach with no tolerance; and then on every site, at any spacing."""
        if self._crowd or self._obstacles or self.search.cover.short(chosen) or not self.clock(0.0):
            return len(chosen), None
        if not is_exact:
            chosen = self._search(self.search.cover, self.sites, _LOOSE_EFFORT, self._spacing).fewest(chosen, 1)
        return len(chosen), len(self._search(self._whole, self._every_site, _LOOSE_EFFORT, None).fewest(chosen, 1))

    def _found(self, chosen: Indices) -> None:
        self._layouts[len(chosen)] = chosen
        self.clock.step = f"{len(chosen) + self._kept} will do; trying {len(chosen) + self._kept - 1}"
        self._better(self.sites[chosen].added_to(self.problem.plan))

    def _finished(self, settled: Settled, more_obstacles: list[Obstacle] | None = None) -> Suggestion:
        self.clock.progress(1.0, "Assigning channels and checking")
        plan, notes = tune_radios(settled.sites.added_to(self.problem.plan), range(self._kept))
        verdict, bound, radio = plan_verdict(plan), self._bound + self._kept, self.problem.radio
        if verdict.met:  # Off the lattice, a layout can beat every one on it.
            bound = min(bound, len(plan.access_points))
        warnings = [] if channel_choices(plan, radio) else [f"{no_channel_text(plan, radio)}: none was assigned."]
        warnings += filter(
            None, [held_power_sentence(plan), out_of_channels_sentence(plan) or verdict.crowding_sentence()]
        )
        if not verdict.met and self._sites_tried < len(self.sites):
            warnings.append("The time ran out before every site was tried.")
        obstacles = () if verdict.met else (*self._obstacles, *(more_obstacles or ()))
        holds = settled.trials.percent if settled.trials and verdict.met and plan.mounting.tolerance_m else None
        return Suggestion(plan, verdict, bound, self._sites_tried, obstacles, tuple(warnings), notes, holds)


def solver_for(
    plan: Plan, request: Request, progress: Progress, better: Callable[[Plan], None] = lambda plan: None
) -> Solver | MeshSolver:
    return (MeshSolver if request.mesh_from else Solver)(plan, request, progress, better)


def _no_place_text(plan: Plan, rules: Indices) -> str:
    commonest = f" under the rule “{Rule(int(np.bincount(rules).argmax())).text(plan)}”" if len(rules) else ""
    return f"there is no place where an access point may be mounted{commonest}"


def bound_sentence(plan: Plan, progress: Progress = no_progress) -> str:
    """The least count for a plan's building, requirement and hardware, whatever access points it now has."""
    exact = structs.replace(plan, access_points=(), mounting=structs.replace(plan.mounting, tolerance_m=0.0))
    try:
        solver = Solver(exact, Request(effort=0.2), progress)
    except InputError as error:
        return f"No least count can be given: {error}."
    found, radio = solver.solve(), solver.problem.radio
    if found.obstacles:
        return found.explanation()
    count = len(plan.access_points)
    beats_it = count < found.lower_bound and plan_verdict(plan).met
    return (
        f"With 802.11{radio.standard} access points of {radio.eirp_dbm:g} dBm EIRP, no layout on "
        f"{found.site_count:,} candidate sites meets the requirement with fewer than {found.lower_bound}. "
        f"This plan has {count}{', placed or equipped otherwise' * beats_it}."
    )
