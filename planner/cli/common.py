"""The options, input and output that the commands share."""

import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import msgspec
from typer import Argument, Option

from planner.errors import InputError
from planner.formats.questions import Answers
from planner.plan.text import one_line, printable
from planner.progress import Progress, no_progress

if TYPE_CHECKING:
    from planner.coverage.verdict import Verdict
    from planner.plan.document import Plan

PlanFile = Annotated[Path, Argument(metavar="PLAN", help="A project, or any file that can be imported.")]
Output = Annotated[Path, Option("--output", "-o", help="The file to write.")]
AsJson = Annotated[bool, Option("--json", help="Print only JSON.")]
ModelId = Annotated[str | None, Option("--model", help="A model's id, in place of the plan's.")]
BandName = Annotated[str | None, Option("--band", help="2.4, 5, 6 or 900, in place of the plan's.")]
Columns = Annotated[list[str] | None, Option("--column", metavar="ROLE=HEADER", help="Which column gives x, signal…")]
FloorMap = Annotated[list[str] | None, Option("--floor-map", metavar="LABEL=N", help="The floor that a label means.")]
Positions = Annotated[str | None, Option("--positions", help="metres, or pixels of the floor's picture.")]
PatternFile = Annotated[
    Path | None, Option("--antenna", metavar="FILE", help="An .msi or .ant pattern for every access point.")
]
BriefName = Annotated[
    str | None,
    Option("--use", help="A design brief: home, office, school, voice, warehouse, high-bay, hall or sensors."),
]
ProductName = Annotated[
    str | None, Option("--hardware", metavar="MODEL", help="New access points' model, from `planner hardware`.")
]
SlabName = Annotated[
    str | None, Option("--slab", help="What every floor is made of: concrete, timber, hollow-block or steel-deck.")
]
CountryName = Annotated[
    str | None, Option("--country", help="US, EU, UK, BR, CA, AU, IN or JP, for the channels and the power limits.")
]
OptionName = Annotated[
    str | None, Option("--option", metavar="NAME", help="The option to use, in place of the one on show when saved.")
]
FloorIndex = Annotated[int, Option("--floor", help="Floors count from 0.")]

_MOST_WRAPPED_ROWS = 500  # Wrapping takes a millisecond a row.


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {printable(one_line(warning))}", file=sys.stderr)


def answer(as_json: bool, facts: dict[str, Any], *lines: str) -> None:
    if as_json:
        print(_indented_json(facts))
    else:
        warn(facts.get("warnings", ()))
        print(printable("\n".join(lines)))


def _indented_json(facts: dict[str, Any]) -> str:
    """msgspec indents far more quickly, but refuses a file's name that is not Unicode."""
    try:
        return msgspec.json.format(json.dumps(facts, allow_nan=False), indent=2)
    except msgspec.DecodeError:
        return json.dumps(facts, indent=2)


def table(headers: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    from rich import box
    from rich.console import Console
    from rich.table import Table

    texts = [[one_line(str(cell)) for cell in row] for row in rows]
    if len(texts) > _MOST_WRAPPED_ROWS:
        return _unwrapped_table([list(headers), *texts])
    shown = Table(*headers, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for row in texts:
        shown.add_row(*row)
    console = Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 160)
    with console.capture() as capture:
        console.print(shown)
    return "\n".join(line.rstrip() for line in capture.get().splitlines())


def _unwrapped_table(texts: list[list[str]]) -> str:
    from rich.cells import cell_len, set_cell_size

    widths = [max(map(cell_len, column)) for column in zip(*texts, strict=True)]
    first, *rest = ("   ".join(map(set_cell_size, row, widths)) for row in texts)
    return "\n".join(line.rstrip() for line in (first, "─" * cell_len(first), *rest))


@contextmanager
def progress_bar() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield no_progress
        return
    from rich import progress
    from rich.console import Console
    from rich.markup import escape

    with progress.Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Starting", total=1)
        yield lambda share, step: bar.update(task, completed=share, description=escape(one_line(step)))


@contextmanager
def opened(path: Path, output: Path | None = None, option: str | None = None) -> Iterator[tuple["Plan", list[str]]]:
    """The plan and its import warnings. Errors about the plan get the file's name."""
    from planner.formats.files import naming
    from planner.formats.opening import is_project, open_any
    from planner.plan.options.switching import switched

    if output and not is_project(output) and output.exists() and path.exists() and output.samefile(path):
        raise InputError(f"{output}: that would overwrite the file being read; choose another name")
    with progress_bar() as progress:
        imported = open_any(path, progress=progress)
    with naming(path):
        yield imported.plan if option is None else switched(imported.plan, option), list(imported.warnings)


def numbers(text: str, option: str, form: str, *counts: int) -> tuple[float, ...]:
    try:
        values = tuple(float(part) for part in text.split(","))
    except ValueError:
        values = ()
    if len(values) not in counts:
        raise InputError(f"{option} takes {form}, not {text!r}")
    return values


def names(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, text.split(","))))


