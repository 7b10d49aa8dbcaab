"""The scale, turn and shift that lay a new drawing of a floor on the old one."""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import fft

from planner.geometry.lines import Segments, directions, ends_of, lengths, near_pairs
from planner.geometry.stacking import SAME_HEADING_SINE, best_fit, main_grid, samples_along
from planner.plan.building import Floor

ON_WALL_M = 0.2
SAMPLES = 800
PROFILE_BINS = 384  # Across the old drawing.
SCALE_RANGE = 3.0  # Either way from the ratio of the two drawings' sizes.
SCALE_STEP = 0.004
SCALES_TRIED = 6
SAME_PLACE_M = 0.75
SAME_DOOR_M, SAME_NAME_M = 0.7, 3.0
SNAP_SCALE, SNAP_DEG = 0.002, 0.05
SECOND_GRID_SHARE = 0.25  # Of the walls' length, that a wing at another angle needs to be tried too.
DETAIL_WEIGHT = 0.25
AS_DRAWN_LEAD = 0.015  # For each of the scale and the turn: a drawing is seldom scaled or turned between revisions.


@dataclass(frozen=True)
class Placement:
    """old point = new point × factor + shift"""

    factor: complex
    shift_m: complex
    agreement: float = 0.0  # The share of wall that lies on wall, as a mean over the two drawings.
    details: float = 0.0  # The same of doors, windows and rooms' names. They tell the sides of a symmetric plan apart.

    def __call__(self, points_m: np.ndarray) -> np.ndarray:
        return points_m * self.factor + self.shift_m

    @property
    def scale(self) -> float:
        return abs(self.factor)

    @property
    def turn_deg(self) -> float:
        return round(math.degrees(cmath.phase(self.factor)), 9)

    @property
    def score(self) -> float:
        return self.agreement + DETAIL_WEIGHT * self.details

    @staticmethod
    def through(new_m: tuple[complex, complex], old_m: tuple[complex, complex]) -> "Placement":
        factor = (old_m[1] - old_m[0]) / (new_m[1] - new_m[0])
        return Placement(factor, old_m[0] - new_m[0] * factor)


def find_placements(old: Floor, new: Floor) -> list[Placement]:
    """Those that differ from each other, the best first. Both floors have walls."""
    old_lines, new_lines = ends_of(old.walls), ends_of(new.walls)
    as_before = cmath.rect(1, math.radians(old.turn_deg - new.turn_deg))
    starts = [Placement(as_before, complex(*new.origin_m) * as_before - complex(*old.origin_m))]
    for factor in _likely_factors(old_lines, new_lines):
        starts.append(Placement(factor, best_fit(old_lines, new_lines * factor).shift_m))

    def rank(each: Placement) -> float:
        is_unturned = abs(each.factor / each.scale - as_before) < SAME_HEADING_SINE
        return each.score + AS_DRAWN_LEAD * (is_unturned + (abs(each.scale - 1) < SNAP_SCALE))

    points_m, distinct = samples_along(new_lines, 50)[0], list[Placement]()
    for each in sorted((refine_placement(old, new, start) for start in starts), key=rank, reverse=True):
        if all(np.abs(each(points_m) - other(points_m)).max() > SAME_PLACE_M for other in distinct):
            distinct.append(each)
    return distinct


def refine_placement(old: Floor, new: Floor, start: Placement) -> Placement:
    """The nearest placement at which the walls agree best, with its scores."""
    old_lines, new_lines = ends_of(old.walls), ends_of(new.walls)
    placement = start
    for reach_m in (3 * ON_WALL_M, ON_WALL_M, ON_WALL_M):
        placement = _improved(old_lines, new_lines, placement, reach_m, is_rigid=False)
    if (snapped := _snapped(placement, new_lines.mean())) != placement:
        placement = _improved(old_lines, new_lines, snapped, ON_WALL_M, is_rigid=True)
    placed = placement(new_lines)
    shares = [len(_misses(*pair, ON_WALL_M)[0]) / SAMPLES for pair in ((old_lines, placed), (placed, old_lines))]
    return replace(placement, agreement=sum(shares) / 2, details=_details(old, new, placement))


def _likely_factors(old: Segments, new: Segments) -> list[complex]:
    """Every turn at the drawing's own scale, and the other scales and turns at which the walls' spacings agree best."""
    old_heading, trials = main_grid(old) ** 0.25, []
    old_heading /= abs(old_heading)
    turns = [old_heading / heading * 1j**quarter for heading in _headings(new) for quarter in range(4)]
    ratio = _spread_m(old) / _spread_m(new)
    scales = ratio * np.exp(np.arange(-math.log(SCALE_RANGE), math.log(SCALE_RANGE), SCALE_STEP))
    for turn in turns:
        scores = sum(_spacings_agree(old / axis, new * turn / axis, scales) for axis in (old_heading, old_heading * 1j))
        assert isinstance(scores, np.ndarray)
        peaks = np.flatnonzero((scores >= np.roll(scores, 1)) & (scores >= np.roll(scores, -1)))
        for peak in peaks[np.argsort(-scores[peaks], kind="stable")[:2]]:
            trials.append((float(scores[peak]), complex(turn * scales[peak])))
    best = sorted(trials, key=lambda each: -each[0])[:SCALES_TRIED]
    is_plausible = 1 / SCALE_RANGE < ratio < SCALE_RANGE
    return [*(turns if is_plausible else ()), *(factor for _, factor in best)]


