"""`planner options` and `planner compare`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from planner.cli.common import AsJson, OptionName, PlanFile, answer, opened, progress_bar, table
from planner.errors import InputError

if TYPE_CHECKING:
    from planner.coverage.comparison import OptionFigures
    from planner.plan.network import AccessPoint


def options(
    file: PlanFile,
    option: OptionName = None,
    copy_as: Annotated[str | None, Option(metavar="NAME", help="Copy the option as a new one.")] = None,
    rename: Annotated[str | None, Option(metavar="NAME", help="Give the option this name.")] = None,
    delete: Annotated[bool, Option("--delete", help="Delete the option.")] = False,
    output: Annotated[Path | None, Option("--output", "-o", help="The project to write.")] = None,
    as_json: AsJson = False,
) -> None:
    """List a project's options, or copy, rename or delete one."""
    from planner.coverage.criteria import criteria_text
    from planner.formats.project import write_project
    from planner.plan.installation.cabling import installed
    from planner.plan.options import edits
    from planner.plan.options.switching import every_option

    if (changes := (copy_as is not None) + (rename is not None) + delete) > 1:
        raise InputError("give only one of --copy-as, --rename and --delete")
    if changes and not output:
        raise InputError("say where to write the changed project, with -o")
    with opened(file, output, option) as (plan, warnings):
        plan = plan if copy_as is None else edits.with_new_option(plan, copy_as)
        plan = plan if rename is None else edits.with_option_renamed(plan, rename)
        plan = edits.without_option(plan) if delete else plan
    if output:
        write_project(plan, output)
    listed = [
        {"name": e.option, "access_points": len(installed(e)), "requirement": criteria_text(e.requirement)}
        for e in every_option(plan)
    ]
    rows = [(*each.values(), "on show" * (each["name"] == plan.option)) for each in listed]
    lines = [table(("Option", "Access points", "Requirement", ""), rows), *[f"Wrote {output}"] * bool(output)]
    answer(as_json, {"options": listed, "shown": plan.option, "warnings": warnings}, *lines)


def compare(
    file: PlanFile,
    first: Annotated[str, Argument(metavar="A", help="The option to start from.")],
    second: Annotated[str, Argument(metavar="B", help="The option to arrive at.")],
    output: Annotated[Path | None, Option("--output", "-o", help="A .pdf, .csv, image or .npz to write.")] = None,
    kind: Annotated[str, Option("--map", help="The map that a PDF shows side by side.")] = "signal",
    floor: Annotated[int | None, Option(help="The one floor of an image. By default, each has a file.")] = None,
    as_json: AsJson = False,
) -> None:
    """Compare two options, and list the work from the first to the second.

    By its ending, -o writes .pdf for all of it with the maps side by side, .csv for the list of work, or an image or
    .npz for the difference in signal.
    """
    from planner.coverage.comparison import Comparison
    from planner.coverage.maps import find_map_kind
    from planner.exporting import export_comparison
    from planner.plan.options.work import WORK_HEADERS, instructions, task_cells

    shown = find_map_kind(kind)
    with opened(file, output) as (plan, warnings), progress_bar() as progress:
        plan.floor(floor or 0)
        comparison = Comparison.of(plan, first, second)
        written = export_comparison(comparison, output, shown, floor, progress) if output else []
    work = [
        {"action": each.action, "access_point": each.access_point.name, "text": instructions(plan, each)}
        | {"from": _place(each.before), "to": _place(each.after)}
        for each in comparison.work
    ]
    facts = {
        "options": [_option_facts(each) for each in (comparison.before, comparison.after)],
        "work": work,
        "files": list(map(str, written)),
        "warnings": [*warnings, *comparison.warnings()],
    }
    tasks = [table(WORK_HEADERS, (task_cells(plan, each) for each in comparison.work))] * bool(work)
    lines = [table(comparison.headers, comparison.rows()), "", comparison.work_sentence(), *tasks]
    answer(as_json, facts, *lines, *(f"Wrote {each}" for each in written))


def _option_facts(figures: "OptionFigures") -> dict[str, Any]:
    return {
        "name": figures.plan.option,
        "coverage_percent": figures.verdict.coverage_percent,
        "met": figures.verdict.met,
        "rooms_short": figures.rooms_short,
    } | {name: getattr(figures, name) for name in ("access_points", "cost", "unpriced_items", "cable_m")}


def _place(own: "AccessPoint | None") -> dict[str, Any] | None:
    names = ("name", "floor", "x_m", "y_m", "z_m", "maker", "model")
    return {name: getattr(own, name) for name in names} if own else None
