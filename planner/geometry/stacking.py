"""Laying one floor on another: the shift, and if need be the turn, under which the most wall lies on wall."""

import cmath
import math
from dataclasses import dataclass

import numpy as np
from scipy import fft

from planner.geometry.lines import Segments, directions, ends_of, lengths, near_pairs, xy
from planner.plan.building import Wall
from planner.plan.values import Point

MAX_CELLS = 256  # Along a side of the coarse search.
MIN_CELL_M = 0.15
HEADINGS = 4
MAX_SAMPLES = 1500
PEAKS = 4
ON_WALL_M = 0.12
FITTED_M = 0.05  # A smaller shift is no shift.
STAY_SHARE = 0.8  # Of the best fit: floors that fit this well as drawn stay where they are.
NO_FIT_SHARE = 0.3
SAME_HEADING_SINE = 0.05
GOOD_SHARE = 0.9
TURNED_SHARE = 0.6  # A turn has to fit so well, and either leave a third of the misfit or do this much better:
TURNED_LEAD = 1.4
MAX_GRIDS = 50
MAX_RATIO = 2.5  # Between two estimates of one scale.
MAX_CORES = 20
SAME_CORE_M = 1.5
CORES_SHARE = 0.7  # Of the walls' best fit.
LIKELY_LEAD = 0.1


@dataclass(frozen=True)
class Fit:
    shift_m: complex  # To add to the upper floor.
    upper_share: float  # Of its length that then lies on a line below.
    lower_share: float

    @property
    def agreement(self) -> float:
        return (self.upper_share + self.lower_share) / 2


def placement_onto(walls_below: tuple[Wall, ...], walls: tuple[Wall, ...]) -> tuple[Point, float]:
    """The shift in metres that lays `walls` on the floor below, after a turn in degrees about the origin."""
    if not walls_below or not walls:
        return (0.0, 0.0), 0.0
    below, above = ends_of(walls_below), ends_of(walls)
    fit = best_fit(below, above)
    if fit.agreement < GOOD_SHARE:
        turned, turn_deg = best_turned_fit(below, above)
        if turned.agreement >= max(TURNED_SHARE, min(TURNED_LEAD * fit.agreement, 1 - (1 - fit.agreement) / 3)):
            return _rounded(turned.shift_m), turn_deg
    (low, high), (other_low, other_high) = _corners(below), _corners(above)
    overlap = all(each.real > 0 and each.imag > 0 for each in (high - other_low, other_high - low))
    unrelated = max(fit.upper_share, fit.lower_share) < NO_FIT_SHARE
    as_drawn = _share_on(below, above, 0j) >= STAY_SHARE * fit.upper_share
    stays = abs(fit.shift_m) < FITTED_M or (overlap and (unrelated or as_drawn))
    return _rounded(0j if stays else fit.shift_m), 0.0


def shift_by_cores(below: Segments, above: Segments, cores_below: np.ndarray, cores: np.ndarray) -> Point:
    """Like rooms in a row fit at many shifts. If more stairs and lifts meet at another that fits too, that one."""
    shifts_m = np.append(0, np.subtract.outer(cores_below[:MAX_CORES], cores[:MAX_CORES]))
    apart_m = np.abs(cores_below[:, None] - cores - shifts_m[:, None, None])
    counts = (apart_m.min(axis=1, initial=np.inf) < SAME_CORE_M).sum(axis=1)
    if not (best := int(counts.argmax())):
        return 0.0, 0.0
    shift_m, now = _settled(below, above, complex(shifts_m[best]), SAME_CORE_M), _share_on(below, above, 0j)
    fits = _share_on(below, above, shift_m) >= (CORES_SHARE if counts[best] > 1 else GOOD_SHARE) * now
    return _rounded(shift_m if fits else 0j)


def best_enlargement(below: Segments, above: Segments, likely: float) -> float:
    """The likely one, or one that gives the two the same width or depth, whichever fits best. 1 if none fits."""
    (low, high), (other_low, other_high) = _corners(below), _corners(above)
    size, other = high - low, other_high - other_low + 1e-9 + 1e-9j
    tried = [
        each for each in (likely, size.real / other.real, size.imag / other.imag) if 1 / MAX_RATIO < each < MAX_RATIO
    ]
    fits = {each: best_fit(below, above * each).agreement + LIKELY_LEAD * (each == likely) for each in (*tried, 1.0)}
    best = max(fits, key=lambda each: fits[each])
    return best if fits[best] >= NO_FIT_SHARE else 1.0


def best_turned_fit(below: Segments, above: Segments) -> tuple[Fit, float]:
    """Of the four turns that make their main directions agree."""
    apart_deg = round(math.degrees(cmath.phase(main_grid(below) / main_grid(above))) / 4, 3)
    turns_deg = [math.remainder(apart_deg + quarter, 360) for quarter in (0, 90, -90, 180)]
    fits = [(best_fit(below, above * cmath.rect(1, math.radians(each))), each) for each in turns_deg]
    return max(fits, key=lambda each: round(each[0].agreement, 2))


def _rounded(shift_m: complex) -> Point:
    return round(shift_m.real, 6) + 0.0, round(shift_m.imag, 6) + 0.0


