"""`planner import`."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from planner.cli import drawing_options as drawing
from planner.cli.common import (
    AsJson,
    BriefName,
    Columns,
    CountryName,
    FloorMap,
    OptionName,
    Output,
    PatternFile,
    Positions,
    ProductName,
    SlabName,
    answer,
    answers_of,
    apply_brief_options,
    assumed_line,
    progress_bar,
    table,
    with_antenna,
)

if TYPE_CHECKING:
    from planner.plan.document import Plan
    from planner.recognition.findings import Findings


def import_file(
    files: Annotated[
        list[Path], Argument(metavar="FILE...", help="Further drawings or models become the floors above.")
    ],
    output: Output,
    use: BriefName = None,
    hardware: ProductName = None,
    country: CountryName = None,
    slab: SlabName = None,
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
    straighten: drawing.Straighten = True,
    words: drawing.Words = True,
    parts: drawing.Parts = "",
    whole_sheet: drawing.WholeSheet = False,
    linework: drawing.KeepLines = True,
    code_page: drawing.CodePage = None,
    access_points: Annotated[Path | None, Option(metavar="CSV", help="A table of access points to add.")] = None,
    antenna: PatternFile = None,
    column: Columns = None,
    floor_map: FloorMap = None,
    positions: Positions = None,
    option: OptionName = None,
    as_json: AsJson = False,
) -> None:
    """Turn a drawing, a picture, a PDF, an IFC model or another program's file into a project."""
    from planner.formats.files import check_writable, naming
    from planner.formats.opening import open_as_floors
    from planner.formats.project import check_project_name, write_project
    from planner.formats.tables.access_points import add_access_point_table
    from planner.plan.document import Plan
    from planner.plan.legality import power_warnings
    from planner.plan.options.switching import switched
    from planner.plan.touch_up.doubts import open_doubts

    check_project_name(output)
    check_writable(output)
    apply_brief_options(Plan(), use, hardware, country, slab=slab)  # A misspelt name is refused before a long import.
    options = drawing.drawing_options(
        *(wall_layers, layer, layer_material, crop, corners, parts),
        unit=unit,
        metres_per_unit=scale,
        material=material,
        outer_material=outer_material,
        inner_material=inner_material,
        page=page,
        whole_sheet=whole_sheet,
        linework=linework,
        code_page=code_page,
        words=words,
        straighten=straighten,
    )
    with progress_bar() as progress:
        imported = open_as_floors(files, options, progress)
    with naming(files[0]):
        plan = imported.plan if option is None else switched(imported.plan, option)
    plan, warnings = apply_brief_options(plan, use, hardware, country, slab=slab), list(imported.warnings)
    if access_points:
        plan, table_warnings = add_access_point_table(plan, access_points, answers_of(column, floor_map, positions))
        warnings += table_warnings
    plan = with_antenna(plan, antenna, warnings)
    warnings += power_warnings(plan)
    write_project(plan, output)
    floors = [_floor_facts(plan, index) for index in range(len(plan.floors))]
    doubts = [
        {"floor": index, "x_m": each.point_m[0], "y_m": each.point_m[1], "reason": each.reason, "kind": each.kind}
        for index, each in open_doubts(plan)
    ]
    facts = {
        "metres_per_unit": imported.metres_per_unit,
        "warnings": warnings,
        "notes": imported.notes,
        "floors": floors,
        "doubts": doubts,
        "assumptions": assumed_line(plan),
    }
    rows = [
        (
            each["name"],
            each["walls"],
            each["rooms"],
            each["access_points"],
            _size(each["bounds_m"]),
            f"{each['area_to_cover_m2']:,.0f} m²",
        )
        for each in floors
    ]
    lines = [*imported.notes, "", table(("Floor", "Walls", "Rooms", "Access points", "Size", "To cover"), rows)]
    if doubts:
        places = [(each["floor"], f"{each['x_m']:.1f}, {each['y_m']:.1f}", each["reason"]) for each in doubts]
        lines += ["", table(("Floor", "At (m)", "Doubt, to review in the window"), places), ""]
    lines += [assumed_line(plan), f"Wrote {output}"]
    if imported.findings:
        facts, lines = facts | asdict(imported.findings), [*_findings_lines(imported.findings), *lines]
    answer(as_json, facts, *lines)


def _size(bounds: tuple[float, ...], scale: float = 1.0) -> str:
    return f"{(bounds[2] - bounds[0]) * scale:.1f} × {(bounds[3] - bounds[1]) * scale:.1f} m"


def _floor_facts(plan: "Plan", index: int) -> dict[str, Any]:
    from planner.plan.regions import floor_bounds_m, wanted_region
    from planner.plan.rooms.labelled import rooms_of

    floor = plan.floors[index]
    return {
        "name": floor.name,
        "walls": len(floor.walls),
        "rooms": len(rooms_of(floor)),
        "access_points": sum(each.floor == index for each in plan.access_points),
        "area_to_cover_m2": round(wanted_region(floor, floor_bounds_m(plan, index)).area, 1),
        "origin_m": floor.origin_m,
        "turn_deg": floor.turn_deg,
        "bounds_m": floor_bounds_m(plan, index),
        "metres_per_unit": floor.metres_per_unit,
        **({"homography": floor.homography} if floor.homography else {}),
    }


def _findings_lines(findings: "Findings") -> list[str]:
    unit = findings.unit
    used = [
        (each.name, each.role, each.material or "", each.reason) for each in findings.layers if each.role != "ignore"
    ]
    scale = f"Unit: {unit.name}" if unit.name else f"Scale: {unit.metres_per_unit:.6g} m a unit"
    lines = [f"{scale}. {' '.join(unit.evidence)}", ""]
    if used:
        lines += [table(("Layer", "Role", "Material", "Why"), used), ""]
    if len(findings.parts) > 1:
        rows = [
            (n, p.name, _size(p.bounds, unit.metres_per_unit), "left out" if p.floor is None else p.floor)
            for n, p in enumerate(findings.parts)
        ]
        lines += [table(("Part", "Drawing", "Size", "Floor"), rows), ""]
    return lines
