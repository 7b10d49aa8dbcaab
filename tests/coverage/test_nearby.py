import numpy as np
import pytest
from msgspec.structs import replace

from benchmarks.offices import office
from planner.coverage.floor_coverage import FloorCoverage, plan_verdict
from planner.coverage.geometry import floor_grid
from planner.coverage.nearby import AudibleCoverage, shortfalls_of
from planner.plan.building import Area
from planner.plan.edits import add_access_points
from planner.plan.network import Requirement


def scattered(floors, count, requirement, seed=0):
    places_m = np.random.default_rng(seed).uniform(0, (40, 25), (count, 2)).tolist()
    plan = add_access_points(office(40, 25, floors), [(n % floors, tuple(e)) for n, e in enumerate(places_m)])
    return replace(plan, requirement=requirement)


@pytest.mark.parametrize(
    ("requirement", "is_met"),
    [
        (Requirement(signal_dbm=-70), True),
        (Requirement(signal_dbm=-40, room_percent=85), False),
        (Requirement(signal_dbm=-70, second_signal_dbm=-45), False),
        (Requirement(signal_dbm=-43, heights_m=(0.3,)), False),
        (Requirement(signal_dbm=-70, max_co_channel=20), False),
    ],
)
def test_what_falls_short_is_what_all_the_radios_together_leave_short(requirement, is_met):
    plan = scattered(2, 120, requirement)
    quick, whole = shortfalls_of(plan), plan_verdict(plan)
    assert whole.met == is_met
    assert (quick.cells_short, quick.shortfalls()) == (whole.cells_short, whole.shortfalls())


def test_a_floor_that_only_the_next_serves_is_not_called_short():
    plan = scattered(1, 60, Requirement(signal_dbm=-75))
    plan = replace(plan, floors=office(40, 25, 2).floors)
    assert shortfalls_of(plan).met


@pytest.mark.parametrize("has_atrium", [False, True])
def test_floors_are_left_out_only_beyond_those_that_are_heard(has_atrium):
    plan = scattered(9, 45, Requirement())
    if has_atrium:
        atrium = Area("slab-opening", ((0.0, 0.0), (40.0, 0.0), (40.0, 25.0), (0.0, 25.0)))
        plan = replace(plan, floors=tuple(replace(each, areas=(atrium,)) for each in plan.floors))
    grid = floor_grid(plan, 0).coarsened(2000)
    audible, whole = AudibleCoverage(plan, 0, grid, -82), FloorCoverage(plan, 0, grid)
    heard = {each.index for each, gain_db in whole.gains() if gain_db.max() + each.service.downlink_dbm >= -82}
    assert heard <= {each.index for each in audible.sources}
    assert (len(audible.sources) == 45) == has_atrium
    assert np.array_equal(audible.server, whole.server)
