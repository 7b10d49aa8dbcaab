"""Plots in the window's colours. pyqtgraph is slow to load, so import this where a plot is first needed."""

import html
from collections.abc import Sequence
from typing import Any

import pyqtgraph
from PySide6.QtCore import Qt

from planner.render.style import Theme

# Okabe and Ito's colours, which colour-blind eyes can tell apart.
SERIES_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8a7f00")


class Plot(pyqtgraph.PlotWidget):
    def __init__(self, x_label: str, y_label: str, theme: Theme, legend_at: tuple[int, int] | None = None) -> None:
        super().__init__(background=theme.paper, enableMenu=False)
        self.theme = theme
        self.setAntialiasing(True)
        self.hideButtons()
        self.setMouseEnabled(False, False)
        self.showGrid(True, True, 0.12)
        self.getPlotItem().setContentsMargins(4, 8, 12, 4)
        for side, text in (("bottom", x_label), ("left", y_label)):
            axis = self.getAxis(side)
            axis.setPen(theme.faint_ink)
            axis.setTextPen(theme.ink)
            axis.enableAutoSIPrefix(False)
            axis.setLabel(text, color=theme.ink)
        if legend_at:
            self.addLegend(offset=legend_at, labelTextColor=theme.ink, brush=f"{theme.paper}d0", verSpacing=-4)

    def line(self, x: Any, y: Any, series: int = 0, name: str | None = None) -> None:
        style = Qt.PenStyle.SolidLine if series < len(SERIES_COLOURS) else Qt.PenStyle.DashLine
        pen = pyqtgraph.mkPen(SERIES_COLOURS[series % len(SERIES_COLOURS)], width=2, style=style)
        self.plot(x, y, pen=pen, name=name and html.escape(name))

    def dots(
        self, x: Any, y: Any, series: int = 0, name: str | None = None, size_px: float = 5, alpha: str = "ff"
    ) -> Any:
        brush = SERIES_COLOURS[series % len(SERIES_COLOURS)] + alpha
        item = pyqtgraph.ScatterPlotItem(x, y, size=size_px, pen=None, brush=brush, name=name and html.escape(name))
        self.addItem(item)
        return item

    def rule(self, at: float | Sequence[float], angle_deg: float, colour: str | None = None) -> None:
        pen = pyqtgraph.mkPen(colour or self.theme.faint_ink, style=Qt.PenStyle.DashLine)
        self.addItem(pyqtgraph.InfiniteLine(at, angle_deg, pen=pen), ignoreBounds=True)
