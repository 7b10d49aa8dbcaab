"""A drawing's strokes as a plotter would print them, for the network to look at."""

from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageDraw

from planner.plan.values import Bounds
from planner.recognition.sheet import Strokes

OVERSAMPLING = 2
MAX_PEN_PX = 200
_MIXING = np.array([1, 65_537, 4_295_098_369, 281_487_861_809_153, 3_074_457_345_618_258_603])  # A row to one number.


@dataclass(eq=False)
class Plot:
    strokes: Strokes
    finest_px_per_unit: float = np.inf

    def colours(self, bounds: Bounds, size_px: tuple[int, int]) -> np.ndarray:
        shown, (x0, y0, x1, y1) = self.strokes.cropped(bounds), bounds
        width_px, height_px = (side * OVERSAMPLING for side in size_px)
        across = (shown.segments.real - x0) * width_px / (x1 - x0)
        down = (y1 - shown.segments.imag) * height_px / (y1 - y0)
        pens = (shown.widths * width_px / (x1 - x0)).clip(OVERSAMPLING, MAX_PEN_PX).round()
        rows = np.column_stack([across[:, 0], down[:, 0], across[:, 1], down[:, 1], pens]).astype(np.int64)
        image = Image.new("L", (width_px, height_px), 255)
        draw = ImageDraw.Draw(image)
        # Fine detail falls on the same few pixels many times over.
        for *ends, pen in rows[np.unique(rows @ _MIXING, return_index=True)[1]].tolist():
            draw.line(ends, 0, pen)
        return np.asarray(image.reduce(OVERSAMPLING).convert("RGB"))
