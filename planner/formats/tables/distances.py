"""Tables of distances, which need no plan: losses with the walls that each link crosses, or a walked trace."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from planner.bundled import resource_table
from planner.errors import InputError
from planner.formats.files import naming
from planner.formats.questions import Answers
from planner.formats.tables.reading import read_table
from planner.formats.tables.table import Table, plain_words
from planner.formats.tables.tunings import tunings
from planner.formats.tables.walls import material_named
from planner.plan.document import Plan
from planner.plan.edits import planned_radio
from planner.plan.materials import Material, library
from planner.propagation.scene import Floats
from planner.survey.distances import DistanceTable
from planner.wifi.bands import FREQUENCY_RANGE_MHZ, as_mhz
from planner.wording import counted

_MAX_WALL_COUNT = 200


@dataclass(frozen=True)
class Trace:
    """A walk, in the order of the rows."""

    distance_m: Floats  # From the transmitter.
    level_db: Floats
    frequency_mhz: float | None
    warnings: list[str]


def read_trace(path: Path, answers: Answers | None = None) -> Trace:
    table = read_table(path, answers)
    with naming(path):
        is_loss = table.column("signal") is None and table.column("loss") is not None
        distance_m = table.within(table.required("distance"), "length", 0, 1e6)
        level_db = table.within(table.required("loss" if is_loss else "signal"), "level", -300, 300)
        frequency_mhz = _own_frequency_mhz(table)
    whole = ~np.isnan(distance_m + level_db)
    table.doubts.extend([f"{counted(int((~whole).sum()), 'row')} with a blank left out."] * (not whole.all()))
    return Trace(distance_m[whole], level_db[whole] * (-1 if is_loss else 1), frequency_mhz, table.warnings())


def _own_frequency_mhz(table: Table) -> float | None:
    given_mhz = [as_mhz(each) for each in table.numbers_of("frequency", "frequency") if not math.isnan(each)]
    given_mhz = given_mhz or [each.frequency_mhz for each in tunings(table, by_frequency=False) if each.band]
    if given_mhz and max(given_mhz) > 1.2 * min(given_mhz):
        raise InputError("the table mixes bands: keep each band's rows in a file of its own")
    return _checked_mhz(float(np.median(given_mhz))) if given_mhz else None


def _checked_mhz(frequency_mhz: float) -> float:
    low_mhz, high_mhz = FREQUENCY_RANGE_MHZ
    if not low_mhz <= frequency_mhz <= high_mhz:
        raise InputError(f"a frequency lies from {low_mhz} to {high_mhz:,} MHz, not at {frequency_mhz:g}")
    return frequency_mhz


def distance_table(table: Table, plan: Plan, frequency_mhz: float | None) -> DistanceTable:
    distance_m, warnings = table.within(table.required("distance"), "length", 0, 1e6), table.doubts
    if table.column("loss") is None and table.column("signal") is not None:
        power_dbm = np.nan_to_num(table.numbers_of("power", "level"), nan=planned_radio(plan).eirp_dbm)
        loss_db = power_dbm - table.within(table.required("signal"), "level", -200, 30)
        if table.column("power") is None:
            warnings.append(
                f"The table gives signals but no power, so {planned_radio(plan).eirp_dbm:g} dBm EIRP is assumed."
            )
    else:
        loss_db = table.within(table.required("loss"), "level", 0, 300)
    frequency_mhz = _own_frequency_mhz(table) if frequency_mhz is None else _checked_mhz(frequency_mhz)
    if frequency_mhz is None:
        frequency_mhz = planned_radio(plan).frequency_mhz
        warnings.append(f"No frequency is given, so {frequency_mhz:g} MHz is assumed.")
    counts = {
        column: words for column, header in enumerate(table.headers) if (words := _counted_material(header)) is not None
    }
    counts = {column: words for column, words in counts.items() if any(table.texts(column))}
    counts_by_row = (
        np.array([table.within(column, "count", 0, _MAX_WALL_COUNT) for column in counts])
        .reshape(len(counts), len(loss_db))
        .T
    )
    if np.nansum(counts_by_row % 1):
        raise InputError("a count of walls is not a whole number")
    humidity = (
        None if table.column("humidity") is None else table.within(table.required("humidity"), "percent", 0.001, 100)
    )
    temperature_c = (
        None
        if table.column("temperature") is None
        else table.within(table.required("temperature"), "temperature", -90, 90)
    )
    whole = ~np.isnan(
        distance_m
        + loss_db
        + counts_by_row.sum(axis=1)
        + sum(each for each in (humidity, temperature_c) if each is not None)
    )
    warnings += [f"{counted(int((~whole).sum()), 'row')} with a blank left out."] * (not whole.all())
    if humidity is not None:
        humidity = humidity[whole] / (100 if np.any(humidity > 1) else 1)
    materials = tuple(_own_material(table.headers[column], words) for column, words in counts.items())
    return DistanceTable(
        distance_m[whole],
        loss_db[whole],
        frequency_mhz,
        materials,
        counts_by_row[whole],
        humidity,
        None if temperature_c is None else temperature_c[whole],
    )


def _counted_material(header: str) -> str | None:
    """For a column that counts walls or floors, the rest of its name."""
    words, counting = plain_words(header).split(), resource_table("columns")["count_words"]
    if any(word in counting["floors"] for word in words):
        return "floor"
    return (
        " ".join(word for word in words if word not in counting["walls"] + counting["fillers"])
        if set(words) & set(counting["walls"])
        else None
    )


def _own_material(header: str, words: str) -> Material:
    material = material_named(words)
    return material or replace(library()["heavy-wall"], id=f"counted-{words.replace(' ', '-')}", name=header[:100])
