"""Commands on whole floors and their pictures."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from planner.errors import InputError
from planner.formats.drawings.suffixes import DRAWING_SUFFIXES, PIXEL_SUFFIXES
from planner.formats.opening import MODEL_SUFFIXES
from planner.gui.dialogs.choose_file import files_to_open, name_filter
from planner.gui.dialogs.choose_page import chosen_pages
from planner.gui.dialogs.waiting import Waiting
from planner.gui.frame.tool_bar import ToolBar
from planner.gui.state.session import Session
from planner.gui.tools.doubts import DoubtTool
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
from planner.render.underlay import ink_levels
from planner.wording import counted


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
        self.review = action(window, "Review dou&bts", lambda: tools.choose(DoubtTool), "Q")
        self.trace = action(window, "&Trace a picture…", self.choose_picture)
        self.revise = action(window, "Re&place the drawing…", self._revise)
        self.find_walls = action(window, "&Find walls in the picture…", self._find_walls)
        self.scale = action(window, "Set &scale", lambda: tools.choose(ScaleTool))
        self.move_picture = action(window, "&Move picture", lambda: tools.choose(PictureTool))
        self.remove_picture = action(window, "&Remove picture", lambda: self._set_picture("Remove picture", None))

    def possible(self) -> dict[QAction, bool]:
        index, last = self.session.floor_index, len(self.session.plan.floors) - 1
        has_picture = self.session.floor.underlay is not None
        return {
            self.review: any(floor.doubts for floor in self.session.plan.floors),
            **dict.fromkeys((self.delete, self.align), last > 0),
            **dict.fromkeys((self.up, self.above), index < last),
            **dict.fromkeys((self.down, self.below), index > 0),
            self.find_walls: has_picture,
            self.revise: has_picture or bool(self.session.floor.walls),
            **dict.fromkeys(
                (self.move_picture, self.remove_picture), has_picture and "picture" not in self.session.locked
            ),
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
        for path in files_to_open(self._window, "Trace a picture", name_filter("Pictures", *PIXEL_SUFFIXES)):
            self.trace_file(path)

    def trace_file(self, path: Path) -> None:
        from planner.formats.drawings.underlays import read_underlay

        try:
            pages = chosen_pages(self._window, path, several=False)
        except InputError as error:
            tell(self._window, "Trace a picture", str(error))
            return
        bounds_m, dark = floor_bounds_m(self.session.committed, self.session.floor_index), self.session.look.theme.dark

        def read(_progress: object) -> Underlay:
            underlay = read_underlay(path, pages[0], bounds_m)
            ink_levels(underlay.image, dark)
            return underlay

        if pages:
            Waiting(self._window, "Reading the picture", read, self._trace)

    def _trace(self, underlay: Underlay) -> None:
        self._set_picture("Add picture", underlay)
        self.start_tracing()

    def start_tracing(self) -> None:
        """A picture with no scale gets one first."""
        self.session.fit_asked.emit()
        if (underlay := self.session.floor.underlay) and not underlay.scaled:
            self._tools.choose(ScaleTool)

    def _find_walls(self) -> None:
        from planner.gui.importing.walls_in_picture import find_walls

        find_walls(self._window, self.session)

    def _revise(self) -> None:
        from planner.gui.revising.command import replace_drawing

        kinds = name_filter("Drawings, models and pictures", *DRAWING_SUFFIXES, *MODEL_SUFFIXES)
        for path in files_to_open(self._window, f"The new drawing of {self.session.floor.name}", kinds):
            replace_drawing(self._window, self.session, path)
