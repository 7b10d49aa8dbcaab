"""Surveys as tables: long (a row a reading), wide (a column a radio), or distances and losses alone."""

import dataclasses
import math
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from msgspec.structs import replace

from planner.bundled import resource_table
from planner.errors import InputError
from planner.formats.files import naming
from planner.formats.questions import SKIP, Answers, Question, listed
from planner.formats.tables.distances import distance_table
from planner.formats.tables.floor_labels import floor_indices
from planner.formats.tables.positions import heights_m, points_m, refuse_degrees
from planner.formats.tables.reading import read_table
from planner.formats.tables.table import Table, is_blank, plain_words, units_of
from planner.formats.tables.tunings import tunings
from planner.plan.document import Plan
from planner.plan.edits import with_prediction
from planner.plan.network import AccessPoint
from planner.plan.survey import MAX_READINGS, Reading, as_surveyed
from planner.plan.validation import validate
from planner.plan.values import checked
from planner.survey.distances import DistanceTable
from planner.wifi.bands import band_label
from planner.wording import counted, signed

_UNHEARD_AT_OR_BELOW_DBM = -120  # Loggers also write 0 or 100 for nothing heard.
_STAND_IN_FROM_DBM = -95
_MAX_WIDE_CELLS = 20_000_000

_Cell = tuple[int, str, float | None]  # A reading's row, its radio's label and its signal.


@dataclass(frozen=True)
class SurveyFile:
    plan: Plan  # With the readings added, if they have places.
    distances: DistanceTable | None
    warnings: list[str]


def read_survey(
    path: Path,
    plan: Plan,
    answers: Answers | None = None,
    frequency_mhz: float | None = None,
    all_unheard: bool = False,
) -> SurveyFile:
    table = read_table(path, answers, MAX_READINGS, "readings")
    with naming(path):
        table = _with_radios_reserved(table, plan)
        if table.column("distance") is not None and not (table.column("x") is not None and plan.access_points):
            distances = distance_table(table, plan, frequency_mhz)
            return SurveyFile(plan, distances, table.warnings())
        if table.column("x") is None and table.column("y") is None and table.column("loss") is not None:
            table.required("distance")
        plan = _placed(table, plan, path.stem, all_unheard)
        return SurveyFile(plan, None, table.warnings())


def _with_radios_reserved(table: Table, plan: Plan) -> Table:
    """In a wide table, an access point may be called East or Level: its column then has no other role."""
    names, chosen = {_key(each.name) for each in plan.access_points}, table.answers.get("column", {}).values()
    radios = frozenset(
        column
        for column, header in enumerate(table.headers)
        if _key(header) in names and header not in chosen and table.holds_signals(column)
    )
    reserving = dataclasses.replace(table, reserved=radios)
    return table if reserving.columns_named("signal") else reserving


def _placed(table: Table, plan: Plan, name: str, all_unheard: bool) -> Plan:
    refuse_degrees(table)
    if not plan.access_points:
        table.required("x")
        raise InputError("its readings need a plan with their access points", "give one with --plan")
    floors = floor_indices(plan, table)
    places = [(floor, *point_m) for floor, point_m in zip(floors, points_m(plan, table, floors), strict=True)]
    z_m, tuned = heights_m(table, plan.client.z_m), tunings(table)
    rates_mbps = [None if math.isnan(each) else each for each in table.numbers_of("throughput", "rate")]
    cells = _without_stand_ins(_signals(table, plan, all_unheard), table.doubts)
    matched = _matched(plan, table, list(dict.fromkeys(label for _, label, _ in cells)), table.doubts)
    if sum(label in matched for _, label, _ in cells) > MAX_READINGS:
        raise InputError(f"it has more than the limit of {MAX_READINGS:,} readings")
    sources: dict[AccessPoint, int] = {}
    readings, absent = [], Counter[str]()
    for row, label, signal_dbm in (cell for cell in cells if cell[1] in matched):
        access_point = matched[label]
        band = tuned[row].band or (access_point.radios[0] if len(access_point.radios) == 1 else plan.prediction).band
        if not access_point.radio(band):
            absent[f"{access_point.name} has no {band_label(band)} radio"] += 1
            continue
        source = sources.setdefault(as_surveyed(access_point, band), len(sources))
        try:
            readings.append(checked(Reading(source, *places[row], z_m[row], signal_dbm, rates_mbps[row])))
        except InputError as error:
            raise InputError(f"line {table.rows[row][0]}: {error}") from None
    if not readings:
        raise InputError(listed(list(absent)))
    table.doubts.extend(f"{counted(count, 'reading')} left out: {why}." for why, count in absent.items())
    fresh = plan.survey.not_yet_held(list(sources), readings)
    if repeated := len(readings) - len(fresh):
        table.doubts.append(f"{counted(repeated, 'reading')} that the plan already holds were not added again.")
    bands = list(dict.fromkeys(each.radios[0].band for each in sources))
    if len(bands) > 1:
        table.doubts.append(
            f"The readings are at {listed([band_label(e) for e in bands])}: one band is fitted at a time."
        )
    survey = plan.survey.extended(list(sources), fresh, plan.client) if fresh else plan.survey
    plan = replace(plan, survey=checked(replace(survey, name=survey.name or name[:200])))
    validate(plan)
    return plan if plan.prediction.band in bands else with_prediction(plan, band=bands[0])


