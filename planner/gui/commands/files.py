"""New, Open and Save, and never losing work on the way."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from planner.bundled import sample_paths
from planner.errors import InputError
from planner.formats.drawings.suffixes import DRAWING_SUFFIXES, PIXEL_SUFFIXES
from planner.formats.imported import Imported
from planner.formats.opening import (
    PLANNER_SUFFIXES,
    PROJECT_SUFFIXES,
    is_drawing,
    is_project,
    open_any,
)
from planner.formats.project import SUFFIX, write_project
from planner.formats.tables import TABLE_SUFFIXES
from planner.gui.commands.floor import FloorCommands
from planner.gui.commands.survey import SurveyCommands
from planner.gui.dialogs.choose_file import file_to_save, files_to_open, name_filter
from planner.gui.dialogs.waiting import Waiting
from planner.gui.state.preferences import remember_file
from planner.gui.state.session import Session
from planner.gui.widgets.basics import message_box, tell
from planner.plan.document import Plan
from planner.plan.text import natural_order

_Button = QMessageBox.StandardButton


class ProjectFiles(QObject):
    def __init__(self, session: Session, window: QWidget, floors: FloorCommands, surveys: SurveyCommands) -> None:
        super().__init__(window)
        self.session, self._window, self._floors, self._surveys = session, window, floors, surveys

    def new(self) -> None:
        if self.may_leave():
            self.session.open(Plan())

    def choose_and_open(self) -> None:
        plans = name_filter("Plans, drawings and pictures", *PROJECT_SUFFIXES, *DRAWING_SUFFIXES, *PLANNER_SUFFIXES)
        if paths := files_to_open(self._window, "Open", plans, several=True):
            self.open(*paths)

    def open(self, path: Path, *more: Path) -> None:
        """Several drawings become the floors of one plan, in the order of their names."""
        if more and not all(map(is_drawing, (path, *more))):
            tell(self._window, "Open", "Only drawings can be opened together, as the floors of one plan")
        elif not self.may_leave():
            return
        elif is_drawing(path):
            self._import([path, *more], None, lambda plan: self._show(Imported(plan), path))
        else:
            Waiting(
                self._window,
                "Opening",
                lambda progress: open_any(path, progress=progress),
                lambda result: self._show(result, path),
            )

    def add_drawings(self) -> None:
        below = self.session.committed
        if paths := files_to_open(
            self._window, "Add floors", name_filter("Drawings and pictures", *DRAWING_SUFFIXES), several=True
        ):
            self._import(paths, below, lambda plan: self.session.edit("Add floors", plan, floor=len(below.floors)))

    def _import(self, paths: list[Path], below: Plan | None, done: Callable[[Plan], object]) -> None:
        from planner.gui.importing.queue import import_drawings

        in_order = sorted(paths, key=lambda path: natural_order(path.name))

        def take(plan: Plan) -> None:
            done(plan)
            self._floors.start_tracing()

        import_drawings(self._window, self.session.look.theme, in_order, below, take)

    def drop(self, path: Path, *more: Path) -> None:
        """Pictures and tables join the open plan; anything else takes its place."""
        if self.session.editable and path.suffix.lower() in PIXEL_SUFFIXES:
            self._floors.trace_file(path)
        elif self.session.editable and path.suffix.lower() in TABLE_SUFFIXES:
            self._surveys.add_table(path)
        else:
            self.open(path, *more)

    def _show(self, imported: Imported, path: Path) -> None:
        own = is_project(path) and path.resolve() not in sample_paths()
        self.session.open(imported.plan, path if own else None, unsaved=not is_project(path))
        if path.resolve() not in sample_paths():
            remember_file(path)
        if imported.warnings:
            tell(self._window, f"Check {path.name}", "\n\n".join(imported.warnings), "\n".join(imported.notes))

    def save(self) -> bool:
        return self._write(self.session.path) if self.session.path else self.save_as()

    def save_as(self) -> bool:
        path = file_to_save(self._window, "Save", self.session.committed.name, "Planner project", SUFFIX)
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        _finish_typing()
        try:
            write_project(self.session.committed, path)
        except InputError as error:
            tell(self._window, "Not saved", str(error))
            return False
        self.session.path = path
        remember_file(path)
        self.session.undo_stack.setClean()
        self.session.changed.emit()
        self.session.said.emit(f"Saved {path}")
        return True

    def may_leave(self) -> bool:
        _finish_typing()
        if self.session.undo_stack.isClean():
            return True
        box = message_box(self._window, "Unsaved work", f"Save the changes to “{self.session.committed.name}”?")
        box.setStandardButtons(_Button.Save | _Button.Discard | _Button.Cancel)
        box.setDefaultButton(_Button.Save)
        answer = box.exec()
        return self.save() if answer == _Button.Save else answer == _Button.Discard


def _finish_typing() -> None:
    """A field commits its text when it loses the focus."""
    if focused := QApplication.focusWidget():
        focused.clearFocus()
        focused.setFocus()
