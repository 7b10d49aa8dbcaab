"""Take the user through one drawing after another, and stack their floors."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from planner.formats.imported import Imported
from planner.formats.opening import stacked
from planner.gui.dialogs.waiting import Waiting
from planner.gui.importing.dialog import ImportDialog, OpenDrawing
from planner.plan.document import Plan
from planner.render.style import Theme


def import_drawings(
    window: QWidget, theme: Theme, paths: Sequence[Path], below: Plan | None, done: Callable[[Plan], object]
) -> None:
    """`done` gets all the floors on top of `below`, unless the user cancels on the way."""

    def ask(opened: OpenDrawing) -> None:
        dialog = ImportDialog(window, opened, theme)
        dialog.accepted.connect(lambda: take(dialog.imported))
        dialog.code_page_chosen.connect(dialog.reject)
        dialog.code_page_chosen.connect(read)
        dialog.show_over()

    def take(imported: Imported | None) -> None:
        assert imported  # Import is enabled only when there is one.
        if below:
            Waiting(window, "Aligning the floors", lambda progress: stacked(below, imported.plan), carry_on)
        else:
            carry_on(imported.plan)

    def carry_on(plan: Plan) -> None:
        if paths[1:]:
            import_drawings(window, theme, paths[1:], plan, done)
        else:
            done(plan)

    def read(code_page: str | None) -> None:
        path = paths[0]
        Waiting(window, f"Reading {path.name}", lambda progress: OpenDrawing.read(path, progress, code_page), ask)

    read(None)
