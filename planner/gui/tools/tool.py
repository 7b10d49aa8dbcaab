"""What every tool answers to. This one does nothing."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter

from planner.gui.session import Session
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


class Tool:
    name = ""
    icon = ""
    shortcut = ""
    hint = ""
    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, session: Session) -> None:
        self.session = session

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
