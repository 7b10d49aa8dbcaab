"""A model's levels as floors."""

from dataclasses import dataclass

import numpy as np
import shapely
from msgspec.structs import replace

from planner.errors import InputError
from planner.formats.foreign import Tally
from planner.formats.ifc.model import Element, Model
from planner.formats.ifc.overhead import Overhead
from planner.formats.ifc.rooms import (
    MAX_NAME_CHARACTERS,
    Outlines,
    kind_of_space,
    other_labels,
    space_labels,
    without_zones,
)
from planner.formats.ifc.slabs import areas_of, is_whole, slab_at, slab_openings
from planner.formats.ifc.solids import shadow, tilted_share
from planner.formats.ifc.storeys import STANDING_M, Level
from planner.formats.ifc.walls.stages import Walled, walls_on
from planner.plan.building import MAX_WALLS_PER_FLOOR, Floor, Wall
from planner.plan.linework import Linework
from planner.plan.regions import ring_edges_m
from planner.plan.values import Point
from planner.progress import Progress
from planner.recognition.floors.sides import with_side_materials
from planner.recognition.options import ImportOptions

NEAR_ORIGIN_M = 1000.0
ORIGIN_STEP_M = 100.0
LYING = (0.7, 1.1)  # The upward part of the normals of a panel that is a roof.


@dataclass(frozen=True)
class Built:
    floors: list[Floor]
    walled: list[Walled]


def brought_near(model: Model) -> Point:
    """Moves a model in map coordinates to the origin, where joints of a fraction of a micron hold. Returns by what."""
    middle_m = np.median([each.triangles[0, 0, :2] for each in model.of("wall", "panel")], axis=0)
    if np.abs(middle_m).max() < NEAR_ORIGIN_M:
        return 0.0, 0.0
    x_m, y_m = (np.round(middle_m / ORIGIN_STEP_M) * ORIGIN_STEP_M).tolist()
    for element in model.elements:
        element.triangles, *element.holes = (each - (x_m, y_m, 0) for each in (element.triangles, *element.holes))
    return x_m, y_m


def build_floors(model: Model, levels: list[Level], options: ImportOptions, tally: Tally, progress: Progress) -> Built:
    origin_m, built = brought_near(model), Built([], [])
    for panel in model.of("panel"):
        if tilted_share(panel.triangles, *LYING) > 0.7:
            panel.role = "roof"
    overhead, spaces = Overhead(model.of("slab", "roof")), _spaces_by_floor(model, levels, tally)
    for index, level in enumerate(levels):

        def report(share: float, index: int = index) -> None:
            progress((index + share) / len(levels), f"Building floor {index + 1} of {len(levels)}")

        walled = walls_on(model, level, overhead, report)
        if len(walled.walls) > MAX_WALLS_PER_FLOOR:
            raise InputError(f"it gives {len(walled.walls):,} walls, and a floor holds {MAX_WALLS_PER_FLOOR:,}")
        report(0.9)
        walls, outlines = _with_chosen_materials(walled.walls, options), without_zones(spaces[index], tally)
        openings = shapely.Polygon()
        if index:  # No signal passes through the lowest slab.
            slab = slab_at(model.of("slab", "roof"), level.z_m)
            rooms = [shape for space, shape in outlines.items() if kind_of_space(space) not in ("void", "outdoors")]
            whole = is_whole(slab, shapely.union_all(rooms))
            tally.assumed["Floors with no slab, or only part of one, were given a whole one"] += not whole
            openings = slab_openings(slab, walls, whole)
        labels = space_labels(outlines, walls, tally)
        labels += other_labels(walls, shapely.union_all(list(outlines.values())), openings, overhead, level.z_m)
        columns = Linework.of(ring_edges_m(walled.columns) + origin_m * 2) if options.linework else None
        floor = Floor(
            level.name[:MAX_NAME_CHARACTERS], level.height_m, walls=walls, origin_m=origin_m, linework=columns
        )
        built.floors.append(replace(floor, areas=areas_of(openings), labels=tuple(labels)))
        built.walled.append(walled)
    return built


def _spaces_by_floor(model: Model, levels: list[Level], tally: Tally) -> list[Outlines]:
    found: list[Outlines] = [{} for _ in levels]
    for space in model.of("space"):
        index, outline = _floor_of(space, levels), shadow(space.triangles[..., :2])
        if index is None or not outline.area:
            tally.skipped["spaces on no floor"] += 1
        else:
            found[index][space] = outline
    return found


def _floor_of(space: Element, levels: list[Level]) -> int | None:
    """The lowest on which it starts, or into which it reaches as high as a table."""
    for index, level in enumerate(levels):
        bottom_m, top_m = space.bottom_m - level.z_m, space.top_m - level.z_m
        if bottom_m < level.height_m + STANDING_M[0] and (bottom_m >= STANDING_M[0] or top_m > STANDING_M[1]):
            return index
    return None


def _with_chosen_materials(walls: tuple[Wall, ...], options: ImportOptions) -> tuple[Wall, ...]:
    if options.material:
        walls = tuple(replace(wall, material=options.material) if wall.kind == "wall" else wall for wall in walls)
    return with_side_materials(walls, options) if walls else walls
