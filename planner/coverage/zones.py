"""Drawn trees and clutter as the kernels' thickets."""

from collections.abc import Iterable
from itertools import pairwise

import shapely

from planner.plan.building import Area
from planner.plan.regions import polygon, ring_edges_m
from planner.propagation.foliage import Medium
from planner.propagation.scene import Layer, Thicket


def thickets(zones: Iterable[tuple[Area, float, float]]) -> tuple[Thicket, ...]:
    """From each area with its floor's elevation and ceiling. Zones of one medium merge, so none counts twice."""
    prisms: dict[Medium, list[tuple[shapely.Geometry, float, float]]] = {}
    for area, elevation_m, ceiling_m in zones:
        zone = area.zone
        medium = Medium(zone.foliage, zone.in_leaf) if area.kind == "trees" else Medium(None, db_per_m=zone.db_per_m)
        bottom_m, top_m = (elevation_m + min(z_m, ceiling_m) for z_m in (zone.bottom_m, zone.height_m))
        prisms.setdefault(medium, []).append((polygon(area.outline_m), bottom_m, top_m))
    return tuple(Thicket(medium, _layers(each)) for medium, each in prisms.items())


def _layers(prisms: list[tuple[shapely.Geometry, float, float]]) -> tuple[Layer, ...]:
    layers = []
    for low_m, high_m in pairwise(sorted({z_m for _, *span_m in prisms for z_m in span_m})):
        region = shapely.union_all([shape for shape, bottom_m, top_m in prisms if bottom_m <= low_m < top_m])
        if not region.is_empty:
            layers.append(Layer(ring_edges_m(shapely.orient_polygons(region)), low_m, high_m))
    return tuple(layers)
