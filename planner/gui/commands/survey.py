"""Commands on measurements: tables of access points and readings, calibration, and fading."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace
from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from planner.formats.questions import Answers
from planner.formats.tables.access_points import add_access_point_table
from planner.formats.tables.distances import Trace, read_trace
from planner.formats.tables.reading import TABLE_SUFFIXES, read_table
from planner.formats.tables.surveys import SurveyFile, read_survey
from planner.gui.dialogs.choose_file import files_to_open, name_filter
from planner.gui.dialogs.question import read_asking
from planner.gui.dialogs.waiting import Waiting
from planner.gui.frame.tool_bar import ToolBar
from planner.gui.state.session import Session
from planner.gui.tools.reading import ReadingTool
from planner.gui.tools.walk import WalkTool
from planner.gui.tools.wall_loss import WallLossTool
from planner.gui.widgets.basics import action, tell
from planner.plan.document import Plan
from planner.plan.edits import planned_radio
from planner.plan.survey import Survey
from planner.progress import Progress

if TYPE_CHECKING:
    from planner.survey.calibration import Calibration


class SurveyCommands(QObject):
    def __init__(self, window: QWidget, session: Session, tools: ToolBar) -> None:
        super().__init__(window)
        self._window, self.session = window, session
        self.access_points = action(
            window, "Import access &points…", lambda: self._choose("Import access points", self._add_access_points)
        )
        self.readings = action(window, "&Import a survey…", lambda: self._choose("Import a survey", self._add_survey))
        self.unheard = action(
            window,
            "Import links &not heard…",
            lambda: self._choose("Import links not heard", lambda path: self._add_survey(path, True)),
        )
        self.walk = action(window, "&Walk and click", lambda: tools.choose(WalkTool), icon_name="mdi6.walk")
        self.radios = action(window, "Radios &heard…", self._show_radios)
        self.enter = action(window, "&Add readings by clicking", lambda: tools.choose(ReadingTool))
        self.wall = action(window, "&Measure a wall", lambda: tools.choose(WallLossTool))
        self.calibrate = action(window, "&Compare and fit the models…", self._calibrate)
        self.remove = action(
            window,
            "&Remove the survey",
            lambda: session.edit("Remove survey", replace(session.committed, survey=Survey())),
        )
        self.fading = action(
            window, "&Fading statistics…", lambda: self._choose("Open a walked trace", self._show_fading)
        )

    def possible(self) -> dict[QAction, bool]:
        survey = self.session.plan.survey
        others = {self.remove: not survey.is_empty, self.radios: bool(survey.scans)}
        return dict.fromkeys((self.calibrate, self.unheard), bool(survey.readings)) | others

    def choose_network(self, network: str) -> None:
        from planner.gui.surveying.radios import choose_network

        choose_network(self._window, self.session, network)

    def _show_radios(self) -> None:
        from planner.gui.surveying.radios import RadiosDialog

        RadiosDialog(self._window, self.session).show_over()

    def add_table(self, path: Path) -> None:
        """A dropped table is one of access points if it names them and gives nothing that was measured."""

        def names_only(answers: Answers) -> bool:
            table = read_table(path)
            return bool(table.columns_named("ap")) and not any(table.columns_named(role) for role in ("signal", "loss"))

        read_asking(
            self._window,
            path.name,
            names_only,
            lambda only: (self._add_access_points if only else self._add_survey)(path),
        )

    def _warn(self, path: Path, warnings: list[str]) -> None:
        if warnings:
            tell(self._window, f"Check {path.name}", "\n\n".join(warnings))

    def _choose(self, title: str, use: Any) -> None:
        for path in files_to_open(self._window, title, name_filter("Tables", *TABLE_SUFFIXES)):
            use(path)

    def _add_access_points(self, path: Path) -> None:
        plan = self.session.committed

        def show(result: tuple[Plan, list[str]]) -> None:
            self.session.edit("Import access points", result[0])
            self.session.said.emit(f"Imported {path.name}.")
            self._warn(path, result[1])

        read_asking(self._window, path.name, lambda answers: add_access_point_table(plan, path, answers), show)

    def _add_survey(self, path: Path, all_unheard: bool = False) -> None:
        plan = self.session.committed

        def show(read: SurveyFile) -> None:
            if read.distances:
                self._calibrate(read)
                return
            self.session.edit("Import survey", read.plan)
            self.session.show_map("residuals")
            self.session.tab_asked.emit("Survey")
            self._warn(path, read.warnings)

        read_asking(
            self._window, path.name, lambda answers: read_survey(path, plan, answers, all_unheard=all_unheard), show
        )

    def _calibrate(self, read: SurveyFile | None = None) -> None:
        plan = self.session.committed

        def work(progress: Progress) -> "Calibration":
            from planner.survey.calibration import calibrate_samples, samples_of
            from planner.survey.distances import from_table

            measured = from_table(read.distances) if read and read.distances else samples_of(plan)
            return calibrate_samples(plan, measured, progress=progress, warnings=read.warnings if read else ())

        def show(calibration: "Calibration") -> None:
            from planner.gui.surveying.calibration import CalibrationDialog

            CalibrationDialog(self._window, self.session, calibration).show_over()

        Waiting(self._window, "Fitting the models", work, show)

    def _show_fading(self, path: Path) -> None:
        def show(trace: Trace) -> None:
            from planner.gui.surveying.fading import FadingDialog

            self._warn(path, trace.warnings)
            frequency_mhz = trace.frequency_mhz or planned_radio(self.session.plan).frequency_mhz
            levels = (trace.distance_m, trace.level_db)
            FadingDialog(self._window, self.session.look.theme, levels, frequency_mhz).show_over()

        read_asking(self._window, path.name, lambda answers: read_trace(path, answers), show)
