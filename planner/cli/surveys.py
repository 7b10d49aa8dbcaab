"""`planner calibrate`, `planner where` and `planner fading`."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from planner.cli.common import (
    AsJson,
    BandName,
    Columns,
    FloorMap,
    OptionName,
    PlanFile,
    Positions,
    answer,
    answers_of,
    opened,
    progress_bar,
    table,
)
from planner.errors import InputError
from planner.wifi.bands import FREQUENCY_RANGE_MHZ

if TYPE_CHECKING:
    from planner.survey.calibration import ModelFit


def calibrate(
    survey: Annotated[Path, Argument(help="A table of readings, or a project that holds them.")],
    plan: Annotated[Path | None, Option("--plan", help="The plan, with the surveyed access points.")] = None,
    output: Annotated[Path | None, Option("--output", "-o", help="Write the plan with the best fit applied.")] = None,
    model: Annotated[list[str] | None, Option(help="Try only this model; repeat for more.")] = None,
    band: BandName = None,
    frequency: Annotated[float | None, Option(metavar="MHZ", help="For a table of distances.")] = None,
    not_heard: Annotated[Path | None, Option(metavar="TABLE", help="Links that were never heard.")] = None,
    sensitivity: Annotated[float | None, Option(metavar="DBM", help="What the unheard lay below.")] = None,
    sigma_margin: Annotated[bool, Option("--sigma-margin", help="Make the fit's σ the fade margin.")] = False,
    corrected: Annotated[bool, Option("--corrected", help="Correct the maps by the survey's readings.")] = False,
    column: Columns = None,
    floor_map: FloorMap = None,
    ap_map: Annotated[list[str] | None, Option(metavar="LABEL=NAME", help="A radio's access point, or skip.")] = None,
    positions: Positions = None,
    option: OptionName = None,
    as_json: AsJson = False,
) -> None:
    """Compare the models with a survey, and fit them."""
    from planner import api
    from planner.formats.files import naming
    from planner.formats.opening import is_project
    from planner.survey.tables import ESTIMATE_HEADERS, RANKING_HEADERS, estimate_rows, ranking_rows

    base, warnings = None, list[str]()
    if is_project(survey) and plan:
        api.load(survey)  # Another program's JSON is refused as that.
        raise InputError(f"{survey}: a project holds its own plan, so --plan is not needed")
    if plan or is_project(survey):
        with opened(plan or survey, option=option) as (base, warnings):
            pass
    elif option is not None:
        raise InputError("--option goes with a plan: give --plan")
    with progress_bar() as progress, naming(survey):
        found = api.calibrate(
            base,
            None if is_project(survey) else survey,
            models=model or (),
            band=band,
            frequency_mhz=frequency,
            not_heard=not_heard,
            sensitivity_dbm=sensitivity,
            answers=answers_of(column, floor_map, positions, ap_map),
            progress=progress,
        )
        best = found.models[0]
        progress(1.0, "Testing the survey-corrected map")
        corrected_db = best.corrected_cv_rmse_db
        applied = best.applied(found.plan, sigma_margin, corrected) if output else None
    lines = [
        table(RANKING_HEADERS, ranking_rows(found.models)),
        "",
        f"{best.model.name}, fitted:",
        table(ESTIMATE_HEADERS, estimate_rows(best)),
        "",
    ]
    lines += [f"Regression: {each.text()}" for each in found.regressions]
    lines += [f"Survey-corrected map, cross-validated: RMSE {corrected_db:.2f} dB"] if corrected_db is not None else []
    if output and applied:
        api.save(applied, output)
        lines.append(f"Wrote {output}")
    facts = {
        "models": [_facts(each) for each in found.models],
        "readings": int(best.samples.heard.sum()),
        "not_heard": int((~best.samples.heard).sum()),
        "corrected_cv_rmse_db": corrected_db,
        "regressions": [asdict(each) for each in found.regressions],
        "warnings": [*warnings, *found.warnings, *best.warnings],
    }
    answer(as_json, facts, *lines)


def _facts(fit: "ModelFit") -> dict[str, Any]:
    return {
        **{name: getattr(fit, name) for name in ("id", "parameters", "rmse_db", "cv_rmse_db", "sigma_db", "warnings")},
        **{
            name: errors and asdict(errors)
            for name, errors in (("before", fit.before), ("after", fit.after), ("held_out", fit.held_out))
        },
        "materials": {each.name: each.value for each in fit.estimates if each.is_material},
        "intervals": {each.name: [each.low, each.high] for each in fit.estimates},
    }


def where(
    file: PlanFile,
    count: Annotated[int, Option(help="How many places.")] = 10,
    among: Annotated[Path | None, Option(metavar="TABLE", help="Choose among these: x_m, y_m and floor.")] = None,
    band: BandName = None,
    column: Columns = None,
    floor_map: FloorMap = None,
    positions: Positions = None,
    option: OptionName = None,
    as_json: AsJson = False,
) -> None:
    """Say where to measure next, the best place first."""
    from planner.api import adjusted
    from planner.formats.files import naming
    from planner.formats.tables.places import read_places
    from planner.survey.walking.route import MOST_PLACES, best_places, walking_order

    if not 1 <= count <= MOST_PLACES:
        raise InputError(f"--count lies from 1 to {MOST_PLACES}")
    with opened(file, option=option) as (plan, warnings):
        plan = adjusted(plan, band=band)
    allowed, doubts = read_places(among, plan, answers_of(column, floor_map, positions)) if among else (None, [])
    with naming(file):
        places = best_places(plan, count, allowed)
    if len(places) < count:
        doubts.append(f"There are only {len(places)} places to choose from.")
    route = walking_order(places)
    found = [
        {"floor": floor, "x_m": x_m, "y_m": y_m, "stop": route.index((floor, (x_m, y_m))) + 1}
        for floor, (x_m, y_m) in places
    ]
    rows = ((e["floor"], f"{e['x_m']:.1f}", f"{e['y_m']:.1f}", e["stop"]) for e in found)
    lines = table(("Floor", "x (m)", "y (m)", "Stop on the route"), rows)
    answer(as_json, {"places": found, "warnings": [*warnings, *doubts]}, lines)


def fading(
    trace: Annotated[Path, Argument(help="A table of distances and levels, in the order walked.")],
    frequency: Annotated[
        float | None,
        Option(
            metavar="MHZ",
            min=FREQUENCY_RANGE_MHZ[0],
            max=FREQUENCY_RANGE_MHZ[1],
            help="By default, the table's, or 2437.",
        ),
    ] = None,
    window: Annotated[float | None, Option(metavar="M", help="By default, 40 wavelengths.")] = None,
    column: Columns = None,
    as_json: AsJson = False,
) -> None:
    """Give the fading statistics of a walked trace."""
    from planner.formats.files import naming
    from planner.formats.tables.distances import read_trace
    from planner.survey.fading import FIT_HEADERS, analyse

    with naming(trace):
        read = read_trace(trace, answers_of(column))
        found = analyse(read.distance_m, read.level_db, frequency or read.frequency_mhz or 2437.0, window)
    keys = ("name", "parameters", "aic", "chi_square", "chi_square_p", "ks", "ks_p")
    shadowing, *fits = ({key: getattr(each, key) for key in keys} for each in (found.shadowing, *found.fits))
    facts = {"exponent": found.exponent, "window_m": found.window_m, "shadowing": shadowing, "fast_fading": fits}
    answer(
        as_json,
        facts | {"warnings": read.warnings},
        found.sentence(),
        table(FIT_HEADERS, (each.cells() for each in found.fits)),
    )
