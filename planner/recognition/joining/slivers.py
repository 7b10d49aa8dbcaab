"""A cell too narrow to stand in means that one wall was found twice.

Taking one side away adds the cell to the next room. Its other sides still part the rooms, so no ray leaks.
"""

from collections import defaultdict
from itertools import pairwise

import numpy as np
import shapely

from planner.geometry.joints import OVERSHOOT_M, TOUCH_M
from planner.geometry.lines import (
    Span,
    Strip,
    bodies,
    centre_lines,
    near_lists,
    points_of,
    shapes,
    uncovered,
    united,
)

MAX_SLIVER_WIDTH_M = 0.42
MAX_CAVITY_M = 0.33
MAX_CELL_WIDTH_M = 0.8
MAX_NICHE_M2 = 1.5
DUST_M = 1e-5  # The tips of Ts.


def without_slivers(strips: list[Strip], solids: np.ndarray) -> list[Strip]:
    if not any(strip.thickness_m for strip in strips):
        return strips  # Single lines stay as they were drawn.
    lines = centre_lines(strips)
    doomed = _doubled_sides(strips, solids)
    spans: dict[int, list[Span]] = defaultdict(list)
    for ends, near in zip(doomed.tolist(), near_lists(doomed.mean(axis=1), lines, TOUCH_M), strict=True):
        for index in near:
            first, second = (strips[index].local(end) for end in ends)
            if max(abs(first.imag), abs(second.imag)) < DUST_M:
                spans[index].append((min(first.real, second.real), max(first.real, second.real)))
    result = []
    for index, strip in enumerate(strips):
        if index not in spans:
            result.append(strip)
            continue
        left = uncovered(strip.length_m, united(spans[index], DUST_M))
        result += [strip.part((low - OVERSHOOT_M, high + OVERSHOOT_M)) for low, high in left if high - low > DUST_M]
    return result


def _is_sliver(cells: np.ndarray, strips: list[Strip], solids: np.ndarray) -> np.ndarray:
    """Narrow between the centre lines, or with hardly any air between the faces."""
    narrow = shapely.is_empty(shapely.buffer(cells, -MAX_SLIVER_WIDTH_M / 2))
    if not narrow.all():
        masonry = shapely.STRtree(np.concatenate([bodies(strips), solids]))
        for index in np.flatnonzero(~narrow):
            cell = cells[index]
            near = masonry.query(cell, "intersects")
            # A small cell behind a lone line is the inside of a pier, or a cupboard.
            is_niche = cell.area < MAX_NICHE_M2 and any(i < len(strips) and not strips[i].thickness_m for i in near)
            air = shapely.difference(cell, shapely.union_all(masonry.geometries[near]))
            narrow[index] = air.buffer(-(MAX_CELL_WIDTH_M if is_niche else MAX_CAVITY_M) / 2).is_empty
    return narrow


def _doubled_sides(strips: list[Strip], solids: np.ndarray) -> np.ndarray:
    """The segments of the longest side of each sliver. A side runs from one junction to the next."""
    edges = shapely.get_parts(shapely.union_all(shapes(centre_lines(strips))))
    cells = shapely.get_parts(shapely.polygonize(edges))
    # Twice the area over the perimeter is a long cell's width, and half that of a square one.
    cells = cells[2 * shapely.area(cells) < MAX_CELL_WIDTH_M * shapely.length(cells)]
    cells = cells[_is_sliver(cells, strips, solids)]
    segments: list[tuple[complex, complex]] = []
    if len(cells):
        sides = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(edges[shapely.length(edges) > DUST_M])))
        cell, side = shapely.STRtree(sides).query(shapely.boundary(cells), "covers")
        order = np.argsort(shapely.length(sides[side]), kind="stable")
        longest = dict(zip(cell[order].tolist(), side[order].tolist(), strict=True))
        for index in sorted(set(longest.values())):
            segments += pairwise(points_of(sides[index]).tolist())
    return np.array(segments, complex).reshape(-1, 2)
