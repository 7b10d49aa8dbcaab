"""Points along lines, and groups of lines that lie close together."""

import numpy as np
from scipy.spatial import KDTree

from planner.geometry.lines import Segments, components, lengths, xy

MAX_POINTS = 1_000_000
MAX_POINTS_PER_LINE = 1000
CELLS_PER_GAP = 3


def points_along(lines: Segments, step_m: float) -> tuple[np.ndarray, np.ndarray]:
    """Points that include both ends of each line, and the line that each is on."""
    steps = np.minimum(lengths(lines) / step_m, MAX_POINTS_PER_LINE)
    counts = np.ceil(steps / max(1.0, steps.sum() / MAX_POINTS)).astype(int).clip(1) + 1
    line = np.repeat(np.arange(len(lines)), counts)
    shares = (np.arange(len(line)) - (np.cumsum(counts) - counts)[line]) / (counts - 1)[line]
    return lines[line, 0] + shares * (lines[line, 1] - lines[line, 0]), line


def clusters(lines: Segments, gap_m: float) -> np.ndarray:
    """A label for each line, shared by those linked over gaps up to about `gap_m`. Linear however dense they are."""
    cell_m = gap_m / CELLS_PER_GAP
    points, line = points_along(lines, cell_m)
    cells, cell = np.unique(np.round(points / cell_m), return_inverse=True)
    near = KDTree(xy(cells)).query_pairs(CELLS_PER_GAP + 0.01, output_type="ndarray") + len(lines)
    first, second = np.concatenate([line, near[:, 0]]), np.concatenate([cell + len(lines), near[:, 1]])
    return np.unique(components(len(lines) + len(cells), first, second)[: len(lines)], return_inverse=True)[1]


def members(labels: np.ndarray) -> list[np.ndarray]:
    """The indices that have each label, in the labels' order."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(labels) else []
