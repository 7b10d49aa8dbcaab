"""From a file to one undo step."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from planner.errors import InputError
from planner.formats.opening import is_drawing
from planner.formats.revising import NewDrawing
from planner.gui.dialogs.choose_page import chosen_pages
from planner.gui.dialogs.waiting import Waiting
from planner.gui.revising.dialog import RevisionDialog
from planner.gui.state.session import Session
from planner.gui.widgets.basics import tell
from planner.plan.selection import Item
from planner.recognition.options import ImportOptions


def replace_drawing(window: QWidget, session: Session, path: Path) -> None:
    plan, floor = session.committed, session.floor_index
    try:
        pages = chosen_pages(window, path, several=False) if is_drawing(path) else [0]
    except InputError as error:
        return tell(window, f"Reading {path.name}", str(error))

    def ask(drawing: NewDrawing) -> None:
        dialog = RevisionDialog(window, plan, floor, drawing, session.look.theme)
        dialog.accepted.connect(lambda: take(dialog))
        dialog.show_over()

    def take(dialog: RevisionDialog) -> None:
        revision = dialog.revision
        assert revision
        shown = (each for each in revision.effects if each.plan.option == plan.option)
        faulty = frozenset(Item("access_points", e.access_points[0]) for each in shown for e in each.findings)
        session.edit("Replace drawing", revision.plan, faulty, floor)
        session.tool_finished.emit()
        session.fit_asked.emit()
        selected = " The access points that now hang badly are selected." * bool(faulty)
        session.said.emit(revision.changes.sentence() + selected)

    if pages:
        options = ImportOptions(page=pages[0] or None)
        Waiting(window, f"Reading {path.name}", lambda p: NewDrawing.read(path, plan.floors[floor], options, p), ask)
    return None
