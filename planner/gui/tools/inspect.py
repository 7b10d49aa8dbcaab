"""Why is it weak here? The ray to a point, what it crosses, and the budget."""

import html

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QLabel

from planner.coverage.budget import Budget, budget_at
from planner.coverage.service import sources_of
from planner.gui.state.background import Job
from planner.gui.state.session import Session
from planner.gui.tools.tool import Pointer, Tool
from planner.gui.widgets.fields import Binding, Form
from planner.plan.values import Point
from planner.render.overlays import draw_note
from planner.render.view import View

_TAG_PX = 22


class InspectTool(Tool):
    name, icon, shortcut = "Why is it weak here?", "mdi6.map-marker-question-outline", "I"
    hint = "Click or drag to a point to see its ray, each wall on the way, and the link budget."
    has_options = True
    manual_page = "editing#reading-the-map"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.budget: Budget | None = None
        self._point_m: Point | None = None
        self._access_point: int | None = None
        self._held = False
        self._asked: tuple[object, ...] = ()
        self._job = Job(self)
        self._job.done.connect(self._show)
        session.changed.connect(self._refresh)

    def press(self, pointer: Pointer) -> None:
        self._held = True
        self.move(pointer)

    def move(self, pointer: Pointer) -> None:
        if self._held:
            self._point_m = pointer.point_m
            self._refresh()

    def release(self, pointer: Pointer) -> None:
        self._held = False

    def _refresh(self) -> None:
        plan, floor, point_m, chosen = asked = (
            self.session.plan,
            self.session.floor_index,
            self._point_m,
            self._access_point,
        )
        if point_m and asked != self._asked:
            self._asked = asked
            self._job.start(lambda progress: budget_at(plan, floor, point_m, chosen))

    def _show(self, budget: Budget | None) -> None:
        self.budget = budget
        self.session.changed.emit()

    def _choose(self, access_point: int | None) -> None:
        self._access_point = access_point
        self._refresh()

    def options(self, form: Form) -> None:
        form.heading("Why is it weak here?")
        form.choice(
            "From",
            Binding(lambda: [self._access_point], self._choose),
            lambda: [
                (None, "The strongest access point"),
                *((each.index, each.access_point.name) for each in sources_of(self.session.plan)),
            ],
        )
        form.note(self._summary, faint=False)
        table = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        table.setObjectName("Budget")
        form.rows.addRow(table)
        form.on_refresh(lambda: table.setText(self._table()))
        form.note(
            lambda: " ".join(("Angles are from the wall's normal.", *self.budget.link.warnings)) if self.budget else ""
        )

    def _summary(self) -> str:
        if self.budget:
            return f"{self.budget.source.access_point.name}: {self.budget.conclusion()}"
        return (
            "Click a point on the plan." if sources_of(self.session.plan) else "Add an access point in this band first."
        )

    def _table(self) -> str:
        shade = f' bgcolor="{self.session.look.theme.rule}" style="font-weight: bold"'
        rows = (
            f"<tr{shade * total}><td>{html.escape(name)}</td><td align=right><nobr>{value}</nobr></td></tr>"
            for name, value, total in (self.budget.rows() if self.budget else ())
        )
        return f'<table width="100%" cellspacing=0 cellpadding=3>{"".join(rows)}</table>'

    def paint(self, painter: QPainter, view: View) -> None:
        if not self.budget:
            return
        budget, theme = self.budget, self.session.look.theme
        for colour, width_px in ((theme.paper, 5), (theme.accent, 2.5)):
            painter.setPen(QPen(QColor(colour), width_px, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin))
            painter.drawPolyline(view.polygon(budget.link.route_m))
            painter.drawEllipse(view.to_px(budget.point_m), 5, 5)
        last = None
        for number, crossing in enumerate(budget.link.crossings, start=1):
            centre = view.to_px(crossing.point_m)
            if last and (centre - last).manhattanLength() < _TAG_PX:  # A door and a slab can be met at one place.
                centre = last - QPointF(0, _TAG_PX)
            draw_note(painter, last := centre, str(number), theme)
