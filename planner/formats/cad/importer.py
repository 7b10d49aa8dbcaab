"""The stages in order: read, unit, layer roles, the sheet's parts, walls, floors."""

from pathlib import Path

from msgspec import structs

from planner.errors import InputError
from planner.formats.cad import reporting
from planner.formats.cad.assembly import Assembly, assemble
from planner.formats.cad.drawing import Drawing, bounds_of
from planner.formats.cad.findings import Findings, NoWalls, PartFinding
from planner.formats.cad.finishes import finished_walls
from planner.formats.cad.layers import Roles, assign_roles, layers_named, listing, wall_candidates
from planner.formats.cad.options import AUTOMATIC, CadOptions, check
from planner.formats.cad.parts import Part
from planner.formats.cad.reading import read_drawing
from planner.formats.cad.sheets import cut_out
from planner.formats.cad.stacking import offset_onto
from planner.formats.cad.storeys import Layout, lay_out
from planner.formats.cad.units import given_unit, infer_unit, unit_label
from planner.formats.imported import Imported
from planner.plan.building import Floor, Wall
from planner.plan.document import MAX_FLOORS, Plan
from planner.plan.linework import Linework
from planner.plan.regions import with_fitting_cells
from planner.progress import Progress, no_progress

WALLS_FROM_SHARE = 0.6  # Where `assemble` starts its own count.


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
    """Everything after reading, so that other options can be tried on the same `Drawing`. Progress starts at 0.5."""
    check(options)
    given_roles = {layer: role for each, role in options.layer_roles for layer in layers_named(drawing, each)}
    given_materials = {layer: id_ for each, id_ in options.layer_materials for layer in layers_named(drawing, each)}

    # The unit and the roles come from the whole drawing, so that a crop changes neither.
    progress(0.5, "Finding the unit")
    candidates = wall_candidates(drawing, options.wall_layers) or list(drawing.linework)
    unit = given_unit(options) or infer_unit(drawing, drawing.of(candidates).segments)
    scale = unit.finding.metres_per_unit
    progress(0.52, "Sorting the layers")
    roles = assign_roles(drawing, scale, options.wall_layers, given_roles)
    layers = reporting.layer_table(drawing, roles, given_materials, options.material)
    wall_layers = listing([layer.name for layer in layers if layer.role == "wall"])

    sheet = drawing.cropped(_ordered(options.crop)) if options.crop else drawing
    if not roles.within(sheet).walls:
        everything = PartFinding("Whole sheet", bounds_of(drawing.of(drawing.linework).segments), False, None)
        cause = "the crop holds no wall lines" if roles.walls else reporting.why_no_wall_lines(drawing)
        raise _no_walls(cause, drawing, Findings(unit.finding, layers, (everything,)))
    layout = lay_out(sheet, roles.within(sheet), scale, progress)
    groups = _chosen(layout, options)

    materials = {layer.name: layer.material for layer in layers if layer.material}
    floors: list[Floor] = []
    assemblies, built = [], []
    for number, (group, piece) in enumerate(zip(groups, cut_out(sheet, layout.parts, groups, scale), strict=True)):
        assembly = _assembled(piece, roles.within(piece), scale, _slice(progress, number, len(groups)))
        if assembly is not None:
            walls = finished_walls(assembly.strips, piece, roles.within(piece), scale, materials, options.material)
            linework = Linework.of(piece.all_segments()) if options.linework else None
            floor_name = reporting.floor_name(group, len(floors), len(groups), [each.name for each in floors])
            floor = Floor(floor_name, walls=walls, linework=linework, metres_per_unit=scale)
            floors.append(_laid_on(floors[-1], floor) if floors else floor)
            assemblies.append(assembly)
            built.append(group)

    findings = Findings(unit.finding, layers, reporting.part_table(layout, built, scale))
    empty = [str(layout.parts.index(group[0])) for group in groups if group not in built]
    if not floors or (empty and options.parts):
        where = f" in part {listing(empty)}" if options.parts else ""
        cause = f"none on {wall_layers}{where} when read as {unit_label(scale)}; set the unit or the wall layers"
        raise _no_walls(cause, drawing, findings)
    warnings = [unit.warning] if unit.warning else []
    if roles.guessed:
        warnings.append(f"The layer names do not tell where the walls are; they were taken from {wall_layers}.")
    if not options.parts and not options.whole_sheet:
        warnings += reporting.layout_warnings(layout, findings.parts)
    notes = (
        f"Walls from {wall_layers}, read as {unit_label(scale)}.",
        *reporting.part_notes(findings.parts),
        *reporting.reading_notes(drawing),
        *reporting.layer_notes(layers, assemblies),
    )
    progress(1.0, "Imported")
    plan = with_fitting_cells(Plan(name=name, floors=tuple(floors)))
    return Imported(plan, scale, (*warnings, *reporting.unread(drawing)), notes, findings)


def _ordered(crop: tuple[float, float, float, float]) -> tuple[float, float, float, float]:
    (x0, x1), (y0, y1) = sorted(crop[::2]), sorted(crop[1::2])
    return x0, y0, x1, y1


def _no_walls(cause: str, drawing: Drawing, findings: Findings) -> NoWalls:
    return NoWalls(" ".join([f"no walls found: {cause}.", *reporting.unread(drawing)]), findings)


def _chosen(layout: Layout, options: CadOptions) -> list[list[Part]]:
    """The parts of each floor."""
    if options.whole_sheet:
        return [layout.parts]
    for number in options.parts:
        if not 0 <= number < len(layout.parts):
            raise InputError(f"there is no part {number}: choose from 0 to {len(layout.parts) - 1}")
    groups = [[layout.parts[number]] for number in options.parts] or layout.floors
    if len(groups) > MAX_FLOORS:
        raise InputError(f"it gives {len(groups)} floors, and a plan holds {MAX_FLOORS}: crop it or choose parts")
    return groups


def _slice(progress: Progress, number: int, count: int) -> Progress:
    def report(share: float, step: str) -> None:
        done = max(0.0, share - WALLS_FROM_SHARE) + number * (1 - WALLS_FROM_SHARE)
        progress(WALLS_FROM_SHARE + done / count, step if count == 1 else f"{step} (floor {number + 1} of {count})")

    return report


def _assembled(drawing: Drawing, roles: Roles, scale: float, progress: Progress) -> Assembly | None:
    assembly = assemble(drawing, roles, scale, progress) if roles.walls else None
    return assembly if assembly and any(strip.kind == "wall" for strip in assembly.strips) else None


def _laid_on(below: Floor, floor: Floor) -> Floor:
    east_m, north_m = offset_onto(below.walls, floor.walls)

    def moved(wall: Wall) -> Wall:
        start_m, end_m = ((x + east_m, y + north_m) for x, y in (wall.start_m, wall.end_m))
        return structs.replace(wall, start_m=start_m, end_m=end_m)

    return structs.replace(floor, walls=tuple(map(moved, floor.walls)), origin_m=(0.0 - east_m, 0.0 - north_m))
