"""The estimate from a prior and readings: its algebra, its maps, its spread, and where it says to measure."""

import math

import numpy as np
import pytest
from msgspec.structs import replace

import planner
from planner.coverage.budget import budget_at
from planner.coverage.confidence import uncertainty
from planner.coverage.estimate.cache import estimate_of
from planner.coverage.estimate.prior import Ends, learnt_spreads
from planner.coverage.estimate.shadowing import Layout, Scales, Shadowing
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.geometry import floor_grid
from planner.coverage.live.coverage import LiveFloors
from planner.coverage.maps import MAP_KINDS
from planner.errors import InputError
from planner.plan.briefs import with_brief
from planner.plan.building import Wall
from planner.plan.edits import with_access_point, with_floor, with_prediction
from planner.plan.network import AccessPoint, Requirement
from planner.plan.survey import Reading, Survey, as_surveyed
from planner.survey.walking.recording import with_scan
from planner.survey.walking.route import best_places, walking_order
from planner.survey.wall_loss import wall_loss_db
from tests.plans import box, friis_db, one_floor
from tests.survey.test_calibration import surveyed
from tests.survey.test_walking import seen

WEST, EAST = AccessPoint("West", 2.0, 5.0, 1.2), AccessPoint("East", 58.0, 5.0, 1.2)


def measured(weaker_db, places_m, *walls, sources=(WEST, EAST)):
    """A hall of free space, less `weaker_db(source, x)`. None stands for not heard."""
    readings = [
        Reading(n, 0, x, y, 1.2, None if less is None else 20 - friis_db(math.hypot(x - e.x_m, y - e.y_m)) - less)
        for n, e in enumerate(sources)
        for x, y in places_m
        for less in [weaker_db(e, x)]
    ]
    survey = Survey("", tuple(as_surveyed(each, "2.4") for each in sources), tuple(readings))
    plan = one_floor(*box(60, 10), *walls, access_points=sources)
    return with_prediction(replace(plan, survey=survey), corrected=True, cell_m=0.5)


def value_at(plan, kind, x_m, y_m=5.25):
    coverage = FloorCoverage(plan, 0)
    return MAP_KINDS[kind].values(coverage)[coverage.grid.cell_at(x_m, y_m)]


def test_the_blocks_give_what_one_dense_gaussian_process_gives():
    random, s, scales = np.random.default_rng(0), learnt_spreads(), Scales(0.7, 1.4, 2.0)
    radio, floor, points_m = random.integers(-1, 3, 70), random.integers(2, size=70), random.uniform(0, 30, (70, 2))
    radio[:50] %= 3
    unit = np.where(radio == 2, 1, radio)  # One unit was measured in two positions.
    from_m = np.column_stack([points_m - random.uniform(0, 30, (4, 2))[radio], 3.0 * floor - 1])
    points_m[60:], floor[60:] = points_m[:10], floor[:10]

    def covariance(a, b):
        apart_m, (da, db) = math.dist(points_m[a], points_m[b]), np.linalg.norm(from_m[[a, b]], axis=1)
        turn = math.dist(from_m[a, :2] / da, from_m[b, :2] / db) / s.ray_rad
        own = s.near_db**2 * math.exp(-apart_m / s.near_m) + s.floor_db**2
        own += s.ray_db**2 * math.exp(-math.hypot(turn, math.log(da / db) / s.ray_range))
        own += s.slope_db**2 * math.log10(da / 12) * math.log10(db / 12)
        on_floor = 0.7 * s.place_db**2 * math.exp(-apart_m / s.place_m) + 1.4 * own * (radio[a] == radio[b])
        return on_floor * (floor[a] == floor[b]) + s.unit_db**2 * (unit[a] == unit[b])

    whole, vague, values = np.array([[covariance(a, b) for b in range(70)] for a in range(70)]), *random.random((2, 50))
    inverse = np.linalg.inv(whole[:50, :50] + np.diag(2 * s.noise_db**2 + vague))
    left = whole[50:, 50:] - whole[50:, :50] @ inverse @ whole[:50, 50:]
    ends = Ends(points_m, floor, from_m, radio, unit)
    process, asked = Shadowing(Layout(s, ends.take(np.s_[:50])), scales, vague), ends.take(np.s_[50:])
    mean = process.mean(process.solve(values[:, None]), asked)[:, 0]
    assert mean == pytest.approx(whole[50:, :50] @ inverse @ values, abs=1e-6)
    assert process.precisions() == pytest.approx(inverse.diagonal())
    assert process.variance(asked) == pytest.approx(left.diagonal(), abs=1e-5)
    known = np.ix_(*[np.flatnonzero(radio[50:] >= 0)] * 2)
    assert process.covariance(asked)[known] == pytest.approx(left[known], abs=1e-5)


