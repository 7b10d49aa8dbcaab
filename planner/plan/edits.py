"""Edits to a plan's settings and access points. Each returns a new plan."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from typing import Any

from msgspec.structs import replace

from planner.plan.document import Plan, Setting
from planner.plan.network import AccessPoint, Radio
from planner.plan.pattern import Pattern
from planner.plan.values import Point
from planner.wifi.bands import Band, Standard, band_standards, default_channel, radio_widths_mhz
from planner.wifi.phy import phy


def with_prediction(plan: Plan, **changes: Any) -> Plan:
    return replace(plan, prediction=replace(plan.prediction, **changes))


def with_settings(plan: Plan, model: str, values: Mapping[str, float | str | None]) -> Plan:
    """None gives a parameter its default again."""
    kept = [each for each in plan.prediction.settings if each.model != model or each.name not in values]
    chosen = [Setting(model, name, value) for name, value in values.items() if value is not None]
    return with_prediction(plan, settings=(*kept, *chosen))


def with_floor(plan: Plan, index: int, **changes: Any) -> Plan:
    floor = replace(plan.floors[index], **changes)
    return replace(plan, floors=(*plan.floors[:index], floor, *plan.floors[index + 1 :]))


def with_access_point(plan: Plan, index: int, **changes: Any) -> Plan:
    changed = replace(plan.access_points[index], **changes)
    return replace(plan, access_points=(*plan.access_points[:index], changed, *plan.access_points[index + 1 :]))


def with_pattern(plan: Plan, pattern: Pattern) -> Plan:
    """On every access point, each keeping its aim, and on new ones."""

    def fitted(owner: Any) -> Any:
        return replace(owner, antenna=replace(owner.antenna, kind="pattern", pattern=pattern))

    return replace(plan, hardware=fitted(plan.hardware), access_points=tuple(map(fitted, plan.access_points)))


def default_radio(band: Band) -> Radio:
    standard = "ax" if "ax" in band_standards(band) else band_standards(band)[-1]
    streams = 1 if standard == "ah" else 2
    width_mhz = 4 if standard == "ah" else radio_widths_mhz(band, standard)[0]
    return Radio(band, standard, default_channel(band), width_mhz, streams=streams)


def with_standard(radio: Radio, standard: Standard) -> Radio:
    """Its width and streams come down to what the standard has."""
    width_mhz = max(width for width in radio_widths_mhz(radio.band, standard) if width <= radio.width_mhz)
    return replace(radio, standard=standard, width_mhz=width_mhz, streams=min(radio.streams, phy(standard).max_streams))


def hardware_radios(plan: Plan) -> tuple[Radio, ...]:
    """The hardware's radios, with a default one added if it has none in the band that is being planned."""
    radios, band = plan.hardware.radios, plan.prediction.band
    return radios if any(radio.band == band for radio in radios) else (*radios, default_radio(band))


def planned_radio(plan: Plan) -> Radio:
    return next(radio for radio in hardware_radios(plan) if radio.band == plan.prediction.band)


def free_names(plan: Plan) -> Iterator[str]:
    taken = {access_point.name for access_point in plan.access_points}
    return (name for name in (f"AP {number}" for number in count(1)) if name not in taken)


def add_access_points(plan: Plan, sites: Iterable[tuple[int, Point]]) -> Plan:
    """The plan's hardware at each (floor, point)."""
    hardware, radios = plan.hardware, hardware_radios(plan)
    added = (
        AccessPoint(name, x_m, y_m, plan.under_ceiling_m(floor, hardware.z_m), floor, radios, hardware.antenna)
        for (floor, (x_m, y_m)), name in zip(sites, free_names(plan), strict=False)
    )
    return replace(plan, access_points=(*plan.access_points, *added))
