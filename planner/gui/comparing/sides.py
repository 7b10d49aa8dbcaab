"""Two maps with linked views, or one of their difference. They follow the plan as it is edited."""

from collections.abc import Callable

from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from planner.coverage.maps import MapKind
from planner.gui.canvas.viewport import Viewport
from planner.gui.frame.verdict_strip import VerdictStrip
from planner.gui.state.live_map import LiveMap
from planner.gui.state.session import Session
from planner.plan.document import Plan
from planner.plan.regions import visible_bounds_m
from planner.render.floor import draw_floor

Variant = Callable[[Plan], Plan]


class _MapView(Viewport):
    def __init__(self, live_map: LiveMap) -> None:
        super().__init__()
        self._live_map = live_map
        live_map.changed.connect(self.update)

    def paintEvent(self, event: QPaintEvent) -> None:
        live_map, session = self._live_map, self._live_map.session
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(session.look.theme.paper))
            draw_floor(painter, self.view, live_map.plan, session.floor_index, live_map.heatmap, session.look)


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


class SideBySide(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.left, self.right = _Side(session), _Side(session)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for side, other in ((self.left, self.right), (self.right, self.left)):
            layout.addWidget(side, 1)
            side.map.view_changed.connect(other.map.follow)

    def show_both(self, left: Variant, right: Variant) -> None:
        self.left.live_map.show_variant(left)
        self.right.live_map.show_variant(right)
        self.right.show()

    def show_difference(self, variant: Variant, difference: MapKind) -> None:
        self.left.live_map.show_variant(variant, difference)
        self.right.hide()