def test_a_radio_keeps_its_own_offset_until_it_is_moved():
    plan = measured(lambda source, x: 8 * (source is WEST), [(x, y) for x in range(5, 60, 5) for y in (2, 8)])
    assert budget_at(plan, 0, (22, 5), 0).signal_dbm == pytest.approx(20 - friis_db(20) - 8, abs=1)
    assert budget_at(plan, 0, (38, 5), 1).signal_dbm == pytest.approx(20 - friis_db(20), abs=1)
    moved = with_access_point(plan, 0, x_m=3.0)
    assert budget_at(moved, 0, (23, 5), 0).signal_dbm == pytest.approx(20 - friis_db(20) - 4, abs=1.5)


def test_a_wall_that_was_measured_across_counts_for_a_planned_access_point_behind_another_like_it():
    walls = Wall((20.0, 0.0), (20.0, 10.0), "light-wall"), Wall((50.0, 0.0), (50.0, 10.0), "light-wall")
    places_m = [(x, y) for x in (12, 16, 19.5, 20.5, 24, 28) for y in (2, 5, 8)]
    plan = measured(lambda source, x: 9 * (x > 20), places_m, *walls, sources=(WEST,))
    planned = replace(plan, access_points=(EAST,))
    step_db = value_at(planned, "signal", 50.25) - value_at(planned, "signal", 49.75) - 20 * math.log10(8.25 / 7.75)
    assert (3.4 + 9) / 2 < step_db < 9  # Nearer to what was measured than to the table's.


def test_links_that_were_not_heard_pull_the_corrected_map_down():
    def far_error_db(keep_unheard):
        plan = with_prediction(surveyed(200, 7, sensitivity_dbm=-72, keep_unheard=keep_unheard), corrected=True)
        return budget_at(plan, 0, (38, 5), 0).signal_dbm - (20 - friis_db(1) - 24 * math.log10(36) - 6 - 21)

    assert (far_error_db(False) > 6, abs(far_error_db(True)) < 4) == (True, True)


def test_applying_the_fit_does_not_count_the_readings_twice():
    plan = with_prediction(surveyed(8), corrected=True)
    applied = with_prediction(planner.calibrate(plan, models=["multi-wall"]).plan, corrected=True)
    assert value_at(applied, "signal", 25.1) == pytest.approx(value_at(plan, "signal", 25.1), abs=0.01)


@pytest.mark.parametrize("places_m", [[(30, 5)], [(30, 5)] * 3])
@pytest.mark.parametrize("weaker_db", [6, None])
def test_one_place_is_enough_even_if_nothing_was_heard_there(places_m, weaker_db):
    plan = measured(lambda source, x: weaker_db, places_m)
    assert value_at(plan, "signal", 29) <= value_at(with_prediction(plan, corrected=False), "signal", 29)
    assert 2 < value_at(plan, "uncertainty", 29) < 40


def test_the_spread_is_least_where_it_was_measured_and_feeds_the_chance_and_the_margin():
    plan = measured(lambda source, x: 3 * math.sin(x), [(x, y) for x in (8, 11, 14, 17) for y in (2, 5.25, 8)])
    plan = replace(plan, requirement=Requirement(0, -45, 100, 0))
    at_reading, far_off = (value_at(plan, "uncertainty", x_m) for x_m in (14.25, 40.25))
    assert at_reading < 0.8 * far_off
    for x_m, spread_db in ((14.25, at_reading), (40.25, far_off)):
        chance = (1 + math.erf((value_at(plan, "signal", x_m) + 45) / spread_db / math.sqrt(2))) / 2
        assert value_at(plan, "probability", x_m) == pytest.approx(100 * chance, abs=0.1)
    plain = with_brief(with_prediction(plan, corrected=False), "office")
    assert value_at(plain, "uncertainty", 14) == pytest.approx(uncertainty(plain).sigma_db)
    assert uncertainty(plan).margin_db(90) < uncertainty(plain).margin_db(90) - 2


