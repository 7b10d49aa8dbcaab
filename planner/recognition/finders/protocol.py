"""What the other stages ask of either way to find walls."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

from planner.plan.building import Floor, Wall
from planner.progress import Progress
from planner.recognition.findings import Findings, LayerFinding, NoWalls, Scale
from planner.recognition.parts.candidates import Candidates
from planner.recognition.parts.part import Part
from planner.recognition.parts.storeys import Layout
from planner.recognition.sheet import Sheet
from planner.recognition.vision.maps import Maps


@dataclass(frozen=True)
class Walled:
    """A floor that has its walls and their doubts, where it lies on the sheet, but no name or rooms."""

    parts: list[Part]
    floor: Floor
    sheet: Sheet  # What is drawn and written on it.
    maps: Maps


class WallFinder(Protocol):
    scale: Scale
    candidates: Candidates
    is_plan: bool

    def walled_floors(self, layout: Layout, groups: list[list[Part]], progress: Progress) -> Iterator[Walled]:
        """One for each group of parts that has walls."""

    def walls_left_out(self, layout: Layout, progress: Progress, part: Part) -> Sequence[Wall]:
        """What a part that became no floor would give."""

    def layers(self) -> tuple[LayerFinding, ...]: ...

    def no_walls(self, empty_parts: list[str], findings: Findings) -> NoWalls | None:
        """The refusal, given the numbers of the chosen parts that gave no walls."""

    def whole_floor_doubts(self, floors: list[Floor]) -> list[Floor]: ...

    def warnings(self, findings: Findings) -> list[str]: ...

    def notes(self, findings: Findings) -> list[str]: ...
