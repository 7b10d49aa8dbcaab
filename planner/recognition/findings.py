"""What the importer made of a drawing, for the user to check and overrule."""

from collections.abc import Callable
from dataclasses import dataclass

from planner.errors import InputError
from planner.plan.document import Plan
from planner.plan.values import Bounds
from planner.recognition.options import Corners, LayerRole


@dataclass(frozen=True)
class UnitFinding:
    name: str  # A key of `UNITS`, or "" for a scale that the user measured.
    metres_per_unit: float
    sure: bool
    evidence: tuple[str, ...]  # A short sentence each.
    uncertainty_percent: int | None = None  # Of a scale that was measured or estimated. It holds nine times in ten.


@dataclass(frozen=True)
class Apparent:
    """The network's idea of a picture's scale. A schematic map may show shops as large as another plan's offices."""

    drawn_m_per_unit: float  # If its rooms were of the usual sizes.
    metres_per_unit: float
    spread: float  # The mean error to expect in the logarithm of that.
    strength: float  # Of the walls that were seen. Zero if none were.


@dataclass(frozen=True)
class Scale:
    finding: UnitFinding
    warning: str | None = None
    apparent: Apparent | None = None


@dataclass(frozen=True)
class LayerFinding:
    name: str
    role: LayerRole
    material: str | None  # None: by each wall's thickness, or the role's default.
    reason: str  # A few words.
    line_count: int


@dataclass(frozen=True)
class PartFinding:
    """One of the separate drawings on a sheet."""

    name: str
    bounds: Bounds  # In drawing coordinates.
    is_floor_plan: bool
    floor: int | None  # Which of the plan's floors it became.


@dataclass(frozen=True)
class Findings:
    unit: UnitFinding
    layers: tuple[LayerFinding, ...]  # Every layer that holds lines: walls first, ignored ones last.
    parts: tuple[PartFinding, ...]  # At least one; in an order that the choice of floors does not change.
    corners: Corners | None = None  # By which a photograph was straightened.
    is_plan: bool = True  # False if it may be a picture of something else.


class NoWalls(InputError):
    """The drawing was read but gives no walls. Other choices may, so the findings come along."""

    def __init__(self, message: str, findings: Findings) -> None:
        super().__init__(message)
        self.findings = findings


@dataclass(frozen=True)
class Recognised:
    plan: Plan
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    findings: Findings


Watch = Callable[[str, object], None]
"""Called with each stage's name and value."""


def unwatched(stage: str, value: object) -> None: ...
