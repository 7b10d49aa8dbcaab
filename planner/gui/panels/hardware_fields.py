"""The fields of radios and antennas, for selected access points and for the plan's hardware."""

from collections.abc import Hashable
from typing import Any

from msgspec.structs import replace

from planner.gui.fields import Form
from planner.gui.panels.panel import Change, Target
from planner.gui.widgets import Option
from planner.plan.document import Plan
from planner.plan.edits import default_radio, with_standard
from planner.plan.network import Antenna, Radio
from planner.wifi.bands import (
    BANDS,
    Band,
    band_channels,
    band_label,
    band_standards,
    channel_frequency_mhz,
    radio_widths_mhz,
)
from planner.wifi.phy import phy

_ANTENNAS = (("isotropic", "Isotropic"), ("ceiling-omni", "Ceiling omni"), ("sector", "Sector"))


def hardware_shape(target: Target) -> Hashable:
    """What decides which fields there are."""
    values = target.values
    return frozenset(radio.band for each in values for radio in each.radios), frozenset(
        each.antenna.kind for each in values
    )


def hardware_fields(form: Form, target: Target, channels: bool = True) -> None:
    antenna = target.part("antenna", Antenna)
    kinds = {each.kind for each in antenna.values}
    form.length("Height", target["z_m"], tip="Above the floor.")
    form.choice("Antenna", antenna["kind"], _ANTENNAS)
    form.number(
        "Azimuth",
        antenna["azimuth_deg"],
        "°",
        tip="Clockwise from north. On a wall, it stands on the side that it faces.",
    )
    if kinds != {"isotropic"}:
        form.number("Tilt down", antenna["tilt_deg"], "°")
    if "sector" in kinds:
        form.number("Beamwidth", antenna["beamwidth_deg"], "°")
    for band in (*BANDS[1:], BANDS[0]):
        _radio_fields(form, target, band, channels)


def _radio_fields(form: Form, target: Target, band: Band, channels: bool) -> None:
    def switched(owner: Any, on: bool) -> Any:
        own, others = [r for r in owner.radios if r.band == band], [r for r in owner.radios if r.band != band]
        return replace(owner, radios=tuple(sorted(others + (own or [default_radio(band)]) * on, key=lambda r: r.band)))

    def change(plan: Plan, inner: Change) -> Plan:
        return target.change(
            plan,
            lambda owner: replace(owner, radios=tuple(inner(r) if r.band == band else r for r in owner.radios)),
        )

    def widths() -> list[Option]:
        shared = set.intersection(*(set(radio_widths_mhz(band, each.standard)) for each in radio.values))
        return [(width, f"{width} MHz") for width in sorted(shared)]

    def streams() -> list[Option]:
        return [
            (count, str(count)) for count in range(1, min(phy(each.standard).max_streams for each in radio.values) + 1)
        ]

    form.check(
        f"{band_label(band)} radio",
        target.bind(lambda owner: any(r.band == band for r in owner.radios), switched),
        bold=True,
    )
    radio = Target(
        target.session,
        Radio,
        "radio",
        lambda plan: [r for each in target.find(plan) for r in each.radios if r.band == band],
        change,
    )
    if not radio.values:
        return
    form.choice(
        "Standard",
        radio.bind(lambda each: each.standard, with_standard),
        [(each, f"802.11{each}") for each in band_standards(band)],
    )
    if channels:
        form.choice(
            "Channel",
            radio["channel"],
            [(n, f"{n} ({channel_frequency_mhz(band, n):g} MHz)") for n in band_channels(band)],
        )
    form.choice("Width", radio["width_mhz"], widths)
    form.number("Power (EIRP)", radio["eirp_dbm"], "dBm", tip="Transmit power plus the antenna's peak gain.")
    form.choice("Streams", radio["streams"], streams)
