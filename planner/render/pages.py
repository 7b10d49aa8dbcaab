"""Text, tables and sheets flowing down numbered pages. Everything is painted as plain text."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPageSize, QPainter, QPen, QTextLayout, QTextOption

from planner.plan.text import one_line
from planner.render.export import Pdf
from planner.render.sheet import MARGIN_PX as SHEET_MARGIN_PX
from planner.render.sheet import Sheet
from planner.render.style import LIGHT, font

PAGE_WIDTH_PX = 840.0
_MARGIN_PX, _FOOT_PX, _CELL_PAD_PX = 62.0, 72.0, 5.0
_TEXT_WIDTH_PX = PAGE_WIDTH_PX - 2 * _MARGIN_PX
SHEET_WIDTH_PX = _TEXT_WIDTH_PX + 2 * SHEET_MARGIN_PX
_BODY_PX, _TABLE_PX = 13, 12
_KEEP_WITH_NEXT_PX = 110.0
_SHEET_GAP_PX = 24.0
_MAX_SQUEEZE = 0.78  # A sheet may shrink to this share of its height to fit on the page.


class Pages:
    """Lay out first, then `pdf`: each page's foot has to know how many there are."""

    def __init__(self, paper: QPageSize) -> None:
        self._paper = paper
        self._height_px = PAGE_WIDTH_PX * paper.sizePoints().height() / paper.sizePoints().width()
        self._pages: list[list[Callable[[QPainter], object]]] = []
        self._y_px = 0.0
        self.new_page()

    @property
    def _room_px(self) -> float:
        return self._height_px - _FOOT_PX - self._y_px

    def new_page(self) -> None:
        if not self._pages or self._pages[-1]:
            self._pages.append([])
        self._y_px = _MARGIN_PX

    def _take(self, height_px: float) -> float:
        """The top of a stretch of this height, on this page if it fits."""
        if height_px > self._room_px:
            self.new_page()
        self._y_px += height_px
        return self._y_px - height_px

    def _write(self, box: QRectF, text: str, size_px: int, bold: bool, colour: str, right: bool = False) -> None:
        option = QTextOption(Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft)
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)

        def paint(painter: QPainter) -> None:
            painter.setFont(font(size_px, bold))
            painter.setPen(QColor(colour))
            painter.drawText(box.adjusted(0, 0, 0, size_px), text, option)

        self._pages[-1].append(paint)

    def text(
        self, text: str, size_px: int = _BODY_PX, bold: bool = False, colour: str = LIGHT.ink, after_px: float = 8
    ) -> None:
        text = one_line(text)
        height_px = _wrapped_height_px(text, size_px, bold, _TEXT_WIDTH_PX)
        self._write(QRectF(_MARGIN_PX, self._take(height_px), _TEXT_WIDTH_PX, height_px), text, size_px, bold, colour)
        self._y_px += after_px

    def heading(self, text: str) -> None:
        self._y_px += 16 * bool(self._pages[-1])
        if self._room_px < _KEEP_WITH_NEXT_PX:
            self.new_page()
        self.text(text, 18, bold=True)

    def table(
        self,
        headers: Sequence[str],
        rows: Sequence[Sequence[str]],
        shares: Sequence[float],
        numeric: Sequence[int] = (),
    ) -> None:
        """No row is split, and the header repeats on each page. With blank headers there is no header."""
        widths_px = [_TEXT_WIDTH_PX * share / sum(shares) for share in shares]

        def height_px(cells: Sequence[str], bold: bool) -> float:
            heights = (
                _wrapped_height_px(_cell_text(c), _TABLE_PX, bold, w - 2 * _CELL_PAD_PX)
                for c, w in zip(cells, widths_px, strict=True)
            )
            return max(heights) + 2 * _CELL_PAD_PX - 2

        def row(cells: Sequence[str], bold: bool) -> None:
            tall_px, left_px = height_px(cells, bold), _MARGIN_PX
            box = QRectF(left_px, self._take(tall_px), _TEXT_WIDTH_PX, tall_px)
            self._pages[-1].append(lambda painter: _rule(painter, box, bold))
            for column, (cell, width_px) in enumerate(zip(cells, widths_px, strict=True)):
                inner = QRectF(left_px, box.top(), width_px, tall_px).adjusted(
                    _CELL_PAD_PX, _CELL_PAD_PX - 1, -_CELL_PAD_PX, 0
                )
                self._write(inner, _cell_text(cell), _TABLE_PX, bold, LIGHT.ink, column in numeric)
                left_px += width_px

        for index, cells in enumerate(rows):
            needed_px = height_px(cells, False) + (height_px(headers, True) if not index else 0)
            if breaks := needed_px > self._room_px:
                self.new_page()
            if any(headers) and (breaks or not index):
                row(headers, True)
            row(cells, False)
        self._y_px += 10

    def sheet(self, sheet: Sheet) -> None:
        self._y_px += _SHEET_GAP_PX * bool(self._pages[-1])
        height_px = sheet.natural_height_px - 2 * SHEET_MARGIN_PX
        half_page_px = (self._height_px - _MARGIN_PX - _FOOT_PX - _SHEET_GAP_PX) / 2 - 1
        if _MAX_SQUEEZE * height_px <= half_page_px:
            height_px = min(height_px, half_page_px)
        if _MAX_SQUEEZE * height_px > self._room_px:
            self.new_page()
        height_px = min(height_px, self._room_px)
        corner = QPointF(_MARGIN_PX - SHEET_MARGIN_PX, self._take(height_px) - SHEET_MARGIN_PX)

        def paint(painter: QPainter) -> None:
            painter.translate(corner)
            sheet.draw(painter, height_px + 2 * SHEET_MARGIN_PX, on_paper=True)

        self._pages[-1].append(paint)

    def pdf(self, title: str, progress: Callable[[float], object]) -> bytes:
        foot = QRectF(_MARGIN_PX, self._height_px - _FOOT_PX + 22, _TEXT_WIDTH_PX, 16)
        with Pdf(title) as pdf:
            for number, steps in enumerate(self._pages, start=1):
                progress(number / len(self._pages))
                pdf.new_page(self._paper)
                painter, zoom = pdf.painter, pdf.writer.width() / PAGE_WIDTH_PX
                painter.resetTransform()
                painter.scale(zoom, zoom)
                for step in steps:
                    painter.save()
                    step(painter)
                    painter.restore()
                painter.setFont(font(11))
                painter.setPen(QColor(LIGHT.faint_ink))
                painter.drawText(
                    foot,
                    QFontMetricsF(font(11)).elidedText(
                        one_line(title), Qt.TextElideMode.ElideRight, foot.width() - 120
                    ),
                )
                painter.drawText(foot, Qt.AlignmentFlag.AlignRight, f"Page {number} of {len(self._pages)}")
        return pdf.data


def _cell_text(cell: str) -> str:
    return "\u2028".join(map(one_line, cell.split("\n")[:8]))


def _wrapped_height_px(text: str, size_px: int, bold: bool, width_px: float) -> float:
    layout, option = QTextLayout(text or " ", font(size_px, bold)), QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    option.setUseDesignMetrics(True)
    layout.setTextOption(option)
    layout.beginLayout()
    height_px = 0.0
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width_px - 1)
        height_px += line.height()
    layout.endLayout()
    return height_px


def _rule(painter: QPainter, row: QRectF, is_header: bool) -> None:
    if is_header:
        painter.fillRect(row, QColor("#eef1f5"))
    painter.setPen(QPen(QColor("#cfd4dc"), 0.6))
    painter.drawLine(row.bottomLeft(), row.bottomRight())
