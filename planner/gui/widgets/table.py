"""A read-only table of plain text, with one row current."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem, QWidget

from planner.gui.widgets.basics import tooltip

_MAX_COLUMN_PX = 260


class Table(QTreeWidget):
    chosen = Signal(int)

    def __init__(self, *headers: str) -> None:
        super().__init__()
        self.setHeaderLabels(headers)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setStyleSheet("QTreeView::item { padding: 2px 4px }")
        self.currentItemChanged.connect(self._announce)

    def _announce(self, item: QTreeWidgetItem | None) -> None:
        if item:
            self.chosen.emit(self.indexOfTopLevelItem(item))

    def put(self, index: int, first_column: int, *widgets: QWidget) -> None:
        if item := self.topLevelItem(index):
            for column, widget in enumerate(widgets, start=first_column):
                self.setItemWidget(item, column, widget)

    def show_rows(self, rows: Sequence[Sequence[str]], current: int = -1, icons: Sequence[QIcon] = ()) -> None:
        self.blockSignals(True)
        self.clear()
        for index, cells in enumerate(rows):
            item = QTreeWidgetItem(self, list(cells))
            for column, cell in enumerate(cells):
                item.setToolTip(column, tooltip(cell) if len(cell) > 24 else "")
            if icons:
                item.setIcon(0, icons[index])
            if index == current:
                self.setCurrentItem(item)
        self.blockSignals(False)
        for column in range(self.columnCount() - 1):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column), _MAX_COLUMN_PX))
