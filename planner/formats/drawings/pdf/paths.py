"""A page's paths as strokes, grouped by layer or else by pen and fill, through forms and clips."""

import ctypes
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium
import shapely

from planner.formats.drawings.pdf.coordinates import Placing
from planner.geometry.lines import xy
from planner.geometry.swings import quarter_circle
from planner.recognition.sheet import Source, Strokes

MAX_OBJECTS = 300_000
MAX_NESTING = 32
OBJECTS_PER_REPORT = 2000
CHORDS = 6  # Of each curve.
_T = np.linspace(0, 1, CHORDS + 1)[1:, None]
_BEZIER = np.hstack([(1 - _T) ** 3, 3 * _T * (1 - _T) ** 2, 3 * _T**2 * (1 - _T), _T**3])


@dataclass(frozen=True)
class Paint:
    source: Source
    colour: tuple[int, ...]
    is_dashed: bool


class TooIntricate(Exception):
    """Says what the page holds that is past a limit."""


class PathReader:
    def __init__(self, page: Any, watch: Callable[[float], None]) -> None:
        self.counts: Counter[str] = Counter()
        self.items_by_layer: dict[str, list[Any]] = defaultdict(list)  # All but the forms, which only hold others.
        self._watch, self._x, self._y = watch, ctypes.c_float(), ctypes.c_float()
        self._chains: dict[tuple[Paint, Any], list[tuple[np.ndarray, float]]] = defaultdict(list)
        self._clips: dict[Any, Any] = {}
        self._page, self._total = page, pdfium.FPDFPage_CountObjects(page)

    def strokes(self, placing: Placing, size: complex) -> dict[Paint, Strokes]:
        """Whether a viewer shows them or not."""
        paper = shapely.box(0, 0, size.real, size.imag)
        for index in range(self._total):
            self._take(pdfium.FPDFPage_GetObject(self._page, index), placing, paper, "", 0)
        parts = defaultdict(list)
        for (paint, clip), chains in self._chains.items():
            segments = np.concatenate([np.stack([points[:-1], points[1:]], axis=1) for points, _ in chains])
            widths = np.repeat([width for _, width in chains], [len(points) - 1 for points, _ in chains])
            arcs = [arc for points in _curves([points for points, _ in chains]) if (arc := quarter_circle(points))]
            strokes = Strokes(segments, widths, np.array(arcs, complex).reshape(-1, 3))
            parts[paint].append(
                strokes.where(np.isfinite(segments).all(axis=1) & (segments[:, 0] != segments[:, 1])).clipped(clip)
            )
        return {paint: Strokes.joined(each) for paint, each in parts.items()}

    def _take(self, item: Any, outer: Placing, clip: Any, layer: str, depth: int) -> None:
        kind = pdfium.FPDFPageObj_GetType(item)
        self.counts[{pdfium.FPDF_PAGEOBJ_PATH: "path", pdfium.FPDF_PAGEOBJ_IMAGE: "picture"}.get(kind, "other")] += 1
        if (seen := self.counts.total()) % OBJECTS_PER_REPORT == 0:
            self._watch(min(1.0, seen / self._total))
        if max(seen, self._total) > MAX_OBJECTS:
            raise TooIntricate(f"more than {MAX_OBJECTS:,} objects")
        if depth > MAX_NESTING:
            raise TooIntricate(f"forms nested more than {MAX_NESTING} deep")
        layer = _layer_of(item) or layer
        if kind != pdfium.FPDF_PAGEOBJ_FORM:
            self.items_by_layer[layer].append(item)
        if kind not in (pdfium.FPDF_PAGEOBJ_PATH, pdfium.FPDF_PAGEOBJ_FORM):
            return
        placing, clip = outer.within(item), self._clipped(item, outer, clip)
        if kind == pdfium.FPDF_PAGEOBJ_FORM:
            for index in range(pdfium.FPDFFormObj_CountObjects(item)):
                self._take(pdfium.FPDFFormObj_GetObject(item, index), placing, clip, layer, depth + 1)
            return
        fills, stroked, width = ctypes.c_int(), ctypes.c_int(), ctypes.c_float()
        pdfium.FPDFPath_GetDrawMode(item, fills, stroked)
        pdfium.FPDFPageObj_GetStrokeWidth(item, width)
        pen = width.value * abs(placing.x_axis) * bool(stroked.value)
        if stroked.value or fills.value:
            colour = _colour(
                item, pdfium.FPDFPageObj_GetStrokeColor if stroked.value else pdfium.FPDFPageObj_GetFillColor
            )
            code = f"#{bytes(colour).hex()}"
            source = Source(layer or (f"Pen {code} {pen:.2f}" if stroked.value else f"Fill {code}"))
            paint = Paint(source, colour, pdfium.FPDFPageObj_GetDashCount(item) > 0)
            steps = (pdfium.FPDFPath_GetPathSegment(item, k) for k in range(pdfium.FPDFPath_CountSegments(item)))
            self._chains[paint, clip] += [
                (placing.of(points), pen) for points in self._subpaths(steps, not stroked.value)
            ]

    def _subpaths(self, steps: Any, closed: bool) -> list[np.ndarray]:
        chains: list[list[complex]] = []
        controls: list[complex] = []
        for step in steps:
            pdfium.FPDFPathSegment_GetPoint(step, self._x, self._y)
            point, kind = complex(self._x.value, self._y.value), pdfium.FPDFPathSegment_GetType(step)
            if kind == pdfium.FPDF_SEGMENT_MOVETO or not chains:
                chains.append([point])
            elif kind != pdfium.FPDF_SEGMENT_BEZIERTO:
                chains[-1].append(point)
            elif len(controls := [*controls, point]) == 3:
                chains[-1] += (_BEZIER @ np.array([chains[-1][-1], *controls])).tolist()
                controls = []
        return [np.array(chain + chain[: closed and chain[0] != chain[-1]]) for chain in chains if len(chain) > 1]

    def _clipped(self, item: Any, outer: Placing, clip: Any) -> Any:
        """Many objects share a clip, so each outline is made once."""
        handle = pdfium.FPDFPageObj_GetClipPath(item)
        for path in range(pdfium.FPDFClipPath_CountPaths(handle) if handle else 0):
            count = pdfium.FPDFClipPath_CountPathSegments(handle, path)
            first = pdfium.FPDFClipPath_GetPathSegment(handle, path, 0)
            key = (ctypes.cast(first, ctypes.c_void_p).value, outer, id(clip))
            if key not in self._clips:
                rings = self._subpaths(
                    (pdfium.FPDFClipPath_GetPathSegment(handle, path, k) for k in range(count)), True
                )
                parts = [
                    shapely.Polygon(xy(outer.of(ring))) for ring in rings if len(ring) > 3 and np.isfinite(ring).all()
                ]
                self._clips[key] = clip.intersection(shapely.union_all(shapely.make_valid(parts, method="structure")))
            clip = self._clips[key]
        return clip


