"""Two options of one project, in figures."""

from dataclasses import dataclass

from planner.coverage.criteria import criteria_text
from planner.coverage.floor_coverage import plan_verdict
from planner.coverage.service import sources_of
from planner.coverage.verdict import Verdict, percent_text, target_text
from planner.plan.briefs import brief_title
from planner.plan.document import Plan
from planner.plan.installation.bill import bill, money_text
from planner.plan.installation.cabling import cables, installed
from planner.plan.lengths import length_text
from planner.plan.options.switching import switched
from planner.plan.options.work import Task, work_between, work_sentence
from planner.propagation.models import find_model
from planner.wifi.bands import band_label
from planner.wording import counted


@dataclass(frozen=True)
class OptionFigures:
    plan: Plan  # With that option on show.
    verdict: Verdict  # By its own requirement.
    access_points: int
    cable_m: float | None  # None with no cabinet.
    cost: float | None  # Of the items that have a price; None when none has.
    unpriced_items: int

    @staticmethod
    def of(plan: Plan) -> "OptionFigures":
        lines, laid = bill(plan), cables(plan)
        totals = [each.total for each in lines if each.total is not None]
        return OptionFigures(
            plan=plan,
            verdict=plan_verdict(plan),
            access_points=len(installed(plan)),
            cable_m=sum(each.length_m for each in laid.values()) if laid else None,
            cost=round(sum(totals), 2) if totals else None,
            unpriced_items=len(lines) - len(totals),
        )

    @property
    def rooms_short(self) -> int | None:
        """None where no radio serves the band."""
        return len(self.verdict.short_rooms) if sources_of(self.plan) else None

    def cells(self) -> dict[str, str]:
        plan, verdict = self.plan, self.verdict
        unpriced = f", without {counted(self.unpriced_items, 'item')} with no price" * bool(self.unpriced_items)
        return {
            "Access points": f"{self.access_points:,}",
            "Cost": "No prices given" if self.cost is None else money_text(self.cost, plan) + unpriced,
            "Coverage": f"{percent_text(verdict.coverage_percent)}, {'met' if verdict.met else 'not met'}",
            "Rooms short": "All" if self.rooms_short is None else f"{self.rooms_short:,}",
            "Cable": "Not planned" if self.cable_m is None else length_text(self.cable_m, plan.units, 0),
            "Requirement": f"{criteria_text(plan.requirement)} ({target_text(plan.requirement)})",
            "Planned for": ", ".join(
                filter(None, [plan.client.name, band_label(plan.prediction.band), brief_title(plan)])
            ),
        }


@dataclass(frozen=True)
class Comparison:
    before: OptionFigures
    after: OptionFigures
    work: list[Task]

    @staticmethod
    def of(plan: Plan, first: str, second: str) -> "Comparison":
        before, after = switched(plan, first), switched(plan, second)
        return Comparison(OptionFigures.of(before), OptionFigures.of(after), work_between(before, after))

    @property
    def headers(self) -> tuple[str, str, str]:
        return "", self.before.plan.option, self.after.plan.option

    def rows(self) -> list[tuple[str, str, str]]:
        after = self.after.cells()
        return [(name, text, after[name]) for name, text in self.before.cells().items()]

    def work_sentence(self) -> str:
        return f"From “{self.before.plan.option}” to “{self.after.plan.option}”: {work_sentence(self.work).lower()}"

    def warnings(self) -> list[str]:
        """Why the two are not measured alike."""
        one, other = self.before.plan, self.after.plan
        models = [find_model(each.prediction.model).name for each in (one, other)]
        asked = [(each.requirement, each.client, each.prediction.band) for each in (one, other)]
        return [
            *[f"They are predicted with different models, {models[0]} and {models[1]}."] * (models[0] != models[1]),
            *["Each is judged by its own requirement, client and band, and these differ."] * (asked[0] != asked[1]),
        ]
