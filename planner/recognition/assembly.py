"""Stage: each floor gets its name, its place on the one below, its rooms, and the doubts about them."""

from dataclasses import dataclass

import shapely
from msgspec.structs import replace

from planner.geometry.lines import xy
from planner.plan.building import Floor
from planner.plan.floor_edits import mapped_floor
from planner.plan.item_edits import shift
from planner.plan.racks import with_racks
from planner.plan.values import Bounds
from planner.progress import Progress
from planner.recognition.doubts.builders import with_doubts
from planner.recognition.doubts.enclosure import enclosure_doubts, ground_doubts
from planner.recognition.finders.protocol import WallFinder
from planner.recognition.findings import Watch
from planner.recognition.floors.stack import align_with_below, shift_onto_cores
from planner.recognition.layers.racks import rack_sources, racks_on
from planner.recognition.options import ImportOptions
from planner.recognition.parts.part import Part
from planner.recognition.parts.storeys import Layout
from planner.recognition.rooms.labelling import label_rooms

APART_M = 1.5


@dataclass(frozen=True)
class Storey:
    parts: list[Part]
    floor: Floor
    guessed_m2: list[float]  # The spaces that were taken for outdoors by their shape alone.


def build_floors(
    finder: WallFinder,
    layout: Layout,
    groups: list[list[Part]],
    options: ImportOptions,
    progress: Progress,
    watch: Watch,
) -> list[Storey]:
    storeys: list[Storey] = []
    racks = rack_sources(finder.candidates.sheet, options)
    for walled in finder.walled_floors(layout, groups, progress):
        taken = [each.floor.name for each in storeys]
        floor = replace(walled.floor, name=_floor_name(walled.parts, len(groups), taken))
        watch("floor", floor)
        below = storeys[-1].floor if storeys else None
        floor = align_with_below(below, floor) if below else floor
        foreign = _covered_by(layout, groups, walled.parts, floor, finder.candidates.metres_per_unit)
        foreign = foreign.union(_beyond(options.crop, floor)) if options.crop else foreign
        labelled = label_rooms(floor, walled.sheet, below, walled.maps, foreign)
        watch("rooms", labelled)
        floor = with_racks(labelled.floor, racks_on(labelled.floor, walled.sheet, racks))
        floor = with_doubts(floor, [*ground_doubts(floor, labelled.guessed), *enclosure_doubts(floor)])
        if below and any(by_m := shift_onto_cores(below, floor)):
            floor = mapped_floor(floor, shift(by_m))
        storeys.append(Storey(walled.parts, floor, [each.area for each in labelled.guessed]))
    return storeys


def _covered_by(
    layout: Layout, groups: list[list[Part]], own: list[Part], floor: Floor, scale: float
) -> shapely.Geometry:
    """The sheet's other plans and its titled views, in the floor's metres."""
    others = [each for each in layout.parts if each not in own and each.kind != "frame"]
    others = [each for each in others if each.kind in ("plan", "copy") or each.title or any(each in e for e in groups)]
    hulls = shapely.union_all([each.island.hull.buffer(APART_M) for each in others])
    return shapely.transform(hulls, lambda points: xy(floor.from_drawing(points @ [1, 1j] / scale)))


def _beyond(crop: Bounds, floor: Floor) -> shapely.Geometry:
    kept = shapely.transform(shapely.box(*crop), lambda points: xy(floor.from_drawing(points @ [1, 1j])))
    return kept.buffer(kept.length).difference(kept)


def _floor_name(parts: list[Part], count: int, taken: list[str]) -> str:
    """Its title. A lone floor takes one only if it names a level, as a stray word is likelier there."""
    titled = [part for part in parts if part.title and part.title.kind == "floor" and part.kind == "plan"]
    if count == 1 and (len(titled) != 1 or titled[0].level is None or (titled[0].title and titled[0].title.is_code)):
        titled = []
    name = titled[0].heading if titled else f"Floor {len(taken)}" if taken else "Ground floor"
    return f"{name} ({len(taken)})" if name in taken else name
