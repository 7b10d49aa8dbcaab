"""New, Open and Save, and never losing work on the way."""

from collections.abc import Callable
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from planner.bundled import sample_paths
from planner.children import is_bundled
from planner.errors import InputError
from planner.formats.drawings.suffixes import DRAWING_SUFFIXES, PIXEL_SUFFIXES
from planner.formats.ifc import dependency
from planner.formats.imported import Imported
from planner.formats.opening import (
    MODEL_SUFFIXES,
    PLANNER_SUFFIXES,
    PROJECT_SUFFIXES,
    gives_floors,
    is_drawing,
    is_model,
    is_project,
    open_any,
    with_floors_of,
)
from planner.formats.project import CLICKABLE_SUFFIX, SUFFIX, write_project
from planner.formats.tables.reading import TABLE_SUFFIXES
from planner.gui.commands.floor import FloorCommands
from planner.gui.commands.survey import SurveyCommands
from planner.gui.dialogs.brief import BriefChoice, BriefDialog
from planner.gui.dialogs.choose_file import file_to_save, files_to_open, name_filter
from planner.gui.dialogs.waiting import Waiting
from planner.gui.state.preferences import remember_file
from planner.gui.state.session import Session
from planner.gui.widgets.basics import message_box, tell
from planner.plan.document import Plan
from planner.plan.options.switching import switched
from planner.plan.text import natural_order
from planner.progress import Progress

_Button = QMessageBox.StandardButton
_Done = Callable[[Imported], object]


class ProjectFiles(QObject):
    def __init__(self, session: Session, window: QWidget, floors: FloorCommands, surveys: SurveyCommands) -> None:
        super().__init__(window)
        self.session, self._window, self._floors, self._surveys = session, window, floors, surveys

    def new(self) -> None:
        if self.may_leave():
            self._ask_brief("New plan", lambda brief: self.session.open(brief.applied(Plan())))

    def _ask_brief(self, title: str, then: Callable[[BriefChoice], object]) -> None:
        brief = BriefChoice()
        dialog = BriefDialog(self._window, title, brief)
        dialog.accepted.connect(lambda: then(brief))
        dialog.show_over()

    def choose_and_open(self) -> None:
        suffixes = (*PROJECT_SUFFIXES, *DRAWING_SUFFIXES, *MODEL_SUFFIXES, *PLANNER_SUFFIXES)
        plans = name_filter("Plans, drawings, models and pictures", *suffixes)
        if paths := files_to_open(self._window, "Open", plans, several=True):
            self.open(*paths)

    def open(self, path: Path, *more: Path, option: str | None = None) -> None:
        """Several drawings or models become the floors of one plan, in the order of their names."""
        if more and not all(map(gives_floors, (path, *more))):
            tell(self._window, "Open", "Only drawings and IFC models can be opened together, as the floors of one plan")
        elif not self.may_leave():
            return
        elif any(map(is_drawing, (path, *more))):  # The import dialog asks for the brief.
            self._begin([path, *more], BriefChoice())
        elif is_model(path) or path.suffix.lower() in TABLE_SUFFIXES:
            self._ask_brief(f"New plan from {path.name}", lambda brief: self._begin([path, *more], brief))
        else:
            self._read(path, lambda result: self._show(result, path), option)

    def _begin(self, paths: list[Path], brief: BriefChoice) -> None:
        def show(result: Imported) -> None:
            self._show(replace(result, plan=brief.applied(result.plan)), paths[0])

        if gives_floors(paths[0]):
            self._import(paths, None, show, brief)
        else:
            self._read(paths[0], show)

    def _read(self, path: Path, done: _Done, option: str | None = None) -> None:
        def read(progress: Progress) -> Imported:
            result = open_any(path, progress=progress)
            return result if option is None else replace(result, plan=switched(result.plan, option))

        Waiting(self._window, "Opening", read, done)

    def add_drawings(self) -> None:
        below = self.session.committed
        kinds = name_filter("Drawings, models and pictures", *DRAWING_SUFFIXES, *MODEL_SUFFIXES)

        def add(result: Imported) -> None:
            self.session.edit("Add floors", result.plan, floor=len(below.floors))
            self._report(result, "the new floors")

        if paths := files_to_open(self._window, "Add floors", kinds, several=True):
            self._import(paths, Imported(below), add)

    def _import(self, paths: list[Path], below: Imported | None, done: _Done, brief: BriefChoice | None = None) -> None:
        def take(result: Imported) -> None:
            done(result)
            self._floors.start_tracing()

        in_order = sorted(paths, key=lambda path: natural_order(path.name))
        if any(map(is_model, paths)) and not dependency.is_installed():
            self._offer_fetch(lambda: self._import_next(in_order, below, take, brief))
        else:
            self._import_next(in_order, below, take, brief)

    def _import_next(self, paths: list[Path], below: Imported | None, done: _Done, brief: BriefChoice | None) -> None:
        """Drawings go through the import dialog. A model leaves nothing to ask."""
        from planner.gui.importing.queue import import_drawings

        drawings = list(takewhile(lambda path: not is_model(path), paths))

        def carry_on(result: Imported) -> None:
            if rest := paths[len(drawings) or 1 :]:
                self._import_next(rest, result, done, brief)
            else:
                done(result)

        def read_model(progress: Progress) -> Imported:
            result = open_any(paths[0], progress=progress)
            return with_floors_of(below, result, paths[0]) if below else result

        def take_drawings(plan: Plan) -> None:
            carry_on(replace(below, plan=plan) if below else Imported(plan))

        if drawings:
            import_drawings(
                self._window, self.session.look.theme, drawings, below.plan if below else None, take_drawings, brief
            )
        else:
            Waiting(self._window, f"Reading {paths[0].name}", read_model, carry_on)

    def _offer_fetch(self, then: Callable[[], object]) -> None:
        if not dependency.can_fetch():
            tell(self._window, "IFC models", dependency.how_to_install())
            return
        text = f"{dependency.NEED}. Fetch it now? That runs:\n\n{dependency.command_text()}"
        box = message_box(self._window, "IFC models", text, warning=False)
        box.setStandardButtons(_Button.Yes | _Button.No)
        box.setDefaultButton(_Button.Yes)
        if box.exec() == _Button.Yes:
            Waiting(self._window, "Fetching ifcopenshell", dependency.fetch, lambda _: then())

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
        self._report(imported, path.name)

    def _report(self, imported: Imported, what: str) -> None:
        if imported.warnings:
            tell(self._window, f"Check {what}", "\n\n".join(imported.warnings), "\n".join(imported.notes))
        elif imported.notes:
            self.session.said.emit(imported.notes[0])

    def save(self) -> bool:
        return self._write(self.session.path) if self.session.path else self.save_as()

    def save_as(self) -> bool:
        suffix = CLICKABLE_SUFFIX if is_bundled() else SUFFIX
        path = file_to_save(self._window, "Save", self.session.committed.name, "Planner project", suffix)
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        _finish_typing()
        try:
            write_project(self.session.to_save, path)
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
