"""`planner link` and `planner heatmap`."""

from typing import Annotated

from typer import Option

from planner.cli.common import (
    AsJson,
    BandName,
    FloorIndex,
    ModelId,
    OptionName,
    Output,
    PatternFile,
    PlanFile,
    answer,
    assumed_line,
    backhaul_facts,
    confidence_facts,
    numbers,
    opened,
    table,
    verdict_facts,
    with_antenna,
)
from planner.coverage.map_names import MAP_NAMES


def link(
    file: PlanFile,
    start: Annotated[str, Option("--from", metavar="X,Y[,Z]", help="The transmitter, in metres.")],
    end: Annotated[str, Option("--to", metavar="X,Y[,Z]", help="The receiver, in metres.")],
    floor: FloorIndex = 0,
    to_floor: Annotated[int | None, Option(help="The receiver's floor, if it is another.")] = None,
    model: ModelId = None,
    frequency: Annotated[float | None, Option(metavar="MHZ", help="By default, the plan's band.")] = None,
    option: OptionName = None,
    as_json: AsJson = False,
) -> None:
    """Give the loss between two points, wall by wall."""
    from dataclasses import asdict

    from planner import api

    start_m, end_m = numbers(start, "--from", "X,Y[,Z]", 2, 3), numbers(end, "--to", "X,Y[,Z]", 2, 3)
    with opened(file, option=option) as (plan, warnings):
        found = api.link(api.adjusted(plan, model), start_m, end_m, floor, to_floor, frequency)
    rows = [("distance", f"{found.distance_m:.2f} m", "", f"{found.distance_loss_db:.2f}")]
    rows += [(each.kind, each.material, f"{each.angle_deg:.0f}°", f"{each.loss_db:.2f}") for each in found.crossings]
    if found.turn_deg:
        rows.append(("bend", "", f"{found.turn_deg:.0f}°", f"{found.turn_loss_db:.2f}"))
    total = f"Path loss: {found.path_loss_db:.2f} dB at {found.frequency_mhz:g} MHz"
    facts = asdict(found) | {"warnings": [*warnings, *found.warnings]}
    answer(as_json, facts, table(("Part", "", "Angle", "Loss (dB)"), rows), total)


def heatmap(
    file: PlanFile,
    output: Output,
    kind: Annotated[str, Option("--map", help=f"One of {', '.join(MAP_NAMES)}.")] = "signal",
    model: ModelId = None,
    floor: FloorIndex = 0,
    band: BandName = None,
    cell: Annotated[float | None, Option(metavar="M", help="The cells' size, in place of the plan's.")] = None,
    all_floors: Annotated[bool, Option("--all-floors", help="A page, or a file, for each floor.")] = False,
    width: Annotated[int | None, Option(metavar="PX", help="The image's width; 2000 by default.")] = None,
    height: Annotated[int | None, Option(metavar="PX", help="By default, what fits the plan.")] = None,
    dpi: Annotated[int | None, Option(help="With the width, it sets the size on paper; 200 by default.")] = None,
    antenna: PatternFile = None,
    option: OptionName = None,
    as_json: AsJson = False,
) -> None:
    """Draw a map, or write its values.

    By its ending: .png, .jpg, .svg or .pdf for an image, .csv or .npz for the values.
    """
    from planner import api
    from planner.coverage.assumptions import map_warnings, model_warnings
    from planner.coverage.floor_coverage import FloorCoverage, plan_verdict
    from planner.coverage.maps import find_map_kind
    from planner.coverage.measured import measured_sentence
    from planner.coverage.readiness import check_coverage, check_measurements
    from planner.coverage.verdict import target_text

    with opened(file, output, option) as (plan, warnings):
        plan = with_antenna(api.adjusted(plan, model, band, cell), antenna, warnings)
        is_predicted = find_map_kind(kind).is_predicted
        (check_coverage if is_predicted else check_measurements)(plan)
        verdict = plan_verdict(plan) if all_floors else FloorCoverage(plan, floor).verdict
    written = api.export_map(
        plan, output, map=kind, floor=None if all_floors else floor, width_px=width, height_px=height, dpi=dpi
    )
    if not is_predicted:
        said = [measured_sentence(plan, each) for each in (range(len(plan.floors)) if all_floors else [floor])]
        facts: dict[str, object] = {"files": list(map(str, written)), "warnings": warnings}
        answer(as_json, facts, *said, *(f"Wrote {each}" for each in written))
        return
    warnings += model_warnings(plan) if all_floors else map_warnings(plan, floor)
    warnings += filter(None, [verdict.crowding_sentence()])
    facts = {name: getattr(verdict, name) for name in ("coverage_percent", "area_m2", "met")}
    summary = f"{verdict.sentence(plan.units)} ({target_text(plan.requirement)})"
    answer(
        as_json,
        facts
        | confidence_facts(plan)
        | verdict_facts(plan, verdict)
        | {
            "backhaul": backhaul_facts(plan),
            "files": list(map(str, written)),
            "warnings": list(dict.fromkeys(warnings)),
        },
        *filter(None, [summary, verdict.criteria_sentence(), verdict.rooms_sentence(plan), assumed_line(plan)]),
        *(f"Wrote {each}" for each in written),
    )
