"""`planner revise`."""

import cmath
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from planner.cli import drawing_options as drawing
from planner.cli.common import AsJson, FloorIndex, OptionName, Output, PlanFile, answer, numbers, opened, progress_bar
from planner.errors import InputError

if TYPE_CHECKING:
    from planner.formats.revising import Match


def revise(
    file: PlanFile,
    new_file: Annotated[Path, Argument(metavar="FILE", help="The floor's new drawing, picture, PDF or IFC model.")],
    output: Output,
    floor: FloorIndex = 0,
    picture: Annotated[Path | None, Option(metavar="IMAGE", help="Also draw the changes, as .png or .jpg.")] = None,
    match: Annotated[
        list[str] | None,
        Option(metavar="X,Y,X_M,Y_M", help="A point of the drawing and its place on the plan. Give two, or none."),
    ] = None,
    unit: drawing.Unit = None,
    scale: drawing.Scale = None,
    wall_layers: drawing.WallLayers = "",
    layer: drawing.LayerRoles = None,
    layer_material: drawing.LayerMaterials = None,
    material: drawing.WallMaterial = None,
    outer_material: drawing.OuterMaterial = None,
    inner_material: drawing.InnerMaterial = None,
    page: drawing.Page = None,
    crop: drawing.Crop = None,
    corners: drawing.Corners = None,
    parts: drawing.Parts = "",
    whole_sheet: drawing.WholeSheet = False,
    code_page: drawing.CodePage = None,
    option: OptionName = None,
    as_json: AsJson = False,
) -> None:
    """Replace a floor's drawing with a revised one. The access points, the survey and your corrections stay."""
    from planner.formats.files import check_writable
    from planner.formats.project import check_project_name, write_project
    from planner.formats.revising import NewDrawing, revise_floor

    options = drawing.drawing_options(
        *(wall_layers, layer, layer_material, crop, corners, parts),
        unit=unit,
        metres_per_unit=scale,
        material=material,
        outer_material=outer_material,
        inner_material=inner_material,
        page=page,
        whole_sheet=whole_sheet,
        code_page=code_page,
    )
    points = _points(match) if match else None
    check_project_name(output)
    check_writable(output)
    if picture:
        from planner.render.changes import write_changes
        from planner.render.pictures import check_picture_name

        check_picture_name(picture)
        if picture.exists() and any(each.exists() and picture.samefile(each) for each in (file, new_file)):
            raise InputError(f"{picture}: that would overwrite a file being read; choose another name")
    with opened(file, output, option) as (plan, warnings), progress_bar() as progress:
        new = NewDrawing.read(new_file, plan.floor(floor), options, progress)
        revision, placement = revise_floor(plan, floor, new, points, progress)
    write_project(revision.plan, output)
    if picture:
        write_changes(revision, picture)
    faults = [
        {"option": each.plan.option, "access_point": each.plan.access_points[fault.access_points[0]].name}
        | {"text": fault.text}
        for each in revision.effects
        for fault in each.findings
    ]
    revised = revision.plan.floors[floor]
    facts = dict(zip(("walls_added", "walls_removed", "walls_changed"), revision.changes.counts, strict=True)) | {
        "agreement_percent": round(100 * placement.agreement, 1),
        **{name: getattr(revised, name) for name in ("metres_per_unit", "origin_m", "turn_deg")},
        "misplaced": faults,
        "coverage": [
            {"option": e.plan.option, "before_percent": e.before.coverage_percent}
            | {"after_percent": e.after.coverage_percent, "met": e.after.met}
            for e in revision.effects
        ],
        "notes": revision.notes,
        "warnings": [*warnings, *revision.warnings, *revision.fault_lines(), *revision.import_warnings],
    }
    written = [f"Wrote {each}" for each in (output, picture) if each]
    answer(as_json, facts, revision.changes.sentence(), *revision.notes, *written)


def _points(texts: list[str]) -> "Match":
    if len(texts) != 2:
        raise InputError("give --match twice, for two points that lie far apart")
    rows = [numbers(text, "--match", "X,Y,X_M,Y_M", 4) for text in texts]
    drawn, on_plan = ((complex(*rows[0][at : at + 2]), complex(*rows[1][at : at + 2])) for at in (0, 2))
    if not all(map(cmath.isfinite, (*drawn, *on_plan))) or drawn[0] == drawn[1] or on_plan[0] == on_plan[1]:
        raise InputError("the two points of --match must differ, in the drawing and on the plan")
    return drawn, on_plan
