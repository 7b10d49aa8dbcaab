"""A table of access points: ap, x_m, y_m, and optionally z_m, floor, frequency_mhz and tx_power_dbm."""

import math
import re
from pathlib import Path
from typing import get_args

from msgspec.structs import replace

from planner.errors import InputError
from planner.formats.data_out import as_typed
from planner.formats.files import naming
from planner.formats.questions import Answers
from planner.formats.tables.floor_labels import floor_indices
from planner.formats.tables.positions import heights_m, points_m
from planner.formats.tables.reading import read_table
from planner.formats.tables.table import Table
from planner.formats.tables.tunings import Tuning, tunings
from planner.plan.catalogue import as_product, matching_product
from planner.plan.document import MAX_ACCESS_POINTS, Plan
from planner.plan.edits import free_names, hardware_radios, with_prediction
from planner.plan.naming import with_unique_names
from planner.plan.network import AccessPoint, Antenna, Backhaul, Hardware, Mount, Radio
from planner.plan.radios import default_radio, with_standard
from planner.plan.regions import far_off_warnings
from planner.plan.validation import validate
from planner.plan.values import checked
from planner.wifi.bands import BANDS, band_standards
from planner.wording import counted

_DETAILS = {
    "width": "frequency",
    "streams": "count",
    "azimuth": "angle",
    "tilt": "angle",
    "beamwidth": "angle",
    "gain": "gain",
}
_MOUNTS: dict[Mount, tuple[str, ...]] = {"ceiling": ("ceiling", "teto", "techo"), "wall": ("wall", "parede", "pared")}


def add_access_point_table(plan: Plan, path: Path, answers: Answers | None = None) -> tuple[Plan, list[str]]:
    """The plan with the table's access points, locked since they are installed, and any warnings.

    Rows with one name and place are the radios of one access point.
    """
    table = read_table(path, answers, len(BANDS) * MAX_ACCESS_POINTS, "radios")
    with naming(path):
        plan = checked(_merged(plan, _access_points(plan, table), table))
        validate(plan)
    bands = [radio.band for access_point in plan.access_points for radio in access_point.radios]
    if bands and plan.prediction.band not in bands:
        plan = with_prediction(plan, band=bands[0])
    return plan, [*table.warnings(), *far_off_warnings(plan)]


def _merged(plan: Plan, found: list[AccessPoint], table: Table) -> Plan:
    """One that is already there, under the same name or none, is brought up to date rather than doubled."""
    access_points, unused_names = (
        list(plan.access_points),
        free_names(replace(plan, access_points=(*plan.access_points, *found))),
    )
    present: dict[tuple[object, ...], int] = {}
    for index, each in enumerate(access_points):
        present |= {(name, each.floor, round(each.x_m, 2), round(each.y_m, 2)): index for name in ("", each.name)}
    for each in found:
        at = present.pop((each.name, each.floor, round(each.x_m, 2), round(each.y_m, 2)), None)
        if at is None:
            access_points.append(replace(each, name=each.name or next(unused_names)))
        else:
            old = access_points[at]
            backhaul = old.backhaul if table.column("backhaul") is None else each.backhaul
            access_points[at] = replace(
                each, name=old.name, note=each.note or old.note, photo=old.photo, backhaul=backhaul
            )
    if updated := len(plan.access_points) + len(found) - len(access_points):
        table.doubts.append(f"Already on the plan, and updated from the table: {counted(updated, 'access point')}.")
    plan, repeated = with_unique_names(replace(plan, access_points=tuple(access_points)))
    table.doubts.extend(repeated)
    return plan


