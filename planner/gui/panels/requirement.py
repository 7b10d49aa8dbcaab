"""What the network has to give, to which client, and with what hardware."""

from collections.abc import Hashable

from msgspec.structs import replace

from planner.coverage.confidence import confidence_percent, margin_for_db
from planner.gui.dialogs.channels import COUNTRY_OPTIONS, DFS_TIP
from planner.gui.panels.hardware_fields import hardware_fields, hardware_shape
from planner.gui.panels.panel import Panel, Target
from planner.gui.widgets.fields import Binding, Form
from planner.plan.network import ChannelRules, Client, Hardware, Requirement
from planner.plan.presets import client_profiles, requirement_presets
from planner.wifi.bands import STANDARDS

_THROUGHPUT_TIP = "What one client gets with the channel to itself, on the weaker of downlink and uplink."
_MARGIN_TIP = "Taken off the predicted signal before it is judged. Uncalibrated predictions run 5 to 12 dB strong."


class RequirementPanel(Panel):
    title = "Needs"

    def _hardware(self) -> Target:
        return Target.plan(self.session).part("hardware", Hardware)

    def shape(self) -> Hashable:
        return hardware_shape(self._hardware())

    def build(self, form: Form) -> None:
        plan = Target.plan(self.session)
        form.heading("Requirement")
        requirement_fields(form, plan.part("requirement", Requirement))
        form.heading("Client")
        _client_fields(form, plan.part("client", Client))
        form.heading("New access points")
        rules = plan.part("channels", ChannelRules)
        form.choice("Country", rules["country"], COUNTRY_OPTIONS)
        form.check("Use DFS channels", rules["dfs"], tip=DFS_TIP)
        hardware_fields(form, self._hardware(), channels=False)


def requirement_fields(form: Form, target: Target) -> None:
    def sigma_db() -> float:
        return target.session.plan.prediction.sigma_db

    def optional(name: str) -> Binding:
        """Blank stands for 0."""
        return target.bind(
            lambda each: getattr(each, name) or None, lambda each, value: replace(each, **{name: value or 0}), name
        )

    def crowd_of(preset: Requirement, present: Requirement) -> Requirement:
        return replace(preset, users=present.users, user_mbps=present.user_mbps)

    presets = requirement_presets()
    preset = target.bind(
        lambda each: next((name for name, preset in presets.items() if crowd_of(preset, each) == each), None),
        lambda each, name: crowd_of(presets.get(name, each), each),
    )
    confidence = target.bind(
        lambda each: round(confidence_percent(each.margin_db, sigma_db()), 1),
        lambda each, percent: replace(each, margin_db=margin_for_db(percent, sigma_db())),
    )
    form.choice("Preset", preset, [*((name, name) for name in presets), (None, "Your own")])
    form.number("Throughput", optional("throughput_mbps"), "Mbit/s", empty="Any", tip=_THROUGHPUT_TIP)
    form.number("Least signal", target["signal_dbm"], "dBm", empty="Any")
    form.number(
        "Second signal", target["second_signal_dbm"], "dBm", empty="Any", tip="From another access point, to roam to."
    )
    form.number(
        "Users at once", optional("users"), empty="Not counted", whole=True, tip="On each floor, or in this area."
    )
    form.number("Rate of each", target["user_mbps"], "Mbit/s", tip="Together they have to fit in each radio's airtime.")
    form.number("Share of area", target["coverage_percent"], "%", tip="Each floor and area has to reach it.")
    form.number("Fade margin", target["margin_db"], "dB", tip=_MARGIN_TIP)
    form.number(
        "As a confidence", confidence, "%", tip="The chance that a place on the edge of coverage is really served."
    )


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
    form.length("Held at", client["z_m"], tip="The height above the floor at which the maps are computed.")
