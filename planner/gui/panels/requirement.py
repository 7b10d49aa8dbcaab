"""What the network has to give, to which client, and with what hardware."""

from collections.abc import Hashable

from msgspec.structs import replace

from planner.gui.fields import Form
from planner.gui.panels.hardware_fields import hardware_fields, hardware_shape
from planner.gui.panels.panel import Panel, Target
from planner.plan.network import Client, Hardware, Requirement
from planner.plan.presets import client_profiles
from planner.wifi.bands import STANDARDS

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
        hardware_fields(form, self._hardware(), channels=False)


def requirement_fields(form: Form, target: Target) -> None:
    throughput = target.bind(
        lambda each: each.throughput_mbps or None,
        lambda each, mbps: replace(each, throughput_mbps=mbps or 0.0),
        "throughput_mbps",
    )
    form.number(
        "Throughput",
        throughput,
        "Mbit/s",
        empty="Any",
        tip="What one client gets with the channel to itself.",
    )
    form.number("Least signal", target["signal_dbm"], "dBm", empty="Any")
    form.number("Share of area", target["coverage_percent"], "%", tip="Each floor has to reach it.")
    form.number("Fade margin", target["margin_db"], "dB", tip=_MARGIN_TIP)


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
    form.number("Body loss", client["body_loss_db"], "dB", tip="A person in the path costs 8 to 10 dB.")
    form.number("Noise figure", client["noise_figure_db"], "dB")
    form.length("Held at", client["z_m"], tip="The height above the floor at which the maps are computed.")
