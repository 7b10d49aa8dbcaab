"""`planner view`, `planner section` and `planner roam`."""

from functools import partial
from pathlib import Path
from typing import Annotated

from msgspec.structs import replace
from typer import Option

from planner.cli.common import (
    AsJson,
    BandName,
    FloorIndex,
    OptionName,
    Output,
    PlanFile,
    answer,
    numbers,
    opened,
    progress_bar,
    table,
)


def view(
    file: PlanFile,
    output: Output,
    kind: Annotated[str, Option("--map", help="The map on each floor.")] = "signal",
    turn: Annotated[float | None, Option(metavar="DEG", help="The way to look, clockwise from north.")] = None,
    tilt: Annotated[float | None, Option(metavar="DEG", help="How steeply to look down, from 5 to 90.")] = None,
    apart: Annotated[float | None, Option(metavar="SHARE", help="From 0, stacked, to 1, clear of each other.")] = None,
    cut: Annotated[bool | None, Option("--cut/--no-cut", help="Show only the foot of walls and racks.")] = None,
    band: BandName = None,
    option: OptionName = None,
    as_json: AsJson = False,
) -> None:
    """Draw the whole building in 3D, as .png or .jpg."""
    from planner import api
    from planner.coverage.assumptions import model_warnings
    from planner.coverage.maps import find_map_kind
    from planner.plan.values import checked
    from planner.render.pictures import check_picture_name, write_picture
    from planner.render.solid.building import Building
    from planner.render.solid.painting import draw_building
    from planner.render.style import LIGHT

    check_picture_name(output)
    with opened(file, output, option) as (plan, warnings), progress_bar() as progress:
        changes = api.given(turn_deg=None if turn is None else turn % 360, tilt_deg=tilt, apart=apart, is_cut=cut)
        viewpoint, plan = checked(replace(plan.report.viewpoint, **changes)), api.adjusted(plan, band=band)
        building = Building.of(plan, find_map_kind(kind), LIGHT, viewpoint.is_cut, progress)
    write_picture(partial(draw_building, building, viewpoint), output)
    answer(as_json, {"files": [str(output)], "warnings": [*warnings, *model_warnings(plan)]}, f"Wrote {output}")


def section(
    file: PlanFile,
    output: Output,
    start: Annotated[str, Option("--from", metavar="X,Y", help="One end of the line, in metres.")],
    end: Annotated[str, Option("--to", metavar="X,Y", help="Its other end.")],
    band: BandName = None,
    option: OptionName = None,
    as_json: AsJson = False,
) -> None:
    """Draw the signal in an upright slice through every floor, as .png or .jpg."""
    from planner import api
    from planner.coverage.section import section as cut_section
    from planner.render.charts.section import draw_section
    from planner.render.pictures import check_picture_name, write_picture

    check_picture_name(output)
    (x0, y0), (x1, y1) = numbers(start, "--from", "X,Y", 2), numbers(end, "--to", "X,Y", 2)
    with opened(file, output, option) as (plan, warnings), progress_bar() as progress:
        found = cut_section(api.adjusted(plan, band=band), (x0, y0), (x1, y1), progress)
    write_picture(partial(draw_section, found), output)
    answer(as_json, {"files": [str(output)], "warnings": [*warnings, *found.notes]}, f"Wrote {output}")


def roam(
    file: PlanFile,
    through: Annotated[list[str], Option("--at", metavar="X,Y", help="A corner of the path. Give two or more.")],
    floor: FloorIndex = 0,
    client: Annotated[str, Option(help="iphone, iphone-idle, mac, samsung, android or scanner.")] = "iphone",
    trigger: Annotated[float | None, Option(metavar="DBM", help="Below this it looks for another.")] = None,
    better: Annotated[float | None, Option(metavar="DB", help="By which that one has to be stronger.")] = None,
    output: Annotated[Path | None, Option("--output", "-o", help="A chart to write, as .png or .jpg.")] = None,
    band: BandName = None,
    option: OptionName = None,
    as_json: AsJson = False,
) -> None:
    """Walk a path with a client, and list where it roams and where it is not served."""
    from planner import api
    from planner.coverage.roaming import find_roamer, walk
    from planner.plan.values import checked

    roamer = checked(replace(find_roamer(client), **api.given(trigger_dbm=trigger, better_db=better)))
    path_m = [(x_m, y_m) for x_m, y_m in (numbers(each, "--at", "X,Y", 2) for each in through)]
    with opened(file, output, option) as (plan, warnings):
        found = walk(api.adjusted(plan, band=band), floor, path_m, roamer)
    if output:
        from planner.render.charts.roaming import draw_walk
        from planner.render.pictures import write_picture

        write_picture(partial(draw_walk, found), output)
    roams = [
        {"along_m": round(float(found.along_m[step]), 2), "from": found.name_at(step - 1), "to": found.name_at(step)}
        | dict(zip(("x_m", "y_m"), found.points_m[step].round(2).tolist(), strict=True))
        for step in found.roams
    ]
    gaps = [
        dict(zip(("from_m", "to_m"), (round(each_m, 2) for each_m in found.span_m(each)), strict=True))
        | {"cause": "no coverage" if each.value == 1 else "holds on too long"}
        for each in found.gaps
    ]
    facts = {"length_m": float(found.along_m[-1]), "first": found.name_at(0), "roams": roams, "gaps": gaps}
    tables = [table(("At (m)", "From", "To"), ((e["along_m"], e["from"] or "", e["to"]) for e in roams))] * bool(roams)
    tables += [table(("From (m)", "To (m)", "Gap"), (each.values() for each in gaps))] * bool(gaps)
    written = [str(output)] * bool(output)
    answer(
        as_json,
        facts | {"files": written, "warnings": warnings},
        *tables,
        found.sentence(),
        *(f"Wrote {e}" for e in written),
    )
