"""A line that touches the building and runs on far beyond it is a slip of the hand, or a boundary."""

from dataclasses import replace

import numpy as np
import shapely

from planner.geometry.lines import Strip, centre_lines, lengths, points_of, shapes, xy
from planner.recognition.sheet import bounds_of
from planner.recognition.walls.draft import Draft

STRAY_SIZES = 2.0  # Of the diagonal of all the rest.
MIN_BUILDING_WALLS = 4
MAX_STRAYS = 20
MIN_KEPT_M = 0.5


def trim_strays(draft: Draft) -> Draft:
    """Only single lines, and only their stretch outside the other walls' hull."""
    lines = centre_lines(draft.strips)
    order = np.argsort(-lengths(lines), kind="stable")
    for count in range(min(MAX_STRAYS, len(lines) - MIN_BUILDING_WALLS), 0, -1):
        strays, rest = order[:count], lines[order[count:]]
        x0, y0, x1, y1 = bounds_of(rest)
        far = lengths(lines[strays]).min() > STRAY_SIZES * np.hypot(x1 - x0, y1 - y0)
        if far and count < len(rest) and not any(draft.strips[index].thickness_m for index in strays):
            hull = shapely.convex_hull(shapely.multipoints(xy(rest.ravel())))
            inside = shapely.intersection(shapes(lines[strays]), hull)
            kept = [Strip(points_of(each).tolist()) for each in inside[shapely.length(inside) > MIN_KEPT_M]]
            strips = [draft.strips[index] for index in np.sort(order[count:])]
            return replace(draft, strips=strips + kept, strays=lines[strays])
    return draft
