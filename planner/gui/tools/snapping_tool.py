"""The base of tools that draw: a snapped pointer, and a length typed from the keyboard."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter

from planner.gui.state.session import Session
from planner.gui.tools.tool import Pointer, Tool
from planner.plan.building import Wall
from planner.plan.snapping import Snap, snap
from planner.plan.values import Point
from planner.render.overlays import draw_snap, grid_step_m
from planner.render.view import View

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_FREEHAND = Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.ControlModifier


def snapped(
    session: Session, pointer: Pointer, points_m: Sequence[Point] = (), walls: tuple[Wall, ...] | None = None
) -> Snap:
    """`points_m` are those of the shape so far. Alt or Ctrl turns snapping off."""
    floor = session.committed.floors[session.floor_index]
    if pointer.modifiers & _FREEHAND:
        return snap(pointer.point_m, 0.0, ())
    # What is traced follows the picture, not the grid.
    grid_m = grid_step_m(pointer.m_per_px, session.plan.units) if session.look.grid and not floor.underlay else None
    anchor_m = points_m[-1] if points_m else None
    found = snap(
        pointer.point_m,
        pointer.reach_m,
        floor.walls if walls is None else walls,
        grid_m,
        anchor_m,
        points_m[:-1],
    )
    if found.kind not in ("end", "wall") and session.ghost is not None and walls is None:
        on_ghost = snap(pointer.point_m, pointer.reach_m, session.plan.floors[session.ghost].walls)
        return on_ghost if on_ghost.kind == "end" else found
    return found


class SnappingTool(Tool):
    takes_length = False

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.points_m: list[Point] = []
        self.snap: Snap | None = None
        self.typed = ""

    def move(self, pointer: Pointer) -> None:
        self.snap = snapped(self.session, pointer, self.points_m)

    def point(self, pointer: Pointer) -> Point:
        self.move(pointer)
        assert self.snap
        return self.snap.point_m

    def wants(self, event: QKeyEvent) -> bool:
        if not self.points_m or event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            return False
        if event.key() in ENTER_KEYS or (self.typed and event.key() == Qt.Key.Key_Backspace):
            return True
        text = event.text()
        return self.takes_length and bool(text) and (text.isprintable() if self.typed else text in "0123456789.,")

    def key(self, event: QKeyEvent) -> None:
        if event.key() in ENTER_KEYS:
            typed, self.typed = self.typed, ""
            self.session.attempt(lambda: self.enter(typed))
        else:
            self.typed = self.typed[:-1] if event.key() == Qt.Key.Key_Backspace else self.typed + event.text()

    def enter(self, typed: str) -> None:
        self.cancel()

    def cancel(self) -> bool:
        busy, self.points_m, self.typed = bool(self.points_m), [], ""
        return busy

    def paint(self, painter: QPainter, view: View) -> None:
        if self.snap:
            draw_snap(painter, view, self.snap, self.session.look.theme)
