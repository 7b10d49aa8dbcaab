"""A walked trace taken apart, with the distributions of its fast fading."""

import numpy as np
from PySide6.QtWidgets import QWidget

from planner.gui.dialogs.dialog import Dialog
from planner.gui.state.background import Job
from planner.gui.widgets.basics import label, row, sentence
from planner.gui.widgets.fields import Form, entry
from planner.gui.widgets.plots import Plot
from planner.gui.widgets.table import Table
from planner.propagation.scene import Floats
from planner.render.style import Theme
from planner.survey.fading import FIT_HEADERS, Fading, analyse
from planner.wifi.bands import FREQUENCY_RANGE_MHZ

_MOST_DOTS = 4000


class FadingDialog(Dialog):
    manual_page = "surveys#fading-statistics"

    def __init__(self, parent: QWidget, theme: Theme, trace: tuple[Floats, Floats], frequency_mhz: float) -> None:
        super().__init__(parent, "Fading statistics")
        self._trace = trace
        self._chosen: dict[str, float | None] = {"frequency_mhz": frequency_mhz, "window_m": None}
        self.fading: Fading | None = None
        form = Form(margin_px=0)
        form.number("Frequency", entry(self._chosen, "frequency_mhz", self._analyse, FREQUENCY_RANGE_MHZ), "MHz")
        form.length("Window", entry(self._chosen, "window_m", self._analyse, (0.01, 1000)), empty="40 wavelengths")
        form.setFixedWidth(240)
        self.summary, self._table = label(wrap=True, bold=True), Table(*FIT_HEADERS)
        self._table.setFixedHeight(140)
        self._walk = Plot("Distance (m)", "Level (dB)", theme, legend_at=(-10, 10))
        self._pdf = Plot("Fast fading's amplitude", "Probability density", theme)
        self._cdf = Plot("Fast fading's amplitude", "Cumulative probability", theme, legend_at=(-10, -10))
        self.add(row(form, self.summary))
        self.add(row(self._walk, self._pdf, self._cdf), 1)
        self.add(self._table)
        self.add(
            label(
                "A small p rejects a distribution. Both tests assume samples half a wavelength or more apart.",
                faint=True,
            )
        )
        self._job = Job(self)
        self._job.done.connect(self._show)
        self._job.refused.connect(lambda message: self.summary.setText(sentence(message)))
        self._analyse()
        self.resize(1220, 640)

    def _analyse(self) -> None:
        trace, frequency_mhz, window_m = self._trace, self._chosen["frequency_mhz"] or 0.0, self._chosen["window_m"]
        self.summary.setText("Fitting…")
        self._job.start(lambda progress: analyse(*trace, frequency_mhz, window_m))

    def _show(self, fading: Fading) -> None:
        self.fading, some = fading, slice(None, None, -(-len(fading.level_db) // _MOST_DOTS))
        self.summary.setText(fading.sentence())
        self._table.show_rows([each.cells() for each in fading.fits])
        for plot in (self._walk, self._pdf, self._cdf):
            plot.clear()
        self._walk.dots(fading.distance_m[some], fading.level_db[some], 5, "Measured", 2.5, "a0")
        self._walk.line(fading.distance_m[some], (fading.path_db + fading.shadowing_db)[some], 1, "With shadowing")
        self._walk.line(fading.distance_m[some], fading.path_db[some], 0, "Path loss")
        density, edges = np.histogram(fading.envelope, 40, density=True)
        self._pdf.plot(edges, density, stepMode="center", fillLevel=0, brush="#88888860", pen=None)
        self._cdf.plot(
            np.sort(fading.envelope)[some],
            np.linspace(0, 1, len(fading.envelope))[some],
            pen={"color": "#88888880", "width": 7},
            name="Measured",
        )
        amplitudes = np.linspace(1e-3, edges[-1], 200)
        for series, fit in enumerate(fading.fits):
            self._pdf.line(amplitudes, fit.distribution.pdf(amplitudes), series)
            self._cdf.line(amplitudes, fit.distribution.cdf(amplitudes), series, fit.name)
