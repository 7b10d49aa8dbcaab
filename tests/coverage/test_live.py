"""The window's quick path against computing everything afresh."""

import numpy as np
import pytest
from msgspec.structs import replace

from benchmarks.offices import office
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.geometry import floor_grid
from planner.coverage.live import field
from planner.coverage.live.coverage import LiveFloors
from planner.coverage.live.radio import RadioTiles
from planner.plan.building import Wall
from planner.plan.edits import add_access_points, with_access_point, with_floor, with_prediction
from planner.plan.item_edits import moved
from planner.plan.network import Antenna, Requirement
from planner.plan.selection import Item

WIDTH_M, DEPTH_M = 70, 38


def campus(chance, count, floors=1):
    sites = [(n % floors, tuple(chance.uniform(1, (WIDTH_M - 1, DEPTH_M - 1)).tolist())) for n in range(count)]
    return with_prediction(add_access_points(office(WIDTH_M, DEPTH_M, floors), sites), cell_m=0.4)


def edited(plan, chance):
    floor, unit = int(chance.integers(len(plan.floors))), int(chance.integers(len(plan.access_points)))
    walls, own = plan.floors[floor].walls, plan.access_points[unit]
    wall = int(chance.choice([40, len(walls) - 1, chance.integers(4, len(walls))]))
    here_m, there_m = (tuple(each) for each in chance.uniform(1, (WIDTH_M - 1, DEPTH_M - 1), (2, 2)).tolist())
    retuned = tuple(replace(each, eirp_dbm=float(chance.integers(5, 21))) for each in own.radios)
    other = replace(
        walls[wall], material=str(chance.choice(["lift-shaft", "window"])), height_m=chance.choice([None, 1.5])
    )
    edits = (
        lambda: moved(plan, floor, frozenset({Item("walls", wall)}), (-0.1, 0.0)),
        lambda: with_floor(plan, floor, walls=(*walls[:wall], *walls[wall + 1 :])),
        lambda: with_floor(plan, floor, walls=(*walls, Wall(here_m, there_m, "lift-shaft"))),
        lambda: with_floor(plan, floor, walls=(*walls, walls[wall])),
        lambda: with_floor(plan, floor, walls=(*walls[:wall], other, *walls[wall + 1 :])),
        lambda: with_access_point(plan, unit, x_m=here_m[0], y_m=here_m[1]),
        lambda: with_access_point(plan, unit, radios=retuned, antenna=Antenna("sector", 70.0)),
        lambda: with_access_point(plan, unit, radios=(replace(own.radios[0], channel=11), *own.radios[1:])),
        lambda: add_access_points(plan, [(floor, here_m)]),
        lambda: replace(plan, access_points=(*plan.access_points[:unit], *plan.access_points[unit + 1 :]) or (own,)),
    )
    return edits[chance.integers(len(edits))]()


def assert_same(quick, fresh):
    for name in ("signal_dbm", "second_dbm"):
        np.testing.assert_allclose(getattr(quick, name), getattr(fresh, name), atol=2e-3)
    clear = fresh.signal_dbm > fresh.second_dbm + 0.01
    np.testing.assert_array_equal(quick.server[clear], fresh.server[clear])
    # A cell or two may lie within rounding of a threshold.
    for read in (FloorCoverage.throughput_mbps, lambda each: each.rivals(-82.0), lambda each: each.meets):
        assert np.count_nonzero(read(quick) != read(fresh)) <= 2


@pytest.mark.parametrize(
    ("model", "count", "floors", "held_whole"),
    [
        ("multi-wall", 14, 1, False),
        ("multi-wall", 2, 1, True),
        ("saturating-wall", 6, 2, False),
        ("cheung-sau-murch", 8, 1, False),
        ("attenuation-factor", 5, 1, False),
        ("log-distance", 4, 1, True),
    ],
)
def test_after_any_edits_the_quick_path_equals_a_fresh_computation(model, count, floors, held_whole, monkeypatch):
    if not held_whole:
        monkeypatch.setattr(field, "_AMPLE_BYTES", 0)
    chance, live = np.random.default_rng(count), LiveFloors()
    needs = Requirement(25, second_signal_dbm=-85, max_co_channel=2, users=20, bands=("5",) * (floors == 1))
    plan = replace(with_prediction(campus(chance, count, floors), model=model), requirement=needs)
    grid, outline, earlier = floor_grid(plan, 0), plan.floors[0].walls, None
    for _ in range(25):
        quick = live.coverage(plan, 0, grid, outline)
        fresh = FloorCoverage(plan, 0, grid)
        assert_same(quick, fresh if plan.floors[0].walls is outline else FloorCoverage(plan, 0, grid, quick.outlined))
        if earlier:
            np.testing.assert_array_equal(earlier[0].signal_dbm, earlier[1])
        earlier, plan = (quick, quick.signal_dbm.copy()), edited(plan, chance)


def test_dragging_a_wall_recomputes_a_small_part_and_that_does_not_grow(monkeypatch):
    plan, live, asked = campus(np.random.default_rng(0), 20), LiveFloors(), []
    grid, compute = floor_grid(plan, 0), RadioTiles.compute
    monkeypatch.setattr(RadioTiles, "compute", lambda *given: (asked.append(given[2].mean()), compute(*given)))
    live.coverage(plan, 0, grid)
    whole_maps = []
    for step in range(1, 30):
        asked.clear()
        live.coverage(moved(plan, 0, frozenset({Item("walls", 40)}), (0.01 * step, 0)), 0, grid)
        whole_maps.append(sum(asked))
    assert 0 < max(whole_maps) < len(plan.access_points) / 4
    assert sum(whole_maps[-5:]) < 1.2 * sum(whole_maps[:5])


def test_what_would_not_fit_in_memory_is_computed_in_full(monkeypatch):
    monkeypatch.setattr(field, "MAX_BYTES", 50_000)
    plan = campus(np.random.default_rng(0), 5)
    quick = LiveFloors().coverage(plan, 0, floor_grid(plan, 0))
    assert (type(quick), quick.verdict) == (FloorCoverage, FloorCoverage(plan, 0).verdict)


def test_a_rough_dominant_path_is_never_too_strong_and_the_next_exact_update_leaves_nothing_of_it():
    plan, live = with_prediction(campus(np.random.default_rng(0), 3), model="dominant-path"), LiveFloors()
    grid, outline = floor_grid(plan, 0), plan.floors[0].walls
    live.coverage(plan, 0, grid)
    dragged = with_access_point(plan, 0, x_m=30.0, y_m=6.3)
    for plan in (dragged, moved(dragged, 0, frozenset({Item("walls", 40)}), (-0.5, 0.0))):
        rough, fresh = live.coverage(plan, 0, grid, outline, is_rough=True), FloorCoverage(plan, 0, grid)
        assert (rough.signal_dbm < fresh.signal_dbm - 1).any()
        assert plan is not dragged or (rough.signal_dbm <= fresh.signal_dbm + 0.01).all()
        assert_same(live.coverage(plan, 0, grid), fresh)
