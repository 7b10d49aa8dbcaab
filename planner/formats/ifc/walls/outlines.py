"""The centre lines of a wall's outline in plan, be it straight, bent, curved or a whole ring."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.formats.ifc.solids import polygons_of
from planner.geometry.lines import Strip, bodies, directions, lengths, near_pairs, points_of

FLAT_M = 0.001
BOX_SHARE = 0.9  # An outline that fills this much of its box is a straight wall.
MAX_THICKNESS_M = 2.0
FACING_COSINE = 0.92
MIN_PIECE_M = 0.01
TAKEN_SHARE = 0.6
SAME_THICKNESS_M = 0.005


def strips_of(outline: BaseGeometry, stated_thickness_m: float = 0.0) -> list[Strip]:
    strips = []
    for polygon in polygons_of(outline.simplify(FLAT_M)):
        box = box_of(polygon, stated_thickness_m)
        is_straight = polygon.area >= BOX_SHARE * box.length_m * box.thickness_m
        strips += [box] if is_straight else _between_faces(polygon) or [box]
    return [strip for strip in strips if strip.length_m >= MIN_PIECE_M]


def box_of(shape: BaseGeometry, stated_thickness_m: float = 0.0) -> Strip:
    """The narrowest box round a shape. It runs the long way, unless a pier is thicker than it is long."""
    corners = points_of(shape.convex_hull)
    steps = np.diff(corners)
    if not len(steps):
        return Strip([complex(corners[0])] * 2)
    headings = steps / np.abs(steps)
    local = (corners - corners[0]) / headings[:, None]
    best = np.ptp(local.imag, axis=1).argmin()
    heading, points = headings[best], local[best]
    if abs(np.ptp(points.real) - stated_thickness_m) < SAME_THICKNESS_M < abs(np.ptp(points.imag) - stated_thickness_m):
        heading, points = heading * 1j, points / 1j
    middle = 0.5j * (points.imag.min() + points.imag.max())
    ends = [complex(corners[0] + (along + middle) * heading) for along in (points.real.min(), points.real.max())]
    return Strip(ends, float(np.ptp(points.imag)))


def _between_faces(polygon: BaseGeometry) -> list[Strip]:
    """Midway between edges that face each other across the solid. The thinnest go first, so ends do not pair."""
    rings = [points_of(ring) for ring in shapely.get_rings(shapely.orient_polygons(polygon))]
    edges = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    headings, sizes_m = directions(edges), lengths(edges)
    own, other = near_pairs(edges, edges, MAX_THICKNESS_M)
    facing = (own < other) & ((headings[own] / headings[other]).real < -FACING_COSINE)
    found = []
    for one, two in zip(own[facing].tolist(), other[facing].tolist(), strict=True):
        heading = headings[one] - headings[two]
        heading /= abs(heading)
        near, far = ((edges[index] - edges[one, 0]) / heading for index in (one, two))
        span_m = np.array([max(near[0].real, far[1].real), min(near[1].real, far[0].real)])
        if span_m[1] - span_m[0] >= min(MIN_PIECE_M, sizes_m[one]):
            right_m, left_m = np.interp(span_m, near.real, near.imag), np.interp(span_m, far.real[::-1], far.imag[::-1])
            ends = edges[one, 0] + (span_m + 0.5j * (right_m + left_m)) * heading
            if (left_m > right_m).all():  # The solid lies to the left of each edge.
                found.append(Strip(ends.tolist(), float((left_m - right_m).mean())))
    found.sort(key=lambda strip: strip.thickness_m)
    shapes = bodies(found)
    tree, kept = shapely.STRtree(shapes), np.zeros(len(found), bool)
    for index, shape in enumerate(shapes):
        if shape.intersection(polygon).area >= BOX_SHARE * shape.area > 0:
            others = [each for each in tree.query(shape) if kept[each]]
            kept[index] = shapely.area(shapely.intersection(shapes[others], shape)).sum() < TAKEN_SHARE * shape.area
    return [strip for strip, is_kept in zip(found, kept, strict=True) if is_kept]