def _access_points(plan: Plan, table: Table) -> list[AccessPoint]:
    names, floors = table.texts_of("ap"), floor_indices(plan, table)
    remarks = zip([""] * len(names), *map(table.texts, table.columns_named("note")), strict=True)
    notes = ["\n".join(filter(None, each)) for each in remarks]
    x_m, y_m = zip(*points_m(plan, table, floors), strict=True)
    z_m, powers_dbm = heights_m(table, plan.hardware.z_m), table.numbers_of("power", "level")
    tuned = tunings(table)
    details = {role: table.numbers_of(role, quantity) for role, quantity in _DETAILS.items()}
    standards, antennas = table.texts_of("standard"), table.texts_of("antenna")
    makers, models, mounts = (list(map(as_typed, table.texts_of(role))) for role in ("maker", "model", "mount"))
    backhauls = table.texts_of("backhaul")
    are_named = table.column("model") is not None or table.column("maker") is not None
    warnings = table.doubts
    found: list[AccessPoint] = []
    by_place: dict[tuple[object, ...], int] = {}
    for row, (line, _) in enumerate(table.rows):
        try:
            given = {role: values[row] for role, values in details.items() if not math.isnan(values[row])}
            unit = _mounted(
                _unit(plan, makers[row], models[row]) if are_named else plan.hardware, mounts[row], warnings
            )
            radio = _tuned(_radio(replace(plan, hardware=unit), tuned[row], powers_dbm[row]), standards[row], given)
            antenna = _antenna(plan, as_typed(antennas[row]), given, warnings)
            place = (as_typed(names[row]), x_m[row], y_m[row], z_m[row], floors[row])
            radios = (radio,) * (standards[row] != "off")
            access_point = checked(
                AccessPoint(*place, radios, antenna, True, unit.maker, unit.model, unit.mount, as_typed(notes[row]))
            )
            access_point = replace(access_point, backhaul=_backhaul(backhauls[row]))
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
        whose = "the brief's" if plan.brief else "the plan's default"
        warnings.append(f"{unpowered} of {len(table.rows)} radios have no power in the table: {whose} is used.")
    if untuned := sum(
        each.channel is None and standard != "off" for each, standard in zip(tuned, standards, strict=True)
    ):
        warnings.append(f"{untuned} of {len(table.rows)} radios have no channel in the table: the default is used.")
    return found


def _unit(plan: Plan, maker: str, model: str) -> Hardware:
    """One that the catalogue knows brings its standards, streams and gains."""
    radios = tuple(replace(each, gain_dbi=None) for each in plan.hardware.radios)
    unit = replace(plan.hardware, maker=maker, model=model, radios=radios)
    product = matching_product(f"{maker} {model}") if model else None
    return as_product(unit, product) if product else unit


def _mounted(unit: Hardware, mount: str, warnings: list[str]) -> Hardware:
    known = next((each for each, words in _MOUNTS.items() if mount.lower() in words), None)
    if mount and not known:
        warnings.append(f"The mount {mount!r} is neither ceiling nor wall: {unit.mount} stands in for it.")
    return replace(unit, mount=known or unit.mount)


def _backhaul(text: str) -> Backhaul:
    kinds: tuple[Backhaul, ...] = get_args(Backhaul)
    if (name := text.strip().lower() or "cable") not in kinds:
        raise InputError(f"{text!r} is no backhaul: use one of {', '.join(kinds)}")
    return name


def _tuned(radio: Radio, standard: str, given: dict[str, float]) -> Radio:
    name = re.sub(r"^(802\.?)?11", "", standard.lower()).strip()
    if known := next((each for each in band_standards(radio.band) if each == name), None):
        radio = with_standard(radio, known)
    elif name not in ("", "off"):
        raise InputError(
            f"{standard!r} is not a standard of that band: use one of {', '.join(band_standards(radio.band))}"
        )
    width_mhz, streams = round(given.get("width", radio.width_mhz)), round(given.get("streams", radio.streams))
    return replace(radio, width_mhz=width_mhz, streams=streams, gain_dbi=given.get("gain", radio.gain_dbi))


def _antenna(plan: Plan, name: str, given: dict[str, float], warnings: list[str]) -> Antenna:
    aim = {f"{role}_deg": given[role] for role in ("azimuth", "tilt", "beamwidth") if role in given}
    antenna, kind = replace(Antenna(), **aim), name.lower().replace(" ", "-")
    if kind in ("", "isotropic", "ceiling-omni", "sector"):
        return replace(antenna, kind=kind or "isotropic")
    if pattern := next((each for each in plan.patterns() if each.name == name), None):
        return replace(antenna, kind="pattern", pattern=pattern)
    warnings.append(f"The plan has no antenna pattern named {name!r}: an isotropic one stands in for it.")
    return antenna


def _radio(plan: Plan, tuning: Tuning, power_dbm: float) -> Radio:
    band = tuning.band or plan.prediction.band
    radio = next((each for each in hardware_radios(plan) if each.band == band), default_radio(band))
    radio = replace(radio, channel=tuning.channel or radio.channel)
    return radio if math.isnan(power_dbm) else replace(radio, eirp_dbm=power_dbm)
