"""The menus, their shortcuts, and the buttons that repeat them."""

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenuBar, QSizePolicy, QToolBar, QWidget

from planner.coverage.maps import MAP_KINDS
from planner.gui.canvas import Canvas
from planner.gui.dialogs.choose_file import file_to_save
from planner.gui.dialogs.waiting import Waiting
from planner.gui.project_files import ProjectFiles
from planner.gui.session import Session
from planner.gui.widgets import action, tell
from planner.placement.request import Request
from planner.plan.selection import NOTHING, positions
from planner.render.export import write_image

_Key = QKeySequence.StandardKey


class Commands:
    def __init__(self, window: QWidget, session: Session, files: ProjectFiles, canvas: Canvas) -> None:
        self._window, self._session = window, session
        self._starts = [
            action(window, "&New", files.new, _Key.New),
            action(window, "&Open…", files.choose_and_open, _Key.Open),
        ]
        self._suggest = action(window, "&Suggest", self.suggest, "Ctrl+G", icon_name="mdi6.auto-fix")
        self._export = action(
            window, "&Export image…", self.export, "Ctrl+E", icon_name="mdi6.export-variant"
        )
        self._menus: dict[str, list[QAction]] = {
            "&File": [
                *self._starts,
                action(window, "&Save", files.save, _Key.Save),
                action(window, "Save &as…", files.save_as, "Ctrl+Shift+S"),
                self._export,
            ],
            "&Edit": [
                action(window, "&Undo", session.undo_stack.undo, _Key.Undo),
                action(window, "&Delete", self.delete, _Key.Delete),
            ],
            "&View": [action(window, "&Fit", canvas.fit_floor, "F")],
            "&Network": [self._suggest],
        }

    def fill(self, menu_bar: QMenuBar, tool_bar: QToolBar) -> None:
        for title, actions in self._menus.items():
            menu_bar.addMenu(title).addActions(actions)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        tool_bar.addWidget(gap)
        tool_bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        tool_bar.addActions([self._suggest, self._export])

    def enable(self, editing: bool) -> None:
        for each in (each for actions in self._menus.values() for each in actions):
            each.setEnabled(editing or each in self._starts)

    def delete(self) -> None:
        plan, gone = self._session.committed, positions(self._session.selection, "access_points")
        kept = tuple(each for index, each in enumerate(plan.access_points) if index not in gone)
        self._session.edit("Delete", replace(plan, access_points=kept), NOTHING)

    def suggest(self) -> None:
        from planner.placement.suggestion import Suggestion, suggest_layout

        def show(found: Suggestion) -> None:
            self._session.edit("Suggest", found.plan, NOTHING)
            self._session.said.emit(found.sentence())
            if not found.met:
                tell(self._window, "The requirement cannot be met", found.sentence())

        plan = self._session.committed
        Waiting(
            self._window,
            "Suggesting access points",
            lambda progress: suggest_layout(plan, Request(), progress),
            show,
        )

    def export(self) -> None:
        session = self._session
        plan, floor, kind = session.committed, session.floor_index, MAP_KINDS[session.map_kind]
        if path := file_to_save(
            self._window, "Export image", f"{plan.name} {kind.name}", "PNG image", ".png"
        ):
            Waiting(
                self._window,
                "Exporting",
                lambda _: write_image(plan, floor, kind, path, 2000),
                lambda _: session.said.emit(f"Wrote {path}"),
            )
