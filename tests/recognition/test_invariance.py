"""A generated building gives its own centre lines, however it is placed and packed in the file."""

import cmath
import math
from dataclasses import dataclass
from itertools import pairwise

import ezdxf
import numpy as np
import pytest
import shapely
from hypothesis import example, given, settings
from hypothesis import strategies as st

from planner.formats.drawings.importer import import_drawing

SEEDS = st.integers(0, 10_000)
DOOR_M = 0.9
RAY_COUNT = 1500
QUICK = settings(max_examples=12, deadline=None, derandomize=True, database=None)


@dataclass
class Building:
    """Points are complex, in metres."""

    lines: list  # (layer, start, end)
    swings: list  # The hinge of each door, which opens northwards from a wall that runs east.
    centres: list  # (kind, start, end)
    solid: shapely.Geometry
    room_count: int


def line(*points):
    return shapely.LineString([(point.real, point.imag) for point in points])


def outline(shape):
    rings = shapely.get_rings(shapely.get_parts(shape.simplify(1e-9)))
    return [pair for ring in rings for pair in pairwise(shapely.get_coordinates(ring) @ np.array([1, 1j]))]


def building(seed):
    """Two rows of rooms, with a slanted west wall and an apse in the east."""
    rng = np.random.default_rng(seed)
    xs = [0.0, *np.cumsum(rng.uniform(3.5, 6, rng.integers(2, 5)))]
    middle, depth = np.cumsum(rng.uniform(3.5, 6, 2))
    shell_m, spine_m = rng.choice([0.2, 0.3, 0.38, 0.5]), rng.choice([0.1, 0.15, 0.24])
    lean, east = rng.uniform(1, 3), xs[-1]
    apse = [east + 0.5j * depth * (1 - cmath.exp(1j * turn)) for turn in np.linspace(0, math.pi, 37)]
    runs = [([-lean + 0j, *apse, 1j * depth, -lean + 0j, apse[0]], shell_m)]
    runs.append(([complex(-lean * (1 - middle / depth), middle), complex(east, middle)], spine_m))
    runs += [([complex(x, 0), complex(x, depth)], rng.choice([0.1, 0.12, 0.2, 0.3])) for x in xs[1:]]
    solid = shapely.union_all(
        [line(*points).buffer(size / 2, cap_style="flat", join_style="mitre") for points, size in runs]
    )
    runs[0][0].pop()
    centres = [("wall", *pair) for points, _ in runs for pair in pairwise(points)]
    lines, swings, holes = [], [], []
    for west in xs[:-1]:
        hinge = complex(west + rng.uniform(0.8, 2), middle)
        holes.append(line(hinge, hinge + DOOR_M).buffer(0.3, cap_style="flat"))
        swings.append(hinge + 0.5j * spine_m)
        lines.append(("A-DOOR", swings[-1], swings[-1] + 1j * DOOR_M))
        centres.append(("door", hinge, hinge + DOOR_M))
        for y in (0, depth):
            start = complex(west + rng.uniform(0.8, 1.2), y)
            end = start + rng.uniform(0.8, 1.5)
            holes.append(line(start, end).buffer(0.3, cap_style="flat"))
            lines += [("A-GLAZ", start + side, end + side) for side in (-0.03j, 0.03j)]
            centres.append(("window", start, end))
    columns = [shapely.box(x - 0.3, middle - 0.3, x + 0.3, middle + 0.3) for x in xs[1:-1] if rng.random() < 0.6]
    lines += [("A-COLS", *pair) for column in columns for pair in outline(column)]
    lines += [("A-WALL", *pair) for pair in outline(solid.difference(shapely.union_all(holes + columns)))]
    return Building(lines, swings, centres, shapely.union_all([solid, *columns]), 2 * len(xs) - 1)


