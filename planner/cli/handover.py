"""`planner report`, `planner bill` and `planner export`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from msgspec.structs import replace
from typer import Option

from planner.cli.common import (
    AsJson,
    BandName,
    ModelId,
    OptionName,
    Output,
    PlanFile,
    answer,
    names,
    opened,
    progress_bar,
    table,
)
from planner.errors import InputError
from planner.plan.report_choices import SECTIONS


def report(
    file: PlanFile,
    output: Output,
    paper: Annotated[str | None, Option(help="a4 or letter.")] = None,
    title: Annotated[str | None, Option(help="The project's name, in place of the plan's.")] = None,
    client: Annotated[str | None, Option(help="Whom it is for.")] = None,
    author: Annotated[str | None, Option(help="Whom it is by.")] = None,
    logo: Annotated[Path | None, Option(metavar="PICTURE", help="For the cover.")] = None,
    sections: Annotated[str | None, Option(metavar="S,S", help=f"Some of {', '.join(SECTIONS)}.")] = None,
    maps: Annotated[str | None, Option(metavar="K,K", help="Each floor's maps, in place of the criteria's.")] = None,
    bound: Annotated[bool | None, Option(help="Say how few would do, which takes some seconds.")] = None,
    compare: Annotated[str | None, Option(metavar="NAME", help="An option to compare this one with.")] = None,
    model: ModelId = None,
    band: BandName = None,
    option: OptionName = None,
    as_json: AsJson = False,
) -> None:
    """Write a PDF report for a client. What is not given here is as saved with the plan."""
    from planner import api
    from planner.coverage.assumptions import import_warnings
    from planner.plan.options.switching import find_option
    from planner.plan.values import checked
    from planner.render.headless import ensure_qt
    from planner.render.photos import read_photo
    from planner.render.report.writing import write_report

    if paper is not None and paper.lower() not in ("a4", "letter"):
        raise InputError(f"the paper is a4 or letter, not {paper!r}")
    if unknown := [each for each in names(sections or "") if each not in SECTIONS]:
        raise InputError(f"unknown section {unknown[0]!r}: use some of {', '.join(SECTIONS)}")
    ensure_qt()
    changes = api.given(paper=paper and paper.lower(), author=author, logo=logo and read_photo(logo))
    with opened(file, output, option) as (plan, warnings), progress_bar() as progress:
        chosen = set(plan.report.sections if sections is None else names(sections))
        if maps is not None:
            changes["maps"] = names(maps)
            chosen -= {"maps"} if sections is None else set()
        if bound is not None:
            chosen = chosen | {"bound"} if bound else chosen - {"bound"}
        if compare is not None:
            changes["compared_with"] = compare and find_option(plan, compare)
            if changes["compared_with"] == plan.option:
                raise InputError(f"the report is about {plan.option!r} itself: choose another with --option")
        choices = replace(plan.report, sections=tuple(each for each in SECTIONS if each in chosen), **changes)
        plan = replace(api.adjusted(plan, model, band), report=choices, **api.given(name=title, client_name=client))
        write_report(checked(plan), output, progress)
    answer(as_json, {"files": [str(output)], "warnings": [*warnings, *import_warnings(plan)]}, f"Wrote {output}")


def bill(
    file: PlanFile,
    output: Annotated[Path | None, Option("--output", "-o", help="A .csv file to write.")] = None,
    option: OptionName = None,
    as_json: AsJson = False,
) -> None:
    """List what to buy, with the cables, ports and PoE of each switch cabinet."""
    from planner.coverage.readiness import check_access_points
    from planner.formats.data_out import write_bill
    from planner.plan.installation import bill as ordering
    from planner.plan.installation.cabling import cables, loads
    from planner.plan.installation.particulars import load_sentence

    if output and output.suffix.lower() != ".csv":
        raise InputError(f"{output}: a bill of materials' name ends in .csv")
    with opened(file, output, option) as (plan, warnings):
        check_access_points(plan)
    lines, laid = ordering.bill(plan), cables(plan)
    cabinets = loads(plan, laid)
    rows = [(e.item, e.quantity_text, ordering.money_text(e.total, plan)) for e in lines]
    said = [table(("Item", "Quantity", "Cost"), rows), ordering.total_sentence(plan, lines)]
    said += [load_sentence(each, plan.units) for each in cabinets]
    if output:
        write_bill(plan, output)
    facts = {
        "items": [asdict(each) | {"total": each.total} for each in lines],
        "cables": [
            {"access_point": plan.access_points[index].name, "cabinet": each.cabinet.name, "length_m": each.length_m}
            for index, each in laid.items()
        ],
        "cabinets": [{"name": e.cabinet.name, "ports": len(e.cables), "poe_w": e.poe_w} for e in cabinets],
        "warnings": [*warnings, *filter(None, [ordering.silent_sentence(plan)])],
    }
    answer(as_json, facts, *filter(None, said), *[f"Wrote {output}"] * bool(output))


def export(file: PlanFile, output: Output, option: OptionName = None, as_json: AsJson = False) -> None:
    """Write the plan for another program.

    By its ending: .csv or .dxf for the access points, .esx for Ekahau, .zip for OpenIntent, .pdf for the report,
    .html for a page that any browser opens, or .plan.json.
    """
    from planner import api

    with opened(file, output, option) as (plan, warnings):
        warnings += api.export(plan, output)
    answer(as_json, {"files": [str(output)], "warnings": warnings}, f"Wrote {output}")
