"""The search's progress, its answer with the proof, and coverage against the count."""

from typing import Any

from msgspec.structs import replace
from PySide6.QtWidgets import QFrame, QProgressBar, QScrollArea, QSizePolicy, QVBoxLayout, QWidget

from planner.gui.dialogs.ask_name import NameDialog
from planner.gui.panels.more_settings import more_button_for
from planner.gui.panels.unit_fields import BACKHAULS
from planner.gui.state.suggesting import Suggesting
from planner.gui.widgets.basics import button, label, row, sentence, set_text_colour
from planner.gui.widgets.fields import Binding, Form, field_limits
from planner.placement.request import Request
from planner.plan.options.edits import free_option_name

_EFFORTS = ((0.25, "Quick"), (1.0, "Normal"), (5.0, "Thorough"))


class SuggestPanel(QWidget):
    manual_page = "placement"

    def __init__(self, suggesting: Suggesting) -> None:
        super().__init__()
        self._suggesting = suggesting
        self.plot: Any = None
        self._form, self._more = form, more = Form(margin_px=0), Form(margin_px=0)
        form.heading("Suggest access points")
        form.number("How many", self._option("count"), empty="The fewest", whole=True, tip="In all, kept ones too.")
        form.check("Keep the present access points", self._option("keep_existing"), tip="Locked ones are always kept.")
        form.choice("Backhaul", self._option("backhaul"), BACKHAULS[1:])
        form.show_only("Backhaul", lambda: suggesting.request.mesh_from is not None)
        more.choice("Effort", self._option("effort"), _EFFORTS)
        more.number("Seed", self._option("seed"), whole=True, tip="The same seed and effort give the same answer.")
        self._step, self._bar = label(faint=True, wrap=True), QProgressBar(maximum=1000, textVisible=False)
        self._bar.setFixedHeight(8)
        self.result, self.explanation = label(wrap=True, bold=True), label(wrap=True)
        self._hint = label("Click a point to try that many.", faint=True)
        self._stop, self._accept = button("Stop", suggesting.stop), button("Accept", suggesting.accept, "mdi6.check")
        buttons = row(self._stop, button("Discard", suggesting.discard), self._accept)
        buttons.setContentsMargins(10, 0, 10, 8)
        self._as_option = button("Accept as a new option…", self._accept_as_option)
        as_option = row(self._as_option)
        as_option.setContentsMargins(10, 0, 10, 0)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        holder = QWidget()
        self._parts = QVBoxLayout(holder)
        for part in (
            form,
            self._bar,
            self._step,
            self.result,
            self.explanation,
            self._hint,
            more_button_for(more),
            more,
        ):
            self._parts.addWidget(part)
        self._parts.addStretch(1)
        scroller.setWidget(holder)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(scroller, 1)
        column.addWidget(as_option)
        column.addWidget(buttons)
        suggesting.changed.connect(self._refresh)
        suggesting.job.progressed.connect(self._progress)

    def _option(self, name: str) -> Binding:
        suggesting = self._suggesting
        return Binding(
            lambda: [getattr(suggesting.request, name)],
            lambda value: suggesting.start(replace(suggesting.request, **{name: value})) if suggesting.active else None,
            field_limits(Request, name),
        )

    def _accept_as_option(self) -> None:
        name = free_option_name(self._suggesting.session.committed)
        NameDialog(self, "New option", "Add", name, self._suggesting.accept_as_option).show_over()

    def _progress(self, share: float, step: str) -> None:
        self._bar.setValue(round(1000 * share))
        self._step.setText(step)

    def _refresh(self) -> None:
        suggesting, theme = self._suggesting, self._suggesting.session.look.theme
        answer, busy = suggesting.answer, suggesting.job.busy
        self._form.refresh()
        self._more.refresh()
        result = answer.sentence() if answer else suggesting.refusal and sentence(suggesting.refusal)
        self.result.setText(result.replace("bit/s", "bit/\N{WORD JOINER}s"))  # Qt would break the line at the slash.
        set_text_colour(self.result, theme.good if answer and answer.met else theme.bad)
        self.explanation.setText("\n\n".join([*answer.details(), *answer.warnings]) if answer else "")
        for widget, shown in ((self._bar, busy), (self._step, busy), (self._hint, bool(suggesting.curve))):
            widget.setVisible(shown)
        if not busy:
            self._progress(0, "Starting")
        self._stop.setEnabled(busy)
        self._accept.setEnabled(answer is not None)
        self._as_option.setEnabled(answer is not None)
        self._draw_curve()

    def _draw_curve(self) -> None:
        suggesting, plan = self._suggesting, self._suggesting.session.plan
        if not suggesting.curve:
            if self.plot:
                self.plot.hide()
                self.plot.deleteLater()
            self.plot = None
            return
        if not self.plot:
            from planner.gui.widgets.plots import Plot

            self.plot = Plot("Access points", "Coverage (%)", suggesting.session.look.theme)
            self.plot.setFixedHeight(200)
            self.plot.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            self.plot.scene().sigMouseClicked.connect(self._clicked)
            self._parts.insertWidget(self._parts.indexOf(self._hint), self.plot)
        counts, percents = zip(*suggesting.curve, strict=True)
        self.plot.clear()
        self.plot.rule(plan.requirement.coverage_percent, 0)
        self.plot.line(counts, percents)
        self.plot.dots(counts, percents, size_px=7)
        self.plot.getAxis("bottom").setTickSpacing(levels=[(max(counts) // 10 + 1, 0)])
        if answer := suggesting.answer:
            self.plot.dots([len(answer.plan.access_points)], [answer.coverage_percent], 1, size_px=13)

    def _clicked(self, event: Any) -> None:
        counts, at = (
            [point.access_points for point in self._suggesting.curve],
            self.plot.getViewBox().mapSceneToView(event.scenePos()),
        )
        self._suggesting.pick(min(max(round(at.x()), counts[0]), counts[-1]))
