"""What the network has to give, to which client, and with what hardware."""

import re
from collections.abc import Hashable

from msgspec.structs import replace

from planner.gui.dialogs.brief import BRIEF_TIP, SLAB_OPTIONS, SLAB_TIP, brief_options
from planner.gui.dialogs.channels import COUNTRY_OPTIONS, DFS_TIP
from planner.gui.panels.hardware_fields import hardware_fields, hardware_shape
from planner.gui.panels.more_settings import add_more_button
from planner.gui.panels.panel import Panel, Target
from planner.gui.panels.unit_fields import height_of, unit_fields
from planner.gui.widgets.basics import Option
from planner.gui.widgets.fields import Binding, Form
from planner.plan.briefs import briefs, is_adjusted, slabs_of, with_brief, with_slabs
from planner.plan.document import Plan
from planner.plan.legality import held_power_sentence
from planner.plan.lengths import length_text, parse_length_m
from planner.plan.network import ChannelRules, Client, Hardware, MountingRules, Requirement
from planner.plan.presets import client_profiles, requirement_presets
from planner.plan.values import checked
from planner.wifi.bands import BANDS, STANDARDS, Band, band_label

_THROUGHPUT_TIP = "What one client gets with the channel to itself, on the weaker of downlink and uplink."
_MARGIN_TIP = "Taken off the predicted signal before it is judged."
_ROOMS_TIP = "Each room and corridor of 5 m² or more has to reach it. Stairs and toilets count only towards the area."
_CONFIDENCE_TIP = "The chance that a place on the edge of coverage is really served. It sets the fade margin."
_PLACES = (("anywhere", "Rooms and corridors"), ("corridors", "Corridors only"), ("rooms", "Rooms only"))


class RequirementPanel(Panel):
    title = "Needs"
    manual_page = "briefs"

    def _hardware(self) -> Target:
        return Target.plan(self.session).part("hardware", Hardware)

    def shape(self) -> Hashable:
        return hardware_shape(self._hardware())

    def build(self, form: Form) -> None:
        session, plan = self.session, Target.plan(self.session)
        requirement, rules = plan.part("requirement", Requirement), plan.part("channels", ChannelRules)
        form.choice("Brief", plan.bind(lambda each: each.brief, _briefed), self._brief_options, BRIEF_TIP)
        form.note(self._brief_note)
        form.choice("Floors are", plan.bind(slabs_of, with_slabs), SLAB_OPTIONS, SLAB_TIP)
        form.show_only("Floors are", lambda: session.plan.brief == "home")
        _plain_fields(form, requirement)
        form.note(lambda: session.errors.basis_sentence())
        form.heading("New access points")
        form.choice("Country", rules["country"], COUNTRY_OPTIONS, "It sets the channels and the power limits.")
        form.note(lambda: held_power_sentence(session.plan), faint=False)
        unit_fields(form, self._hardware())
        mounting = plan.part("mounting", MountingRules, "mounting rules")
        form.choice("Where", mounting["places"], _PLACES)
        if add_more_button(form, session, "More settings"):
            _technical_fields(form, requirement)
            form.heading("Mounting rules")
            _mounting_fields(form, mounting)
            form.heading("Client")
            _client_fields(form, plan.part("client", Client))
            form.heading("Radios of new access points")
            form.check("Use DFS channels", rules["dfs"], tip=DFS_TIP)
            hardware_fields(form, self._hardware(), channels=False)

    def _brief_options(self) -> list[Option]:
        present = self.session.plan.brief
        return [*brief_options(), *[(present, "None")] * (present not in briefs())]

    def _brief_note(self) -> str:
        plan = self.session.plan
        if not (brief := briefs().get(plan.brief)):
            return "Choose one: it plans for a real phone, and sets everything below."
        return brief.summary + " You have adjusted it; choose it again to go back." * is_adjusted(plan)


def _briefed(plan: Plan, name: str) -> Plan:
    return with_brief(plan, name) if name in briefs() else plan


def requirement_fields(form: Form, target: Target) -> None:
    _plain_fields(form, target)
    _technical_fields(form, target)


def _optional(target: Target, name: str) -> Binding:
    """Blank stands for 0."""
    return target.bind(
        lambda each: getattr(each, name) or None, lambda each, value: replace(each, **{name: value or 0}), name
    )


def _heights(target: Target) -> Binding:
    def written(requirement: Requirement, text: str) -> Requirement:
        heights_m = (
            parse_length_m(each, target.session.plan.units) for each in re.split(r";|, ", text) if each.strip()
        )
        return checked(replace(requirement, heights_m=tuple(sorted(set(heights_m)))))

    return target.bind(
        lambda each: "; ".join(length_text(e, target.session.plan.units) for e in each.heights_m), written
    )


