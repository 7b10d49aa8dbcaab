"""Zoom, drawing aids, units and the theme."""

from collections.abc import Callable
from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from planner.gui.canvas.canvas import Canvas
from planner.gui.widgets.basics import action
from planner.gui.widgets.theme import THEME_CHOICES, apply_theme, theme_choice


class ViewCommands(QObject):
    def __init__(self, window: QWidget, canvas: Canvas) -> None:
        super().__init__(window)
        self._window, session = window, canvas.session
        self._session = session
        self._ticks: list[tuple[QAction, Callable[[], bool]]] = []
        self.fit = action(window, "&Fit", canvas.fit_floor, "F", "Ctrl+0", icon_name="mdi6.fit-to-screen-outline")
        self.zoom_in = action(window, "Zoom &in", lambda: canvas.zoom(2), QKeySequence.StandardKey.ZoomIn, "+", "=")
        self.zoom_out = action(window, "Zoom &out", lambda: canvas.zoom(-2), QKeySequence.StandardKey.ZoomOut, "-")
        self.aids = [
            self._ticked("&Grid", lambda: session.restyle(grid=not session.look.grid), lambda: session.look.grid, "G"),
            self._ticked(
                "G&host of the floor below",
                lambda: session.restyle(ghost=not session.look.ghost),
                lambda: session.look.ghost,
            ),
            self._ticked("Lengths in fee&t", self._switch_units, lambda: session.plan.units == "ft"),
        ]
        self.themes = [
            self._ticked(text, partial(self._use_theme, choice), partial(_is_theme, choice))
            for choice, text in THEME_CHOICES
        ]

    def update_ticks(self) -> None:
        for each, is_on in self._ticks:
            each.setChecked(is_on())

    def _ticked(self, text: str, triggered: Callable[[], object], is_on: Callable[[], bool], *keys: str) -> QAction:
        made = action(self._window, text, triggered, *keys)
        made.setCheckable(True)
        self._ticks.append((made, is_on))
        return made

    def _switch_units(self) -> None:
        plan = self._session.committed
        self._session.edit("Change units", replace(plan, units="m" if plan.units == "ft" else "ft"))

    def _use_theme(self, choice: str) -> None:
        self._session.restyle(theme=apply_theme(choice))


def _is_theme(choice: str) -> bool:
    return theme_choice() == choice
