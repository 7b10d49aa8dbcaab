"""Charts along a line that was drawn on the plan. They stay open, and follow the edits."""

from collections.abc import Callable
from functools import partial
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from planner.coverage.roaming import Roamer, roamers, walk
from planner.coverage.section import section
from planner.gui.dialogs.dialog import Dialog
from planner.gui.state.background import Job
from planner.gui.state.session import Session
from planner.gui.widgets.basics import button, row
from planner.gui.widgets.chart import Chart, save_picture
from planner.gui.widgets.fields import Binding, Form, field_limits
from planner.plan.document import Plan
from planner.plan.values import Point
from planner.progress import Progress
from planner.render.charts.roaming import draw_walk
from planner.render.charts.section import draw_section

_CLIENT_WIDTH_PX = 280


class _ChartDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session, title: str, draw: Callable[..., None]) -> None:
        super().__init__(parent, title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session, self._draw, self.chart, self.job = session, draw, Chart(), Job(self)
        self.found: Any = None
        self.chart.setMinimumSize(760, 420)
        self.buttons.addButton(button("Save as a picture…", self._save), self.buttons.ButtonRole.ActionRole)
        self.job.done.connect(self._show)
        self.job.refused.connect(self.chart.say)
        session.history_changed.connect(self.compute)
        session.opened.connect(self.close)

    def work(self, plan: Plan, progress: Progress) -> Any:
        raise NotImplementedError

    def compute(self) -> None:
        self.job.start(partial(self.work, self._session.committed))

    def _show(self, found: Any) -> None:
        self.found = found
        self.chart.show_chart(partial(self._draw, found), self._session.look.theme)

    def _save(self) -> None:
        if paint := self.chart.paint:
            save_picture(self, self._session, f"{self._session.committed.title} {self.windowTitle()}", lambda: paint)


class SectionDialog(_ChartDialog):
    manual_page = "views#a-section"

    def __init__(self, parent: QWidget, session: Session, start_m: Point, end_m: Point) -> None:
        super().__init__(parent, session, "Section", draw_section)
        self._ends_m = (start_m, end_m)
        self.add(self.chart, 1)
        self.compute()
        self.resize(1040, 560)

    def work(self, plan: Plan, progress: Progress) -> Any:
        return section(plan, *self._ends_m, progress)


class RoamingDialog(_ChartDialog):
    manual_page = "views#walking-a-route"

    def __init__(self, parent: QWidget, session: Session, path_m: list[Point]) -> None:
        super().__init__(parent, session, "Roaming", draw_walk)
        self._floor, self._path_m, self._roamer = session.floor_index, path_m, next(iter(roamers().values()))
        self._forms = client, trigger, better = [Form(margin_px=0) for _ in range(3)]
        named = {each.name: each for each in roamers().values()}
        chosen = Binding(lambda: [self._roamer.name], lambda name: self._use(named[name]))
        client.choice("Client", chosen, [(name, name) for name in named])
        trigger.number("Looks for another below", self._bound("trigger_dbm"), "dBm")
        better.number("Takes one stronger by", self._bound("better_db"), "dB")
        client.setMinimumWidth(_CLIENT_WIDTH_PX)
        self.add(row(client, trigger, better, None))
        self.add(self.chart, 1)
        self.compute()
        self.resize(1040, 700)

    def _bound(self, name: str) -> Binding:
        def write(value: float) -> None:
            self._use(replace(self._roamer, **{name: value}))

        return Binding(lambda: [getattr(self._roamer, name)], write, field_limits(Roamer, name))

    def _use(self, roamer: Roamer) -> None:
        self._roamer = roamer
        for form in self._forms:
            form.refresh()
        self.compute()

    def work(self, plan: Plan, progress: Progress) -> Any:
        return walk(plan, self._floor, self._path_m, self._roamer)
