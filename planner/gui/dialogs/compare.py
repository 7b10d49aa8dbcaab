"""Two models side by side with linked views, or their difference. It follows the plan as it is edited."""

from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QVBoxLayout, QWidget

from planner.coverage.maps import difference_from
from planner.gui.canvas.viewport import Viewport
from planner.gui.dialogs.dialog import Dialog
from planner.gui.frame.map_bar import model_options
from planner.gui.frame.verdict_strip import VerdictStrip
from planner.gui.state.live_map import LiveMap
from planner.gui.state.session import Session
from planner.gui.widgets.basics import Chooser, label, row
from planner.plan.regions import visible_bounds_m
from planner.render.floor import draw_floor


class _MapView(Viewport):
    def __init__(self, live_map: LiveMap) -> None:
        super().__init__()
        self._live_map = live_map
        live_map.changed.connect(self.update)

    def paintEvent(self, event: QPaintEvent) -> None:
        session = self._live_map.session
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(session.look.theme.paper))
            draw_floor(painter, self.view, session.plan, session.floor_index, self._live_map.heatmap, session.look)


class _Side(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.live_map = LiveMap(session, self)
        self.map = _MapView(self.live_map)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.map, 1)
        layout.addWidget(VerdictStrip(self.live_map, stacked=True))
        self.map.fit(visible_bounds_m(session.plan, session.floor_index))


class CompareDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Compare models")
        self.sides = left, right = _Side(session), _Side(session)
        self.choosers = [Chooser(lambda model: self._refresh(), 22) for _ in self.sides]
        model = session.plan.prediction.model
        for chooser, shown in zip(
            self.choosers,
            (model, "multi-wall" if model == "cheung-sau-murch" else "cheung-sau-murch"),
            strict=True,
        ):
            chooser.show_options(model_options(), shown)
        self.difference = QCheckBox("Show the difference")
        self.difference.toggled.connect(self._refresh)
        self.add(row(self.choosers[0], label("against"), self.choosers[1], self.difference, None))
        self.add(row(left, right), 1)
        left.map.view_changed.connect(right.map.follow)
        right.map.view_changed.connect(left.map.follow)
        self._refresh()
        self.resize(1240, 640)

    def _refresh(self) -> None:
        (left, right), (first, second) = self.sides, (str(chooser.value) for chooser in self.choosers)
        left.live_map.show_variant(first, difference_from(second) if self.difference.isChecked() else None)
        right.live_map.show_variant(second)
        right.setVisible(not self.difference.isChecked())