def test_nine_withheld_readings_in_ten_lie_in_the_stated_interval():
    within = []
    for seed in range(4):
        plan = with_prediction(surveyed(25, noise_db=5, seed=seed), corrected=True, cell_m=0.5)
        coverage = FloorCoverage(plan, 0)
        spread_db = MAP_KINDS["uncertainty"].values(coverage)
        for each in surveyed(150, noise_db=5, seed=50 + seed).survey.readings:
            if coverage.server[cell := coverage.grid.cell_at(each.x_m, each.y_m)] == each.source:
                within.append(abs(each.signal_dbm - coverage.signal_dbm[cell]) < 1.645 * spread_db[cell])
    assert 0.85 < np.mean(within) < 0.97


def test_the_live_map_of_a_corrected_plan_is_the_full_one_and_no_drag_estimates_again():
    plan = with_prediction(surveyed(12), corrected=True)
    floors, grid, walls, estimate = LiveFloors(), floor_grid(plan, 0), plan.floors[0].walls, estimate_of(plan)
    dragged = with_access_point(plan, 0, x_m=6.0)
    moved = with_floor(dragged, 0, walls=(*walls[:-1], replace(walls[-1], start_m=(33.0, 0.0))))
    for each in (plan, dragged, moved):
        live, full = floors.coverage(each, 0, grid, walls), FloorCoverage(each, 0, grid, plan)
        assert (live.estimate is estimate, type(live) is FloorCoverage) == (True, False)
        assert live.signal_dbm == pytest.approx(full.signal_dbm, abs=1e-3)
    assert floors.coverage(moved, 0, grid).signal_dbm == pytest.approx(FloorCoverage(moved, 0).signal_dbm, abs=1e-3)


def test_the_next_places_are_where_nothing_was_measured_and_lie_apart():
    plan = measured(lambda source, x: 3 * math.sin(x), [(x, y) for x in range(3, 28, 3) for y in (2, 5, 8)])
    places_m = [point_m for _, point_m in best_places(plan, 3)]
    assert min(x_m for x_m, _ in places_m) > 32
    assert min(math.dist(a, b) for a in places_m for b in places_m if a != b) > 4
    assert best_places(plan, 5, [(0, (9.0, 5.0)), (0, (45.0, 5.0))]) == [(0, (45.0, 5.0)), (0, (9.0, 5.0))]


def test_the_route_does_not_cross_itself_and_ends_a_floor_before_the_next():
    row = [(0, (x, 0.0)) for x in (1.0, -2.0, 9.0, -30.0)]
    route = walking_order([(1, (0.0, 9.0)), *row], (0, (0.0, 0.0)))  # The nearest first would be 1, −2, 9.
    assert [x_m for _, (x_m, _) in route][2:] == [-2, -30, 0]


def test_each_position_of_a_stand_keeps_its_readings():
    def scan(plan, x_m):
        own_dbm = 17 - friis_db(abs(x_m - plan.access_points[0].x_m))
        heard = [seen("10:00:00:00:01:00", "Stand", own_dbm), seen("20:11:00:00:02:00", "Theirs", -50, 11)]
        return with_scan(plan, 0, (x_m, 5.0), heard, "West")

    plan = one_floor(*box(60, 10), access_points=(WEST,))
    with pytest.raises(InputError, match="first scan beside West"):
        with_scan(plan, 0, (50.0, 5.0), [seen("10:00:00:00:01:00", "Stand", -70)], "West")
    plan = scan(with_access_point(scan(scan(plan, 4.0), 42.0), 0, x_m=40.0), 42.0)
    survey = with_scan(plan, 0, (9.0, 5.0), []).survey  # The stand has been taken down.
    assert [(survey.sources[each.source].x_m, each.x_m, each.signal_dbm) for each in survey.readings] == [
        (at_m, x_m, pytest.approx(17 - friis_db(x_m - at_m), abs=0.1)) for at_m, x_m in ((2, 4), (2, 42), (40, 42))
    ]


def test_a_walls_loss_leaves_out_the_spreading():
    assert wall_loss_db(20 - friis_db(4.5), 20 - friis_db(5.5) - 7, 5.0) == 7
    with pytest.raises(InputError, match="no weaker"):
        wall_loss_db(-50, -48, 5.0)
