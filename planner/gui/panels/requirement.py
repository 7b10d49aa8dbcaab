"""What the network has to give."""

from msgspec.structs import replace

from planner.gui.fields import Form
from planner.gui.panels.panel import Panel, Target
from planner.plan.network import Requirement


class RequirementPanel(Panel):
    title = "Needs"

    def build(self, form: Form) -> None:
        form.heading("Requirement")
        requirement_fields(form, Target.plan(self.session).part("requirement", Requirement))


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
    margin_tip = (
        "Taken off the predicted signal before it is judged. Uncalibrated predictions run 5 to 12 dB strong."
    )
    form.number("Fade margin", target["margin_db"], "dB", tip=margin_tip)
