"""What every reader gives: strokes in groups, texts, and perhaps pixels. Blocks are expanded and curves are chords."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

import numpy as np
import shapely

from planner.geometry.lines import Segments, shapes
from planner.plan.values import Bounds
from planner.recognition.options import Corners


@dataclass(frozen=True)
class Source:
    """Where linework came from. Doors are often known only by the block that holds them."""

    layer: str
    block: str = ""  # The innermost block, if it is small enough to be a symbol.
    block_layer: str = ""  # The layer on which that block is inserted.
    hidden: bool = False  # Off or frozen.
    sifted: bool = False  # Only those of the layer's lines in which the network saw walls.


@dataclass(frozen=True)
class Strokes:
    """Points are complex numbers, x + iy, in drawing units."""

    segments: Segments  # [n, 2], with the chords of every curve.
    widths: np.ndarray  # [n], above zero for wide polylines.
    arcs: np.ndarray  # [m, 3]: centre and both ends of each arc that turns about as far as a door does.

    @staticmethod
    def joined(parts: Collection["Strokes"]) -> "Strokes":
        return Strokes(
            np.concatenate([np.empty((0, 2), complex), *(part.segments for part in parts)]),
            np.concatenate([np.empty(0), *(part.widths for part in parts)]),
            np.concatenate([np.empty((0, 3), complex), *(part.arcs for part in parts)]),
        )

    @staticmethod
    def of_lines(lines: np.ndarray, widths: np.ndarray) -> "Strokes":
        """From what shapely leaves of segments that it cuts. It has no arcs."""
        pieces, line = shapely.get_parts(lines, return_index=True)
        long = shapely.length(pieces) > 0
        ends = [shapely.get_coordinates(shapely.get_point(pieces[long], end)) @ np.array([1, 1j]) for end in (0, -1)]
        return Strokes(np.stack(ends, axis=1), widths[line[long]], np.empty((0, 3), complex))

    def scaled(self, factor: float) -> "Strokes":
        return Strokes(self.segments * factor, self.widths * factor, self.arcs * factor)

    def where(self, kept: np.ndarray) -> "Strokes":
        return Strokes(self.segments[kept], self.widths[kept], self.arcs)

    def clipped(self, region: shapely.Geometry, inverted: bool = False) -> "Strokes":
        """What lies within a region, or else outside it."""
        lines = shapes(self.segments)
        shapely.prepare(region)
        cut = ~(shapely.disjoint if inverted else shapely.covers)(region, lines)
        lines[cut] = (shapely.difference if inverted else shapely.intersection)(lines[cut], region)
        shown = shapely.intersects_xy(region, self.arcs[:, 0].real, self.arcs[:, 0].imag) != inverted
        return replace(Strokes.of_lines(lines, self.widths), arcs=self.arcs[shown])

    def cropped(self, bounds: Bounds) -> "Strokes":
        """Lines that cross the edge are cut there; the others keep their ends exactly."""
        starts, steps = self.segments[:, 0], self.segments[:, 1] - self.segments[:, 0]
        enter, leave = np.zeros(len(starts)), np.ones(len(starts))
        for start, step, (low, high) in (
            (starts.real, steps.real, bounds[::2]),
            (starts.imag, steps.imag, bounds[1::2]),
        ):
            with np.errstate(all="ignore"):
                first, second = (low - start) / step, (high - start) / step
            level_leave = np.where((start >= low) & (start <= high), 1.0, -1.0)
            enter = np.maximum(enter, np.where(step == 0, 0.0, np.minimum(first, second)))
            leave = np.minimum(leave, np.where(step == 0, level_leave, np.maximum(first, second)))
        keep = enter < leave
        starts, steps, enter, leave = starts[keep], steps[keep], enter[keep], leave[keep]
        ends = np.where(leave < 1, starts + leave * steps, self.segments[keep, 1])
        segments = np.stack([starts + enter * steps, ends], axis=1)
        return Strokes(segments, self.widths[keep], self.arcs[inside(self.arcs[:, 0], bounds)])


@dataclass(frozen=True)
class Text:
    lines: str  # Parted by line feeds.
    point: complex  # About its middle.
    height: float
    heading: complex = 1  # Along its lines, where the reader knows that.
    width: float = 0.0  # The same.
    confidence: float = 1.0  # Less for what was read from pixels.

    @property
    def words(self) -> str:
        return self.lines.replace("\n", " ")


@dataclass(frozen=True)
class Dimension:
    length: float  # In drawing units.
    words: str  # What the drawing shows for it.


class Visible(Protocol):
    """Whatever the network can look at."""

    finest_px_per_unit: float  # Beyond this there is no more to see.

    def colours(self, bounds: Bounds, size_px: tuple[int, int]) -> np.ndarray:
        """[row, column, red green or blue], top row first, from 0 to 255."""


class Pixels(Visible, Protocol):
    """The sheet as it looks. Its bottom left corner is the origin of the drawing's coordinates."""

    size: complex  # In drawing units.

    def picture(self, bounds: Bounds) -> tuple[bytes, tuple[int, int]]:
        """As a PNG or JPEG file, and its size in the original's pixels."""

    def redrawn(self, colours: np.ndarray, size: complex) -> "Pixels":
        """Other pixels in place of these."""