def pairs(texts: Iterable[str] | None, option: str) -> dict[str, str]:
    found = {}
    for text in texts or ():
        name, _, value = text.rpartition("=")
        if "=" not in text:
            raise InputError(f"{option} takes NAME=VALUE, not {text!r}")
        found[name.strip()] = value.strip()
    return found


def answers_of(
    columns: list[str] | None,
    floor_map: list[str] | None = None,
    positions: str | None = None,
    ap_map: list[str] | None = None,
) -> Answers:
    return {
        "column": pairs(columns, "--column"),
        "floor-map": pairs(floor_map, "--floor-map"),
        "ap-map": pairs(ap_map, "--ap-map"),
        "positions": {"Positions": positions.replace("meters", "metres")} if positions else {},
    }


def apply_brief_options(
    plan: "Plan",
    use: str | None = None,
    hardware: str | None = None,
    country: str | None = None,
    dfs: bool | None = None,
    slab: str | None = None,
) -> "Plan":
    """The brief comes first, so that every other option changes it."""
    from msgspec.structs import replace

    from planner import api
    from planner.plan.briefs import with_slabs
    from planner.plan.catalogue import as_product, find_product
    from planner.wifi.channels import parse_country

    plan = api.briefed(plan if slab is None else with_slabs(plan, slab), use)
    rules = replace(plan.channels, **api.given(country=country and parse_country(country), dfs=dfs))
    unit = plan.hardware if hardware is None else as_product(plan.hardware, find_product(hardware))
    return replace(plan, channels=rules, hardware=unit)


def assumed_line(plan: "Plan") -> str:
    from planner.coverage.assumptions import settings_sentence

    on_concrete = plan.brief == "home" and any(each.slab_material == "floor" for each in plan.floors[1:])
    hints = [" --use office plans for a phone at 5 GHz."] * (not plan.brief)
    return "".join([settings_sentence(plan), *hints, *[" The floors are concrete: --slab changes that."] * on_concrete])


def confidence_facts(plan: "Plan") -> dict[str, Any]:
    from planner.coverage.confidence import uncertainty

    errors = uncertainty(plan)
    return {
        "confidence_percent": round(errors.percent(plan.requirement.margin_db), 1),
        "assumptions": assumed_line(plan),
    }


def with_antenna(plan: "Plan", path: Path | None, warnings: list[str]) -> "Plan":
    from planner.formats.antenna_files import read_pattern
    from planner.plan.edits import with_pattern

    if path is None:
        return plan
    pattern, doubts = read_pattern(path)
    warnings += doubts
    return with_pattern(plan, pattern)


def verdict_facts(plan: "Plan", verdict: "Verdict") -> dict[str, Any]:
    short_rooms = [
        {"floor": each.floor, "name": each.room.name, "kind": each.room.kind}
        | dict(zip(("x_m", "y_m"), each.room.middle_m, strict=True))
        | {"area_m2": each.room.area_m2, "coverage_percent": each.coverage_percent}
        for each in verdict.worst_rooms
    ]
    criteria = [{"criterion": each.text, "percent": each.percent} for each in verdict.criteria]
    return {"short_rooms": short_rooms, "criteria": criteria}


def backhaul_facts(plan: "Plan") -> list[dict[str, Any]]:
    """From each mesh node to the access point that it links to."""
    from planner.coverage.mesh import hops

    return [
        {"from": plan.access_points[each.node].name, "to": plan.access_points[each.uplink].name}
        | {"signal_dbm": each.signal_dbm, "mbps": each.mbps, "hops": len(each.route), "route_mbps": each.route_mbps}
        for each in hops(plan).values()
    ]