def _headings(lines: Segments) -> list[complex]:
    grids = [main_grid(lines)]
    rest = lines[np.abs(directions(lines) ** 4 - grids[0] / abs(grids[0])) > 8 * SAME_HEADING_SINE]
    if lengths(rest).sum() > SECOND_GRID_SHARE * lengths(lines).sum():
        grids.append(main_grid(rest))
    return [(grid / abs(grid)) ** 0.25 for grid in grids]


def _spread_m(lines: Segments) -> float:
    points_m = samples_along(lines, SAMPLES)[0]
    return max(float(np.median(np.abs(points_m - points_m.mean()))), 1e-9)


def _spacings_agree(old: Segments, new: Segments, scales: np.ndarray) -> np.ndarray:
    """At each scale, the best correlation of the places along x of the walls that run along y."""
    (old_x, old_sizes), (new_x, new_sizes) = _profile(old), _profile(new)
    if not (len(old_x) and len(new_x)):
        return np.zeros(len(scales))
    bin_m, count = max(old_x.max(), 1.0) / PROFILE_BINS, 8 * PROFILE_BINS
    blur = np.exp(-2 * (np.pi * 1.2 * fft.rfftfreq(count)) ** 2)

    def spectrum(x_m: np.ndarray, sizes_m: np.ndarray) -> np.ndarray:
        held_m = np.bincount(np.round(x_m / bin_m).astype(int) % count, sizes_m, count)
        waves = fft.rfft(np.sqrt(held_m)) * blur  # The root, so that the outer walls do not decide alone.
        return waves / np.linalg.norm(waves)

    spectra = np.array([spectrum(new_x * scale, new_sizes) for scale in scales])
    return fft.irfft(spectrum(old_x, old_sizes) * spectra.conj(), count).max(axis=1) * count / 2


def _profile(lines: Segments) -> tuple[np.ndarray, np.ndarray]:
    upright = lines[np.abs(directions(lines).real) < SAME_HEADING_SINE]
    x_m = upright.real.mean(axis=1)
    return x_m - x_m.min(initial=np.inf), lengths(upright)


def _misses(old: Segments, placed: Segments, reach_m: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The samples of `placed` with a parallel old line within reach, that line's normal, and the way along it."""
    points_m, headings = samples_along(placed, SAMPLES)
    point, line = near_pairs(points_m, old, reach_m)
    parallel = np.abs((directions(old[line]).conj() * headings[point]).imag) < 2 * SAME_HEADING_SINE
    point, line = point[parallel], line[parallel]
    normals = 1j * directions(old[line])
    misses_m = ((old[line, 0] - points_m[point]) * normals.conj()).real
    order = np.lexsort((np.abs(misses_m), point))
    nearest = order[np.unique(point[order], return_index=True)[1]]
    return points_m[point[nearest]], normals[nearest], misses_m[nearest]


def _improved(old: Segments, new: Segments, start: Placement, reach_m: float, is_rigid: bool) -> Placement:
    """By least absolute misses, so that the walls that stayed decide, and those that moved do not pull."""
    points_m, normals, misses_m = _misses(old, start(new), reach_m)
    if len(points_m) < SAMPLES / 20:
        return start
    centre_m = points_m.mean()
    size_m = max(float(np.abs(points_m - centre_m).max()), 1e-9)
    arms = (points_m - centre_m) / size_m * normals.conj() * (not is_rigid)
    rows, step = np.stack([normals.real, normals.imag, arms.real, -arms.imag], axis=1), np.zeros(4)
    for _ in range(40):
        weighted = rows.T / np.maximum(np.abs(misses_m - rows @ step), 1e-9)
        step = np.linalg.solve(weighted @ rows + np.eye(4), weighted @ misses_m)
    growth = complex(*step[2:]) / size_m
    shift_m = (start.shift_m - centre_m) * (1 + growth) + centre_m + complex(*step[:2])
    return Placement(start.factor * (1 + growth), complex(shift_m))


def _snapped(placement: Placement, about_m: complex) -> Placement:
    """To the drawing's own scale and to quarter turns, where it is within rounding of them."""
    scale = 1.0 if abs(placement.scale - 1) < SNAP_SCALE else placement.scale
    quarters = round(placement.turn_deg / 90)
    is_square = abs(placement.turn_deg - 90 * quarters) < SNAP_DEG
    factor = scale * (1j**quarters if is_square else placement.factor / placement.scale)
    return Placement(factor, complex(placement.shift_m + about_m * (placement.factor - factor)))


def _details(old: Floor, new: Floor, placement: Placement) -> float:
    old_marks, new_marks = _marks(old), _marks(new)
    met = 0
    for key in old_marks.keys() & new_marks.keys():
        reach_m = SAME_NAME_M if key[0] == "name" else SAME_DOOR_M
        pairs = near_pairs(np.array(old_marks[key]), placement(np.array(new_marks[key])), reach_m)
        met += min(len(set(each.tolist())) for each in pairs)
    return met / max(min(sum(map(len, each.values())) for each in (old_marks, new_marks)), 1)


def _marks(floor: Floor) -> dict[tuple[str, str], list[complex]]:
    marks: dict[tuple[str, str], list[complex]] = {}
    for part in (part for wall in floor.walls for part in wall.stretches() if part.kind != "wall"):
        marks.setdefault(("opening", part.kind), []).append(complex(*part.point_at(part.length_m / 2)))
    for label in (each for each in floor.imported_labels or floor.labels if each.text.strip()):
        marks.setdefault(("name", "".join(label.text.casefold().split())), []).append(complex(*label.point_m))
    return marks
