import math
from itertools import pairwise

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from planner.plan.building import Wall
from planner.plan.footprint import footprint


def walls(*runs):
    return tuple(Wall(start, end, "light-wall") for points in runs for start, end in pairwise(points))


def box(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)]


@pytest.mark.parametrize("degrees", [0, 17, 45])
@pytest.mark.parametrize("shift_m", [0, 4e6])
@pytest.mark.parametrize("doorway_m", [0, 0.9, 2, 4])
def test_an_l_with_an_open_doorway_leaves_out_its_yard(degrees, shift_m, doorway_m):
    corners = np.array([5 + doorway_m, 30, 30 + 12j, 12 + 12j, 12 + 30j, 30j, 0, 5])
    corners = corners * np.exp(1j * math.radians(degrees)) + shift_m
    outline = footprint(walls([(point.real, point.imag) for point in corners.tolist()]))
    assert outline.area == pytest.approx(30 * 12 + 12 * 18, abs=0.5)


def test_a_closed_court_is_inside():
    assert footprint(walls(box(0, 0, 30, 30), box(10, 10, 20, 20))).area == pytest.approx(900)


def test_two_buildings_stay_apart():
    assert footprint(walls(box(0, 0, 10, 10), box(14, 0, 24, 10))).area == pytest.approx(200)


def test_a_hall_with_a_wide_entrance_is_inside_even_if_rooms_hold_most_walls():
    rooms = [box(x, y, x + 3, y + 3) for x in range(0, 60, 3) for y in range(0, 30, 3)]
    hall = [[(10, 30), (10, 40), (18, 40)], [(22, 40), (30, 40), (30, 30)]]
    assert footprint(walls(*rooms, *hall)).area == pytest.approx(60 * 30 + 20 * 10, abs=0.5)


def test_walls_that_enclose_nothing_have_no_footprint():
    assert footprint(walls([(0, 0), (20, 0), (40, 0), (40, 30)])).is_empty


GRID = st.builds(lambda step, slip: step + slip, st.integers(0, 6), st.sampled_from([0, 1e-12, 5e-5, 1e-4, 0.2, 0.4]))
POINTS = st.tuples(GRID, GRID) | st.tuples(st.floats(-50, 50), st.floats(-50, 50))


@settings(max_examples=200, deadline=None, derandomize=True, database=None)
@given(st.lists(st.tuples(POINTS, POINTS), max_size=25))
def test_any_segments_give_a_valid_area(segments):
    outline = footprint(walls(*segments))
    assert outline.is_valid
    assert outline.is_empty or isinstance(outline, shapely.Polygon | shapely.MultiPolygon)
