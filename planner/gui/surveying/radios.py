"""The radios that the scans heard: whose they are, and which access point each is."""

from collections.abc import Callable
from typing import Any

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from planner.gui.dialogs.dialog import Dialog
from planner.gui.dialogs.waiting import Waiting
from planner.gui.state.background import Job
from planner.gui.state.session import Session
from planner.gui.widgets.basics import Chooser, Option, button, label, row
from planner.gui.widgets.table import Table
from planner.plan.document import Plan
from planner.plan.lengths import length_text
from planner.plan.text import one_line
from planner.survey.walking.locating import LEAST_PLACES, Estimate, estimates
from planner.survey.walking.matching import match_radios, with_choice, with_found_access_point
from planner.wifi.bands import band_label
from planner.wording import signed

_GUESS = object()


class RadiosDialog(Dialog):
    manual_page = "surveys#walk-and-click"

    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Radios heard")
        self._session = session
        self._shown: Plan | None = None
        self._numbers: list[int] = []
        self._current = -1
        self.estimates: dict[int, Estimate] = {}
        self.table = Table("Networks", "BSSID", "Band", "Channel", "Loudest", "Is", "Likely place")
        self.owner = Chooser(self._choose, 22)
        self.owner.setObjectName("This radio is")
        self._add = button("Add it at its likely place", self._add_found)
        self._again = button("Match again", lambda: self._edit("Match radios", lambda plan: plan))
        self._again.setToolTip("After moving access points to where they really hang.")
        self.add(
            label(
                "Matched radios give the readings that models are fitted to. Neighbours' count in channel plans.",
                wrap=True,
                faint=True,
            )
        )
        self.add(self.table, 1)
        self.add(row(label("This radio is"), self.owner, self._add, None, self._again))
        self._job = Job(self)
        self._job.done.connect(self._show)
        self.table.chosen.connect(self._select)
        session.changed.connect(self._follow)
        self._follow()
        self.resize(860, 420)

    def _follow(self) -> None:
        if (plan := self._session.committed) is not self._shown:
            self._shown = plan
            self._show({})
            self._job.cancel()
            self._job.start(lambda progress: estimates(plan))

    def _show(self, found: dict[int, Estimate]) -> None:
        self.estimates, survey = found, self._session.committed.survey
        levels = sorted((each for scan in survey.scans for each in scan.levels), key=lambda each: each.signal_dbm)
        loudest_dbm = {each.radio: each.signal_dbm for each in levels}
        self._numbers = sorted(loudest_dbm, key=lambda n: (not survey.is_own(survey.radios[n]), -loudest_dbm[n]))
        at = self._numbers.index(self._current) if self._current in self._numbers else 0
        self.table.show_rows([self._cells(number, loudest_dbm[number]) for number in self._numbers], at)
        self._select(at)

    def _cells(self, number: int, loudest_dbm: float) -> list[str]:
        plan, place = self._session.committed, self.estimates.get(number)
        radio, where = plan.survey.radios[number], ""
        owner = "Not on the plan" if plan.survey.is_own(radio) else "A neighbour's"
        if place:
            x, y, spread = (length_text(each, plan.units, 0) for each in (*place.point_m, max(place.spread_m, 1)))
            where = f"{plan.floors[place.floor].name}: " * (len(plan.floors) > 1) + f"{x}, {y} ± {spread}"
        elif plan.survey.is_own(radio) and not self._job.busy:
            where = f"Heard at under {LEAST_PLACES} places"
        return [
            one_line(", ".join(radio.networks)) or "(hidden)",
            "".join(radio.bssids[:1]) + f" +{len(radio.bssids) - 1}" * (len(radio.bssids) > 1),
            band_label(radio.band),
            str(radio.channel),
            f"{signed(loudest_dbm, '.0f')} dBm",
            one_line(radio.access_point) + " (guessed)" * (not radio.chosen) if radio.access_point else owner,
            where,
        ]

    def _select(self, at: int) -> None:
        plan = self._session.committed
        self._current = self._numbers[at] if self._numbers else -1
        radio = plan.survey.radios[self._current] if self._numbers else None
        self.owner.setEnabled(bool(radio))
        self._add.setEnabled(bool(radio and not radio.access_point and self._current in self.estimates))
        if radio:
            options: list[Option] = [(_GUESS, "Whichever fits best"), ("", "None on the plan")]
            options += [(each.name, one_line(each.name)) for each in plan.access_points if each.radio(radio.band)]
            self.owner.show_options(options, radio.access_point if radio.chosen else _GUESS)

    def _choose(self, name: Any) -> None:
        number = self._current
        self._edit("Match a radio", lambda plan: with_choice(plan, number, None if name is _GUESS else name))

    def _add_found(self) -> None:
        number, place = self._current, self.estimates[self._current]
        self._edit("Add access point", lambda plan: with_found_access_point(plan, number, place.floor, place.point_m))

    def _edit(self, step: str, change: Callable[[Plan], Plan]) -> None:
        rematch(self, self._session, step, change(self._session.committed))


def rematch(parent: QWidget, session: Session, step: str, plan: Plan) -> None:
    Waiting(parent, "Matching radios", lambda progress: match_radios(plan), lambda result: session.edit(step, result))


def choose_network(parent: QWidget, session: Session, network: str) -> None:
    plan = session.committed
    rematch(parent, session, "Choose network", replace(plan, survey=replace(plan.survey, network=network)))
