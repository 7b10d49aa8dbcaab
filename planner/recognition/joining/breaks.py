"""Walls whose faces stop without a cap do not really end: they run into a mass, or a column that is not drawn."""

import numpy as np

from planner.geometry.joints import ON_LINE_M, SLOPPY_M, free_ends
from planner.geometry.lines import (
    MAX_THICKNESS_M,
    PARALLEL_SINE,
    Segments,
    Strip,
    centre_lines,
    near_lists,
    near_pairs,
)

MAX_BREAK_M = 0.74  # Narrower than the door of a room.
EDGE_M = (0.45, 8.0)


def mend_breaks(strips: list[Strip], lines: Segments, spare: Segments) -> list[Strip]:
    """The pieces to add. `lines` are all that the wall layers hold, and `spare` those without a partner."""
    ends = [(strips[index], side) for index, side in free_ends(strips)]
    ends = [(strip, side) for strip, side in ends if strip.kind == "wall" and strip.thickness_m > 2 * ON_LINE_M]
    tips = np.array([strip.ends[side] for strip, side in ends], complex)
    headings = np.array([strip.outward(side) for strip, side in ends], complex)
    halves_m = np.array([strip.thickness_m / 2 for strip, _ in ends])
    # A cap, or the far face of a wall across the end, lies on the centre line just ahead.
    probes = np.stack([tips - ON_LINE_M * headings, tips + (2 * halves_m + SLOPPY_M) * headings], axis=1)
    bare = np.bincount(near_pairs(probes, lines, ON_LINE_M / 4)[0], minlength=len(ends)) == 0
    tips, headings, halves_m = tips[bare], headings[bare], halves_m[bare]
    first, second = near_pairs(tips, tips, MAX_BREAK_M)
    step = (tips[second] - tips[first]) / headings[first]
    facing = (headings[first] / headings[second]).real < PARALLEL_SINE**2 - 1
    broken = (first < second) & facing & (step.real > 0) & (np.abs(step.imag) < ON_LINE_M)
    pieces = [
        Strip([complex(tips[one]), complex(tips[other])], float(2 * halves_m[one]))
        for one, other in zip(first[broken], second[broken], strict=True)
    ]
    left = ~np.isin(np.arange(len(tips)), [first[broken], second[broken]])
    return pieces + _edges_of_masses(strips, spare, tips[left], halves_m[left])


def _edges_of_masses(strips: list[Strip], spare: Segments, tips: np.ndarray, halves_m: np.ndarray) -> list[Strip]:
    """Lone lines that lead from a bare end to another wall. One for each end, the shortest."""
    edges = [edge for edge in map(Strip, spare.tolist()) if EDGE_M[0] <= edge.length_m <= EDGE_M[1]]
    points = centre_lines(edges).ravel()
    end, tip = near_pairs(points, tips, MAX_THICKNESS_M)
    close = np.abs(points[end] - tips[tip]) <= halves_m[tip] + SLOPPY_M
    end, tip = end[close], tip[close]
    far = points[end ^ 1]
    found = []
    for row, near in enumerate(near_lists(far, centre_lines(strips), MAX_THICKNESS_M)):
        edge, point = edges[end[row] // 2], complex(far[row])
        for wall in (strips[index] for index in near):
            target = wall.nearest(point)
            if abs(target - point) <= wall.thickness_m / 2 + SLOPPY_M and abs(target - tips[tip[row]]) > EDGE_M[0]:
                found.append((round(edge.length_m, 6), int(tip[row]), int(end[row]) // 2))
    used_tips, used_edges = set(), set()
    for _, at, index in sorted(found):
        if at not in used_tips:
            used_tips.add(at)
            used_edges.add(index)
    return [edges[index] for index in sorted(used_edges)]
