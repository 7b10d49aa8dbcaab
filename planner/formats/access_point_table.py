"""A table of access points: ap, x_m, y_m, and optionally z_m, floor, frequency_mhz and tx_power_dbm."""

import math
from pathlib import Path

from msgspec.structs import replace

from planner.errors import InputError
from planner.formats.files import naming
from planner.formats.floor_labels import floor_indices
from planner.formats.positions import points_m
from planner.formats.questions import Answers
from planner.formats.tables import Table, read_table
from planner.plan.document import Plan
from planner.plan.edits import default_radio, free_names, hardware_radios, with_prediction
from planner.plan.network import AccessPoint, Radio
from planner.plan.validation import validate
from planner.plan.values import checked
from planner.wifi.bands import nearest_channel


def add_access_point_table(plan: Plan, path: Path, answers: Answers | None = None) -> tuple[Plan, list[str]]:
    """The plan with the table's access points, locked since they are installed, and any warnings.

    Rows with one name and place are the radios of one access point.
    """
    table = read_table(path, answers)
    with naming(path):
        found, warnings = _access_points(plan, table)
        plan = checked(replace(plan, access_points=(*plan.access_points, *found)))
        validate(plan)
    if not any(access_point.radio(plan.prediction.band) for access_point in plan.access_points):
        plan = with_prediction(plan, band=found[0].radios[0].band)
    return plan, [*table.warnings, *warnings]


def _access_points(plan: Plan, table: Table) -> tuple[list[AccessPoint], list[str]]:
    names, unused_names, floors = table.texts_of("ap"), free_names(plan), floor_indices(plan, table)
    x_m, y_m = zip(*points_m(plan, table, floors), strict=True)
    z_m, powers_dbm = table.numbers_of("z", "length"), table.numbers_of("power", "level")
    frequencies_mhz = table.numbers_of("frequency", "frequency")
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
