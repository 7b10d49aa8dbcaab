"""Assign channels to the access points that are there."""

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from planner.coverage.readiness import check_radios
from planner.gui.dialogs.dialog import Dialog
from planner.gui.dialogs.waiting import Waiting
from planner.gui.state.session import Session
from planner.gui.widgets.basics import Option
from planner.gui.widgets.fields import Form, attribute
from planner.plan.document import Plan
from planner.plan.network import ChannelRules
from planner.progress import Progress
from planner.wifi.bands import band_label, band_standards, radio_widths_mhz
from planner.wifi.channels import COUNTRIES, country_name

COUNTRY_OPTIONS = [(country, country_name(country)) for country in COUNTRIES]
DFS_TIP = "More 5 GHz channels, but a radio has to leave one when it hears radar."
_POWERS_TIP = "Radios that only interfere are turned down, or at 2.4 GHz switched off. No place loses its service."


class ChannelsDialog(Dialog):
    manual_page = "placement#channels-and-powers"

    def __init__(self, parent: QWidget, session: Session) -> None:
        from planner.placement.tuning.channels import WIDEST

        band = session.committed.prediction.band
        super().__init__(parent, f"Assign {band_label(band)} channels", "Assign")
        self._window, self._session = parent, session
        self.country, self.dfs = session.committed.channels.country, session.committed.channels.dfs
        self.powers = True
        self.width_mhz: int | None = WIDEST
        widths: list[Option] = [(WIDEST, "The widest that adds no overlap"), (None, "As they are")]
        widths += [(width, f"{width} MHz") for width in radio_widths_mhz(band, band_standards(band)[-1])]
        form = Form()
        form.choice("Country", attribute(self, "country"), COUNTRY_OPTIONS)
        form.choice("Width", attribute(self, "width_mhz"), widths)
        form.check("Use DFS channels", attribute(self, "dfs"), tip=DFS_TIP)
        form.check("Plan the powers too", attribute(self, "powers"), tip=_POWERS_TIP)
        form.note("Across all floors. Locked access points keep their channels.")
        self.add(form)
        self.setMinimumWidth(420)
        self.accepted.connect(self._assign)

    def _assign(self) -> None:
        from planner.placement.tuning.channels import assign_channels, mean_overlap, overlap_change_text
        from planner.placement.tuning.powers import power_change_text, with_planned_powers

        session, width_mhz, powers = self._session, self.width_mhz, self.powers
        plan = replace(session.committed, channels=ChannelRules(self.country, self.dfs))

        def work(progress: Progress) -> tuple[Plan, str]:
            check_radios(plan)
            assigned = assign_channels(plan, width_mhz, progress=progress)
            assigned = with_planned_powers(assigned) if powers else assigned
            overlap = overlap_change_text(mean_overlap(plan), mean_overlap(assigned))
            return assigned, f"{overlap} {power_change_text(plan, assigned)}"

        def show(result: tuple[Plan, str]) -> None:
            session.edit("Assign channels", result[0])
            session.show_map("channel-overlap")
            session.said.emit(result[1])

        Waiting(self._window, "Assigning channels", work, show)
