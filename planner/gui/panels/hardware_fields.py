"""The fields of radios and antennas, for selected access points and for the plan's hardware."""

from collections.abc import Callable, Hashable
from typing import Any

from msgspec.structs import replace

from planner.errors import InputError
from planner.formats.antenna_files import PATTERN_SUFFIXES, read_pattern
from planner.gui.dialogs.choose_file import files_to_open, name_filter
from planner.gui.panels.panel import Change, Target
from planner.gui.widgets.basics import Option, tell
from planner.gui.widgets.fields import Binding, Form, field_limits
from planner.gui.widgets.polar_plots import PolarPlots
from planner.plan.document import Plan
from planner.plan.edits import with_antenna
from planner.plan.network import Antenna, Radio
from planner.plan.pattern import Pattern
from planner.plan.radios import default_radio, with_conducted, with_gain, with_standard
from planner.plan.values import checked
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

_FROM_A_FILE = object()
_OWN_TIP = "Type a name that the catalogue lacks, and it joins the list of hardware as your own."
_ANTENNAS = (("isotropic", "Isotropic"), ("ceiling-omni", "Ceiling omni"), ("sector", "Sector"))


def hardware_shape(target: Target) -> Hashable:
    """What decides which fields there are."""
    values = target.values
    return frozenset(radio.band for each in values for radio in each.radios), frozenset(
        each.antenna.kind for each in values
    )


def hardware_fields(form: Form, target: Target, channels: bool = True) -> None:
    antenna = target.part("antenna", Antenna)
    kinds, session = {each.kind for each in antenna.values}, target.session

    def options() -> list[Option]:
        return [
            *_ANTENNAS,
            *((each, each.name) for each in session.plan.patterns()),
            (_FROM_A_FILE, "From an .msi or .ant file…"),
        ]

    def choose(choice: Any) -> None:
        if choice is _FROM_A_FILE and not (choice := _chosen_pattern(form)):
            return
        changes = (
            {"kind": "pattern", "pattern": choice} if isinstance(choice, Pattern) else {"kind": choice, "pattern": None}
        )
        target.apply(lambda owner: with_antenna(owner, **changes))

    form.text("Maker", target["maker"], _OWN_TIP)
    form.text("Model", target["model"], _OWN_TIP)
    form.choice(
        "Antenna",
        Binding(lambda: [each.pattern if each.kind == "pattern" else each.kind for each in antenna.values], choose),
        options,
    )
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
    if kinds != {"isotropic"}:
        plots = PolarPlots(session.look.theme)
        form.rows.addRow(plots)
        form.on_refresh(lambda: plots.show_antenna(antenna.values[0]))
    for band in (*BANDS[1:], BANDS[0]):
        _radio_fields(form, target, band, channels)


def _chosen_pattern(form: Form) -> Pattern | None:
    window = form.window()
    for path in files_to_open(window, "Open an antenna pattern", name_filter("Antenna patterns", *PATTERN_SUFFIXES)):
        try:
            pattern, warnings = read_pattern(path)
        except InputError as error:
            tell(window, "Open an antenna pattern", str(error))
            return None
        if warnings:
            tell(window, f"Check {path.name}", "\n\n".join(warnings))
        return pattern
    return None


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
    _power_fields(form, target, radio, band)
    form.choice("Streams", radio["streams"], streams)


def _power_fields(form: Form, owners: Target, radio: Target, band: Band) -> None:
    def of_radios(read: Callable[[Radio, Antenna], Any], write: Callable[[Radio, Antenna, Any], Radio]) -> Binding:
        def written(owner: Any, value: Any) -> Any:
            radios = (write(each, owner.antenna, value) if each.band == band else each for each in owner.radios)
            return replace(owner, radios=tuple(map(checked, radios)))

        return Binding(
            lambda: [
                read(each, owner.antenna) for owner in owners.values for each in owner.radios if each.band == band
            ],
            lambda value: owners.apply(lambda owner: written(owner, value)),
            field_limits(Radio, "eirp_dbm"),
        )

    conducted, gain = of_radios(Radio.conducted_dbm, with_conducted), of_radios(Radio.stated_gain_dbi, with_gain)
    form.number("Transmit power", conducted, "dBm", tip="Conducted, all chains together: what a controller sets.")
    form.number("Peak gain", Binding(gain.read, gain.write, field_limits(Radio, "gain_dbi")), "dBi", empty="Not known")
    form.number("EIRP", radio["eirp_dbm"], "dBm", tip="Transmit power plus the antenna's peak gain.")
