"""A table of access points: ap, x_m, y_m, and optionally z_m, floor, frequency_mhz and tx_power_dbm."""

import math
import re
from pathlib import Path

from msgspec.structs import replace

from planner.errors import InputError
from planner.formats.data_out import as_typed
from planner.formats.files import naming
from planner.formats.floor_labels import floor_indices
from planner.formats.positions import points_m
from planner.formats.questions import Answers
from planner.formats.tables import Table, read_table
from planner.plan.document import Plan
from planner.plan.edits import default_radio, free_names, hardware_radios, with_prediction, with_standard
from planner.plan.network import AccessPoint, Antenna, Radio
from planner.plan.validation import validate
from planner.plan.values import checked
from planner.wifi.bands import as_mhz, band_standards, nearest_channel

_DETAILS = {"width": "frequency", "streams": "count", "azimuth": "angle", "tilt": "angle", "beamwidth": "angle"}


def add_access_point_table(plan: Plan, path: Path, answers: Answers | None = None) -> tuple[Plan, list[str]]:
    """The plan with the table's access points, locked since they are installed, and any warnings.

    Rows with one name and place are the radios of one access point.
    """
    table = read_table(path, answers)
    with naming(path):
        found, warnings = _access_points(plan, table)
        plan = checked(replace(plan, access_points=(*plan.access_points, *found)))
        validate(plan)
    bands = [radio.band for access_point in plan.access_points for radio in access_point.radios]
    if bands and plan.prediction.band not in bands:
        plan = with_prediction(plan, band=bands[0])
    return plan, [*table.warnings, *warnings]


def _access_points(plan: Plan, table: Table) -> tuple[list[AccessPoint], list[str]]:
    names, unused_names, floors = table.texts_of("ap"), free_names(plan), floor_indices(plan, table)
    x_m, y_m = zip(*points_m(plan, table, floors), strict=True)
    z_m, powers_dbm = table.numbers_of("z", "length"), table.numbers_of("power", "level")
    frequencies_mhz = table.numbers_of("frequency", "frequency")
    details = {role: table.numbers_of(role, quantity) for role, quantity in _DETAILS.items()}
    standards, antennas = table.texts_of("standard"), table.texts_of("antenna")
    warnings: list[str] = []
    found: list[AccessPoint] = []
    by_place: dict[tuple[object, ...], int] = {}
    for row, (line, _) in enumerate(table.rows):
        try:
            given = {role: values[row] for role, values in details.items() if not math.isnan(values[row])}
            radio = _tuned(_radio(plan, frequencies_mhz[row], powers_dbm[row]), standards[row], given)
            antenna = _antenna(plan, as_typed(antennas[row]), given, warnings)
            height_m = plan.hardware.z_m if math.isnan(z_m[row]) else z_m[row]
            place = (as_typed(names[row]) or next(unused_names), x_m[row], y_m[row], height_m, floors[row])
            access_point = checked(
                AccessPoint(*place, radios=(radio,) * (standards[row] != "off"), antenna=antenna, locked=True)
            )
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
        if place in by_place and not found[by_place[place]].radio(radio.band):
            earlier = found[by_place[place]]
            found[by_place[place]] = replace(earlier, radios=(*earlier.radios, *access_point.radios))
        else:
            by_place[place] = len(found)
            found.append(access_point)
    if unpowered := sum(
        math.isnan(dbm) and standard != "off" for dbm, standard in zip(powers_dbm, standards, strict=True)
    ):
        warnings.append(
            f"{unpowered} of {len(table.rows)} radios have no power in the table: the plan's default is used."
        )
    return found, list(dict.fromkeys(warnings))


def _tuned(radio: Radio, standard: str, given: dict[str, float]) -> Radio:
    name = re.sub(r"^(802\.?)?11", "", standard.lower()).strip()
    if known := next((each for each in band_standards(radio.band) if each == name), None):
        radio = with_standard(radio, known)
    elif name not in ("", "off"):
        raise InputError(
            f"{standard!r} is not a standard of that band: use one of {', '.join(band_standards(radio.band))}"
        )
    return replace(
        radio, width_mhz=round(given.get("width", radio.width_mhz)), streams=round(given.get("streams", radio.streams))
    )


def _antenna(plan: Plan, name: str, given: dict[str, float], warnings: list[str]) -> Antenna:
    aim = {f"{role}_deg": given[role] for role in ("azimuth", "tilt", "beamwidth") if role in given}
    antenna, kind = replace(Antenna(), **aim), name.lower().replace(" ", "-")
    if kind in ("", "isotropic", "ceiling-omni", "sector"):
        return replace(antenna, kind=kind or "isotropic")
    if pattern := next((each for each in plan.patterns() if each.name == name), None):
        return replace(antenna, kind="pattern", pattern=pattern)
    warnings.append(f"The plan has no antenna pattern named {name!r}: an isotropic one stands in for it.")
    return antenna


def _radio(plan: Plan, frequency_mhz: float, power_dbm: float) -> Radio:
    radios = {radio.band: radio for radio in hardware_radios(plan)}
    radio = radios[plan.prediction.band]
    if not math.isnan(frequency_mhz):
        band, channel = nearest_channel(as_mhz(frequency_mhz))
        radio = replace(radios.get(band) or default_radio(band), channel=channel)
    return radio if math.isnan(power_dbm) else replace(radio, eirp_dbm=power_dbm)