def _curves(chains: list[np.ndarray]) -> list[np.ndarray]:
    """Some programs write each chord of a curve as a path of its own."""
    curves: list[list[complex]] = []
    for points in map(np.ndarray.tolist, chains):
        last = curves[-1] if curves else []
        follows = last and abs(last[-1] - points[0]) < 1e-3 and last[-1] != last[-2]
        if follows and abs((points[1] - points[0]) / (last[-1] - last[-2]) - 1) < 0.6:
            last += points[1:]
        else:
            curves.append(points)
    return [np.array(points) for points in curves if len(points) > 4]


def _colour(item: Any, getter: Any) -> tuple[int, ...]:
    channels = [ctypes.c_uint() for _ in range(4)]
    getter(item, *channels)
    return tuple(each.value for each in channels[:3])


def _layer_of(item: Any) -> str:
    """The name of its optional content group."""
    buffer, size = (ctypes.c_ushort * 256)(), ctypes.c_ulong()
    for index in range(pdfium.FPDFPageObj_CountMarks(item)):
        mark = pdfium.FPDFPageObj_GetMark(item, index)
        if pdfium.FPDFPageObjMark_GetParamStringValue(mark, b"Name", buffer, ctypes.sizeof(buffer), size):
            return bytes(buffer)[: size.value].decode("utf-16-le", "replace").rstrip("\0")
    return ""
