"""The three main models on whole plans, against sums worked from their formulas."""

import math

import numpy as np
import pytest
from msgspec.structs import replace

import planner
from planner import api
from planner.plan.building import Area, Floor, Opening, Wall
from planner.plan.document import Plan, Prediction, Setting
from tests.plans import box, friis_db, one_floor, rectangle

TWO_WALLS = one_floor(
    *box(20, 10), Wall((5.0, 0.0), (5.0, 10.0), "light-wall"), Wall((12.0, 0.0), (12.0, 10.0), "heavy-wall")
)
TOWER = Plan(floors=tuple(Floor(f"F{n}", walls=box(20, 10)) for n in range(6)))


def link(plan, model, start, end, **options):
    return api.link(api.adjusted(plan, model), start, end, frequency_mhz=2437, **options)


@pytest.mark.parametrize("model", ["multi-wall", "keenan-motley"])
def test_walls_add_to_free_space(model):
    found = link(TWO_WALLS, model, (1, 5, 1.2), (17, 5))
    assert found.path_loss_db == pytest.approx(friis_db(16) + 3.4 + 6.9)
    assert [(each.material, round(each.loss_db, 6)) for each in found.crossings] == [
        ("light-wall", 3.4),
        ("heavy-wall", 6.9),
    ]


def test_cheung_sau_murch_has_two_slopes_and_divides_by_the_cosine():
    found = link(TWO_WALLS, "cheung-sau-murch", (1, 0.5, 1.2), (13, 9.5))  # A 3-4-5 triangle.
    assert found.path_loss_db == pytest.approx(friis_db(10) + 25 * math.log10(1.5) + (3.4 + 6.9) / 0.8)
    assert found.crossings[0].angle_deg == pytest.approx(36.8699, abs=1e-3)


def test_the_angle_factor_is_capped_at_two():
    assert link(TWO_WALLS, "cheung-sau-murch", (4.9, 1), (5.1, 9)).crossings[0].loss_db == pytest.approx(6.8)


@pytest.mark.parametrize(("floors", "term_db"), [(1, 18.30), (2, 33.52), (3, 43.59), (4, 51.05), (5, 57.07)])
def test_floor_terms(floors, term_db):
    ends, free_db = ((5, 5, 1.2), (5, 5, 1.2)), friis_db(3 * floors)
    assert link(TOWER, "multi-wall", *ends, to_floor=floors).path_loss_db == pytest.approx(free_db + term_db, abs=0.006)
    assert link(TOWER, "keenan-motley", *ends, floor=floors, to_floor=0).path_loss_db == pytest.approx(
        free_db + 18.3 * floors
    )


def test_a_slanted_ray_meets_only_the_walls_that_it_really_passes():
    def walls(material):
        return Wall((4.0, 0.0), (4.0, 10.0), material), Wall((16.0, 0.0), (16.0, 10.0), material)

    plan = Plan(floors=(Floor(walls=walls("light-wall")), Floor("Up", walls=walls("heavy-wall"))))
    found = link(plan, "multi-wall", (0, 5, 2), (20, 5, 1), to_floor=1)  # Through the slab at x = 10.
    assert [each.material for each in found.crossings] == ["light-wall", "floor", "heavy-wall"]


def test_an_access_point_at_ceiling_height_is_under_the_slab():
    assert link(TOWER, "multi-wall", (1, 5, 3), (9, 5)).crossings == ()


def test_an_atrium_lets_the_ray_through():
    upper = Floor("Up", areas=(Area("slab-opening", rectangle(8, 4, 12, 6)),))
    plan = Plan(floors=(Floor(walls=box(20, 10)), upper))
    assert link(plan, "multi-wall", (1, 5, 2), (19, 5, 1), to_floor=1).crossings == ()
    assert len(link(plan, "multi-wall", (1, 8, 2), (19, 8, 1), to_floor=1).crossings) == 1


def test_openings_replace_their_stretch_and_low_walls_stop_only_low_rays():
    wall = Wall(
        (5.0, 0.0),
        (5.0, 10.0),
        "heavy-wall",
        openings=(Opening("door", "door-wood", 3, 1), Opening("window", "window", 7, 2)),
    )
    plan = one_floor(wall, Wall((8.0, 0.0), (8.0, 1.0), "cubicle", height_m=1.5))
    kinds = [
        [each.kind for each in link(plan, "multi-wall", (0, y, z), (9, y, z)).crossings]
        for y, z in ((3, 2), (5, 2), (7.9, 2), (0.5, 2), (0.5, 1))
    ]
    assert kinds == [["door"], ["wall"], ["window"], ["wall"], ["wall", "wall"]]


def test_wet_walls_and_settings_reach_the_loss():
    plan = replace(TWO_WALLS, prediction=Prediction(settings=(Setting("multi-wall", "n", 3.0),), wet_walls=True))
    assert link(plan, "multi-wall", (1, 5, 1.2), (11, 5)).path_loss_db == pytest.approx(friis_db(1) + 30 + 3.74)


@pytest.mark.parametrize("model", ["multi-wall", "keenan-motley", "cheung-sau-murch"])
@pytest.mark.parametrize("floor", [0, 1])
def test_the_map_is_the_link_at_each_cell_centre(model, floor):
    plan = planner.load(planner.bundled.sample_path("laboratory"))
    found = planner.path_loss_map(plan, (20, 10, 2.5), model=model, cell_m=2, floor=floor, tx_floor=1)
    links = [
        [link(plan, model, (20, 10, 2.5), (x, y), floor=1, to_floor=floor).path_loss_db for x in found.x_m]
        for y in found.y_m
    ]
    assert found.values == pytest.approx(np.array(links), abs=1e-3)
    assert (found.x_m[0], found.y_m[0], found.values.shape) == (1, 1, (8, 22))


@pytest.mark.parametrize(
    "options",
    [{"cell_m": 0}, {"cell_m": math.nan}, {"frequency_mhz": -1}, {"model": "x"}, {"floor": 1}, {"floor": -1}],
)
def test_bad_arguments_are_refused(options):
    with pytest.raises(planner.InputError):
        planner.path_loss_map(TWO_WALLS, (1, 1, 2), **options)
