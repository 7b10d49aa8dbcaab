"""Edges that nearly follow one of the building's directions are put exactly on shared lines."""

import cmath
import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from planner.geometry.lines import Segments, directions, lengths
from planner.recognition.tracing.skeleton import Graph

MAX_GRIDS = 4  # Wings at different angles.
MIN_GRID_M = 6.0
GRID_RAD = math.radians(2.5)
UPRIGHT_RAD = math.radians(0.25)  # A picture that is this near to straight is straight.
ASKEW_M = 0.13  # From one end of an edge to the other.
ASKEW_SHARE = 0.015
MAX_ASKEW_SINE = 0.45
STEP_M = 0.09  # Between two edges of one line.
MAX_MOVE_M = 0.35
CUT_CORNER_M = 0.25
MIN_CROSSING_SINE = 0.2


@dataclass
class Line:
    """Edges end to end. It passes `offset_m` to the left of the origin."""

    heading: complex
    offset_m: float
    edges: list[int]
    length_m: float
    thickness_m: float | None = None  # Where paths give it exactly.


def straight_lines(graph: Graph) -> list[Line]:
    lines, sizes_m = graph.lines, lengths(graph.lines)
    headings = np.array([grid * turn for grid in _grids(lines) for turn in (1, 1j)])
    if not len(headings):
        return []
    askew_m = np.abs(((lines[:, 1] - lines[:, 0])[:, None] / headings).imag)
    fits = askew_m <= np.minimum(ASKEW_M + ASKEW_SHARE * sizes_m, MAX_ASKEW_SINE * sizes_m)[:, None]
    # The main directions come first, and keep the short edges that fit a lesser one no better.
    way = np.where(fits, askew_m + ASKEW_M / 2 * (np.arange(len(headings)) > 1), np.inf).argmin(axis=1)
    at_node: dict[tuple[int, int], list[Line]] = defaultdict(list)
    found: list[Line] = []
    for edge in np.argsort(-sizes_m, kind="stable").tolist():
        if not fits[edge].any():
            continue
        heading, keys = complex(headings[way[edge]]), [(node, int(way[edge])) for node in graph.edges[edge].tolist()]
        line = Line(heading, (graph.middles[edge] / heading).imag, [edge], float(sizes_m[edge]))
        for other in sorted((each for key in keys for each in at_node[key]), key=lambda each: -each.length_m):
            if other.edges and abs(other.offset_m - line.offset_m) <= STEP_M:
                length_m = line.length_m + other.length_m
                line.offset_m = (line.offset_m * line.length_m + other.offset_m * other.length_m) / length_m
                line.edges, line.length_m, other.edges = line.edges + other.edges, length_m, []
        found.append(line)
        for node in np.unique(graph.edges[line.edges]).tolist():
            at_node[node, int(way[edge])].append(line)
    return [line for line in found if line.edges]


def _grids(lines: Segments) -> list[complex]:
    """The directions, each with its square, along which the most wall runs."""
    sizes_m, turns = lengths(lines), directions(lines) ** 4
    weights, grids = sizes_m * np.minimum(sizes_m, 3), list[complex]()
    while len(grids) < MAX_GRIDS and weights.any():
        bins = np.bincount(np.round(np.angle(turns) / math.tau * 60).astype(int) % 60, weights, 60)
        turn = cmath.rect(1, int((2 * bins + np.roll(bins, 1) + np.roll(bins, -1)).argmax()) * math.tau / 60)
        for _ in range(2):
            near = np.abs(np.angle(turns / turn)) < 4 * GRID_RAD
            turn = complex((turns * weights * sizes_m)[near].sum()) or turn
        if grids and sizes_m[near & (weights > 0) & (sizes_m > 1)].sum() < MIN_GRID_M:
            break
        angle_rad = cmath.phase(turn) / 4
        grids.append(1 if abs(angle_rad) < UPRIGHT_RAD else cmath.rect(1, angle_rad))
        weights = weights * (np.abs(np.angle(turns / turn)) > 8 * GRID_RAD)
    return grids


def squared(graph: Graph, lines: list[Line]) -> Graph:
    """Each node goes onto its longest line, and along that to where the next crosses it."""
    through = defaultdict(list)
    for line in sorted(lines, key=lambda each: -each.length_m):
        for node in np.unique(graph.edges[line.edges]).tolist():
            through[node].append(line)
    nodes = graph.nodes.copy()
    for node, (first, *others) in through.items():
        point = complex((nodes[node] / first.heading).real, first.offset_m) * first.heading
        for other in others:
            sine, short_m = (first.heading / other.heading).imag, other.offset_m - (point / other.heading).imag
            if abs(short_m) <= MAX_MOVE_M * abs(sine) and abs(sine) > MIN_CROSSING_SINE:
                point += short_m / sine * first.heading
                break
        nodes[node] = point
    on_lines = {edge for line in lines for edge in line.edges}
    for edge, ends in enumerate(graph.edges.tolist()):  # A short edge that only cuts a corner off shrinks into it.
        if edge not in on_lines and all(len(through.get(each, ())) == 1 for each in ends):
            corner = _crossing(*(through[each][0] for each in ends))
            if corner is not None and np.abs(nodes[ends] - corner).max() <= CUT_CORNER_M:
                nodes[ends] = corner
    return Graph(nodes, graph.edges, graph.middles)


def _crossing(first: Line, second: Line) -> complex | None:
    point, sine = 1j * first.offset_m * first.heading, (first.heading / second.heading).imag
    if abs(sine) <= MIN_CROSSING_SINE:
        return None
    return point + (second.offset_m - (point / second.heading).imag) / sine * first.heading
