"""What every importer returns."""

from dataclasses import dataclass

from planner.plan.document import Plan
from planner.recognition.findings import Findings


@dataclass(frozen=True)
class Imported:
    plan: Plan
    metres_per_unit: float = 1.0
    warnings: tuple[str, ...] = ()  # What may make the plan wrong: the user should look.
    notes: tuple[str, ...] = ()  # What was read and skipped, and why.
    findings: Findings | None = None  # Of a drawing.
