"""Which of a page's objects a viewer shows. PDFium lists them all, so its picture of the page decides.

One test then covers layers that are off, white on white, transparency, clips, and what lies under a later shape.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import cv2
import numpy as np
import pypdfium2.raw as pdfium
import shapely

from planner.formats.drawings.pdf.coordinates import page_size
from planner.recognition.sheet import Strokes

_SIDE_PX = 3000
_LAYER_SIDE_PX = 300
_MOST_PASSES = 4
_LEAST_CONTRAST = 3  # Of 255.
_SAME_COLOUR = 48
_PAPER, _INK = 250, 128
_STEP_PX = 3
_LEAST_RUN = 4  # In steps. A hidden line seems to show for less than that where a visible one crosses it.
_MOST_SAMPLES = 20_000_000
_KERNEL = np.ones((5, 5), np.uint8)


@contextmanager
def _switched(items: Iterable[Any], on: bool) -> Iterator[None]:
    items = list(items)
    for item in items:
        pdfium.FPDFPageObj_SetIsActive(item, on)
    try:
        yield
    finally:
        for item in items:
            pdfium.FPDFPageObj_SetIsActive(item, not on)


def _drawn(page: Any, side_px: int, **options: Any) -> np.ndarray:
    bitmap = page.render(side_px / max(page.get_size()), draw_annots=False, rev_byteorder=True, **options)
    return np.array(bitmap.to_numpy())


def layers_that_are_off(page: Any, items_by_layer: dict[str, list[Any]], watch: Callable[[], object]) -> set[str]:
    """Each layer is drawn alone, on nothing. The key "" holds the objects that are on no layer."""
    off: set[str] = set()
    if layers := [name for name in items_by_layer if name]:
        with _switched((item for items in items_by_layer.values() for item in items), on=False):
            for name in layers:
                watch()
                with _switched(items_by_layer[name], on=True):
                    if not _drawn(page, _LAYER_SIDE_PX, fill_color=(0, 0, 0, 0))[..., 3].any():
                        off.add(name)
    return off


class Appearance:
    def __init__(self, page: Any, points_per_unit: float, watch: Callable[[], object]) -> None:
        self._page, self._watch = page, watch
        self._colours = _drawn(page, _SIDE_PX)[..., :3]
        self._size = page_size(page, points_per_unit)
        contrast = cv2.morphologyEx(self._colours, cv2.MORPH_GRADIENT, _KERNEL)
        self._has_edge = np.maximum(np.maximum(contrast[..., 0], contrast[..., 1]), contrast[..., 2]) > _LEAST_CONTRAST

    def _pixels(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        rows, columns = self._has_edge.shape
        down, across = (1 - points.imag / self._size.imag) * rows, points.real / self._size.real * columns
        return np.nan_to_num(down).clip(0, rows - 1).astype(int), np.nan_to_num(across).clip(0, columns - 1).astype(int)

    def shown_texts(self, items: Sequence[Any], corners: np.ndarray) -> np.ndarray:
        """Whether the page looks different without each. `corners` is [n, 2]: two opposite ones of each box."""
        rows, columns = (np.sort(each, axis=1) for each in self._pixels(corners))
        boxes = (rows[:, 0], rows[:, 1] + 1, columns[:, 0], columns[:, 1] + 1)
        passes = _apart(shapely.box(boxes[2], boxes[0], boxes[3] - 0.5, boxes[1] - 0.5))
        shown = np.zeros(len(items), bool)
        for number in np.unique(passes):
            self._watch()
            with _switched((items[each] for each in np.flatnonzero(passes == number).tolist()), on=False):
                difference = cv2.absdiff(_drawn(self._page, _SIDE_PX)[..., :3], self._colours)
            shown |= (passes == number) & _holds_any(
                difference[..., 0] | difference[..., 1] | difference[..., 2], *boxes
            )
        # Scanners and CAD programs lay letters with no paint over words that are drawn as pixels or strokes.
        unpainted = [
            pdfium.FPDFTextObj_GetTextRenderMode(each) == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE for each in items
        ]
        shown |= np.array(unpainted, bool) & _holds_any(self._has_edge, *boxes)
        on_page = (corners.real.max(1) > 0) & (corners.real.min(1) < self._size.real)
        return shown & on_page & (corners.imag.max(1) > 0) & (corners.imag.min(1) < self._size.imag)

    def shown_strokes(self, strokes: Strokes, colour: tuple[int, ...], is_dashed: bool) -> Strokes:
        """Without the stretches where the page is of one pale colour that is not theirs. Dashed lines stay whole."""
        starts, spans = strokes.segments[:, 0], strokes.segments[:, 1] - strokes.segments[:, 0]
        lengths_px = np.abs(spans) * self._has_edge.shape[1] / self._size.real
        counts = np.ceil(lengths_px / max(_STEP_PX, lengths_px.sum() / _MOST_SAMPLES)).astype(int).clip(1)
        firsts, line = np.cumsum(counts) - counts, np.repeat(np.arange(len(counts)), counts)
        shares = (np.arange(len(line)) - firsts[line] + 0.5) / counts[line]
        seen = self._shows(starts[line] + shares * spans[line], colour)
        unseen = np.bincount(line, ~seen, len(counts))
        whole = (unseen < counts) if is_dashed else (unseen < np.minimum(counts, _LEAST_RUN))
        pieces, widths = [], []
        for each in np.flatnonzero(~whole & (unseen < counts)):
            for run in _runs(seen[firsts[each] : firsts[each] + counts[each]]):
                pieces.append(starts[each] + run / counts[each] * spans[each])
                widths.append(strokes.widths[each])
        arcs = strokes.arcs[self._shows(strokes.arcs[:, 1:].ravel(), colour).reshape(-1, 2).any(axis=1)]
        cut = Strokes(np.array(pieces, complex).reshape(-1, 2), np.array(widths, float), arcs)
        return Strokes.joined([Strokes(strokes.segments[whole], strokes.widths[whole], arcs[:0]), cut])

    def _shows(self, points: np.ndarray, colour: tuple[int, ...]) -> np.ndarray:
        at = self._pixels(points)
        there = self._colours[at].astype(np.int16)
        is_its_own = (np.abs(there - np.array(colour, np.int16)).max(axis=1) < _SAME_COLOUR) & (there.min(1) < _PAPER)
        return self._has_edge[at] | is_its_own | (there.min(axis=1) < _INK)


def _runs(seen: np.ndarray) -> np.ndarray:
    """[n, 2]: where each long run of true starts and ends. Short breaks are bridged."""
    runs = np.flatnonzero(np.diff(seen, prepend=False, append=False)).reshape(-1, 2)
    breaks = runs[1:, 0] - runs[:-1, 1] >= _LEAST_RUN
    runs = np.stack([runs[np.r_[True, breaks], 0], runs[np.r_[breaks, True], 1]], axis=1)
    return runs[runs[:, 1] - runs[:, 0] >= _LEAST_RUN]


def _holds_any(marks: np.ndarray, top: Any, bottom: Any, left: Any, right: Any) -> np.ndarray:
    sums = cv2.integral((marks > 0).view(np.uint8))
    return sums[bottom, right] - sums[top, right] - sums[bottom, left] + sums[top, left] > 0


def _apart(boxes: np.ndarray) -> np.ndarray:
    """A pass for each box, such that two which overlap are tried in different ones."""
    passes, tree = np.full(len(boxes), -1), shapely.STRtree(boxes)
    for index, box in enumerate(boxes):
        taken = set(passes[tree.query(box)].tolist())
        passes[index] = next((each for each in range(_MOST_PASSES) if each not in taken), _MOST_PASSES - 1)
    return passes
