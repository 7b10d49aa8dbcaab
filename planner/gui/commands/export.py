"""Commands that hand the plan over: images, the report, and files for other programs."""

import dataclasses
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QWidget

from planner.coverage.maps import MAP_KINDS
from planner.coverage.readiness import check_access_points, check_coverage
from planner.errors import InputError
from planner.exporting import export_map, export_plan
from planner.formats.data_out import write_bill
from planner.gui.dialogs.choose_file import file_to_save
from planner.gui.dialogs.export_image import FORMATS, ExportImageDialog
from planner.gui.dialogs.report import ReportDialog
from planner.gui.dialogs.waiting import Waiting
from planner.gui.state.session import Session
from planner.gui.widgets.basics import action, tell
from planner.progress import Progress
from planner.render.export import ImageSize, image_of_sheet, sheet_of
from planner.render.style import LIGHT, Look


class ExportCommands(QObject):
    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.image = action(window, "&Export a map…", self._image, "Ctrl+E", icon_name="mdi6.image-outline")
        self.image.setIconText("Export")
        self.copy = action(window, "&Copy the map as an image", self._copy, "Ctrl+Shift+C")
        self.report = action(window, "PDF repor&t…", self._report, "Ctrl+P", icon_name="mdi6.file-document-outline")
        self.report.setIconText("Report")
        self.others = [
            action(window, f"Export {what}…", partial(self._plan, what, suffix))
            for what, suffix in (
                ("a hand-over for the browser", ".html"),
                ("access points as CSV", ".csv"),
                ("access points as DXF", ".dxf"),
                ("an Ekahau project", ".esx"),
                ("OpenIntent for Hamina", ".zip"),
            )
        ]
        self.bill = action(window, "Export the &bill of materials as CSV…", self._bill)

    @property
    def _look(self) -> Look:
        """The screen's, on white paper."""
        return dataclasses.replace(self._session.look, theme=LIGHT)

    def _wrote(self, paths: list[Path]) -> None:
        self._session.said.emit(f"Wrote {paths[0]}" + f" and {len(paths) - 1} more" * (len(paths) > 1))

    def _image(self) -> None:
        session, look = self._session, self._look
        if not (dialog := ExportImageDialog(self._window, session, look)).ask():
            return
        plan, kind, suffix, size = (
            session.committed,
            MAP_KINDS[dialog.chosen["kind"]],
            dialog.chosen["suffix"],
            dialog.image_size,
        )
        floors = range(len(plan.floors)) if dialog.chosen["every_floor"] else [session.floor_index]
        if path := file_to_save(self._window, "Export a map", f"{plan.title} {kind.name}", FORMATS[suffix], suffix):
            Waiting(
                self._window,
                "Exporting",
                lambda progress: export_map(plan, floors, kind, path, size, look, progress),
                self._wrote,
            )

    def _copy(self) -> None:
        session, look = self._session, self._look
        plan, floor, kind = session.committed, session.floor_index, MAP_KINDS[session.map_kind]

        def show(image: QImage) -> None:
            QApplication.clipboard().setImage(image)
            session.said.emit("The map is on the clipboard.")

        Waiting(
            self._window,
            "Copying",
            lambda progress: image_of_sheet(sheet_of(plan, floor, kind, look), ImageSize()),
            show,
        )

    def _report(self) -> None:
        session = self._session
        try:
            check_coverage(session.committed)
        except InputError as error:
            tell(self._window, "There is nothing to report yet", str(error))
            return
        is_wanted = (dialog := ReportDialog(self._window, session.committed)).ask()
        session.edit("Change the report", plan := dialog.plan)  # Prices that were typed are kept either way.
        if not is_wanted:
            return
        # Not the plan's bare name, which may be that of the architect's PDF.
        if path := file_to_save(self._window, "Save the report", f"{plan.title} Wi-Fi report", "PDF", ".pdf"):

            def work(progress: Progress) -> None:
                from planner.render.report.writing import write_report

                write_report(plan, path, progress)

            Waiting(self._window, "Writing the report", work, lambda _: self._wrote([path]))

    def _bill(self) -> None:
        def work(_progress: Progress) -> None:
            check_access_points(plan)
            assert path
            write_bill(plan, path)

        plan = self._session.committed
        if path := file_to_save(self._window, "Export the bill of materials", f"{plan.title} bill", "CSV", ".csv"):
            Waiting(self._window, "Exporting", work, lambda _: self._wrote([path]))

    def _plan(self, what: str, suffix: str) -> None:
        plan = self._session.committed
        # Not the plan's bare name: that is often the architect's own file.
        if path := file_to_save(self._window, f"Export {what}", f"{plan.title} Wi-Fi", suffix[1:].upper(), suffix):

            def show(warnings: list[str]) -> None:
                self._wrote([path])
                if warnings:
                    tell(self._window, f"Exported {path.name}", "\n\n".join(warnings))

            Waiting(self._window, "Exporting", lambda progress: export_plan(plan, path, progress), show)