def main_grid(lines: Segments) -> complex:
    """The direction along which, or square to which, the most wall runs, raised to the fourth power."""
    turns, sizes_m = directions(lines) ** 4, lengths(lines)
    tried = turns[np.argsort(-sizes_m, kind="stable")[:MAX_GRIDS]]
    along = np.abs(turns - tried[:, None]) < SAME_HEADING_SINE
    return complex((turns * sizes_m**2)[along[(along @ sizes_m).argmax()]].sum()) or 1


def best_fit(below: Segments, above: Segments) -> Fit:
    """Cross-correlate coarse pictures of the two, then settle the best few shifts on the lines themselves."""
    (low, high), (other_low, other_high) = _corners(below), _corners(above)
    sizes_m = np.array([high - low, other_high - other_low])
    cell_m = max(MIN_CELL_M, sizes_m.real.max() / MAX_CELLS, sizes_m.imag.max() / MAX_CELLS)
    shape = [fft.next_fast_len(int(each.sum() / cell_m) + 6, real=True) for each in (sizes_m.real, sizes_m.imag)]
    lower, upper = (fft.rfft2(_picture(lines, cell_m, shape)) for lines in (below - low, above - other_low))
    scores = fft.irfft2((lower * upper.conj()).sum(axis=0), shape)
    for axis in (0, 1):  # A wall may fall on either side of a cell's edge.
        scores = scores + (np.roll(scores, 1, axis) + np.roll(scores, -1, axis)) / 2
    centred_m = (low + high - other_low - other_high) / 2
    shifts_m = []
    for _ in range(PEAKS):
        x, y = map(int, np.unravel_index(np.argmax(scores), scores.shape))
        scores[np.ix_(np.arange(x - 2, x + 3) % shape[0], np.arange(y - 2, y + 3) % shape[1])] = -1
        x -= shape[0] * (x > sizes_m[0].real / cell_m + 2)
        y -= shape[1] * (y > sizes_m[0].imag / cell_m + 2)
        shifts_m.append(_settled(below, above, low - other_low + complex(x, y) * cell_m, 1.5 * cell_m))
    shifts_m.sort(key=lambda shift_m: abs(shift_m - centred_m))  # Settles ties.
    shares = [_share_on(below, above, shift_m) for shift_m in shifts_m]
    best = int(np.argmax(shares))
    return Fit(shifts_m[best], shares[best], _share_on(above, below, -shifts_m[best]))


def _corners(lines: Segments) -> tuple[complex, complex]:
    return complex(lines.real.min(), lines.imag.min()), complex(lines.real.max(), lines.imag.max())


def samples_along(lines: Segments, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Points evenly spaced along the lines, and the direction at each."""
    reached_m = np.cumsum(lengths(lines))
    along_m = (np.arange(count) + 0.5) / count * reached_m[-1]
    line = np.searchsorted(reached_m, along_m)
    headings = directions(lines)[line]
    return lines[line, 1] - (reached_m[line] - along_m) * headings, headings


def _picture(lines: Segments, cell_m: float, shape: list[int]) -> np.ndarray:
    """One plane for each heading, so that walls that merely cross do not match."""
    points, headings = samples_along(lines, min(400_000, int(2 * lengths(lines).sum() / cell_m) + 1))
    plane = np.round(np.angle(headings) / np.pi * HEADINGS + 0.123).astype(int) % HEADINGS
    picture = np.zeros((HEADINGS, *shape), np.float32)
    picture[plane, (points.real / cell_m).astype(int), (points.imag / cell_m).astype(int)] = 1
    return picture


def _misses(below: Segments, above: Segments, shift_m: complex, reach_m: float) -> tuple[np.ndarray, np.ndarray]:
    """For each sample above with a parallel line below within reach: the normal, and the way along it."""
    points, headings = samples_along(above, MAX_SAMPLES)
    point, line = near_pairs(points + shift_m, below, reach_m)
    parallel = np.abs((directions(below[line]).conj() * headings[point]).imag) < SAME_HEADING_SINE
    point, line = point[parallel], line[parallel]
    normals = 1j * directions(below[line])
    misses_m = ((below[line, 0] - points[point] - shift_m) * normals.conj()).real
    order = np.lexsort((np.abs(misses_m), point))
    nearest = order[np.unique(point[order], return_index=True)[1]]
    return normals[nearest], misses_m[nearest]


def _share_on(below: Segments, above: Segments, shift_m: complex) -> float:
    return len(_misses(below, above, shift_m, ON_WALL_M)[1]) / MAX_SAMPLES


def _settled(below: Segments, above: Segments, shift_m: complex, reach_m: float) -> complex:
    """Least absolute misses, so that the walls that agree exactly decide and the rest do not pull."""
    for each_m in (reach_m, ON_WALL_M):
        normals, misses_m = _misses(below, above, shift_m, each_m)
        rows, step_m = xy(normals), np.zeros(2)
        for _ in range(25):
            weighted = rows.T / np.maximum(np.abs(misses_m - rows @ step_m), 1e-7)
            step_m = np.linalg.solve(weighted @ rows + 1e-3 * np.eye(2), weighted @ misses_m)
        shift_m += complex(*step_m)
    return shift_m
