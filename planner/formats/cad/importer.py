"""The stages in order: read, unit, layer roles, centre lines, joints, openings, plan."""

from pathlib import Path

import numpy as np

from planner.errors import InputError
from planner.formats.cad.assembly import Assembly, assemble
from planner.formats.cad.drawing import Drawing
from planner.formats.cad.geometry import Strip, centre_lines, components, near_pairs
from planner.formats.cad.layers import Roles, assign_roles, listing, wall_candidates
from planner.formats.cad.options import AUTOMATIC, UNITS, CadOptions, unit_named
from planner.formats.cad.reading import read_drawing
from planner.formats.cad.units import UnitChoice, infer_unit, unit_label
from planner.formats.imported import Imported
from planner.plan.building import DEFAULT_MATERIALS, MAX_WALLS_PER_FLOOR, Floor, Wall, material_for_thickness
from planner.plan.document import Plan
from planner.plan.materials import library
from planner.plan.values import MAX_COORDINATE_M
from planner.progress import Progress, no_progress

SINGLE_LINE_THICKNESS_M = 0.1
GROUP_GAP_M = 3.0
MIN_GROUP_WALLS = 12
GROUP_SHARE = 0.2  # Of the largest group.
EXPORT_ADVICE = "explode them or export plain 2D lines (EXPORTTOAUTOCAD in AutoCAD)"


def import_drawing(path: Path, options: CadOptions = AUTOMATIC, progress: Progress = no_progress) -> Imported:
    try:
        _check(options)
        progress(0.0, "Reading the drawing")
        return interpret(read_drawing(path), path.stem, options, progress)
    except InputError as error:
        raise InputError(" ".join(f"{path}: {error}".splitlines())) from None


def interpret(
    drawing: Drawing, name: str, options: CadOptions = AUTOMATIC, progress: Progress = no_progress
) -> Imported:
    """Everything after reading, so that other options can be tried on the same `Drawing`."""
    _check(options)
    if not drawing.linework:
        raise InputError(" ".join(["no walls found: the model space has no lines.", *_unread(drawing)]))
    progress(0.5, "Finding the unit and the layers")
    if options.unit is None:
        unit = infer_unit(drawing, drawing.of(wall_candidates(drawing, options.wall_layers)).segments)
    else:
        unit = UnitChoice(UNITS[unit_named(options.unit)])
    scale = unit.metres_per_unit
    roles = assign_roles(drawing, scale, options.wall_layers)
    assembly = assemble(drawing, roles, scale, progress)
    strips = assembly.strips
    layers = listing(sorted({source.layer for source in roles.walls}))
    if not any(strip.kind == "wall" for strip in strips):
        cause = f"no walls found on {layers} when read as {unit_label(scale)}"
        raise InputError(" ".join([f"{cause}: set the unit or the wall layers.", *_unread(drawing)]))
    if len(strips) > MAX_WALLS_PER_FLOOR:
        raise InputError(f"it gives {len(strips):,} walls, and a floor holds {MAX_WALLS_PER_FLOOR:,}")
    floor = Floor(walls=tuple(_wall(strip, options.material) for strip in strips), metres_per_unit=scale)
    warnings = [unit.warning] if unit.warning else []
    if roles.guessed:
        warnings.append(f"The layer names do not tell where the walls are; they were taken from {layers}.")
    if (count := _group_count(strips)) > 1:
        warnings.append(
            f"The walls form {count} separate groups. "
            "Floors or elevations drawn side by side are all imported as one floor."
        )
    progress(1.0, "Imported")
    notes = (f"Walls from {layers}, read as {unit_label(scale)}.", *_skipped(roles, assembly))
    return Imported(Plan(name=name, floors=(floor,)), scale, (*warnings, *_unread(drawing)), notes)


def _check(options: CadOptions) -> None:
    if options.unit is not None:
        unit_named(options.unit)
    if options.material is not None and options.material not in library():
        raise InputError(f"unknown material {options.material!r}: choose from {', '.join(library())}")


def _wall(strip: Strip, material: str | None) -> Wall:
    start, end = ((float(point.real), float(point.imag)) for point in strip.ends)
    if max(map(abs, start + end)) > MAX_COORDINATE_M:
        raise InputError(f"a wall lies more than {MAX_COORDINATE_M / 1000:,.0f} km from the origin")
    thickness_m = round(float(strip.thickness_m), 4) or SINGLE_LINE_THICKNESS_M
    if strip.kind != "wall":
        material = DEFAULT_MATERIALS[strip.kind]
    return Wall(start, end, material or material_for_thickness(thickness_m), strip.kind, thickness_m)


def _group_count(strips: list[Strip]) -> int:
    lines = centre_lines(strips)
    sizes = np.bincount(components(len(lines), *near_pairs(lines, lines, GROUP_GAP_M)))
    return int(np.count_nonzero(sizes >= max(MIN_GROUP_WALLS, GROUP_SHARE * sizes.max())))


def _unread(drawing: Drawing) -> list[str]:
    """What the file holds that may be walls but could not be read."""
    found = []
    if drawing.unreadable:
        counts = listing([f"{count} {kind}" for kind, count in sorted(drawing.unreadable.items())])
        found.append(f"Some objects cannot be read ({counts}); if they are walls, {EXPORT_ADVICE}.")
    if drawing.missing_blocks:
        names = listing(list(drawing.missing_blocks))
        found.append(f"Blocks or external references are not in the file ({names}); bind them and save again.")
    if drawing.repaired:
        found.append("The file is damaged and was repaired; parts may be missing.")
    return found


def _skipped(roles: Roles, assembly: Assembly) -> list[str]:
    notes = []
    for role in ("door", "window", "opening", "column"):
        if layers := sorted({source.layer for source in roles.sources(role)}):
            notes.append(f"{role.capitalize()}s from {listing(layers)}.")
    if layers := sorted({source.layer for source in roles.by_name.get("wall", [])}):
        notes.append(f"Skipped as hidden, stairs or not chosen: {listing(layers)}.")
    if assembly.tread_count:
        notes.append(f"Skipped {assembly.tread_count} evenly spaced lines as stairs.")
    if assembly.skipped_m:
        notes.append(f"Skipped {assembly.skipped_m:.0f} m of lines that have no second face.")
    return notes
