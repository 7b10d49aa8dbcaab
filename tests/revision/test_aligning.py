import cmath
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planner.plan.building import Floor, Label, Wall
from planner.revision.aligning import find_placements
from tests.architect import OUTER, REVISION_B, REVISION_C

CORNERS = np.array([0, 24, 24 + 12j, 12j])


def floor_of(lines, factor=1, shift=0, noise_m=0.0, names=()):
    random = np.random.default_rng(0)

    def placed(point):
        moved = (complex(*point) + complex(*random.normal(0, noise_m, 2))) * factor + shift
        return moved.real, moved.imag

    walls = tuple(Wall(placed(start), placed(end), "light-wall") for start, end in lines)
    return Floor(walls=walls, labels=tuple(Label(name, placed(point)) for name, point in names))


@settings(max_examples=6, deadline=None, derandomize=True)
@given(st.floats(-3, 3), st.floats(-180, 180), st.complex_numbers(max_magnitude=1e5), st.sampled_from([0, 0.02]))
def test_any_scale_turn_and_shift_is_found(decades, turn_deg, shift, noise_m):
    factor = cmath.rect(10**decades, math.radians(turn_deg))
    new = floor_of(OUTER + REVISION_C, factor, shift, noise_m)
    best = find_placements(floor_of(OUTER + REVISION_B), new)[0]
    assert np.abs(best(CORNERS * factor + shift) - CORNERS).max() < 0.001 + 6 * noise_m


def test_a_wing_that_doubles_the_building_does_not_shrink_it():
    wing = [((24, 0), (50, 0)), ((50, 0), (50, 9)), ((50, 9), (24, 9)), ((33, 0), (33, 9)), ((41, 0), (41, 9))]
    best = find_placements(floor_of(OUTER + REVISION_B), floor_of(OUTER + REVISION_B + wing, 0.7j, 5))[0]
    assert best(CORNERS * 0.7j + 5) == pytest.approx(CORNERS, abs=0.001)


def test_names_tell_the_sides_of_a_symmetric_plan_apart():
    lines, names = [*OUTER, ((12, 0), (12, 12))], [("Gym", (5, 5)), ("Hall", (18, 5))]
    old = floor_of(lines, names=names)
    best, other = find_placements(old, floor_of(lines, -1, 100, names=names))[:2]
    assert (best.factor, other.factor, best.agreement, other.agreement) == pytest.approx((-1, 1, 1, 1))
    # With nothing to tell them apart, the drawing is taken not to have been turned.
    assert find_placements(floor_of(lines), floor_of(lines, -1, 100))[0].factor == 1
