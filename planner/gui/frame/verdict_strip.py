"""Below the canvas: the verdict, the legend and any warning."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QAction, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QWidget

from planner.coverage.measured import measured_sentence
from planner.coverage.verdict import Verdict, target_text
from planner.gui.state.live_map import LiveMap
from planner.gui.widgets.basics import button_for, label, sentence, set_text_colour, tooltip
from planner.gui.widgets.line import Line
from planner.plan.document import Plan
from planner.render.legend import LEGEND_HEIGHT_PX, draw_legend

_NARROW_PX = 780
_ROUGH = "A rough map, until the move ends"


class _Legend(QWidget):
    def __init__(self, live_map: LiveMap) -> None:
        super().__init__()
        self._live_map = live_map
        self.setMinimumSize(330, round(LEGEND_HEIGHT_PX))
        self._shown: object = None

    def follow(self) -> None:
        heatmap = self._live_map.heatmap
        if (
            shown := heatmap and (heatmap.kind, heatmap.scale, heatmap.marks, self._live_map.session.look)
        ) != self._shown:
            self._shown = shown
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._live_map.heatmap:
            with QPainter(self) as painter:
                draw_legend(painter, QRectF(self.rect()), self._live_map.heatmap, self._live_map.session.look)


class VerdictStrip(QWidget):
    def __init__(self, live_map: LiveMap, stacked: bool = False) -> None:
        super().__init__()
        self._live_map = live_map
        self.verdict, self.detail, self.warning = Line(bold=True), Line(faint=True), label(wrap=True)
        self.criteria, self.rooms = Line(faint=True), Line()
        self._legend = _Legend(live_map)
        layout = QGridLayout(self)
        layout.setContentsMargins(12, 6, 12, 4)
        layout.setVerticalSpacing(2)
        self._grid, self._stacked = layout, stacked
        self._arrange(narrow=False)
        layout.addWidget(self.rooms, 3, 0, 1, 2)
        self._warning_row = QHBoxLayout()
        self._warning_row.addWidget(self.warning, 1)
        layout.addLayout(self._warning_row, 4, 0, 1, 2)
        layout.setColumnStretch(0, 1)
        layout.setColumnStretch(1, not stacked)
        live_map.changed.connect(self._refresh)
        self._refresh()

    def _arrange(self, narrow: bool) -> None:
        """With little room, the verdict gets the whole first line."""
        self._narrow, beside = narrow, not self._stacked
        self._grid.addWidget(self.verdict, 0, 0, 1, 1 + narrow)
        self._grid.addWidget(self.detail, 1, 0)
        self._grid.addWidget(self.criteria, 2, 0, 1, 2 - (narrow and beside))
        self._grid.addWidget(self._legend, *((int(narrow), 1, 2, 1) if beside else (5, 0, 1, 1)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if (narrow := self.width() < _NARROW_PX) != self._narrow:
            self._arrange(narrow)

    def offer(self, review: QAction) -> None:
        """A button beside the warning, for as long as there are doubts to review."""
        made = button_for(review, review.objectName())
        self._warning_row.addWidget(made)
        made.setVisible(review.isEnabled())
        review.enabledChanged.connect(made.setVisible)

    def _refresh(self) -> None:
        heatmap, theme = self._live_map.heatmap, self._live_map.session.look.theme
        colour, detail, warnings = (
            theme.ink,
            "",
            [sentence(self._live_map.refusal)] if self._live_map.refusal else [],
        )
        if heatmap and not heatmap.kind.is_predicted:
            text, warnings = measured_sentence(heatmap.coverage.plan, heatmap.coverage.floor), heatmap.warnings
        elif heatmap:
            plan, verdict, warnings = heatmap.coverage.plan, heatmap.coverage.verdict, heatmap.warnings
            text, detail = verdict.sentence(plan.units, most_criteria=2), ""
            if not plan.access_points:
                detail = "Add access points, or press Suggest" if verdict.shares else ""
            elif verdict.shares:
                colour = theme.bad if not verdict.met else theme.caution if verdict.is_crowded else theme.good
                detail = _ROUGH if heatmap.coverage.is_rough else _outcome_text(plan, verdict)
        else:
            text, detail = "No map" if warnings else "Computing the map…", ""
        self.verdict.setText(text)
        self.detail.setText(detail)
        self.detail.setToolTip(tooltip(detail))
        self.verdict.setToolTip(tooltip(f"{text}. Judged with the channel to itself, on the weaker direction."))
        self.warning.setText(" ".join(warnings))
        self.warning.setVisible(bool(warnings))
        set_text_colour(self.verdict, colour)
        self._show_reasons()
        set_text_colour(self.warning, theme.bad)
        self._legend.follow()

    def _show_reasons(self) -> None:
        """The lines keep their height when they are empty, or the canvas would jump during a drag."""
        heatmap, theme = self._live_map.heatmap, self._live_map.session.look.theme
        criteria = short = every = ""
        if heatmap and heatmap.coverage.sources and heatmap.kind.is_predicted:
            plan, verdict = heatmap.coverage.plan, heatmap.coverage.verdict
            chance = heatmap.errors.chance_sentence(plan.requirement.margin_db)
            criteria = f"{verdict.criteria_sentence()} {chance}".strip()
            short, every = (f"{verdict.crowding_sentence()} {verdict.rooms_sentence(plan, n)}".strip() for n in (4, 30))
            set_text_colour(self.rooms, theme.caution if verdict.met else theme.bad)
        for line, text, tip in ((self.criteria, criteria, criteria), (self.rooms, short, every)):
            line.setText(text)
            line.setToolTip(tooltip(tip))


def _outcome_text(plan: Plan, verdict: Verdict) -> str:
    if not verdict.met:
        several = len(verdict.shares) > 1 or plan.requirement.room_percent
        return f"Not met: {'; '.join(verdict.shortfalls()) if several else target_text(plan.requirement)}"
    if verdict.is_crowded:
        return "Met only while the other radios are idle"
    return "Met in every area" if len(verdict.shares) > 1 else f"Met: {target_text(plan.requirement)}"
