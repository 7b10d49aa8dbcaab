"""The models ranked against a survey, one fit in detail, and Apply."""

import numpy as np
from PySide6.QtWidgets import QCheckBox, QWidget

from planner.errors import InputError
from planner.gui.dialogs.dialog import Dialog
from planner.gui.state.background import Job
from planner.gui.state.session import Session
from planner.gui.widgets.basics import label, row, tell
from planner.gui.widgets.plots import Plot
from planner.gui.widgets.table import Table
from planner.survey.calibration import Calibration, ModelFit
from planner.survey.tables import ESTIMATE_HEADERS, RANKING_HEADERS, estimate_rows, ranking_rows

_MOST_DOTS = 3000


class CalibrationDialog(Dialog):
    manual_page = "surveys#fitting-a-model"

    def __init__(self, parent: QWidget, session: Session, calibration: Calibration) -> None:
        super().__init__(parent, "Compare and fit the models", "Apply this fit")
        self._window, self._session, self._calibration = parent, session, calibration
        self.fit = calibration.models[0]
        theme = session.look.theme
        self.ranking, self._estimates = Table(*RANKING_HEADERS), Table(*ESTIMATE_HEADERS)
        self.ranking.show_rows(ranking_rows(calibration.models), 0)
        self.ranking.chosen.connect(lambda index: self._show(calibration.models[index]))
        self.ranking.setMinimumWidth(min(690, round(0.58 * self.screen().availableSize().width())))
        self._by_distance = Plot("Distance (m)", "Path loss (dB)", theme, legend_at=(-10, -10))
        self._against = Plot("Measured loss (dB)", "Predicted loss (dB)", theme, legend_at=(10, 10))
        self.notes, self.margin, self.corrected = label(wrap=True), QCheckBox(), QCheckBox()
        self.corrected.setVisible(self.fit.samples.ends is not None)
        self.corrected.setChecked(session.committed.prediction.corrected)
        tables = row(self.ranking, self._estimates)
        tables.setFixedHeight(200)
        self.add(tables)
        self.add(row(self._by_distance, self._against), 1)
        self.add(self.notes)
        self.add(row(self.margin, self.corrected, None))
        self._job = Job(self)
        self._job.done.connect(self._show_corrected)
        self.accepted.connect(self._apply)
        self._show(self.fit)
        self.resize(1220, 680)

    def _show(self, fit: ModelFit) -> None:
        self.fit, samples = fit, fit.samples
        self._estimates.show_rows(estimate_rows(fit))
        shown = np.flatnonzero(samples.heard)[:: -(-int(samples.heard.sum()) // _MOST_DOTS)]
        distance_m, measured_db = samples.paths.range_m[shown], samples.loss_db[shown]
        size_px, alpha = (3.5, "70") if len(shown) > 200 else (8, "ff")
        for plot in (self._by_distance, self._against):
            plot.clear()
        self._by_distance.dots(distance_m, measured_db, 0, "Measured", size_px, alpha)
        self._by_distance.dots(distance_m, fit.predicted_db[shown], 1, f"{fit.model.name}, fitted", size_px, alpha)
        self._against.dots(measured_db, fit.before_db[shown], 3, "Before", size_px, alpha)
        self._against.dots(measured_db, fit.predicted_db[shown], 1, "Fitted", size_px, alpha)
        self._against.rule((float(measured_db.mean()),) * 2, 45)
        notes = [*self._calibration.warnings, *fit.warnings]
        if unheard := int((~samples.heard).sum()):
            notes.append(f"{unheard:,} links that were not heard bound the fit; the errors are of the heard ones.")
        notes += [f"Souza and Lins' regression: {each.text()}." for each in self._calibration.regressions[-1:]]
        self.notes.setText(
            " ".join(["Errors are predicted less measured loss. Trust the cross-validated one.", *notes])
        )
        self.margin.setText(f"Use σ = {fit.sigma_db:g} dB as the fade margin")
        self.corrected.setText("Correct the maps by the survey")
        self._job.start(lambda progress: (fit, fit.corrected_cv_rmse_db))

    def _show_corrected(self, result: tuple[ModelFit, float | None]) -> None:
        if result[0] is self.fit and result[1] is not None:
            self.corrected.setText(f"Correct the maps by the survey (cross-validated RMSE {result[1]:.1f} dB)")

    def _apply(self) -> None:
        try:
            plan = self.fit.applied(self._session.committed, self.margin.isChecked(), self.corrected.isChecked())
        except InputError as error:
            tell(self._window, "The fit cannot be applied", str(error))
            return
        self._session.edit("Apply fit", plan)
        self._session.said.emit(f"The maps and Suggest now use {self.fit.model.name}, fitted to the survey.")
