import numpy as np
import pytest
from msgspec.structs import replace

import planner
from planner.coverage.mesh import hops
from planner.errors import InputError
from planner.placement.problem import Problem
from planner.placement.review import review
from planner.plan.briefs import with_brief
from planner.plan.building import Area, Floor, Seats, Wall
from planner.plan.document import Plan
from planner.plan.edits import with_prediction
from planner.plan.racks import Rows, block_of_rows, seats_over
from tests.plans import box, one_floor, rectangle


def aisles():
    """Three of 28 m between racks that little gets through, and no place to cover but those."""
    racks = block_of_rows((0, 0), (28, 18.6), Rows(height_m=8, holds="dense"))
    floor = Floor(height_m=10, areas=(Area("cover", rectangle(0, 0, 28, 18.6)), *racks))
    return with_prediction(with_brief(Plan(floors=(floor,)), "high-bay"), cell_m=0.6)


def test_each_aisle_gets_one_antenna_at_its_end_aimed_along_it():
    plan = aisles()
    found = planner.suggest(replace(plan, mounting=replace(plan.mounting, tolerance_m=0)), effort=0.1)
    units = found.plan.access_points
    assert (found.met, sorted(round((each.y_m - 3.9) / 5.4) for each in units)) == (True, [0, 1, 2])
    for each in units:
        assert (each.x_m < 4 and each.antenna.azimuth_deg == 90) or (each.x_m > 24 and each.antenna.azimuth_deg == 270)
        assert (each.z_m, 10 <= each.antenna.tilt_deg <= 40) == (7, True)


def test_the_search_counts_for_a_site_just_what_the_verdict_does():
    """It works out each map only within the beam, and the upper height only where the lower one is served."""
    plan = aisles()
    problem = Problem(plan := replace(plan, requirement=replace(plan.requirement, signal_dbm=-60)))
    sites = problem.candidates[0].lattice()
    sites = sites[np.arange(0, len(sites), len(sites) // 12)]
    cover = problem.table(sites, lambda share: True).cover
    for site in range(len(sites)):
        hung = sites[[site]].added_to(plan)
        hung = replace(hung, access_points=(replace(hung.access_points[0], radios=(problem.radio,)),))
        percent = problem.coverage_percent(cover.served(np.array([site])))
        assert percent == pytest.approx(planner.plan_coverage(hung).coverage_percent, abs=0.01)


def crowd(active):
    seats = replace(seats_over(rectangle(0, 0, 12, 10)), seats=Seats(active, 100))
    plan = with_prediction(one_floor(*box(12, 10), areas=(seats,)), cell_m=0.5)
    return replace(plan, requirement=replace(plan.requirement, throughput_mbps=5, user_mbps=2))


def test_a_crowd_gets_more_access_points_until_the_channels_run_out():
    """At 2.4 GHz there are three channels, and everybody in so small a room hears every radio."""
    one_mbps = top_mbps(crowd(1))
    fits, too_many = (planner.suggest(crowd(round(n * one_mbps / 2)), effort=0.05) for n in (1.6, 4.5))
    assert (fits.met, len(fits.plan.access_points)) == (True, 2)
    assert not too_many.met
    assert any(each.startswith("The channels run out") and "3 channels of 20 MHz" in each for each in too_many.warnings)
    assert "channels" in {each.kind for each in review(too_many.plan)}


def top_mbps(plan):
    return float(Problem(plan).service.ladder.throughput_mbps[-1])


def row_of_rooms():
    """One wall of 30 dB lets a backhaul through, but leaves a client too little. Two let nothing through."""
    between = [Wall((x_m, 0.0), (x_m, 5.0), "lift-shaft") for x_m in (5.0, 10.0)]
    plan = with_prediction(one_floor(*box(15, 5), *between), model="multi-wall", cell_m=0.5)
    return replace(plan, requirement=replace(plan.requirement, throughput_mbps=5, signal_dbm=-50, margin_db=0))


def test_a_mesh_is_laid_from_where_the_line_enters():
    found = planner.suggest(row_of_rooms(), mesh_from=(14, 1))
    west, middle, east = found.plan.access_points
    assert (found.met, [each.x_m // 5 for each in (west, middle, east)]) == (True, [0, 1, 2])
    assert [each.backhaul for each in (west, middle, east)] == ["shared", "shared", "cable"]
    assert hops(found.plan)[0].route == (1, 2)
    with pytest.raises(InputError, match="where the line enters"):
        planner.suggest(row_of_rooms(), mesh_from=(90, 90))
