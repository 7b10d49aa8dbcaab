"""The answer to a request: a plan, its verdict, and the proof or the reason that goes with it."""

from dataclasses import dataclass
from typing import NamedTuple

from planner.coverage.verdict import Verdict, counted
from planner.placement.obstacles import Obstacle
from planner.plan.document import Plan


class CurvePoint(NamedTuple):
    access_points: int
    coverage_percent: float


@dataclass(frozen=True)
class Suggestion:
    plan: Plan
    verdict: Verdict  # From the ordinary coverage call on `plan`.
    lower_bound: int  # For the requirement, or as much of it as can be met; kept access points included.
    site_count: int
    obstacles: tuple[Obstacle, ...] = ()
    warnings: tuple[str, ...] = ()
    curve: tuple[CurvePoint, ...] = ()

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
        return f"Not met: {'; '.join(self.verdict.shortfalls()[:4])}. On {sites} it takes at least {self.lower_bound}."
