"""`planner import`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from planner.cli.common import AsJson, Output, answer, progress_bar, table
from planner.formats.cad.options import CadOptions


def import_file(
    file: Annotated[Path, Argument(help="A drawing or a project.")],
    output: Output,
    unit: Annotated[str | None, Option(help="The drawing's unit: mm, cm, m, in or ft.")] = None,
    wall_layers: Annotated[str, Option(metavar="A,B", help="The layers that hold the walls.")] = "",
    material: Annotated[str | None, Option(help="The material of every imported wall.")] = None,
    access_points: Annotated[Path | None, Option(metavar="CSV", help="A table of access points to add.")] = None,
    as_json: AsJson = False,
) -> None:
    """Turn a drawing into a project."""
    from planner.formats.access_point_table import add_access_point_table
    from planner.formats.opening import open_any
    from planner.formats.project import write_project
    from planner.plan.regions import floor_bounds_m

    layers = tuple(name.strip() for name in wall_layers.split(",") if name.strip())
    with progress_bar() as progress:
        imported = open_any(file, CadOptions(unit, layers, material), progress)
    plan, warnings = imported.plan, list(imported.warnings)
    if access_points:
        plan, table_warnings = add_access_point_table(plan, access_points)
        warnings += table_warnings
    write_project(plan, output)
    floors = [
        {
            "name": floor.name,
            "walls": len(floor.walls),
            "access_points": sum(each.floor == index for each in plan.access_points),
            "origin_m": floor.origin_m,
            "bounds_m": floor_bounds_m(plan, index),
        }
        for index, floor in enumerate(plan.floors)
    ]
    sizes = [
        f"{x1 - x0:.1f} × {y1 - y0:.1f} m" for x0, y0, x1, y1 in (floor_bounds_m(plan, i) for i in range(len(floors)))
    ]
    rows = [
        (each["name"], each["walls"], each["access_points"], size) for each, size in zip(floors, sizes, strict=True)
    ]
    facts = {
        "metres_per_unit": imported.metres_per_unit,
        "warnings": warnings,
        "notes": imported.notes,
        "floors": floors,
    }
    answer(
        as_json,
        facts,
        *imported.notes,
        table(("Floor", "Walls", "Access points", "Size"), rows),
        f"Wrote {output}",
    )
