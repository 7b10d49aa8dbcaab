"""Loss against distance along a line, for the chosen models, with the walls marked."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from planner.coverage.profile import Profile, profile
from planner.gui.dialogs.dialog import Dialog
from planner.gui.state.background import Job
from planner.gui.state.session import Session
from planner.gui.widgets.basics import label, row, set_text_colour, tooltip
from planner.gui.widgets.plots import Plot
from planner.plan.lengths import METRES_PER, length_text
from planner.plan.values import Point
from planner.propagation.models import MODELS

_FIRST_SHOWN = ("multi-wall", "cheung-sau-murch", "free-space")


class ProfileDialog(Dialog):
    manual_page = "models"

    def __init__(self, parent: QWidget | None, session: Session, start_m: Point, end_m: Point) -> None:
        super().__init__(parent, "Loss along the line")
        self._plan, self._line = session.committed, (session.floor_index, start_m, end_m)
        self.profile: Profile | None = None
        self.models = QListWidget()
        self.models.setFixedWidth(220)
        for model in MODELS.values():
            item = QListWidgetItem(model.name, self.models)
            item.setToolTip(tooltip(model.summary))
            shown = model.id in (self._plan.prediction.model, *_FIRST_SHOWN)
            item.setCheckState(Qt.CheckState.Checked if shown else Qt.CheckState.Unchecked)
        self._plot = Plot(
            f"Along the line ({self._plan.units})", "Path loss (dB)", session.look.theme, legend_at=(10, 10)
        )
        self._caption, self.warning = label(faint=True, wrap=True), label(wrap=True)
        set_text_colour(self.warning, session.look.theme.bad)
        self.add(row(self.models, self._plot), 1)
        self.add(self._caption)
        self.add(self.warning)
        self._job = Job(self)
        self._job.done.connect(self._show)
        self.models.itemChanged.connect(self._compute)
        self._compute()
        self.resize(980, 560)

    def _compute(self) -> None:
        chosen = [
            each for index, each in enumerate(MODELS) if self.models.item(index).checkState() == Qt.CheckState.Checked
        ]
        plan, line = self._plan, self._line
        self._job.start(lambda progress: profile(plan, *line, chosen))

    def _show(self, found: Profile) -> None:
        self.profile, plan, plot = found, self._plan, self._plot
        per_unit_m, materials = METRES_PER[plan.units], plan.all_materials()
        plot.clear()
        for along_m, material in found.crossings:
            plot.rule(along_m / per_unit_m, 90, plot.theme.line_colour(materials[material].colour).name())
        for series, (model_id, losses_db) in enumerate(found.losses_db.items()):
            plot.line(found.along_m / per_unit_m, losses_db, series, MODELS[model_id].name)
        tx, rx = (length_text(z_m, plan.units) for z_m in (found.tx_z_m, plan.client.z_m))
        self._caption.setText(f"At {found.frequency_mhz:g} MHz, from {tx} high to {rx}. Dashed lines are walls.")
        self.warning.setText(" ".join(found.warnings))
        self.warning.setVisible(bool(found.warnings))
