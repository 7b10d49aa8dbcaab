import math

import numpy as np
import pytest
import shapely

import planner
from benchmarks.offices import office
from planner import api
from planner.plan.building import Area, Opening, Wall, Zone
from planner.plan.edits import with_floor
from planner.plan.item_edits import map_points
from tests.plans import box, friis_db, one_floor, rectangle

SITE = Area("cover", rectangle(0, 0, 30, 30))
HORSESHOE = ((5, 5), (25, 6), (24, 25), (19, 24), (18, 11), (11, 12), (10, 26), (4, 23))


@pytest.mark.parametrize("tx", [(15.3, 20.1, 2.5), (7.1, 9.2, 2.5), (-3.3, 14.2, 9.0), (21.2, 15.4, 1.2)])
@pytest.mark.parametrize("outline", [HORSESHOE, HORSESHOE[::-1]])
def test_clutter_costs_the_true_depth_of_each_ray(tx, outline):
    bottom_m, top_m = 0.5, 4.0
    plan = one_floor(areas=(SITE, Area("clutter", outline, zone=Zone(top_m, bottom_m, db_per_m=1.0))))
    found = planner.path_loss_map(plan, tx, model="free-space", cell_m=2.3)
    for (row, column), loss_db in np.ndenumerate(found.values):
        end = np.array([found.x_m[column], found.y_m[row], 1.2])
        start = tx + (end - tx) * max((tx[2] - top_m) / (tx[2] - 1.2 or 1), 0)  # Where it comes below the top.
        level = shapely.LineString([start[:2], end[:2]])
        depth_m = level.intersection(shapely.Polygon(outline)).length * math.dist(start, end) / level.length
        assert loss_db == pytest.approx(friis_db(max(math.dist(tx, end), 1)) + depth_m, abs=2e-3)
        assert api.link(plan, tx, tuple(end)).path_loss_db == pytest.approx(loss_db, abs=2e-3)


def test_stands_of_trees_add_their_depths_before_the_law_and_overlaps_count_once():
    stands = [
        Area("trees", rectangle(x0, 0, x1, 30), zone=Zone(height_m))
        for x0, x1, height_m in ((2, 10, 8), (6, 12, 15), (18, 28, 8))
    ]
    found = api.link(one_floor(areas=stands), (0, 5, 1.2), (30, 5), frequency_mhz=2400)
    assert [(each.kind, each.material, round(each.depth_m, 6)) for each in found.crossings] == [
        ("zone", "weissberger", 20)
    ]
    assert found.path_loss_db == pytest.approx(friis_db(30, 2400) + 1.33 * 2.4**0.284 * 20**0.588)
    assert api.link(one_floor(areas=stands), (0, 5, 16), (30, 5, 16)).crossings == ()


def bent(plan, start, end):
    return api.link(api.adjusted(plan, "dominant-path"), start, end, frequency_mhz=2437)


def test_a_path_bends_round_a_walls_end():
    found = bent(one_floor(Wall((0.0, -20.0), (0.0, 4.85), "lift-shaft")), (-5, 0, 1.2), (5, 0))
    assert found.route_m[1] == pytest.approx((0, 5))
    assert (found.turn_deg, found.turn_loss_db, found.crossings) == (pytest.approx(90), pytest.approx(12), ())
    assert found.path_loss_db == pytest.approx(friis_db(10 * math.sqrt(2)) + 12)


def test_a_path_bends_through_a_door():
    wall = Wall((0.0, -40.0), (0.0, 40.0), "lift-shaft", openings=(Opening("door", "door-wood", 45.35, 1.0),))
    found = bent(one_floor(wall), (-5, 0, 1.2), (5, 0))
    assert [each.kind for each in found.crossings] == ["door"]
    assert found.path_loss_db == pytest.approx(friis_db(10 * math.sqrt(2)) + 12 + 4, abs=0.01)


def test_it_is_multi_wall_in_an_empty_room_and_never_worse_elsewhere():
    def gain_db(plan):
        straight, best = (
            planner.path_loss_map(plan, (7.3, 6.1, 2.5), model=each).values for each in ("multi-wall", "dominant-path")
        )
        return straight - best

    assert gain_db(one_floor(*box(20, 12))) == pytest.approx(0, abs=1e-4)
    assert gain_db(office(40, 25)).min() >= 0
    assert gain_db(office(40, 25)).max() > 10


def test_turning_the_building_does_not_change_the_map():
    plan, turn = office(24, 12.5), np.exp(0.6j)

    def turned(point_m):
        return (complex(*point_m) * turn).real, (complex(*point_m) * turn).imag

    other = with_floor(plan, 0, walls=tuple(map_points(wall, turned) for wall in plan.floors[0].walls))
    found = planner.path_loss_map(plan, (3.3, 6.1, 2.5), model="dominant-path", cell_m=2.3)
    links = [
        [bent(other, (*turned((3.3, 6.1)), 2.5), turned((x, y))).path_loss_db for x in found.x_m] for y in found.y_m
    ]
    assert found.values == pytest.approx(np.array(links), abs=0.01)


@pytest.mark.parametrize("model", ["dominant-path", "two-ray", "sui"])
def test_placement_works_with_other_models(model):
    plan = office(24, 12.5)
    assert planner.suggest(plan, model=model, signal_dbm=-55).met
