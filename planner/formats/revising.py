"""Read a floor's new drawing the way that its old one was read, and find where it lies on that."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from msgspec import structs

from planner.errors import InputError
from planner.formats.drawings.importer import interpret
from planner.formats.drawings.picture import read_picture
from planner.formats.drawings.reading import page_count, read_sheet
from planner.formats.drawings.underlays import with_found_walls
from planner.formats.files import naming
from planner.formats.imported import Imported
from planner.formats.opening import gives_floors, is_drawing, is_model, open_any
from planner.plan.building import Floor, ImportChoices, Underlay
from planner.plan.document import Plan
from planner.plan.wall_edits import Walls
from planner.progress import Progress, no_progress, part_of
from planner.recognition.layers.roles import layers_named
from planner.recognition.options import AUTOMATIC, ImportOptions
from planner.recognition.sheet import Sheet
from planner.revision.aligning import Placement, find_placements, refine_placement
from planner.revision.merging import Revision, has_doubtful_scale, other_scale_warning, revised, takes_new_scale

READ_AGAIN_SCALE = 0.03  # A drawing read at a scale this far off gives other thicknesses, doors and materials.
GOOD_AGREEMENT = 0.6
MIN_AGREEMENT = 0.3
RIVAL_SCORE = 0.02
SAME_NAME_LEAD = 0.01

Match = tuple[tuple[complex, complex], tuple[complex, complex]]
"""Two points in a drawing's own coordinates, and the same two on the plan."""


@dataclass(frozen=True)
class NewDrawing:
    path: Path
    options: ImportOptions
    sheet: Sheet | None  # None for a model, and for several pages.

    @staticmethod
    def read(
        path: Path, old: Floor, options: ImportOptions = AUTOMATIC, progress: Progress = no_progress
    ) -> "NewDrawing":
        with naming(path):
            if not gives_floors(path):
                raise InputError("a new drawing is a DXF, DWG, PDF, picture or IFC file")
            is_one_sheet = is_drawing(path) and (options.page is not None or page_count(path) == 1)
            sheet = read_sheet(path, progress, options.code_page, options.page or 1) if is_one_sheet else None
        return NewDrawing(path, _with_old_choices(options, old.import_choices, sheet), sheet)

    def imported(self, progress: Progress, **changes: Any) -> Imported:
        options = replace(self.options, **changes)
        with naming(self.path):
            if self.sheet:
                return interpret(self.sheet, self.path.stem, options, progress)
            return open_any(self.path, options, progress)


@dataclass(frozen=True)
class Aligned:
    """One of the file's floors, and the ways in which it may lie on the plan's, the best first."""

    imported: Imported
    index: int
    placements: list[Placement]
    warnings: tuple[str, ...] = ()

    @property
    def floor(self) -> Floor:
        return self.imported.plan.floors[self.index]


def revise_floor(
    plan: Plan, index: int, drawing: NewDrawing, match: Match | None, progress: Progress = no_progress
) -> tuple[Revision, Placement]:
    aligned = align(plan, index, drawing, part_of(progress, 0, 0.8), match)
    if not match and aligned.placements[0].agreement < MIN_AGREEMENT:
        with naming(drawing.path):
            raise InputError(
                f"it does not look like {plan.floors[index].name}: at best {aligned.placements[0].agreement:.0%} of "
                "the walls agree",
                "if it is that floor, give two points with --match",
            )
    return revision_of(plan, index, aligned, 0, part_of(progress, 0.8, 1)), aligned.placements[0]


def align(plan: Plan, index: int, drawing: NewDrawing, progress: Progress, match: Match | None = None) -> Aligned:
    old = _reference(plan.floor(index))
    if not (old.walls or match):
        raise InputError(f"{old.name} has no walls, and no picture with any, to lay a new drawing on")

    def placed(imported: Imported, only: int | None = None) -> Aligned:
        floors = {n: each for n, each in enumerate(imported.plan.floors) if each.walls and only in (None, n)}
        fits = [Aligned(imported, n, _placements(old, each, match)) for n, each in floors.items()]
        return max(
            fits, key=lambda e: e.placements[0].score + SAME_NAME_LEAD * (e.floor.name == old.name or e.index == index)
        )

    imported = drawing.imported(part_of(progress, 0, 0.45))
    progress(0.45, "Laying it on the old drawing")
    first = placed(imported)
    best = first.placements[0]
    is_off = abs(best.scale - 1) > READ_AGAIN_SCALE and (match or best.agreement >= MIN_AGREEMENT)
    if not is_off or is_model(drawing.path) or takes_new_scale(plan, index, first.floor):
        return first
    with suppress(InputError):  # At the other scale it may give no walls. The first reading then stands.
        scale = first.floor.metres_per_unit * best.scale
        again = drawing.imported(part_of(progress, 0.55, 1), metres_per_unit=scale)
        second = placed(again, first.index if len(again.plan.floors) == len(imported.plan.floors) else None)
        if second.placements[0].agreement >= GOOD_AGREEMENT * best.agreement:
            is_stated = not has_doubtful_scale(first.floor)
            return replace(second, warnings=(other_scale_warning(best.scale),) * is_stated)
    return first


