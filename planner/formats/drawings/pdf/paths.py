"""A page's paths as strokes, grouped by layer or else by pen and fill, through forms and clips."""

import ctypes
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium
import shapely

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
class Placing:
    """Where the axes and the origin of some coordinates lie."""

    x_axis: complex
    y_axis: complex
    origin: complex

    def of(self, points: Any) -> Any:
        return points.real * self.x_axis + points.imag * self.y_axis + self.origin

    def within(self, item: Any) -> "Placing":
        matrix = pdfium.FS_MATRIX()
        pdfium.FPDFPageObj_GetMatrix(item, matrix)
        origin = self.of(complex(matrix.e, matrix.f))
        x_axis, y_axis = (
            self.of(each) - self.origin for each in (complex(matrix.a, matrix.b), complex(matrix.c, matrix.d))
        )
        return Placing(x_axis, y_axis, origin)


def page_placing(page: Any) -> Placing:
    """To points from the bottom left of the page as shown: cropped, and turned clockwise."""
    x0, y0, x1, y1 = page.get_bbox()
    turn = (-1j) ** (page.get_rotation() // 90)
    corners = np.array([complex(x0, y0), complex(x1, y1)]) * turn
    return Placing(turn, 1j * turn, -complex(corners.real.min(), corners.imag.min()))


class TooIntricate(Exception):
    """Says what the page holds that is past a limit."""


class PathReader:
    def __init__(self, page: Any, watch: Callable[[float], None]) -> None:
        self.counts: Counter[str] = Counter()
        self._watch, self._x, self._y = watch, ctypes.c_float(), ctypes.c_float()
        self._chains: dict[tuple[Source, Any], list[tuple[np.ndarray, float]]] = defaultdict(list)
        self._clips: dict[Any, Any] = {}
        self._page, self._total = page, pdfium.FPDFPage_CountObjects(page)

    def linework(self) -> dict[Source, Strokes]:
        paper, placing = shapely.box(0, 0, *self._page.get_size()), page_placing(self._page)
        for index in range(self._total):
            self._take(pdfium.FPDFPage_GetObject(self._page, index), placing, paper, "", 0)
        parts = defaultdict(list)
        for (source, clip), chains in self._chains.items():
            segments = np.concatenate([np.stack([points[:-1], points[1:]], axis=1) for points, _ in chains])
            widths = np.repeat([width for _, width in chains], [len(points) - 1 for points, _ in chains])
            arcs = [arc for points in _curves([points for points, _ in chains]) if (arc := quarter_circle(points))]
            strokes = Strokes(segments, widths, np.array(arcs, complex).reshape(-1, 3))
            parts[source].append(
                strokes.where(np.isfinite(segments).all(axis=1) & (segments[:, 0] != segments[:, 1])).clipped(clip)
            )
        joined = {source: Strokes.joined(each) for source, each in parts.items()}
        return {source: each for source, each in joined.items() if len(each.segments)}

    def _take(self, item: Any, outer: Placing, clip: Any, layer: str, depth: int) -> None:
        kind = pdfium.FPDFPageObj_GetType(item)
        self.counts[{pdfium.FPDF_PAGEOBJ_PATH: "path", pdfium.FPDF_PAGEOBJ_IMAGE: "picture"}.get(kind, "other")] += 1
        if (seen := self.counts.total()) % OBJECTS_PER_REPORT == 0:
            self._watch(min(1.0, seen / self._total))
        if max(seen, self._total) > MAX_OBJECTS:
            raise TooIntricate(f"more than {MAX_OBJECTS:,} objects")
        if depth > MAX_NESTING:
            raise TooIntricate(f"forms nested more than {MAX_NESTING} deep")
        if kind not in (pdfium.FPDF_PAGEOBJ_PATH, pdfium.FPDF_PAGEOBJ_FORM):
            return
        placing, clip, layer = outer.within(item), self._clipped(item, outer, clip), _layer_of(item) or layer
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
            source = Source(layer or (f"Pen {colour} {pen:.2f}" if stroked.value else f"Fill {colour}"))
            steps = (pdfium.FPDFPath_GetPathSegment(item, k) for k in range(pdfium.FPDFPath_CountSegments(item)))
            self._chains[source, clip] += [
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


def _colour(item: Any, getter: Any) -> str:
    channels = [ctypes.c_uint() for _ in range(4)]
    getter(item, *channels)
    return "#" + "".join(f"{each.value:02x}" for each in channels[:3])


def _layer_of(item: Any) -> str:
    """The name of its optional content group."""
    buffer, size = (ctypes.c_ushort * 256)(), ctypes.c_ulong()
    for index in range(pdfium.FPDFPageObj_CountMarks(item)):
        mark = pdfium.FPDFPageObj_GetMark(item, index)
        if pdfium.FPDFPageObjMark_GetParamStringValue(mark, b"Name", buffer, ctypes.sizeof(buffer), size):
            return bytes(buffer)[: size.value].decode("utf-16-le", "replace").rstrip("\0")
    return ""