@dataclass(frozen=True)
class Photo:
    """What was done to a photograph."""

    is_unevenly_lit: bool = False
    corners: Corners | None = None
    homography: Any = None  # Three rows of three, from the file's own coordinates to the sheet's.


@dataclass(frozen=True, eq=False)
class Sheet:
    linework: dict[Source, Strokes]
    header_metres_per_unit: float | None = None
    texts: tuple[Text, ...] = ()
    dimensions: tuple[Dimension, ...] = ()
    pixels: Pixels | None = None  # Of a picture or a PDF, whose strokes do not say what they are.
    window: Bounds = (0.0, 0.0, 0.0, 0.0)  # The part of those to look at, once the sheet is prepared.
    photo: Photo = field(default_factory=Photo)
    on_paper: bool = False  # Its units are those of a printed page, so that it may be drawn to a scale.
    warnings: tuple[str, ...] = ()  # What may make the plan wrong.
    losses: tuple[str, ...] = ()  # Those of them that are about objects, perhaps walls, which could not be read.
    notes: tuple[str, ...] = ()  # What was read, and what was skipped.

    @property
    def layers(self) -> list[str]:
        return sorted({source.layer for source in self.linework})

    def of(self, sources: Collection[Source]) -> Strokes:
        return Strokes.joined([self.linework[source] for source in sources])

    def all_segments(self) -> np.ndarray:
        """[n, 4]: every visible line, as x1, y1, x2, y2."""
        visible = self.of([source for source in self.linework if not source.hidden])
        return np.ascontiguousarray(visible.segments).view(float).reshape(-1, 4)

    def cropped(self, bounds: Bounds) -> "Sheet":
        parts = {source: part.cropped(bounds) for source, part in self.linework.items()}
        kept = inside(np.array([text.point for text in self.texts], complex), bounds)
        return replace(
            self,
            linework={source: part for source, part in parts.items() if len(part.segments)},
            texts=tuple(text for text, keep in zip(self.texts, kept, strict=True) if keep),
        )


def inside(points: np.ndarray, bounds: Bounds) -> np.ndarray:
    x0, y0, x1, y1 = bounds
    return (points.real >= x0) & (points.real <= x1) & (points.imag >= y0) & (points.imag <= y1)


def size_px(bounds: Bounds, px_per_unit: float) -> tuple[int, int]:
    return max(round((bounds[2] - bounds[0]) * px_per_unit), 8), max(round((bounds[3] - bounds[1]) * px_per_unit), 8)


def within(bounds: Bounds, limits: Bounds) -> Bounds:
    return max(bounds[0], limits[0]), max(bounds[1], limits[1]), min(bounds[2], limits[2]), min(bounds[3], limits[3])


def bounds_of(points: np.ndarray) -> Bounds:
    if not points.size:
        return (0.0, 0.0, 0.0, 0.0)
    return (float(points.real.min()), float(points.imag.min()), float(points.real.max()), float(points.imag.max()))
