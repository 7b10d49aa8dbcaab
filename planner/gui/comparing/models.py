"""Two propagation models on the same plan."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from planner.coverage.maps import difference_from
from planner.gui.comparing.sides import SideBySide
from planner.gui.dialogs.dialog import Dialog
from planner.gui.frame.map_bar import model_options
from planner.gui.state.session import Session
from planner.gui.widgets.basics import Chooser, label, row
from planner.plan.edits import with_prediction


class CompareModelsDialog(Dialog):
    manual_page = "models"

    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Compare models")
        self.sides = SideBySide(session)
        self.choosers = [Chooser(lambda model: self._refresh(), 22) for _ in range(2)]
        model = session.plan.prediction.model
        other = "multi-wall" if model == "cheung-sau-murch" else "cheung-sau-murch"
        for chooser, shown in zip(self.choosers, (model, other), strict=True):
            chooser.show_options(model_options(), shown)
        self.difference = QCheckBox("Show the difference")
        self.difference.toggled.connect(self._refresh)
        self.add(row(self.choosers[0], label("against"), self.choosers[1], self.difference, None))
        self.add(self.sides, 1)
        self._refresh()
        self.resize(1240, 640)

    def _refresh(self) -> None:
        first, second = (partial(with_prediction, model=chooser.value) for chooser in self.choosers)
        if self.difference.isChecked():
            self.sides.show_difference(first, difference_from(str(self.choosers[1].value)))
        else:
            self.sides.show_both(first, second)