def _plain_fields(form: Form, target: Target) -> None:
    confidence = target.bind(
        lambda each: round(target.session.errors.percent(each.margin_db)),
        lambda each, percent: replace(each, margin_db=target.session.errors.margin_db(percent)),
    )
    form.number("Throughput", _optional(target, "throughput_mbps"), "Mbit/s", empty="Any", tip=_THROUGHPUT_TIP)
    form.number("Least signal", target["signal_dbm"], "dBm", empty="Any")
    form.number(
        "Users at once",
        _optional(target, "users"),
        empty="Not counted",
        whole=True,
        tip="On each floor, or in this area.",
    )
    form.text("Also at heights", _heights(target), "Such as on a forklift: 4 m; 8 m. The worst height counts.")
    form.number("Share of area", target["coverage_percent"], "%", tip="Each floor and area has to reach it.")
    form.number("Of every room", target["room_percent"], "%", empty="Not asked", tip=_ROOMS_TIP)
    form.number("Confidence", confidence, "%", tip=_CONFIDENCE_TIP)


def _technical_fields(form: Form, target: Target) -> None:
    def crowd_of(preset: Requirement, present: Requirement) -> Requirement:
        return replace(preset, users=present.users, user_mbps=present.user_mbps)

    presets = requirement_presets()
    preset = target.bind(
        lambda each: next((name for name, preset in presets.items() if crowd_of(preset, each) == each), None),
        lambda each, name: crowd_of(presets.get(name, each), each),
    )
    form.number("Fade margin", target["margin_db"], "dB", tip=_MARGIN_TIP)
    form.number(
        "Second signal", target["second_signal_dbm"], "dBm", empty="Any", tip="From another access point, to roam to."
    )
    form.number(
        "Rate of each user", target["user_mbps"], "Mbit/s", tip="Together they have to fit in each radio's airtime."
    )
    form.number("Least SNR", target["snr_db"], "dB", empty="Any")
    form.number(
        "Others on channel", target["max_co_channel"], empty="Any number", whole=True, tip="At most, at any place."
    )
    form.number(
        "Heard from", target["co_channel_dbm"], "dBm", tip="Another radio on the channel counts from this signal."
    )
    for band in BANDS[1:]:
        form.check(f"At {band_label(band)} too", _band_binding(target, band), "Besides the band that is being planned.")
    form.choice(
        "Preset", preset, [*((name, name) for name in presets), (None, "None")], "It sets only the requirement."
    )


def _band_binding(target: Target, band: Band) -> Binding:
    return target.bind(
        lambda each: band in each.bands,
        lambda each, asked: replace(each, bands=tuple(sorted({*each.bands} - {band} | ({band} if asked else set())))),
    )


def _mounting_fields(form: Form, rules: Target) -> None:
    form.length("Clear of walls", rules["clearance_m"], tip="And of doorways. On a wall: of doors and windows.")
    form.length("From the next", rules["spacing_m"], tip="On the same floor.")
    form.length("Tolerance", rules["tolerance_m"], tip="The design has to hold with each hung this far off its mark.")
    form.check("Indoors only", rules["indoors"], "Unless most of the area is outdoors.")
    form.check("Not in stairs, shafts or toilets", rules["avoid_service_rooms"], "Nor in or under a void.")
    form.check("Stagger between floors", rules["stagger"], "Where that costs nothing.")
    form.check("Aim along aisles", rules["aim"], "For directional antennas.")
    form.check("Choose their tilt too", rules["tilt"], "Down the aisle, or straight down.")
    pole_tip = (
        "With a length here, the floor's height is its ceiling, and access points hang no lower than this below it."
    )
    form.length("Longest drop pole", rules["pole_m"], empty="No poles", tip=pole_tip)


def _client_fields(form: Form, client: Target) -> None:
    profiles = client_profiles()
    profile = client.bind(lambda each: each.name, lambda each, name: profiles.get(name, each))
    form.choice(
        "Profile",
        profile,
        lambda: [(name, name) for name in dict.fromkeys([*profiles, client.values[0].name])],
    )
    form.choice("Newest standard", client["standard"], [(each, f"802.11{each}") for each in STANDARDS if each != "ah"])
    form.number("Client streams", client["streams"], whole=True)
    form.number("Widest channel", client["max_width_mhz"], "MHz", whole=True)
    form.number("Antenna gain", client["gain_db"], "dB")
    form.number("Client power", client["power_dbm"], "dBm", tip="It sets the uplink.")
    form.number("Body loss", client["body_loss_db"], "dB", tip="A person in the path costs 8 to 10 dB.")
    form.number("Noise figure", client["noise_figure_db"], "dB")
    form.length("Held at", height_of(client), tip="The height above the floor at which the maps are computed.")
