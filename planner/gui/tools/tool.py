"""What every tool answers to."""

from dataclasses import dataclass

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QWidget

from planner.gui.state.session import Session
from planner.gui.widgets.fields import Form
from planner.plan.document import Plan
from planner.plan.layers import Layer
from planner.plan.selection import Selection
from planner.plan.values import Point
from planner.render.view import View

_REACH_PX = 9


@dataclass(frozen=True)
class Pointer:
    point_m: Point
    m_per_px: float
    modifiers: Qt.KeyboardModifier = Qt.KeyboardModifier.NoModifier

    @property
    def reach_m(self) -> float:
        """How near counts as touching."""
        return _REACH_PX * self.m_per_px

    @property
    def rounded_m(self) -> Point:
        return round(self.point_m[0], 2), round(self.point_m[1], 2)

    def offset_m(self, start: "Pointer") -> Point:
        return round(self.point_m[0] - start.point_m[0], 2), round(self.point_m[1] - start.point_m[1], 2)


class Tool(QObject):
    name = ""
    icon = ""
    shortcut = ""
    hint = ""
    cursor = Qt.CursorShape.CrossCursor
    has_options = False
    shows_ghost = False
    layer: Layer | None = None  # That it changes.
    manual_page = "editing#tools"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session = session

    @property
    def window(self) -> QWidget:
        window = self.session.parent()
        assert isinstance(window, QWidget)
        return window

    def options(self, form: Form) -> None:
        """With `has_options`, this fills the Details tab in place of the selection."""

    def start_up(self) -> None:
        """Once it is the tool in hand."""

    def follow_history(self) -> None:
        """After a step was made, undone or redone."""

    def press(self, pointer: Pointer) -> None: ...

    def move(self, pointer: Pointer) -> None: ...

    def release(self, pointer: Pointer) -> None: ...

    def double_click(self, pointer: Pointer) -> None: ...

    def right_click(self, pointer: Pointer) -> bool:
        """True when it was used, so that no menu opens."""
        return self.cancel()

    def wants(self, event: QKeyEvent) -> bool:
        return False

    def key(self, event: QKeyEvent) -> None: ...

    def cancel(self) -> bool:
        """Drop the gesture in hand. False when there was none."""
        return False

    def paint(self, painter: QPainter, view: View) -> None: ...


class DraggingTool(Tool):
    """Shows a changed plan while the button is down, and makes it one undo step when it is let go."""

    step_name = ""
    start: Pointer | None = None

    def dragged(self, start: Pointer, pointer: Pointer) -> Plan:
        raise NotImplementedError

    def selection_after(self, plan: Plan) -> Selection:
        return self.session.selection

    def press(self, pointer: Pointer) -> None:
        self.start = pointer

    def double_click(self, pointer: Pointer) -> None:
        if self.step_name:  # A quick second press still grabs; it must not add a second thing.
            self.press(pointer)

    def move(self, pointer: Pointer) -> None:
        if self.start:
            self.session.preview(self.dragged(self.start, pointer))

    def release(self, pointer: Pointer) -> None:
        if self.start:
            self.start, plan = None, self.session.plan
            self.session.edit(self.step_name or self.name, plan, self.selection_after(plan))

    def cancel(self) -> bool:
        held, self.start = self.start is not None, None
        if held:
            self.session.preview(None)
        return held
