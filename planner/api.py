"""The public calls. They check what comes in; the command line is a thin front over them."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

from planner import exporting
from planner.coverage.floor_coverage import plan_verdict
from planner.coverage.geometry import floor_grid, transmitter
from planner.coverage.link import Link, trace_link
from planner.coverage.maps import find_map_kind
from planner.coverage.predictor import Predictor
from planner.coverage.verdict import Verdict
from planner.errors import InputError
from planner.formats.opening import open_any
from planner.formats.project import write_project
from planner.formats.questions import Answers
from planner.plan.briefs import with_brief
from planner.plan.document import Plan
from planner.plan.edits import planned_radio, with_prediction
from planner.plan.network import MountingRules
from planner.plan.options.edits import with_new_option
from planner.plan.options.switching import switched
from planner.plan.survey import Survey
from planner.plan.validation import check_height
from planner.plan.values import Coordinate, Height, Value, checked
from planner.progress import Progress, no_progress
from planner.propagation.models import find_model
from planner.propagation.scene import Floats
from planner.wifi.bands import FrequencyMhz, band_of, parse_band

if TYPE_CHECKING:
    from planner.placement.suggestion import Suggestion
    from planner.survey.calibration import Calibration

PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class PathLossMap:
    values: Floats  # dB, as [y, x].
    x_m: Floats  # Cell centres.
    y_m: Floats


class _End(Value, frozen=True):
    x_m: Coordinate
    y_m: Coordinate
    z_m: Height
    floor: int
    frequency_mhz: FrequencyMhz


def load(path: PathLike, *, use: str | None = None, option: str | None = None) -> Plan:
    """Open a project, or import any supported file with automatic choices.

    `option` names the option to put on show, and `use` a design brief to apply to it.
    """
    plan = open_any(Path(path)).plan
    return briefed(plan if option is None else switched(plan, option), use)


def save(plan: Plan, path: PathLike) -> None:
    """Write a project file. A failure leaves an existing file whole."""
    write_project(plan, Path(path))


def path_loss_map(
    plan: Plan,
    tx: tuple[float, ...],
    frequency_mhz: float = 2437,
    model: str = "multi-wall",
    cell_m: float = 0.25,
    floor: int = 0,
    *,
    tx_floor: int | None = None,
) -> PathLossMap:
    """The loss from (x_m, y_m, z_m) to every cell of a floor's bounding box, at the client's height.

    z is above the transmitter's floor, which is `floor` unless `tx_floor` is given.
    """
    plan = adjusted(plan, model=model, cell_m=cell_m)
    end = _checked_end(plan, tx, plan.hardware.z_m, floor if tx_floor is None else tx_floor, frequency_mhz)
    grid, source = floor_grid(plan, floor), transmitter(plan, end.floor, (end.x_m, end.y_m, end.z_m))
    return PathLossMap(
        Predictor.of(_in_band_of(plan, end.frequency_mhz)).loss_map_db(source, grid, end.frequency_mhz),
        grid.x_m,
        grid.y_m,
    )


def link(
    plan: Plan,
    start_m: tuple[float, ...],
    end_m: tuple[float, ...],
    floor: int = 0,
    to_floor: int | None = None,
    frequency_mhz: float | None = None,
) -> Link:
    if frequency_mhz is None:
        frequency_mhz = planned_radio(plan).frequency_mhz
    start = _checked_end(plan, start_m, plan.hardware.z_m, floor, frequency_mhz)
    end = _checked_end(plan, end_m, plan.client.z_m, floor if to_floor is None else to_floor, frequency_mhz)
    tx = transmitter(plan, start.floor, (start.x_m, start.y_m, start.z_m))
    return trace_link(_in_band_of(plan, frequency_mhz), tx, end.floor, (end.x_m, end.y_m, end.z_m), frequency_mhz)


def plan_coverage(
    plan: Plan, *, model: str | None = None, band: str | None = None, cell_m: float | None = None
) -> Verdict:
    """How much of the plan meets its requirement: `coverage_percent`, `area_m2` and `met`."""
    return plan_verdict(adjusted(plan, model=model, band=band, cell_m=cell_m))


def suggest(
    plan: Plan,
    *,
    throughput_mbps: float | None = None,
    signal_dbm: float | None = None,
    coverage_percent: float | None = None,
    margin_db: float | None = None,
    second_signal_dbm: float | None = None,
    count: int | None = None,
    model: str | None = None,
    band: str | None = None,
    keep_existing: bool = False,
    time_limit_s: float | None = None,
    seed: int = 0,
    effort: float = 1.0,
    curve: bool = False,
    use: str | None = None,
    room_percent: float | None = None,
    snr_db: float | None = None,
    max_co_channel: int | None = None,
    bands: Sequence[str] | None = None,
    mounting: Mapping[str, object] | None = None,
    into: str | None = None,
    heights_m: Sequence[float] | None = None,
    mesh_from: tuple[float, float] | None = None,
    mesh_floor: int = 0,
    backhaul: str = "shared",
    progress: Progress = no_progress,
) -> "Suggestion":
    """The fewest access points that meet the requirement, or the best places for `count` in all.

    `use` applies a design brief first. A throughput or a signal given here replaces the plan's throughput and
    signals, and `mounting` changes its rules by name. With `into`, the answer is a new option of that name.
    `heights_m` are the client's further heights. With `mesh_from`, a place on `mesh_floor`, only the access point
    nearest to it has a cable, and the others use a "shared" or a "dedicated" radio as their `backhaul`.

    The result has `plan`, `met`, `coverage_percent` and `lower_bound`.
    """
    from planner.placement.request import Request
    from planner.placement.solver import solver_for

    plan = plan if into is None else with_new_option(plan, into)
    plan = adjusted(briefed(plan, use), model=model, band=band)
    requirement = plan.requirement
    if (throughput_mbps, signal_dbm) != (None, None):
        criteria = {
            "throughput_mbps": throughput_mbps or 0.0,
            "signal_dbm": signal_dbm,
            "second_signal_dbm": None,
            "snr_db": None,
        }
        requirement = replace(requirement, **criteria)
    changes = given(second_signal_dbm=second_signal_dbm, coverage_percent=coverage_percent, margin_db=margin_db)
    changes |= given(snr_db=snr_db, max_co_channel=max_co_channel)
    changes |= {} if bands is None else {"bands": tuple(dict.fromkeys(parse_band(str(each)) for each in bands))}
    changes |= {} if heights_m is None else {"heights_m": tuple(heights_m)}
    changes |= {} if room_percent is None else {"room_percent": room_percent or None}
    if unknown := sorted(set(mounting or ()) - set(MountingRules.__struct_fields__)):
        raise InputError(f"there is no mounting rule {unknown[0]!r}: use {', '.join(MountingRules.__struct_fields__)}")
    plan = replace(plan, mounting=checked(replace(plan.mounting, **(mounting or {}))))
    mesh: dict[str, Any] = {"mesh_from": None if mesh_from is None else (mesh_floor, *mesh_from), "backhaul": backhaul}
    request = checked(Request(count, keep_existing, seed, effort, time_limit_s, **mesh))
    solver = solver_for(replace(plan, requirement=checked(replace(requirement, **changes))), request, progress)
    answer = solver.solve()
    return solver.with_curve(answer) if curve else answer


def calibrate(
    plan: Plan | None,
    survey: PathLike | None = None,
    *,
    models: Sequence[str] = (),
    band: str | None = None,
    frequency_mhz: float | None = None,
    not_heard: PathLike | None = None,
    sensitivity_dbm: float | None = None,
    answers: Answers | None = None,
    progress: Progress = no_progress,
) -> "Calibration":
    """Fit every applicable model to a table of readings, or to the survey that the plan holds.

    The result has `models`, best first, each with `id`, `parameters`, `rmse_db` and `cv_rmse_db`; and `plan`, with
    the readings and the best fit. A table of distances and losses needs no plan.
    """
    from planner.formats.tables.surveys import read_survey
    from planner.survey.calibration import calibrate_samples, samples_of
    from planner.survey.distances import from_table

    if sensitivity_dbm is not None and not -200 <= sensitivity_dbm <= 0:
        raise InputError("a sensitivity lies from -200 to 0 dBm")
    plan, distances, warnings = adjusted(plan or Plan(), band=band), None, []
    if survey is not None:
        read = read_survey(Path(survey), replace(plan, survey=Survey()), answers, frequency_mhz)
        distances, warnings = read.distances, read.warnings
        plan = plan if distances else adjusted(read.plan, band=band)
    if not_heard is not None:
        if distances:
            raise InputError("links that were not heard go with a survey on a plan, not with a table of distances")
        read = read_survey(Path(not_heard), plan, answers, all_unheard=True)
        plan, warnings = read.plan, [*warnings, *(f"{Path(not_heard).name}: {each}" for each in read.warnings)]
    measured = from_table(distances) if distances else samples_of(plan, sensitivity_dbm)
    return calibrate_samples(plan, measured, models, progress, warnings)


def export_map(
    plan: Plan,
    path: PathLike,
    *,
    map: str = "signal",
    floor: int | None = 0,
    width_px: int | None = None,
    height_px: int | None = None,
    dpi: int | None = None,
) -> list[Path]:
    """A floor's map as .png, .jpg, .svg or .pdf, or its values as .csv or .npz. It needs no display.

    With `floor=None` it is every floor. Returns the files written.
    """
    floors = range(len(plan.floors)) if floor is None else [floor]
    return exporting.export_map(
        plan, floors, find_map_kind(map), Path(path), given(width_px=width_px, height_px=height_px, dpi=dpi)
    )


def export(plan: Plan, path: PathLike) -> list[str]:
    """By the path's ending: the access points (.csv, .dxf), the plan for Ekahau (.esx) or as OpenIntent (.zip), the
    report (.pdf), or the hand-over for a browser (.html). Returns warnings."""
    if Path(path).suffix.lower() != ".pdf":
        return exporting.export_plan(plan, Path(path))
    from planner.render.report.writing import write_report

    write_report(plan, Path(path))
    return []


def adjusted(plan: Plan, model: str | None = None, band: str | None = None, cell_m: float | None = None) -> Plan:
    changes = given(model=model, band=None if band is None else parse_band(str(band)), cell_m=cell_m)
    plan = with_prediction(plan, **changes)
    find_model(plan.prediction.model)
    return replace(plan, prediction=checked(plan.prediction))


def briefed(plan: Plan, use: str | None) -> Plan:
    return plan if use is None else with_brief(plan, use)


def _in_band_of(plan: Plan, frequency_mhz: float) -> Plan:
    """So that the model has the settings that were fitted at this frequency."""
    band = band_of(frequency_mhz) if plan.prediction.fits else None
    return with_prediction(plan, band=band, model=plan.prediction.model) if band else plan


def given(**values: object) -> dict[str, object]:
    return {name: value for name, value in values.items() if value is not None}


def _checked_end(plan: Plan, point_m: tuple[float, ...], z_m: float, floor: int, frequency_mhz: float) -> _End:
    if len(point_m) not in (2, 3):
        raise InputError(f"a point is x, y and optionally z, not {len(point_m)} numbers")
    plan.floor(floor)
    z_m = point_m[2] if len(point_m) == 3 else plan.under_ceiling_m(floor, z_m)
    end = checked(_End(point_m[0], point_m[1], z_m, floor, frequency_mhz))
    check_height(plan, end.floor, end.z_m)
    return end
