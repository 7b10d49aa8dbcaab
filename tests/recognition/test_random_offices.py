"""Random offices, drawn as outlines about known centre lines, must give those centre lines' counts."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from shapely import affinity

from planner.formats.drawings.importer import interpret
from planner.recognition.sheet import Sheet, Source, Strokes


def random_office(rng):
    """Centre lines, and the polygon that walls of mixed thickness fill about them."""
    xs, ys = (np.cumsum(rng.uniform(2.5, 6, count)) for count in (6, 4))
    lines = [[(x, ys[0]), (x, ys[-1])] for x in xs] + [[(xs[0], y), (xs[-1], y)] for y in (ys[0], ys[-1])]
    for left, right in pairwise(xs):
        lines += [[(left, y), (right, y)] for y in ys[1:-1] + rng.choice([0, 0, 0.9]) if rng.random() < 0.8]
    shear = affinity.skew(shapely.multilinestrings(lines), rng.choice([0, 0, 20]))
    centres = shapely.get_parts(affinity.rotate(shear, rng.uniform(0, 360)))
    halves_m = rng.choice([0.05, 0.075, 0.1, 0.15, 0.2], len(centres))
    return centres, shapely.union_all(shapely.buffer(centres, halves_m, cap_style="flat"))


def linework(solid):
    rings = (shapely.get_coordinates(ring) @ np.array([1, 1j]) for ring in shapely.get_rings(shapely.get_parts(solid)))
    segments = np.array([pair for ring in rings for pair in pairwise(ring)])
    return Strokes(segments, np.zeros(len(segments)), np.empty((0, 3), complex))


def counts(lines, rays):
    return np.bincount(shapely.STRtree(lines).query(rays, "intersects")[0], minlength=len(rays))


@pytest.mark.parametrize("seed", range(8))
def test_rays_cross_as_many_walls_as_were_drawn(seed):
    rng = np.random.default_rng(seed)
    centres, solid = random_office(rng)
    imported = interpret(Sheet({Source("WALL"): linework(solid)}), "office")
    assert imported.metres_per_unit == 1
    walls = shapely.linestrings([(wall.start_m, wall.end_m) for wall in imported.plan.floors[0].walls])
    points = rng.uniform(solid.bounds[:2], solid.bounds[2:], (3000, 2))
    points = points[shapely.distance(shapely.points(points), solid) > 0.1]
    rays = shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1))
    assert (counts(walls, rays) != counts(centres, rays)).mean() < 0.01
    rooms = shapely.polygonize(shapely.get_parts(shapely.union_all(walls))).geoms
    assert len(rooms) == len(solid.interiors)
