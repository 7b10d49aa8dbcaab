"""What the parts of the writer share."""

from dataclasses import dataclass, field

from planner.formats.ekahau.importer import Reading
from planner.formats.ekahau.writing.members import Members
from planner.formats.ekahau.writing.sheets import Sheet
from planner.plan.document import Plan


@dataclass(frozen=True)
class Storey:
    sheet: Sheet
    shows_own_picture: bool  # Otherwise it shows a drawing of the floor, with its labels.
    before: int | None = None  # Which floor of the source it is.


@dataclass
class Job:
    plan: Plan
    members: Members
    source: Reading | None  # What the plan was when it came from Ekahau.
    storeys: list[Storey] = field(default_factory=list)
    sheets_before: list[Sheet] = field(default_factory=list)
    left_out: set[str] = field(default_factory=set)
    warnings: list[str] = field(default_factory=list)
