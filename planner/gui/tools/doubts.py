"""Step through an import's doubts, and answer each with one key."""

import math
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QPushButton

from planner.formats.stacking import stacked
from planner.gui.state.session import Session
from planner.gui.tools.measuring import ScaleTool
from planner.gui.tools.tool import Pointer, Tool
from planner.gui.widgets.basics import button, row
from planner.gui.widgets.fields import Form
from planner.plan.building import Doubt
from planner.plan.document import Plan
from planner.plan.selection import NOTHING
from planner.plan.touch_up.doubts import (
    QUESTIONS,
    Question,
    answer_doubt,
    bounds_to_show_m,
    open_doubts,
    split_off_drawing,
)
from planner.render.doubts import draw_doubt
from planner.render.view import View

_Key = Qt.Key


class DoubtTool(Tool):
    name = "Review doubts"
    hint = "Y or N answers, and the arrow keys step. Esc ends; what is left stays open."
    cursor = Qt.CursorShape.ArrowCursor
    has_options = True
    manual_page = "doubts"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._number = 0
        self._shown: tuple[int, Doubt] | None = None
        self._keys: dict[int, Callable[[], None]] = {
            _Key.Key_Y: lambda: self._answer(True),
            _Key.Key_N: lambda: self._answer(False),
            _Key.Key_F: self._lift,
            _Key.Key_Left: lambda: self._go_to(self._number - 1),
            _Key.Key_Right: lambda: self._go_to(self._number + 1),
        }

    def start_up(self) -> None:
        self._go_to(0)

    @property
    def _doubts(self) -> list[tuple[int, Doubt]]:
        return open_doubts(self.session.committed)

    def _go_to(self, number: int) -> None:
        session, doubts = self.session, self._doubts
        if not doubts:
            session.tool_finished.emit()
            session.fit_asked.emit()
            session.said.emit("No doubts are left.")
            return
        self._number = number % len(doubts)
        index, doubt = self._shown = doubts[self._number]
        session.show_floor(index)
        session.view_asked.emit(bounds_to_show_m(session.committed, index, doubt))
        session.changed.emit()

    def follow_history(self) -> None:
        """An undo brings the doubt back, and with it the view."""
        self._go_to(self._number)

    def _answer(self, yes: bool) -> None:
        assert self._shown
        session, (index, doubt) = self.session, self._shown
        if not yes and doubt.kind in ("scale", "check"):  # The user takes over, and the view stays where it is.
            session.tool_finished.emit()
        if not yes and doubt.kind == "scale":
            session.tool_asked.emit(ScaleTool)
        else:
            self._edit(answer_doubt(session.committed, index, doubt, yes), index)

    def _lift(self) -> None:
        assert self._shown
        index, doubt = self._shown
        if QUESTIONS[doubt.kind].may_be_floor:
            rest, floor = split_off_drawing(self.session.committed, index, doubt)
            self._edit(stacked(rest, Plan(floors=(floor,))), index)
            self.session.said.emit(f"It is now the top floor, “{floor.name}”.")

    def _edit(self, plan: Plan, index: int) -> None:
        self.session.edit("Answer a doubt", plan, NOTHING, min(index, len(plan.floors) - 1))

    def wants(self, event: QKeyEvent) -> bool:
        return event.key() in self._keys and not event.modifiers() & Qt.KeyboardModifier.ControlModifier

    def key(self, event: QKeyEvent) -> None:
        if not event.isAutoRepeat():  # A key that is held must not answer doubts that nobody saw.
            self.session.attempt(self._keys[event.key()])

    def press(self, pointer: Pointer) -> None:
        for number, (index, doubt) in enumerate(self._doubts):
            if index == self.session.floor_index and math.dist(doubt.point_m, pointer.point_m) <= 1.5 * pointer.reach_m:
                self._go_to(number)
                return

    def options(self, form: Form) -> None:
        def question() -> Question:
            return QUESTIONS[self._shown[1].kind if self._shown else "check"]

        form.heading("Doubts about the import")
        form.note(lambda: f"{self._number + 1} of {len(self._doubts)}")
        form.note(lambda: self._shown[1].reason if self._shown else "", faint=False)
        form.note(lambda: question().text, faint=False)
        yes, no, lift, back, on = map(self._button, self._keys)
        for each in (yes, no, lift, row(back, on)):
            form.rows.addRow(each)

        def refresh() -> None:
            texts = (f"Yes: {question().yes} (Y)", f"No: {question().no} (N)", "Make it a floor of its own (F)")
            for each, text in zip((yes, no, lift, back, on), (*texts, "Previous (←)", "Next (→)"), strict=True):
                each.setText(text)
            form.rows.setRowVisible(lift, question().may_be_floor)

        form.on_refresh(refresh)

    def _button(self, key: int) -> QPushButton:
        made = button("", lambda: self.session.attempt(self._keys[key]))
        made.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # The keys stay with the plan.
        return made

    def paint(self, painter: QPainter, view: View) -> None:
        if self._shown and self._shown[0] == self.session.floor_index:
            draw_doubt(painter, view, self._shown[1], self.session.look.theme)
