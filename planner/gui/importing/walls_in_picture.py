"""Find the walls in the picture that a floor already has."""

from PySide6.QtWidgets import QWidget

from planner.formats.drawings.picture import read_picture
from planner.formats.drawings.underlays import with_found_walls
from planner.gui.dialogs.waiting import Waiting
from planner.gui.importing.dialog import ImportDialog
from planner.gui.importing.opened import OpenDrawing
from planner.gui.state.session import Session
from planner.progress import Progress
from planner.recognition.options import ImportOptions
from planner.render.underlay import decoded, encoded
from planner.wording import counted


def find_walls(window: QWidget, session: Session) -> None:
    floor, index, underlay = session.floor, session.floor_index, session.floor.underlay
    assert underlay

    def read(progress: Progress) -> OpenDrawing:
        is_raster = underlay.image.startswith((b"\x89PNG", b"\xff\xd8"))  # An Ekahau project may hold an SVG.
        sheet = read_picture(underlay.image if is_raster else encoded(decoded(underlay.image)))
        assert sheet.pixels
        known = underlay.width_m / sheet.pixels.size.real if underlay.scaled and not underlay.estimated else None
        options = ImportOptions(
            metres_per_unit=known, whole_sheet=True, straighten=False
        )  # The floor keeps its picture.
        return OpenDrawing.of(floor.name, sheet, options, progress)

    def ask(opened: OpenDrawing) -> None:
        dialog = ImportDialog(window, opened, session.look.theme)
        action = f"Replace the {counted(len(floor.walls), 'wall')}" if floor.walls else "Add the walls"
        dialog.keep_to_one_floor(f"Find walls on {floor.name}", action)

        def take() -> None:
            assert dialog.plan and opened.sheet.pixels
            plan = with_found_walls(session.committed, index, dialog.plan.floors[0], opened.sheet.pixels.size)
            session.edit("Find walls", plan, floor=index)
            session.tool_finished.emit()
            session.fit_asked.emit()

        dialog.accepted.connect(take)
        dialog.show_over()

    Waiting(window, "Finding the walls", read, ask)
