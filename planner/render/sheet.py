"""A map fit to hand over: title, verdict, plan, legend, scale bar, materials and assumptions."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from planner.coverage.assumptions import assumptions
from planner.coverage.criteria import criteria_of
from planner.coverage.map_names import CRITERIA_BY_MAP, MAP_CAPTIONS
from planner.coverage.measured import measured_sentence
from planner.coverage.verdict import percent_text, target_text
from planner.plan.installation.cabling import installed
from planner.plan.network import Requirement
from planner.plan.regions import visible_bounds_m
from planner.plan.text import one_line
from planner.plan.values import Point
from planner.render.floor import draw_floor
from planner.render.heatmap import Heatmap
from planner.render.legend import LEGEND_HEIGHT_PX, draw_legend, draw_scale_bar
from planner.render.style import Look, Theme, font
from planner.render.view import View
from planner.wifi.bands import band_label
from planner.wording import counted

MARGIN_PX, _HEAD_PX, _PLAN_MARGIN_PX, _KEY_ROW_PX = 28.0, 56.0, 16.0, 17.0
_PLAN_HEIGHTS_PX = (160.0, 1100.0)
_MEASURED = (
    "Measured at the dots, as the surveying device heard it, and interpolated between them. Blank: not measured."
)


class Sheet:
    def __init__(self, heatmap: Heatmap, look: Look, width_px: float, in_report: bool = False) -> None:
        """It is laid out this wide, and the painter scales it. A report gives the materials and assumptions itself."""
        self.width_px, self._inner_px = width_px, width_px - 2 * MARGIN_PX
        self.heatmap, self.look, self._in_report = heatmap, look, in_report
        self.plan, self.floor = heatmap.coverage.plan, heatmap.coverage.floor
        self._bounds_m = visible_bounds_m(self.plan, self.floor)
        self._key = self._material_key() if heatmap.kind.is_predicted and not in_report else []
        self._key_height_px = max((place.y() + _KEY_ROW_PX + 4 for place, _, _ in self._key), default=0.0)
        rooms = heatmap.coverage.verdict.rooms_sentence(self.plan)
        basis = f"{rooms} Predicted: {' · '.join(assumptions(self.plan))}." if heatmap.kind.is_predicted else _MEASURED
        self._small_print = "" if in_report else one_line(" ".join([basis, *heatmap.warnings]))
        wrapped = QFontMetricsF(font(11)).boundingRect(
            QRectF(0, 0, self._inner_px, 1000), Qt.TextFlag.TextWordWrap, self._small_print
        )
        self._foot_px = LEGEND_HEIGHT_PX + (0 if in_report else 12 + self._key_height_px + wrapped.height())

    @property
    def least_height_px(self) -> float:
        return 2 * MARGIN_PX + _HEAD_PX + _PLAN_HEIGHTS_PX[0] + 8 + self._foot_px

    @property
    def natural_height_px(self) -> float:
        west_m, south_m, east_m, north_m = self._bounds_m
        plan_px = (self._inner_px - 2 * _PLAN_MARGIN_PX) * (north_m - south_m) / (east_m - west_m) + 2 * _PLAN_MARGIN_PX
        return (
            2 * MARGIN_PX + _HEAD_PX + min(max(plan_px, _PLAN_HEIGHTS_PX[0]), _PLAN_HEIGHTS_PX[1]) + 8 + self._foot_px
        )

    def draw(self, painter: QPainter, height_px: float, numbered: Sequence[tuple[int, Point]] = ()) -> None:
        theme = self.look.theme
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        if not self._in_report:
            painter.fillRect(QRectF(0, 0, self.width_px, height_px), QColor(theme.paper))
        self._draw_head(painter)
        top_px, foot_px = MARGIN_PX + _HEAD_PX, height_px - MARGIN_PX - self._foot_px
        view = View.fitting(
            self._bounds_m, QRectF(MARGIN_PX, top_px, self._inner_px, foot_px - top_px - 8), _PLAN_MARGIN_PX
        )
        draw_floor(painter, view, self.plan, self.floor, self.heatmap, self.look)
        for number, point_m in numbered:
            _draw_number(painter, view.to_px(point_m), number, theme)
        draw_legend(
            painter,
            QRectF(MARGIN_PX, foot_px, min(620, self._inner_px - 170), LEGEND_HEIGHT_PX),
            self.heatmap,
            self.look,
        )
        draw_scale_bar(painter, QPointF(self.width_px - MARGIN_PX, foot_px + 30), view.px_per_m, self.plan.units, theme)
        key_px = foot_px + LEGEND_HEIGHT_PX + 12
        painter.setFont(font(11))
        for place, colour, text in self._key:
            start = place + QPointF(MARGIN_PX, key_px + 7)
            painter.setPen(QPen(theme.line_colour(colour), 4, c=Qt.PenCapStyle.FlatCap))
            painter.drawLine(start, start + QPointF(16, 0))
            painter.setPen(QColor(theme.ink))
            painter.drawText(start + QPointF(21, 4), text)
        painter.setPen(QColor(theme.faint_ink))
        painter.drawText(
            QRectF(MARGIN_PX, key_px + self._key_height_px, self._inner_px, 1000),
            Qt.TextFlag.TextWordWrap,
            self._small_print,
        )

    def _draw_head(self, painter: QPainter) -> None:
        plan, theme, verdict = self.plan, self.look.theme, self.heatmap.coverage.verdict
        count = sum(each.floor == self.floor for each in installed(plan).values())
        kind = self.heatmap.kind
        at_band = f" at {band_label(plan.prediction.band)}" * (kind.id != "difference")
        title = f"{kind.name}: {plan.title}, {plan.floors[self.floor].name}"
        summary = f"{verdict.sentence(plan.units, most_criteria=2)} ({target_text(plan.requirement)})"
        summary += f" · {counted(count, 'access point')} on this floor"
        summary_colour = theme.good if verdict.met else theme.bad
        if self._in_report:
            title, summary = f"{kind.name}{at_band}: {plan.floors[self.floor].name}", map_caption(self.heatmap)
            title, summary_colour = title + f" ({plan.option})" * bool(plan.other_options), theme.ink
        if not kind.is_predicted:
            summary, summary_colour = map_caption(self.heatmap), theme.ink
        for text, size_px, colour, base_px in (
            (title, 20 if self._in_report else 22, theme.ink, 20),
            (summary, 13, summary_colour, 44),
        ):
            natural_px = QFontMetricsF(font(size_px, bold=text is title)).horizontalAdvance(text)
            shrunk = min(
                max(0.97 * self._inner_px / natural_px, 0.72), 1
            )  # Shrink a long line a little before cutting it.
            painter.setFont(font(int(size_px * shrunk), bold=text is title))
            painter.setPen(QColor(colour))
            fitted = QFontMetricsF(painter.font()).elidedText(
                one_line(text), Qt.TextElideMode.ElideMiddle, self._inner_px
            )
            painter.drawText(QPointF(MARGIN_PX, MARGIN_PX + base_px), fitted)

    def _material_key(self) -> list[tuple[QPointF, str, str]]:
        used, metrics = self.plan.floors[self.floor].wall_material_ids(), QFontMetricsF(font(11))
        predictor, key, place = self.heatmap.coverage.predictor, [], QPointF()
        losses_db = predictor.material_loss_db(self.heatmap.coverage.frequency_mhz)
        for material, loss_db in zip(predictor.materials, losses_db, strict=True):
            if material.id in used:
                text = (
                    f"{metrics.elidedText(one_line(material.name), Qt.TextElideMode.ElideRight, 250)}, {loss_db:.3g} dB"
                )
                width_px = metrics.horizontalAdvance(text) + 38
                if place.x() + width_px > self._inner_px + 17:
                    place = QPointF(0, place.y() + _KEY_ROW_PX)
                key.append((place, material.colour, text))
                place = place + QPointF(width_px, 0)
        return key


def map_caption(heatmap: Heatmap) -> str:
    """What the map shows, and for one of a criterion, how much of the floor has it."""
    if not heatmap.kind.is_predicted:
        return measured_sentence(heatmap.coverage.plan, heatmap.coverage.floor)
    coverage, criterion = heatmap.coverage, CRITERIA_BY_MAP.get(heatmap.kind.id, "")
    asked = [each for each in coverage.demands if criterion in criteria_of(each.requirement)]
    if not asked:
        return MAP_CAPTIONS.get(heatmap.kind.id, "")
    held = sum(int((coverage.holds(criterion) & each.cells).sum()) for each in asked)
    texts = {_with_margin(each.requirement, criterion) for each in asked}
    share = percent_text(100 * held / sum(each.cell_count for each in asked))
    needs = texts.pop() if len(texts) == 1 else "what it needs"
    return f"{MAP_CAPTIONS[heatmap.kind.id]} {share} of the area gets {needs}."


def _with_margin(asked: Requirement, criterion: str) -> str:
    """A level as the map and its legend show it."""
    text, margin = criteria_of(asked)[criterion], f"{asked.margin_db:g} dB fade margin"
    return f"{text} plus the {margin}" if asked.margin_db and criterion in ("signal", "second", "snr") else text


def _draw_number(painter: QPainter, centre: QPointF, number: int, theme: Theme) -> None:
    painter.setPen(QPen(QColor(theme.bad), 1.2))
    painter.setBrush(QColor(theme.paper))
    painter.drawEllipse(centre, 8.5, 8.5)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setFont(font(9, bold=True))
    painter.drawText(QRectF(centre - QPointF(9, 9), centre + QPointF(9, 9)), Qt.AlignmentFlag.AlignCenter, str(number))