def _without_stand_ins(cells: list[_Cell], doubts: list[str]) -> list[_Cell]:
    """Many loggers write one very low number for nothing heard. Real signals thin out towards the weakest."""
    counts = Counter(level for _, _, level in cells if level is not None)
    weakest_dbm, next_dbm = [*sorted(counts), 0.0, 0.0][:2]
    near = sum(count for level, count in counts.items() if 0 < level - weakest_dbm <= 3)
    piled_up = counts[weakest_dbm] >= max(3, 3 * near)
    if weakest_dbm > _STAND_IN_FROM_DBM or not (piled_up or (weakest_dbm == -100 and next_dbm >= -85)):
        return cells
    doubts.append(
        f"{counted(counts[weakest_dbm], 'reading')} of exactly {signed(weakest_dbm)} dBm "
        "stand apart from the rest, and were taken to mean not heard."
    )
    return [(row, label, None if level == weakest_dbm else level) for row, label, level in cells]


def _signals(table: Table, plan: Plan, all_unheard: bool) -> list[_Cell]:
    labels, rows = table.texts_of("ap"), range(len(table.rows))
    if all_unheard:
        return [(row, labels[row], None) for row in rows]
    if table.column("signal") is None and table.column("ap") is None and (columns := _radio_columns(table, plan)):
        if len(columns) * len(rows) > _MAX_WIDE_CELLS:
            raise InputError(f"it has more than the limit of {_MAX_WIDE_CELLS:,} cells")
        return [
            (row, table.headers[column], level)
            for column in columns
            for row, level in enumerate(_levels(table, column))
        ]
    column = table.required("signal")
    blank = [is_blank(cell) for cell in table.texts(column)]
    cells = [(row, labels[row], level) for row, level in enumerate(_levels(table, column)) if not blank[row]]
    if not cells:
        raise InputError(f"the column {table.headers[column]!r} is empty")
    table.doubts.extend([f"{counted(sum(blank), 'row')} with no signal left out."] * any(blank))
    return cells


def _radio_columns(table: Table, plan: Plan) -> list[int]:
    """Those named after an access point, and others that hold only what look like signals."""
    taken = {column for role in resource_table("columns")["names"] for column in table.columns_named(role)}
    taken |= {table.column("x") or 0, table.column("y") or 0}
    names = {_key(each.name) for each in plan.access_points}

    return [
        c
        for c, header in enumerate(table.headers)
        if c not in taken and any(table.peek(c)) and (_key(header) in names or table.holds_signals(c))
    ]


def _levels(table: Table, column: int) -> list[float | None]:
    unheard_words = resource_table("columns")["unheard_words"]
    levels: list[float | None] = []
    for row, level_dbm in enumerate(table.without(column, unheard_words).numbers(column, units_of("level"))):
        unheard = math.isnan(level_dbm) or level_dbm in (0, 100) or level_dbm <= _UNHEARD_AT_OR_BELOW_DBM
        if level_dbm > 0 and not unheard:
            raise InputError(f"{table.place(row, column)}: {level_dbm:g} is not a signal in dBm, which is negative")
        levels.append(None if unheard else level_dbm)
    return levels


def _key(name: str) -> str:
    return "".join(word for word in plain_words(name).split() if word not in ("dbm", "rssi"))


def _matched(plan: Plan, table: Table, labels: list[str], warnings: list[str]) -> dict[str, AccessPoint]:
    chosen, matched, doubtful = table.answers.get("ap-map", {}), {}, []
    for label in (each for each in labels if chosen.get(each) != SKIP):
        name = chosen.get(label, label)
        found = [each for each in plan.access_points if each.name == name] or [
            each for each in plan.access_points if not name or _key(each.name) == _key(name)
        ]
        if len(found) == 1:
            matched[label] = found[0]
        elif label in chosen or (found and name):
            raise InputError(f"the plan has {'several access points' if found else 'no access point'} named {name!r}")
        else:
            doubtful.append(label)
    if not matched:
        if not doubtful:
            raise InputError("every radio in it is skipped")
        choices = [(SKIP, "Leave it out"), *((each.name, each.name) for each in plan.access_points)]
        raise Question(
            f"no access point on the plan is named like the survey's {listed(doubtful)}", "ap-map", doubtful, choices
        )
    warnings += [f"Left out, as no access point on the plan has their name: {listed(doubtful)}."] * bool(doubtful)
    return matched
