"""A table of access points: ap, x_m, y_m, and optionally z_m, floor, frequency_mhz and tx_power_dbm."""

import math
from pathlib import Path

from msgspec.structs import replace

from planner.errors import InputError
from planner.formats.files import naming
from planner.formats.floor_labels import floor_indices
from planner.formats.tables import Table, read_table, units_of
from planner.plan.document import Plan
from planner.plan.edits import default_radio, free_names, hardware_radios, with_prediction
from planner.plan.network import AccessPoint, Radio
from planner.plan.validation import validate
from planner.plan.values import checked
from planner.wifi.bands import nearest_channel


def add_access_point_table(plan: Plan, path: Path) -> tuple[Plan, list[str]]:
    """The plan with the table's access points, locked since they are installed, and any warnings.

    Rows with one name and place are the radios of one access point.
    """
    table = read_table(path)
    with naming(path):
        found, warnings = _access_points(plan, table)
        plan = checked(replace(plan, access_points=(*plan.access_points, *found)))
        validate(plan)
    if not any(access_point.radio(plan.prediction.band) for access_point in plan.access_points):
        plan = with_prediction(plan, band=found[0].radios[0].band)
    return plan, warnings


def _numbers(table: Table, role: str, quantity: str, required: bool = False) -> list[float]:
    column = table.column(role)
    if column is None and required:
        raise InputError(f"no column gives {role}: name one {role}_m (the columns are {', '.join(table.headers)})")
    return [math.nan] * len(table.rows) if column is None else table.numbers(column, units_of(quantity), required)


def _access_points(plan: Plan, table: Table) -> tuple[list[AccessPoint], list[str]]:
    name_column, floor_column, unused_names = table.column("ap"), table.column("floor"), free_names(plan)
    blank = [""] * len(table.rows)
    names = blank if name_column is None else table.texts(name_column)
    floors = floor_indices(plan, blank if floor_column is None else table.texts(floor_column))
    x_m, y_m = _numbers(table, "x", "length", required=True), _numbers(table, "y", "length", required=True)
    z_m, powers_dbm = _numbers(table, "z", "length"), _numbers(table, "power", "level")
    frequencies_mhz = _numbers(table, "frequency", "frequency")
    found: list[AccessPoint] = []
    by_place: dict[tuple[object, ...], int] = {}
    for row, (line, _) in enumerate(table.rows):
        try:
            radio = _radio(plan, frequencies_mhz[row], powers_dbm[row])
            height_m = plan.hardware.z_m if math.isnan(z_m[row]) else z_m[row]
            place = (names[row] or next(unused_names), x_m[row], y_m[row], height_m, floors[row])
            access_point = checked(AccessPoint(*place, radios=(radio,), locked=True))
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
        if place in by_place and not found[by_place[place]].radio(radio.band):
            earlier = found[by_place[place]]
            found[by_place[place]] = replace(earlier, radios=(*earlier.radios, radio))
        else:
            by_place[place] = len(found)
            found.append(access_point)
    unpowered = sum(map(math.isnan, powers_dbm))
    return found, [
        f"{unpowered} of {len(table.rows)} radios have no power in the table: the plan's default is used."
    ] * bool(unpowered)


def _radio(plan: Plan, frequency_mhz: float, power_dbm: float) -> Radio:
    radios = {radio.band: radio for radio in hardware_radios(plan)}
    radio = radios[plan.prediction.band]
    if not math.isnan(frequency_mhz):
        band, channel = nearest_channel(frequency_mhz * 1000 if frequency_mhz < 10 else frequency_mhz)
        radio = replace(radios.get(band) or default_radio(band), channel=channel)
    return radio if math.isnan(power_dbm) else replace(radio, eirp_dbm=power_dbm)
