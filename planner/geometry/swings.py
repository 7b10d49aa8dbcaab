"""Door symbols: a quarter circle about the hinge, with the open leaf drawn along one of its radii."""

import numpy as np
import shapely

from planner.geometry.lines import Segments, lengths, near_pairs, shapes

SWING_RADIUS_M = (0.45, 1.5)
LEAF_SLACK = 0.15  # Of the radius: a leaf has a thickness and stands in a frame.
ON_ARC_M = 0.01
MIN_CHORDS = 4
EVEN_CHORDS = 0.3  # In the logarithm of their lengths.
CHORD_TURN_RAD = (0.01, 0.45)
QUARTER_SLACK_RAD = 0.2


def door_sized(arcs: np.ndarray, widest_m: float = SWING_RADIUS_M[1]) -> np.ndarray:
    radii_m = np.abs(arcs[:, 1:] - arcs[:, :1])
    return arcs[((radii_m >= SWING_RADIUS_M[0]) & (radii_m <= widest_m)).all(axis=1)]


def with_leaves(arcs: np.ndarray, segments: Segments) -> np.ndarray:
    """The arcs that have a leaf, each once. This sets doors apart from basins and rounded corners."""
    arcs = np.unique(arcs, axis=0)
    return arcs[np.unique(_leaves(arcs, segments)[0])]


def leaf_sides(arcs: np.ndarray, segments: Segments) -> np.ndarray:
    """[n, 2]: whether a leaf is drawn towards each end of each arc."""
    arc, _, side = _leaves(arcs, segments)
    sides = np.zeros((len(arcs), 2), bool)
    sides[arc, side] = True
    return sides


def is_symbol(segments: Segments, swings: np.ndarray) -> np.ndarray:
    """Which segments draw the swings and their leaves."""
    found = np.zeros(len(segments), bool)
    found[_leaves(swings, segments)[1]] = True
    swing, index = near_pairs(swings[:, 0], segments, np.abs(swings[:, 1] - swings[:, 0]).max(initial=0) + ON_ARC_M)
    hinge, first, second = swings[swing].T
    spokes = segments[index] - hinge[:, None]
    on_circle = np.abs(np.abs(spokes) - np.abs(first - hinge)[:, None]) < ON_ARC_M
    in_sector = (spokes / (first + second - 2 * hinge)[:, None]).real > 0
    found[index[(on_circle & in_sector).all(axis=1)]] = True
    return found


def away_from(segments: Segments, swings: np.ndarray) -> Segments:
    """The segments that belong to no hinged door."""
    near = near_pairs(swings[:, 0], segments, SWING_RADIUS_M[1])[1]
    return np.delete(segments, near, axis=0)


def _leaves(arcs: np.ndarray, segments: Segments) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Arc, segment and the arc's end (0 or 1) for each leaf line, in any unit."""
    if not len(arcs) or not len(segments):
        return np.empty(0, int), np.empty(0, int), np.empty(0, int)
    radii = np.abs(arcs[:, 1] - arcs[:, 0])
    long = np.flatnonzero(lengths(segments) > radii.min() / 2)
    slack = LEAF_SLACK * radii
    arc, index = shapely.STRtree(shapes(segments[long])).query(shapes(arcs[:, 0]), "dwithin", slack)
    ends = segments[long[index]]
    at_hinge = np.abs(ends - arcs[arc, :1]) < slack[arc, None]
    at_tip = np.abs(ends[:, None, ::-1] - arcs[arc, 1:, None]) < slack[arc, None, None]
    row, side = np.nonzero((at_hinge[:, None, :] & at_tip).any(axis=2))
    return arc[row], long[index[row]], side


def quarter_circle(points: np.ndarray) -> tuple[complex, complex, complex] | None:
    """The centre and ends of a chain of chords that draws about a quarter circle, perhaps with its leaf."""
    steps = np.abs(np.diff(points))
    curved = np.flatnonzero(steps < 2 * np.median(steps))
    if len(curved) < 4:
        return None
    points = points[curved[0] : curved[-1] + 2]
    start, end = complex(points[0]), complex(points[-1])
    middle, chord = complex(points[len(points) // 2]) - start, end - start
    if abs(cross := (middle.conjugate() * chord).imag) < 1e-9:
        return None
    centre = start + 1j * (middle * abs(chord) ** 2 - chord * abs(middle) ** 2) / (2 * cross)
    radius = abs(start - centre)
    is_round = np.abs(np.abs(points - centre) - radius).max() < 0.03 * radius and np.sum(steps[curved]) < 2 * radius
    return (centre, start, end) if is_round and 1.2 < abs(chord) / radius < 1.6 else None


def chorded_arcs(segments: Segments, known: np.ndarray) -> np.ndarray:
    """The quarter circles that are drawn as even chords, one after another, and are not among the known arcs."""
    steps = np.diff(segments)[:, 0]
    with np.errstate(all="ignore"):
        turns = np.log(steps[1:] / steps[:-1])
    follows = np.abs(segments[1:, 0] - segments[:-1, 1]) <= 1e-3 * np.abs(steps[1:])
    follows &= (np.abs(turns.real) < EVEN_CHORDS) & (np.abs(turns.imag) > CHORD_TURN_RAD[0])
    follows &= np.abs(turns.imag) < CHORD_TURN_RAD[1]
    first = np.flatnonzero(np.append(True, ~follows))[: len(segments)]
    last = np.append(first[1:], len(segments))[: len(first)] - 1
    first, last = first[last - first >= MIN_CHORDS - 1], last[last - first >= MIN_CHORDS - 1]
    turned_rad = np.angle(steps[last] / steps[first]) * (last - first + 1) / (last - first)
    fresh = ~np.isin(segments[first, 0].round(3), known[:, 1:].round(3))
    kept = fresh & (np.abs(np.abs(turned_rad) - np.pi / 2) < QUARTER_SLACK_RAD)
    start, end = segments[first[kept], 0], segments[last[kept], 1]
    return np.stack([start + (end - start) / (1 - np.exp(1j * turned_rad[kept])), start, end], axis=1)
