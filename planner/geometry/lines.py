"""Plane geometry on complex numbers: dividing by a unit direction gives (along, across) at once."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from planner.plan.building import Wall, WallKind

Segments = np.ndarray
"""Complex, [n, 2]: start and end."""

Span = tuple[float, float]

ROUNDING = 1e-7  # Below this, collinear lines may seem to cross.
HAIR_M = 0.005
MAX_THICKNESS_M = 1.15  # Of any wall.
PARALLEL_SINE = 0.105  # 6°: old masonry is out of true, and so are the chords of concentric arcs.


@dataclass(eq=False)
class Strip:
    """A centre line with a thickness, in metres. The later stages move its ends."""

    ends: list[complex]
    thickness_m: float = 0.0  # Zero for a wall drawn as one line.
    kind: WallKind = "wall"

    @property
    def length_m(self) -> float:
        return abs(self.ends[1] - self.ends[0])

    @property
    def direction(self) -> complex:
        step = self.ends[1] - self.ends[0]
        return step / abs(step) if step else 1.0

    def outward(self, side: int) -> complex:
        return self.direction if side else -self.direction

    def local(self, point: complex) -> complex:
        """Along the strip from its start, and to its left."""
        return (point - self.ends[0]) / self.direction

    def at(self, along_m: float) -> complex:
        """The ends are returned exactly, so that joints stay shared."""
        if along_m <= 0:
            return self.ends[0]
        return self.ends[1] if along_m >= self.length_m else self.ends[0] + along_m * self.direction

    def nearest(self, point: complex) -> complex:
        return self.at(self.local(point).real)

    def part(self, span: Span, kind: WallKind | None = None) -> "Strip":
        return Strip([self.at(span[0]), self.at(span[1])], self.thickness_m, kind or self.kind)


def centre_lines(strips: Iterable[Strip]) -> Segments:
    return np.array([strip.ends for strip in strips], complex).reshape(-1, 2)


def ends_of(walls: Iterable[Wall]) -> Segments:
    return np.array([(complex(*wall.start_m), complex(*wall.end_m)) for wall in walls], complex).reshape(-1, 2)


def lengths(segments: Segments) -> np.ndarray:
    return np.abs(segments[:, 1] - segments[:, 0])


def directions(segments: Segments) -> np.ndarray:
    return (segments[:, 1] - segments[:, 0]) / np.maximum(lengths(segments), 1e-300)


def xy(points: np.ndarray) -> np.ndarray:
    return np.stack([points.real, points.imag], axis=-1)


def points_of(shape: shapely.Geometry) -> np.ndarray:
    return shapely.get_coordinates(shape) @ np.array([1, 1j])


def shapes(points: np.ndarray) -> np.ndarray:
    """Shapely points for [n], lines for [n, 2]."""
    coordinates = xy(points)
    return shapely.points(coordinates) if points.ndim == 1 else shapely.linestrings(coordinates)


def near_pairs(these: np.ndarray, those: np.ndarray, distance: float) -> tuple[np.ndarray, np.ndarray]:
    """Indices of the points or segments that lie within a distance of each other, in a fixed order."""
    if not len(these) or not len(those):
        return np.empty(0, int), np.empty(0, int)
    if these.ndim == those.ndim == 1:  # Points alone need no shapes, which are slow to make.
        mine, theirs = (KDTree(xy(each)) for each in (these, those))
        found = mine.sparse_distance_matrix(theirs, distance, output_type="ndarray")
        order = np.lexsort((found["j"], found["i"]))
        return found["i"][order], found["j"][order]
    ends = these.reshape(len(these), -1)
    margin = distance * (1 + 1j)
    low, high = ends.real.min(1) + 1j * ends.imag.min(1), ends.real.max(1) + 1j * ends.imag.max(1)
    tree = shapely.STRtree(shapes(those))
    # Boxes first: asking the tree for the distance prepares each line, which costs more than it saves.
    first, second = tree.query(shapes(np.stack([low - margin, high + margin], axis=1)))
    near = _apart(ends[first][:, [0, -1]], those.reshape(len(those), -1)[second][:, [0, -1]]) <= distance
    first, second = first[near], second[near]
    order = np.lexsort((second, first))
    return first[order], second[order]


def _apart(these: Segments, those: Segments) -> np.ndarray:
    """The distance between segments, row by row. Either may be a point."""
    distances, straddles = [], []
    for lines, others in ((these, those), (those, these)):
        sizes = lengths(lines)[:, None]
        local = (others - lines[:, :1]) * np.where(sizes > 0, directions(lines)[:, None].conj(), 1)
        distances.append(np.abs(local - local.real.clip(0, sizes)).min(axis=1))
        straddles.append((local.imag.min(axis=1) < -ROUNDING) & (local.imag.max(axis=1) > ROUNDING))
    return np.where(straddles[0] & straddles[1], 0.0, np.minimum(*distances))


def near_lists(these: np.ndarray, those: np.ndarray, distance: float) -> list[list[int]]:
    """For each of these, the indices of those near it."""
    first, second = near_pairs(these, those, distance)
    cuts, indices = np.searchsorted(first, np.arange(len(these) + 1)).tolist(), second.tolist()
    return [indices[cuts[index] : cuts[index + 1]] for index in range(len(these))]


def components(count: int, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """A label for each item, the same for all that the pairs link."""
    links = coo_array((np.ones(len(first), bool), (first, second)), shape=(count, count))
    return connected_components(links, directed=False)[1]


def united(spans: Iterable[Span], bridge: float = 0.0) -> list[Span]:
    """Sorted and disjoint, with gaps up to `bridge` closed."""
    result: list[Span] = []
    for low, high in sorted(spans):
        if result and low <= result[-1][1] + bridge:
            result[-1] = (result[-1][0], max(high, result[-1][1]))
        else:
            result.append((low, high))
    return result


def uncovered(length: float, spans: Iterable[Span]) -> list[Span]:
    """What the spans leave of 0..length."""
    result, reached = [], 0.0
    for low, high in united(spans):
        if min(low, length) > reached:
            result.append((reached, min(low, length)))
        reached = max(reached, high)
    return [*result, (reached, length)] if reached < length else result


def covered_share(length: float, spans: Iterable[Span]) -> float:
    return 1 - sum(high - low for low, high in uncovered(length, spans)) / length


def total_length(spans: Iterable[Span]) -> float:
    return sum(high - low for low, high in spans)


def without(spans: list[Span], holes: list[Span]) -> list[Span]:
    length = max((high for _, high in spans), default=0.0)
    return uncovered(length, uncovered(length, spans) + holes)


def bodies(strips: list[Strip]) -> np.ndarray:
    """The rectangles that the strips fill."""
    if not strips:
        return np.empty(0, object)
    halves_m = [max(strip.thickness_m / 2, HAIR_M) for strip in strips]
    return shapely.buffer(shapes(centre_lines(strips)), halves_m, cap_style="flat")


def shadow_on(strip: Strip, other: Strip, margin_m: float) -> Span | None:
    """The stretch of `strip` that runs along inside `other`, widened by a margin."""
    if abs((other.direction / strip.direction).imag) > 2 * PARALLEL_SINE:
        return None
    low_m, high_m = sorted(strip.local(end).real for end in other.ends)
    low_m, high_m = max(low_m, 0.0), min(high_m, strip.length_m)
    if high_m - low_m <= HAIR_M:
        return None
    apart_m = abs(other.local(strip.at((low_m + high_m) / 2)).imag)
    return (low_m, high_m) if apart_m <= other.thickness_m / 2 + margin_m else None