def imported(folder, house, degrees=0.0, mirror=1, shift_m=0.0, unit_m=1.0, depth=0, copies=1):
    """The walls, as (kind, start, end), brought back to where the building was generated."""
    turn = cmath.exp(1j * math.radians(degrees))
    document = ezdxf.new(units=0)
    space = document.blocks.new("B0") if depth else document.modelspace()

    def placed(point):
        point = point if depth else (complex(mirror * point.real, point.imag) * turn + shift_m * (1 + 1j)) / unit_m
        return point.real, point.imag

    for _ in range(copies):
        for layer, start, end in house.lines:
            space.add_line(placed(start), placed(end), dxfattribs={"layer": layer})
        for hinge in house.swings:
            first, radius = (0, DOOR_M) if depth else (degrees + 90 * (mirror < 0), DOOR_M / unit_m)
            space.add_arc(placed(hinge), radius, first, first + 90, dxfattribs={"layer": "A-DOOR"})
    for level in range(1, depth):
        document.blocks.new(f"B{level}").add_blockref(f"B{level - 1}", (0, 0))
    if depth:
        placement = {"rotation": degrees, "xscale": mirror / unit_m, "yscale": 1 / unit_m}
        document.modelspace().add_blockref(f"B{depth - 1}", (shift_m / unit_m,) * 2, dxfattribs=placement)
    document.saveas(folder / "house.dxf")
    result = import_drawing(folder / "house.dxf")
    assert result.metres_per_unit == pytest.approx(unit_m)

    def back(point_m):
        point = (complex(*point_m) - shift_m * (1 + 1j)) / turn
        return complex(mirror * point.real, point.imag)

    (floor,) = result.plan.floors
    return [(wall.kind, back(wall.start_m), back(wall.end_m)) for wall in floor.walls]


def of_kind(walls, *kinds):
    return np.array([line(start, end) for kind, start, end in walls if kind in kinds])


def crossings(lines, rays):
    return np.bincount(shapely.STRtree(lines).query(rays, "intersects")[0], minlength=len(rays))


@QUICK
@given(seed=SEEDS, degrees=st.floats(0, 360))
@example(seed=50, degrees=0.0)  # Two chords of the apse overlap by a hair.
def test_rays_cross_what_was_drawn_and_no_room_leaks(tmp_path_factory, seed, degrees):
    house = building(seed)
    walls = imported(tmp_path_factory.mktemp("house"), house, degrees)
    bounds = np.reshape(house.solid.bounds, (2, 2)) + np.array([[-2], [2]])
    points = np.random.default_rng(seed).uniform(*bounds, (RAY_COUNT, 2))
    points = points[shapely.distance(shapely.points(points), house.solid) > 0.1]
    rays = shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1))
    every = of_kind(walls, "wall", "door", "window")
    assert (crossings(every, rays) != crossings(of_kind(house.centres, "wall"), rays)).mean() < 0.005
    for kind in ("door", "window"):
        assert (crossings(of_kind(walls, kind), rays) != crossings(of_kind(house.centres, kind), rays)).mean() < 0.01
    assert len(shapely.polygonize(shapely.get_parts(shapely.union_all(every))).geoms) == house.room_count


@QUICK
@given(
    seed=SEEDS,
    degrees=st.floats(0, 360),
    mirror=st.sampled_from([1, -1]),
    shift_m=st.sampled_from([0, -900, 4e6]),
    unit_m=st.sampled_from([1, 0.001, 0.01, 0.0254, 0.3048]),
    depth=st.integers(0, 3),
    copies=st.integers(1, 2),
)
def test_placement_unit_blocks_and_copies_change_nothing(
    tmp_path_factory, seed, degrees, mirror, shift_m, unit_m, depth, copies
):
    house, folder = building(seed), tmp_path_factory.mktemp("house")
    plain, moved = imported(folder, house), imported(folder, house, degrees, mirror, shift_m, unit_m, depth, copies)
    for kind in ("wall", "door", "window"):
        these, those = (shapely.multilinestrings(of_kind(walls, kind)) for walls in (plain, moved))
        assert shapely.hausdorff_distance(these, those) < 0.01
        assert these.length == pytest.approx(those.length, abs=0.02)
