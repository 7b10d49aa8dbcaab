"""The answer to a request: a plan, its verdict, and the proof or the reason that goes with it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from planner.coverage.mesh import hops
from planner.coverage.mesh_text import backhaul_sentence
from planner.coverage.verdict import Verdict
from planner.placement.obstacles import Obstacle
from planner.placement.tolerance import PROMISED_PERCENT, TRIALS
from planner.plan.document import Plan
from planner.plan.lengths import length_text
from planner.wording import counted


class CurvePoint(NamedTuple):
    access_points: int
    coverage_percent: float


class Costs(NamedTuple):
    """In access points."""

    rules: int
    tolerance: int


@dataclass(frozen=True)
class Suggestion:
    plan: Plan
    verdict: Verdict  # From the ordinary coverage call on `plan`.
    lower_bound: int  # For the requirement, or as much of it as can be met; kept access points included.
    site_count: int
    obstacles: tuple[Obstacle, ...] = ()
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()  # What was done to the radios.
    tolerance_percent: float | None = None  # Of the trials that met the requirement, if it was put to any.
    costs: Costs | None = None
    curve: tuple[CurvePoint, ...] = ()
    is_mesh: bool = False

    @property
    def met(self) -> bool:
        return self.verdict.met

    @property
    def coverage_percent(self) -> float:
        return self.verdict.coverage_percent

    def sentence(self) -> str:
        return f"{counted(len(self.plan.access_points), 'access point')}: {self.verdict.sentence(self.plan.units)}."

    def explanation(self) -> str:
        sites = f"these {self.site_count:,} candidate sites"
        if self.obstacles:
            return " ".join(["The requirement cannot be met.", *(each.reason for each in self.obstacles)])
        if self.met:
            least = "That is the least: no" if self.lower_bound == len(self.plan.access_points) else "No"
            return f"{least} layout on {sites} does it with fewer than {self.lower_bound}."
        shortfalls = "; ".join(self.verdict.shortfalls()[:4])
        if any(each.requirement.max_co_channel is not None for each in self.verdict.shares):
            shortfalls += ". If shared channels are the cause, allow DFS, narrow the channels or lower the power"
        if self.is_mesh:
            return f"Not met: {shortfalls}. Where more nodes do not help, use a dedicated backhaul, or lay a cable."
        return f"Not met: {shortfalls}. On {sites} it takes at least {self.lower_bound}."

    def tolerance_sentence(self) -> str:
        tolerance_m = self.plan.mounting.tolerance_m
        if not self.met or not tolerance_m:
            return ""
        hung = f"Hung up to {length_text(tolerance_m, self.plan.units)} off their marks"
        if self.is_mesh:
            return "A mesh is not tried off its marks, so keep each node close to its own."
        if self.tolerance_percent is None:
            return f"{hung}, they may not: the search ended before that was tried."
        short = f", short of the {PROMISED_PERCENT}% aimed for" * (self.tolerance_percent < PROMISED_PERCENT)
        return f"{hung}, they still meet it in {math.floor(self.tolerance_percent)}% of {TRIALS} trials{short}."

    def costs_sentence(self) -> str:
        if not self.met or not self.costs:
            return ""
        rules, tolerance = (counted(each, "access point") if each else "nothing" for each in self.costs)
        return (
            f"The mounting rules cost {rules}"
            + f", and the tolerance {tolerance}" * bool(self.plan.mounting.tolerance_m)
            + "."
        )

    def details(self) -> list[str]:
        """Every sentence after the first."""
        verdict = self.verdict
        links = [f"{self.plan.access_points[n].name}: {backhaul_sentence(self.plan, n)}" for n in hops(self.plan)]
        said = [self.explanation(), self.tolerance_sentence(), self.costs_sentence(), verdict.criteria_sentence()]
        return list(filter(None, [*said, verdict.rooms_sentence(self.plan), *self.notes, *links]))
