"""A plan with a new drawing in the place of one floor's."""

from dataclasses import dataclass, field

from msgspec.structs import asdict, replace

from planner.plan.building import Floor
from planner.plan.document import Plan
from planner.plan.edits import with_floor
from planner.plan.floor_edits import scale_floor, shift_floor
from planner.plan.lengths import area_text
from planner.plan.regions import floor_bounds_m, wanted_region
from planner.progress import Progress, no_progress, part_of
from planner.revision.aligning import Placement
from planner.revision.answers import merged_areas, merged_doubts
from planner.revision.baseline import WallsInPicture, guessed_import
from planner.revision.changes import Changes, changes_between
from planner.revision.effects import Effect, effects_of
from planner.revision.labels import merged_labels
from planner.revision.walls import merged_walls
from planner.wording import listing

OTHER_SCALE = 0.02
OTHER_AREA_SHARE = 0.01
_NO_RECORD = (
    "This floor holds no record of its old import, so your corrections were told from the old drawing by eye: "
    "every material was kept, and walls that you drew or deleted may show as changes."
)


@dataclass(frozen=True)
class Revision:
    plan: Plan
    floor: int
    changes: Changes
    effects: list[Effect]
    warnings: list[str]
    notes: list[str]
    import_warnings: list[str] = field(default_factory=list)  # About the new drawing by itself.

    def fault_lines(self) -> list[str]:
        """The access points that now hang badly."""
        return [
            f"In {each.plan.option}, " * bool(self.plan.other_options) + finding.text
            for each in self.effects
            for finding in each.findings
        ]


def other_scale_warning(scale: float) -> str:
    return (
        f"The new drawing was brought to {100 * scale:,.4g}% of its stated size to fit the old one. "
        "One of the two scales is wrong: check a length."
    )


def has_doubtful_scale(floor: Floor) -> bool:
    is_guessed = floor.underlay is not None and (floor.underlay.estimated or not floor.underlay.scaled)
    return is_guessed or any(each.kind == "scale" for each in floor.doubts)


def takes_new_scale(plan: Plan, index: int, new: Floor) -> bool:
    """A guessed scale gives way to a stated one, unless other floors were laid on it."""
    return len(plan.floors) == 1 and has_doubtful_scale(plan.floors[index]) and not has_doubtful_scale(new)


def revised(
    plan: Plan,
    index: int,
    new: Floor,
    placement: Placement,
    walls_in_picture: WallsInPicture,
    progress: Progress = no_progress,
) -> Revision:
    progress(0.0, "Carrying over your corrections")
    warnings, is_rescaled = [], abs(placement.scale - 1) > OTHER_SCALE
    if takes_new_scale(plan, index, new):
        plan = scale_floor(plan, index, (0.0, 0.0), (1.0, 0.0), 1 / placement.scale)
        told = "The old scale was a guess, so the plan and all on it took the new drawing's: lengths are {:.0%} {}."
        warnings += [
            told.format(abs(1 / placement.scale - 1), "shorter" if placement.scale > 1 else "longer")
        ] * is_rescaled
        placement = Placement(placement.factor / placement.scale, placement.shift_m / placement.scale)
    elif is_rescaled and not has_doubtful_scale(new):
        warnings.append(other_scale_warning(placement.scale))
    old, new = plan.floors[index], _placed(new, placement)
    is_recorded = bool(old.imported_walls)
    warnings += [_NO_RECORD] * bool(old.walls and not is_recorded)
    imported = old.imported_walls if is_recorded or not old.walls else guessed_import(old, new.walls, walls_in_picture)
    has_new_materials = new.import_choices.materials != old.import_choices.materials
    walled = replace(new, walls=merged_walls(imported, old.walls, new.walls, is_recorded, has_new_materials))
    labels, lost = merged_labels(old, walled, plan.units)
    warnings += [f"These rooms are gone, with the name or kind that you gave them: {listing(lost, 8)}."] * bool(lost)
    floor = _in_place_of(
        old, replace(walled, labels=labels, areas=merged_areas(old, new), doubts=merged_doubts(old, walled))
    )
    after = with_floor(plan, index, **asdict(floor))
    changes = changes_between(old.walls, floor.walls)
    effects = effects_of(plan, after, index, changes, part_of(progress, 0.3, 1))
    before_m2, after_m2 = (wanted_region(e.floors[index], floor_bounds_m(e, index)).area for e in (plan, after))
    notes = [each.sentence() for each in effects if not each.is_lost]
    warnings += [each.sentence() for each in effects if each.is_lost]
    if abs(after_m2 - before_m2) > OTHER_AREA_SHARE * before_m2:
        sizes = f"from {area_text(before_m2, plan.units)} to {area_text(after_m2, plan.units)}"
        (warnings if after_m2 < before_m2 else notes).append(f"The area to cover goes {sizes}.")
    return Revision(after, index, changes, effects, warnings, notes)


def _placed(floor: Floor, placement: Placement) -> Floor:
    plan, by_m = Plan(floors=(floor,)), (round(placement.shift_m.real, 6), round(placement.shift_m.imag, 6))
    if abs(placement.scale - 1) > 1e-12:
        plan = scale_floor(plan, 0, (0.0, 0.0), (1.0, 0.0), placement.scale)
    return (shift_floor(plan, 0, by_m, placement.turn_deg) if any(by_m) or placement.turn_deg else plan).floors[0]


def _in_place_of(old: Floor, new: Floor) -> Floor:
    """What is the floor's and not the drawing's stays: its name, height, slab, cabinets and so on."""
    underlay, linework = new.underlay, new.linework
    if underlay:
        underlay = replace(underlay, estimated=has_doubtful_scale(old), opacity=(old.underlay or underlay).opacity)
    if linework and old.linework:
        linework = replace(linework, opacity=old.linework.opacity)
    return replace(
        new,
        name=old.name,
        height_m=old.height_m,
        slab_material=old.slab_material,
        cabinets=old.cabinets,
        neighbours=old.neighbours,
        ekahau_sheet=old.ekahau_sheet,
        underlay=underlay,
        linework=linework,
        doubts=(*(each for each in old.doubts if each.kind == "scale"), *new.doubts),
    )
