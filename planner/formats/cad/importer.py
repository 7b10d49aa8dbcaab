"""The stages in order: read, unit, layer roles, the sheet's parts, walls, floors."""

from pathlib import Path

from planner.errors import InputError
from planner.formats.cad.assembly import assemble
from planner.formats.cad.drawing import Drawing
from planner.formats.cad.findings import Findings, NoWalls, PartFinding
from planner.formats.cad.finishes import finished_walls
from planner.formats.cad.layers import assign_roles, layers_named, listing, wall_candidates
from planner.formats.cad.options import AUTOMATIC, CadOptions, check
from planner.formats.cad.reading import read_drawing
from planner.formats.cad.reporting import layer_notes, layer_table, reading_notes, unread
from planner.formats.cad.sheets import whole
from planner.formats.cad.units import given_unit, infer_unit, unit_label
from planner.formats.imported import Imported
from planner.plan.building import Floor
from planner.plan.document import Plan
from planner.plan.linework import Linework
from planner.progress import Progress, no_progress


def import_drawing(path: Path, options: CadOptions = AUTOMATIC, progress: Progress = no_progress) -> Imported:
    try:
        check(options)
        return interpret(read_drawing(path, progress), path.stem, options, progress)
    except InputError as error:
        message = " ".join(f"{path}: {error}".splitlines())
        raise (NoWalls(message, error.findings) if isinstance(error, NoWalls) else InputError(message)) from None


def interpret(
    drawing: Drawing, name: str, options: CadOptions = AUTOMATIC, progress: Progress = no_progress
) -> Imported:
    """Everything after reading, so that other options can be tried on the same `Drawing`."""
    check(options)
    given_roles = {layer: role for each, role in options.layer_roles for layer in layers_named(drawing, each)}
    given_materials = {layer: id_ for each, id_ in options.layer_materials for layer in layers_named(drawing, each)}
    progress(0.5, "Finding the unit")
    unit = given_unit(options) or infer_unit(
        drawing, drawing.of(wall_candidates(drawing, options.wall_layers)).segments
    )
    scale = unit.finding.metres_per_unit
    roles = assign_roles(drawing, scale, options.wall_layers, given_roles)
    layers = layer_table(drawing, roles, given_materials, options.material)
    if options.crop:
        (x0, x1), (y0, y1) = sorted(options.crop[::2]), sorted(options.crop[1::2])
        drawing = drawing.cropped((x0, y0, x1, y1))
        roles = roles.within(drawing)
    part = whole(drawing, roles)
    findings = Findings(unit.finding, layers, (PartFinding(part.name, part.bounds, True, 0),))
    assembly = assemble(drawing, roles, scale, progress) if roles.walls else None
    if assembly is None or not any(strip.kind == "wall" for strip in assembly.strips):
        raise NoWalls(" ".join(["no walls found: set the unit or the wall layers.", *unread(drawing)]), findings)
    materials = {layer.name: layer.material for layer in layers if layer.material}
    walls = finished_walls(assembly.strips, drawing, roles, scale, materials, options.material)
    lines = Linework.of(drawing.all_segments()) if options.linework else None
    names = listing([layer.name for layer in layers if layer.role == "wall"])
    warnings = [unit.warning] if unit.warning else []
    if roles.guessed:
        warnings.append(f"The layer names do not tell where the walls are; they were taken from {names}.")
    notes = (
        f"Walls from {names}, read as {unit_label(scale)}.",
        *reading_notes(drawing),
        *layer_notes(layers, [assembly]),
    )
    progress(1.0, "Imported")
    plan = Plan(name=name, floors=(Floor(walls=walls, linework=lines, metres_per_unit=scale),))
    return Imported(plan, scale, (*warnings, *unread(drawing)), notes, findings)
