"""The shadow kernel and the ray function against shapely, and on the cases that break ray tests."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely

from planner.plan.regions import ring_edges_m
from planner.propagation.grid_paths import Fan
from planner.propagation.link_paths import LinkPaths, trace_links
from planner.propagation.scene import Grid, Scene, Slab, Transmitter
from planner.propagation.slopes import two_slopes_db

LOSSES_DB = np.array([3.4, 6.9, 18.3])


def scene_of(walls, slabs=()):
    walls = np.array([(*wall, 0, 3)[:6] for wall in walls], float).reshape(-1, 6)
    return Scene(walls, np.arange(len(walls)) % 2, np.zeros(len(walls), int), ("a", "b", "c"), slabs)


def cells_of(grid):
    return np.column_stack(
        [
            *(axis.ravel() for axis in np.meshgrid(grid.x_m, grid.y_m)),
            np.full(grid.rows * grid.columns, grid.z_m),
        ]
    )


def by_shadows(scene, tx, grid, quantity):
    return Fan(scene, tx, grid, 2437.0, LOSSES_DB).fill(quantity)


def by_rays(scene, tx, grid, quantity):
    cells = cells_of(grid)
    vectors = cells - (tx.x_m, tx.y_m, tx.z_m)
    paths = LinkPaths(
        np.linalg.norm(vectors, axis=1),
        2437.0,
        2.5,
        1.2,
        vectors[:, 2],
        trace_links(scene, tx, cells),
        LOSSES_DB,
    )
    return quantity(paths).reshape(grid.shape)


def by_shapely(scene, tx, grid, cap):
    start, cells = np.array([tx.x_m, tx.y_m, tx.z_m]), cells_of(grid)
    rays = shapely.linestrings(np.stack([np.broadcast_to(start[:2], (len(cells), 2)), cells[:, :2]], axis=1))
    total = np.zeros(len(cells))
    for (x1, y1, x2, y2, bottom, top), material in zip(scene.walls_m, scene.wall_material, strict=True):
        hits = shapely.intersection(rays, shapely.LineString([(x1, y1), (x2, y2)]))
        hit = ~shapely.is_empty(hits)
        z = start[2] + (grid.z_m - start[2]) * shapely.line_locate_point(rays[hit], hits[hit], normalized=True)
        normal, along = np.array([y2 - y1, x1 - x2, 0]) / np.hypot(x2 - x1, y2 - y1), cells[hit] - start
        slant = np.linalg.norm(along, axis=1) / np.abs(along @ normal)
        total[hit] += LOSSES_DB[material] * np.minimum(slant, cap) * ((bottom <= z) & (z < top))
    return total.reshape(grid.shape)


def counts(paths):
    return paths.wall_count()


both_methods = pytest.mark.parametrize("method", [by_shadows, by_rays])


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("cap", [1.0, 2.0, 5.0])
def test_random_plans_in_three_dimensions_agree_with_shapely(seed, cap):
    random = np.random.default_rng(seed)
    ends = random.uniform(-3, 23, (120, 4))
    ends[:50, 1], ends[50:100, 0] = ends[:50, 3], ends[50:100, 2]  # Enough parallel walls to share a sum.
    spans = np.array([(0, 3), (0, 3), (0, 1.5), (3, 6), (1, 2.2), (0, 9), (0, 9)])[random.integers(7, size=120)]
    scene = scene_of(np.hstack([ends, spans]))
    tx = Transmitter(*random.uniform(-2, 22, 2), [2.5, 5.5, 1.2, 0.4][seed % 4], 2.5)
    grid = Grid(0.0, 0.0, 0.9, 23, 19, [1.2, 4.2][seed // 4])
    expected = by_shapely(scene, tx, grid, cap)
    assert expected.max() > 20
    for method in (by_shadows, by_rays):
        # Rays slide ten micrometres, so one in some thousands passes an end on the other side.
        wrong = np.abs(method(scene, tx, grid, lambda paths: paths.wall_loss_db(cap)) - expected) > 2e-3
        assert wrong.sum() <= 1


@both_methods
@pytest.mark.parametrize("offset_m", [0.0, 50_000.0, -6_500_000.0])
@pytest.mark.parametrize("tx_m", [(0, 0), (1, 2), (-3, 3), (0.5, 0)])
def test_no_ray_leaks_through_or_counts_twice_at_a_joint(method, offset_m, tx_m):
    corners = [(x, -4) for x in range(-4, 4)] + [(4, y) for y in range(-4, 4)]
    corners = np.array(corners + [(-x, -y) for x, y in corners]) + offset_m
    walls = np.hstack([corners, np.roll(corners, -1, axis=0)])
    walls[::3] = walls[::3, [2, 3, 0, 1]]
    grid = Grid(offset_m - 12.5, offset_m - 12.5, 1.0, 25, 25, 1.2)  # Cell centres on whole metres.
    found = method(scene_of(walls), Transmitter(tx_m[0] + offset_m, tx_m[1] + offset_m, 2.5, 2.5), grid, counts)
    away = np.maximum(np.abs(grid.x_m - offset_m), np.abs(grid.y_m - offset_m)[:, None])
    assert (found[away > 4] == 1).all()
    assert (found[away < 4] == 0).all()


@pytest.mark.parametrize("seed", range(10))
def test_maps_and_links_settle_every_tie_alike(seed):
    random = np.random.default_rng(seed)
    scene, grid = scene_of(random.integers(0, 9, (40, 4))), Grid(-0.25, -0.25, 0.5, 18, 18, 1.2)
    tx = Transmitter(*random.integers(0, 9, 2).astype(float), 2.5, 2.5, 90.0 * (seed % 4))
    assert (by_shadows(scene, tx, grid, counts) == by_rays(scene, tx, grid, counts)).all()


@both_methods
@pytest.mark.parametrize("tx_x_m", [-3.0, 2.0])
def test_a_ray_along_a_wall_does_not_cross_it(method, tx_x_m):
    along = Grid(-5.5, -0.5, 1.0, 15, 1, 1.2)
    assert not method(scene_of([(0, 0, 5, 0)]), Transmitter(tx_x_m, 0, 2.5, 2.5), along, counts).any()


@both_methods
@pytest.mark.parametrize(("azimuth_deg", "west_east"), [(90, [1, 0]), (270, [0, 1])])
def test_a_transmitter_on_a_wall_stands_on_the_side_that_it_faces(method, azimuth_deg, west_east):
    found = method(
        scene_of([(0, -5, 0, 5)]),
        Transmitter(0, 0, 2.5, 2.5, azimuth_deg),
        Grid(-2, -1, 2.0, 2, 1, 1.2),
        counts,
    )
    assert found.ravel().tolist() == west_east


@both_methods
def test_walls_of_no_length_and_a_transmitter_in_a_cell_centre_cost_nothing(method):
    scene, grid = scene_of([(1.5, 1.5, 1.5, 1.5), (2, 2, 2, 2)]), Grid(0, 0, 1.0, 4, 4, 1.2)
    found = method(
        scene, Transmitter(1.5, 1.5, 1.2, 1.2), grid, lambda paths: paths.wall_loss_db(2) + paths.slopes_db(2)
    )
    expected = 20 * np.log10(np.maximum(np.hypot(grid.x_m - 1.5, grid.y_m[:, None] - 1.5), 1))
    assert found == pytest.approx(expected, abs=1e-4)


@both_methods
@pytest.mark.parametrize("unbounded", [True, False])
@pytest.mark.parametrize(("tx_z_m", "rx_z_m"), [(2.5, 4.2), (5.5, 1.2)])
@pytest.mark.parametrize("tx_m", [(5.1, 5.3), (12.2, 3.1)])
def test_a_slab_is_its_outline_scaled_about_the_transmitter(method, unbounded, tx_z_m, rx_z_m, tx_m):
    hole = shapely.Polygon([(3, 3), (9, 4), (6, 6.3), (8, 9), (2, 8)])
    shape = hole if unbounded else shapely.box(1, 1, 13, 12).difference(hole)
    scene, grid = (
        scene_of([], (Slab(3.0, 2, ring_edges_m(shape), unbounded),)),
        Grid(-5, -5, 0.73, 35, 35, rx_z_m),
    )
    meets = np.array(tx_m) + (cells_of(grid)[:, :2] - tx_m) * (3 - tx_z_m) / (rx_z_m - tx_z_m)
    expected = shapely.contains_xy(shape, *meets.T) != unbounded
    assert 0 < expected.mean() < 1
    assert (
        method(scene, Transmitter(*tx_m, tx_z_m, 2.5), grid, lambda paths: paths.floor_count).ravel() == expected
    ).all()


def test_threads_and_strips_do_not_change_a_map():
    scene = scene_of(np.random.default_rng(0).uniform(0, 50, (60, 4)))
    grid, senders = (
        Grid(0, 0, 0.1, 500, 500, 1.2),
        [Transmitter(7.0 * n + 0.3, 20.1, 2.5, 2.5) for n in range(6)],
    )

    def slanted(paths):
        return paths.wall_loss_db(2)

    with ThreadPoolExecutor(3) as pool:
        maps = list(pool.map(lambda tx: by_shadows(scene, tx, grid, slanted), senders))
    every_fifth = Grid(-0.2, -0.2, 0.5, 100, 100, 1.2)
    for tx, found in zip(senders, maps, strict=True):
        assert found[::5, ::5] == pytest.approx(by_rays(scene, tx, every_fifth, slanted), abs=2e-3)


def test_the_vector_logarithm_is_as_good_as_float32():
    east_m = np.geomspace(0.1, 1e5, 5000).astype(np.float32)
    found = two_slopes_db(east_m, np.zeros(1, np.float32), 0.0, 2.0, 2.0, 1.0)[0]
    assert found == pytest.approx(20 * np.log10(np.maximum(east_m.astype(float), 1)), abs=3e-5)
