"""Stage: each floor gets its name, its place on the one below, its rooms, and the doubts about them."""

from dataclasses import dataclass

from msgspec.structs import replace

from planner.plan.building import Floor
from planner.progress import Progress
from planner.recognition.doubts.builders import with_doubts
from planner.recognition.doubts.enclosure import enclosure_doubts
from planner.recognition.finders.protocol import WallFinder
from planner.recognition.findings import Watch
from planner.recognition.floors.stack import laid_on
from planner.recognition.options import CadOptions
from planner.recognition.parts.part import Part
from planner.recognition.parts.storeys import Layout
from planner.recognition.rooms.labelling import label_rooms


@dataclass(frozen=True)
class Storey:
    parts: list[Part]
    floor: Floor
    guessed_m2: list[float]  # The spaces that were taken for outdoors by their shape alone.


def build_floors(
    finder: WallFinder, layout: Layout, groups: list[list[Part]], options: CadOptions, progress: Progress, watch: Watch
) -> list[Storey]:
    storeys: list[Storey] = []
    for walled in finder.walled_floors(layout, groups, progress):
        taken = [each.floor.name for each in storeys]
        floor = replace(walled.floor, name=_floor_name(walled.parts, len(groups), taken))
        watch("floor", floor)
        below = storeys[-1].floor if storeys else None
        labelled = label_rooms(laid_on(below, floor) if below else floor, walled.sheet, below, walled.maps)
        watch("rooms", labelled)
        floor = with_doubts(labelled.floor, enclosure_doubts(labelled.floor))
        storeys.append(Storey(walled.parts, floor, labelled.guessed_m2))
    return storeys


def _floor_name(parts: list[Part], count: int, taken: list[str]) -> str:
    """Its title. A lone floor takes one only if it names a level, as a stray word is likelier there."""
    titled = [part for part in parts if part.title and part.title.kind == "floor" and part.kind == "plan"]
    if count == 1 and (len(titled) != 1 or titled[0].level is None or (titled[0].title and titled[0].title.is_code)):
        titled = []
    name = titled[0].heading if titled else f"Floor {len(taken)}" if taken else "Ground floor"
    return f"{name} ({len(taken)})" if name in taken else name
