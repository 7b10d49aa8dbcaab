"""Enter readings by clicking where they were taken."""

import math

from msgspec.structs import replace
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QApplication

from planner.coverage.service import sources_of
from planner.errors import InputError
from planner.gui.dialogs.dialog import Dialog
from planner.gui.state.route import Route
from planner.gui.state.session import Session
from planner.gui.tools.tool import Pointer, Tool
from planner.gui.widgets.fields import Form, attribute
from planner.plan.survey import Reading, as_surveyed
from planner.plan.values import Point
from planner.render.route import draw_route
from planner.render.view import View


class ReadingDialog(Dialog):
    manual_page = "surveys#importing-readings"

    def __init__(self, session: Session, point_m: Point) -> None:
        super().__init__(QApplication.activeWindow(), "Add a reading", "Add")
        self.signal_dbm: float | None = None
        self.throughput_mbps: float | None = None
        self.unheard = False
        choices = [(each.index, each.access_point) for each in sources_of(session.plan)]
        self.index = min(
            choices, key=lambda c: (c[1].floor != session.floor_index, math.dist((c[1].x_m, c[1].y_m), point_m))
        )[0]
        form = Form()
        form.choice("Access point", attribute(self, "index"), [(index, each.name) for index, each in choices])
        form.number("Signal", attribute(self, "signal_dbm", (-120, 0)), "dBm", empty="Such as −62")
        form.number("Throughput", attribute(self, "throughput_mbps", (0, 50_000)), "Mbit/s", empty="Not measured")
        form.check("Not heard at all", attribute(self, "unheard"))
        self.add(form)
        self.setMinimumWidth(340)
        form.focus("Signal")

    def accept(self) -> None:
        self.go.setFocus()  # A field takes its text when it loses the focus.
        if self.unheard or self.signal_dbm is not None:
            super().accept()


class ReadingTool(Tool):
    name = "Add readings"
    hint = "Click where you measured, and type the signal. Esc ends."
    manual_page = "surveys#importing-readings"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.route = Route(session, self)
        self.route.changed.connect(session.repaint_asked)

    def paint(self, painter: QPainter, view: View) -> None:
        draw_route(painter, view, self.route.left, self.session.floor_index, self.session.look.theme)

    def release(self, pointer: Pointer) -> None:
        session, plan = self.session, self.session.committed
        if not sources_of(plan):
            raise InputError("add the access points that you measured first, with a radio in this band")
        if (dialog := ReadingDialog(session, pointer.point_m)).ask():
            source = as_surveyed(plan.access_points[dialog.index], plan.prediction.band)
            values = (None if dialog.unheard else dialog.signal_dbm, dialog.throughput_mbps)
            reading = Reading(0, session.floor_index, *pointer.rounded_m, plan.client.z_m, *values)
            session.edit("Add reading", replace(plan, survey=plan.survey.extended([source], [reading], plan.client)))
