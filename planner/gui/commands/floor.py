"""Commands on whole floors and their pictures."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from planner.coverage.verdict import counted
from planner.errors import InputError
from planner.formats.pdf_pages import page_count
from planner.gui.dialogs.choose_file import files_to_open, name_filter
from planner.gui.dialogs.choose_page import ChoosePage
from planner.gui.dialogs.waiting import Waiting
from planner.gui.frame.tool_bar import ToolBar
from planner.gui.state.session import Session
from planner.gui.tools.measuring import AlignTool, ScaleTool
from planner.gui.tools.picture import PictureTool
from planner.gui.widgets.basics import action, tell
from planner.plan import floor_edits
from planner.plan.building import Underlay
from planner.plan.document import Plan
from planner.plan.edits import with_floor
from planner.plan.regions import floor_bounds_m
from planner.plan.rooms.labelled import rooms_of
from planner.recognition.rooms.labelling import with_guessed_kinds
from planner.render.underlay import PICTURE_SUFFIXES, ink_levels, read_underlay


class FloorCommands(QObject):
    def __init__(self, window: QWidget, session: Session, tools: ToolBar) -> None:
        super().__init__(window)
        self._window, self.session, self._tools = window, session, tools
        self.add = action(window, "&Add a floor above", lambda: self._edit("Add floor", floor_edits.add_floor, 1))
        self.duplicate = action(
            window, "&Duplicate floor", lambda: self._edit("Duplicate floor", floor_edits.duplicate_floor, 1)
        )
        self.delete = action(window, "De&lete floor", lambda: self._edit("Delete floor", floor_edits.delete_floor, -1))
        self.up = action(window, "Move floor &up", lambda: self._swap(1))
        self.down = action(window, "Move floor do&wn", lambda: self._swap(-1))
        self.align = action(window, "Ali&gn with the next floor", lambda: tools.choose(AlignTool))
        self.above = action(window, "Show the floor above", lambda: session.show_floor(session.floor_index + 1), "PgUp")
        self.below = action(
            window, "Show the floor below", lambda: session.show_floor(session.floor_index - 1), "PgDown"
        )
        self.guess_rooms = action(window, "Guess the &kinds of rooms", self._guess_rooms)
        self.trace = action(window, "&Trace a picture…", self.choose_picture)
        self.scale = action(window, "Set &scale", lambda: tools.choose(ScaleTool))
        self.move_picture = action(window, "&Move picture", lambda: tools.choose(PictureTool))
        self.remove_picture = action(window, "&Remove picture", lambda: self._set_picture("Remove picture", None))

    def possible(self) -> dict[QAction, bool]:
        index, last = self.session.floor_index, len(self.session.plan.floors) - 1
        return {
            **dict.fromkeys((self.delete, self.align), last > 0),
            **dict.fromkeys((self.up, self.above), index < last),
            **dict.fromkeys((self.down, self.below), index > 0),
            **dict.fromkeys((self.move_picture, self.remove_picture), self.session.floor.underlay is not None),
        }

    def _edit(self, text: str, edit: Callable[[Plan, int], Plan], step: int) -> None:
        session, index = self.session, self.session.floor_index
        session.attempt(lambda: session.edit(text, edit(session.committed, index), floor=max(index + step, 0)))

    def _guess_rooms(self) -> None:
        session, index = self.session, self.session.floor_index
        before = session.floor
        after = with_guessed_kinds(before, session.committed.floors[index - 1] if index else None)
        count = sum(old.kind != new.kind for old, new in zip(rooms_of(before), rooms_of(after), strict=True))
        session.edit("Guess kinds of rooms", with_floor(session.committed, index, labels=after.labels))
        session.said.emit(f"{counted(count, 'room')} of {len(rooms_of(after)):,} got another kind.")

    def _swap(self, step: int) -> None:
        self._edit("Reorder floors", lambda plan, index: floor_edits.swap_floors(plan, index, index + step), step)

    def _set_picture(self, text: str, underlay: Underlay | None) -> None:
        self.session.edit(text, with_floor(self.session.committed, self.session.floor_index, underlay=underlay))

    def choose_picture(self) -> None:
        for path in files_to_open(self._window, "Trace a picture", name_filter("Pictures", *PICTURE_SUFFIXES)):
            self.trace_file(path)

    def trace_file(self, path: Path, as_new_plan: bool = False) -> None:
        try:
            page = self._page_of(path)
        except InputError as error:
            tell(self._window, "Trace a picture", str(error))
            return
        plan, index = (Plan(path.stem), 0) if as_new_plan else (self.session.committed, self.session.floor_index)
        dark = self.session.look.theme.dark

        def read(_progress: object) -> Underlay:
            underlay = read_underlay(path, page or 0, floor_bounds_m(plan, index))
            ink_levels(underlay.image, dark)
            return underlay

        def show(underlay: Underlay) -> None:
            if as_new_plan:
                self.session.open(plan)
            self._set_picture("Add picture", underlay)
            self.session.fit_asked.emit()
            self._tools.choose(ScaleTool)

        if page is not None:
            Waiting(self._window, "Reading the picture", read, show)

    def _page_of(self, path: Path) -> int | None:
        pages = page_count(path) if path.suffix.lower() == ".pdf" else 1
        if pages == 1:
            return 0
        dialog = ChoosePage(self._window, path, pages)
        return dialog.number.value() - 1 if dialog.ask() else None
