"""Drawn trees, clutter, racks and seats as the kernels' thickets."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import shapely

from planner.plan.building import Area
from planner.plan.levels import Raised
from planner.plan.outlines import polygon
from planner.plan.regions import ring_edges_m
from planner.propagation.foliage import Medium
from planner.propagation.scene import Layer, Plane, Thicket


class FloorZones(NamedTuple):
    areas: tuple[Area, ...]
    raised: tuple[Raised, ...]
    elevation_m: float
    ceiling_m: float


_Prism = tuple[shapely.Geometry, float, float]


@lru_cache(8)
def thickets(floors: tuple[FloorZones, ...]) -> tuple[Thicket, ...]:
    """Zones of one medium merge, so none counts twice."""
    prisms: dict[Medium, dict[Plane | None, list[_Prism]]] = {}
    for floor in floors:
        for area in floor.areas:
            zone = area.zone
            is_wood = area.kind == "trees"
            medium = Medium(zone.foliage, zone.in_leaf) if is_wood else Medium(None, True, zone.db_per_m, zone.knee_db)
            for ground, prism in _standing(area, floor):
                prisms.setdefault(medium, {}).setdefault(ground, []).append(prism)
    return tuple(
        Thicket(medium, tuple(layer for ground, each in by_ground.items() for layer in _layers(each, ground)))
        for medium, by_ground in prisms.items()
    )


def _standing(area: Area, floor: FloorZones) -> Iterator[tuple[Plane | None, _Prism]]:
    """Its parts on each raised piece of the floor, and on the rest."""
    shape, span_m = polygon(area.outline_m), (area.zone.bottom_m, area.zone.height_m)

    def level(part: shapely.Geometry, raised_m: float) -> _Prism:
        bottom_m, top_m = (floor.elevation_m + min(raised_m + z_m, floor.ceiling_m) for z_m in span_m)
        return part, bottom_m, top_m

    for raised in (each for each in floor.raised if each.shape.intersects(shape)):
        plane, part = raised.plane, _with_area(shape.intersection(raised.shape))
        if any(plane.slope):
            yield plane._replace(z_m=plane.z_m + floor.elevation_m), (part, *span_m)
        else:
            yield None, level(part, plane.z_m)
        shape = shape.difference(raised.shape)
    yield None, level(shape, 0.0)


def _with_area(shape: shapely.Geometry) -> shapely.Geometry:
    return shapely.union_all([each for each in shapely.get_parts(shape) if each.area])


def _layers(prisms: Iterable[_Prism], ground: Plane | None) -> Iterator[Layer]:
    for low_m, high_m in pairwise(sorted({z_m for _, *span_m in prisms for z_m in span_m})):
        region = shapely.union_all([shape for shape, bottom_m, top_m in prisms if bottom_m <= low_m < top_m])
        if not region.is_empty:
            yield Layer(ring_edges_m(shapely.orient_polygons(region.simplify(0))), low_m, high_m, ground)
