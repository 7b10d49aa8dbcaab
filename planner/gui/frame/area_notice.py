"""Says that the area to cover has shrunk. It floats over the canvas, which would jump if it had to make room."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QWidget

from planner.gui.state.area_watch import AreaWatch
from planner.gui.widgets.basics import button, label

_WIDEST_PX, _INSET_PX = 680, 8
_AROUND_M = 3.0


class AreaNotice(QFrame):
    def __init__(self, watch: AreaWatch, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._watch, self._canvas = watch, canvas
        self.text = label(wrap=True)
        self._where, close = button("Show where", self._show_where), button("Dismiss", watch.dismiss)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 6, 6, 6)
        layout.addWidget(self.text, 1)
        for each in (self._where, close):
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            layout.addWidget(each)
        self.setObjectName("notice")
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        canvas.installEventFilter(self)
        watch.changed.connect(self._refresh)
        self.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _refresh(self) -> None:
        if found := self._watch.shrinking:
            edge = self._watch.session.look.theme.caution
            self.setStyleSheet(f"#notice {{ background: palette(window); border: 2px solid {edge}; }}")
            self.text.setText(found.sentence)
            self._where.setVisible(found.floor is not None)
            self._place()
        self.setVisible(bool(found))

    def _place(self) -> None:
        width_px = min(self._canvas.width() - 2 * _INSET_PX, _WIDEST_PX)
        height_px = max(self.heightForWidth(width_px), self.minimumSizeHint().height())
        self.setGeometry((self._canvas.width() - width_px) // 2, _INSET_PX, width_px, height_px)

    def _show_where(self) -> None:
        if (found := self._watch.shrinking) and found.floor is not None:
            self._watch.session.show_floor(found.floor)
            self._watch.session.view_asked.emit(found.lost.buffer(_AROUND_M).bounds)