def revision_of(plan: Plan, index: int, aligned: Aligned, choice: int, progress: Progress = no_progress) -> Revision:
    placement, imported = aligned.placements[choice], aligned.imported
    revision = revised(plan, index, aligned.floor, placement, _walls_in_picture, progress)
    warnings = []
    if placement.agreement < GOOD_AGREEMENT:
        warnings.append(
            f"Only {placement.agreement:.0%} of the walls agree: check that the drawing lies where it should."
        )
    rivals = [
        each for each in aligned.placements if each is not placement and each.score > placement.score - RIVAL_SCORE
    ]
    if rivals and not _is_as_before(plan.floors[index], aligned.floor, placement):
        warnings.append("The drawing fits about as well in another position: check that it lies the right way round.")
    of_scale = {each.reason for each in aligned.floor.doubts if each.kind == "scale"}
    of_import = [each for each in imported.warnings if not any(each in reason for reason in of_scale)]
    notes = [_placement_sentence(placement)]
    if (count := len(imported.plan.floors)) > 1:
        notes.insert(0, f"Of the file's {count} floors, {aligned.floor.name} fits best.")
    warnings, notes = [*warnings, *aligned.warnings, *revision.warnings], [*notes, *revision.notes]
    return replace(revision, warnings=warnings, notes=notes, import_warnings=of_import)


def _reference(floor: Floor) -> Floor:
    """With the walls to lay a new drawing on: the old drawing's, or the user's if those are most, or its picture's."""
    walls = floor.imported_walls if 2 * len(floor.imported_walls) > len(floor.walls) else floor.walls
    return structs.replace(floor, walls=walls or _walls_in_picture(floor))


def _placements(old: Floor, new: Floor, match: Match | None) -> list[Placement]:
    if not match:
        return find_placements(old, new)
    (first, second), on_plan = match
    start = Placement.through((new.from_drawing(first), new.from_drawing(second)), on_plan)
    return [refine_placement(old, new, start) if old.walls else start]


def _is_as_before(old: Floor, new: Floor, placement: Placement) -> bool:
    """The two drawings share their coordinates, which settles any tie."""
    return all(abs(placement(new.from_drawing(each)) - old.from_drawing(each)) < 0.01 for each in (0j, 1 + 0j))


def _placement_sentence(placement: Placement) -> str:
    way = "anticlockwise" if placement.turn_deg > 0 else "clockwise"
    turn = f" and turned {abs(placement.turn_deg):.4g}° {way}" * (abs(placement.turn_deg) >= 0.05)
    return f"Laid on the old drawing{turn}, {placement.agreement:.0%} of the walls agree."


def _walls_in_picture(floor: Floor) -> Walls:
    return _found_in(floor.underlay) if floor.underlay else ()


@lru_cache(1)
def _found_in(underlay: Underlay) -> Walls:
    try:
        sheet = read_picture(underlay.image)
        assert sheet.pixels
        scale = underlay.width_m / sheet.pixels.size.real
        found = interpret(
            sheet, "", ImportOptions(metres_per_unit=scale, whole_sheet=True, straighten=False, words=False)
        )
    except InputError:
        return ()
    traced = Plan(floors=(Floor(underlay=underlay),))
    return with_found_walls(traced, 0, found.plan.floors[0], sheet.pixels.size).floors[0].walls


def _with_old_choices(options: ImportOptions, old: ImportChoices, sheet: Sheet | None) -> ImportOptions:
    """Those that this file has layers for, and that the user has not made anew."""

    def has(layer: str) -> bool:
        with suppress(InputError):
            return bool(sheet and not sheet.pixels and layers_named(sheet, layer))
        return False

    roles: Any = {layer: role for layer, role in old.layer_roles if has(layer)} | dict(options.layer_roles)
    materials = {layer: each for layer, each in old.layer_materials if has(layer)} | dict(options.layer_materials)
    return replace(
        options,
        wall_layers=options.wall_layers or tuple(filter(has, old.wall_layers)),
        layer_roles=tuple(roles.items()),
        layer_materials=tuple(materials.items()),
        material=options.material or old.material,
        outer_material=options.outer_material or old.outer_material,
        inner_material=options.inner_material or old.inner_material,
    )
