"""Racks, seats and raked floors against a ray that is walked in small steps, which shares no code with the kernels."""

import math

import numpy as np
import pytest
from msgspec.structs import replace
from scipy.optimize import brentq

import planner
from planner import api
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.geometry import floor_grid
from planner.coverage.live.coverage import LiveFloors
from planner.coverage.section import section
from planner.plan.building import Area, Floor, Label, Level, Wall, Zone
from planner.plan.document import Plan
from planner.plan.edits import add_access_points, with_floor, with_prediction
from planner.plan.levels import mounting_heights_m
from planner.plan.network import AccessPoint, MountingRules, Requirement
from planner.plan.racks import Rows, block_of_rows, seats_over, with_contents
from planner.wifi.antennas import antenna_angles_deg, sector_db
from planner.wifi.sector_maps import sector_map_db
from tests.plans import box, friis_db, one_floor, rectangle

STEPS = (np.arange(20_000) + 0.5)[:, None] / 20_000
SITE = Area("cover", rectangle(0, 0, 40, 40))


def saturated_db(sum_db):
    return brentq(lambda w: w + w**3 / 10**2 - sum_db, -1, 100)


def stock(turn):
    """Nine rows of eight racks, 3 by 1.2 m. Every third row is low and dense."""
    racks = []
    for column, row in np.ndindex(8, 9):
        corners = (complex(x, y) * turn for x, y in rectangle(4 * column, 4 * row, 4 * column + 3, 4 * row + 1.2))
        zone = with_contents(Zone(6.0), "mixed") if row % 3 else with_contents(Zone(3.0), "dense")
        racks.append(Area("clutter", tuple((each.real + 6, each.imag + 1) for each in corners), zone=zone))
    return one_floor(areas=(SITE, *racks))


def walked_through_stock_db(turn, start, end):
    x, y, z = (start + STEPS * np.subtract(end, start)).T
    place = (x - 6 + 1j * (y - 1)) / turn
    (column, along), (row, across) = np.divmod(place.real, 4), np.divmod(place.imag, 4)
    inside = (column >= 0) & (column < 8) & (row >= 0) & (row < 9) & (along < 3) & (across < 1.2)
    db_per_m = inside * np.where(row % 3, 5 * (z < 6), 18 * (z < 3))
    return friis_db(max(math.dist(start, end), 1)) + saturated_db(db_per_m.mean() * math.dist(start, end))


@pytest.mark.parametrize("turn_rad", [0, 0.21])
@pytest.mark.parametrize(
    ("tx", "client_m"),
    [((17.3, 19.9, 2.5), 1.2), ((1.1, 38.2, 9.0), 1.2), ((23.1, 9.7, 2.0), 4.0), ((30.2, 15.5, 4.0), 4.0)],
)
def test_maps_and_links_among_racks_agree_with_a_walked_ray(turn_rad, tx, client_m):
    plan = stock(turn := np.exp(1j * turn_rad))
    plan = api.adjusted(replace(plan, client=replace(plan.client, z_m=client_m)), "free-space")
    found = planner.path_loss_map(plan, tx, cell_m=4.3)
    ends = [(x_m, y_m, client_m) for y_m in found.y_m for x_m in found.x_m]
    walked_db = [walked_through_stock_db(turn, tx, each) for each in ends]
    assert max(db - friis_db(math.dist(tx, end)) for db, end in zip(walked_db, ends, strict=True)) > 12
    assert found.values.ravel() == pytest.approx(walked_db, abs=0.05)
    assert [api.link(plan, tx, each).path_loss_db for each in ends[::7]] == pytest.approx(walked_db[::7], abs=0.05)


def raked_hall():
    """A stage 0.9 m high, seats that rise 3 m to the east, and a screen of 2.2 m between them."""
    seats = replace(seats_over(rectangle(15, 5, 35, 35)), level=Level(0.5, 3.5, 90.0))
    stage = Area("raised", rectangle(2, 10, 8, 30), level=Level(0.9))
    screen = Wall((12.0, -99.0), (12.0, 99.0), "heavy-wall", height_m=2.2)
    return api.adjusted(one_floor(screen, areas=(SITE, seats, stage)), "keenan-motley")


def hall_floor_m(x, y):
    in_seats, on_stage = (abs(x - 25) < 10) & (abs(y - 20) < 15), (abs(x - 5) < 3) & (abs(y - 20) < 10)
    return in_seats * (0.5 + 0.15 * (x - 15)) + on_stage * 0.9, in_seats


def walked_through_hall_db(start, end):
    start, end = (np.add(each, (0, 0, hall_floor_m(*each[:2])[0])) for each in (start, end))
    x, y, z = (start + STEPS * (end - start)).T
    floor_m, in_seats = hall_floor_m(x, y)
    among_people = in_seats & (z > floor_m) & (z < floor_m + 1.3)
    floors = (np.diff(z < floor_m) & (floor_m[1:] > 0) & (floor_m[:-1] > 0)).sum()
    screens = (np.diff(x < 12) & (z[1:] < 2.2)).sum()
    length_m = math.dist(start, end)
    return friis_db(max(length_m, 1)) + saturated_db(3 * among_people.mean() * length_m) + 5 * floors + 6.9 * screens


@pytest.mark.parametrize("tx", [(5.2, 20.3, 1.0), (24.4, 18.1, 5.0), (38.3, 21.1, 2.0), (19.1, 9.3, 0.4)])
def test_maps_and_links_on_raked_floors_agree_with_a_walked_ray(tx):
    plan = raked_hall()
    found = planner.path_loss_map(plan, tx, cell_m=3.7)
    ends = [(x_m, y_m, 1.2) for y_m in found.y_m for x_m in found.x_m]
    walked_db = [walked_through_hall_db(tx, each) for each in ends]
    assert found.values.ravel() == pytest.approx(walked_db, abs=0.05)
    assert [api.link(plan, tx, each).path_loss_db for each in ends[::7]] == pytest.approx(walked_db[::7], abs=0.05)


def test_ten_racks_lose_far_less_than_ten_times_one_and_plain_clutter_still_adds_up():
    def excess_db(racks):
        return api.link(one_floor(areas=racks), (-1, 5, 1.2), (59, 5), frequency_mhz=2437).path_loss_db - friis_db(60)

    racks = block_of_rows((0, 0), (51, 10), Rows(runs="north-south"))
    # 20 + 20³/10² = 100, so 120 dB of racks lose a little over 20.
    assert (len(racks), excess_db(racks)) == (10, pytest.approx(21.44, abs=0.01))
    assert excess_db([replace(each, zone=Zone(6.0, db_per_m=5.0)) for each in racks]) == pytest.approx(120)


def test_the_verdict_takes_the_worst_height_where_the_ceiling_allows_it():
    """A shelf of 40 dB hangs across the room from 2 m up. An access point at 1 m sees under it, but not through."""
    shelf = Area("clutter", rectangle(5, -1, 6, 11), zone=Zone(9.0, 1.3, db_per_m=80.0))
    plan = Plan(
        floors=(Floor(height_m=9, walls=box(20, 10), areas=(shelf,)),), access_points=(AccessPoint("A", 1, 5, 1.2),)
    )
    high = replace(plan, requirement=Requirement(heights_m=(6.0,)))
    assert planner.plan_coverage(plan).coverage_percent == 100
    assert 25 <= planner.plan_coverage(high).coverage_percent < 30  # The 5 m before the shelf, of 20.
    low = with_floor(high, 0, labels=(Label("Store", (3.0, 3.0), ceiling_m=3.0),))
    assert planner.plan_coverage(low).coverage_percent == 100


def test_access_points_hang_from_a_rooms_own_ceiling_on_poles_and_above_a_raised_floor():
    walls = (*box(20, 10), Wall((10.0, 0.0), (10.0, 10.0), "light-wall"))
    labels = (Label("Hall", (5.0, 5.0), ceiling_m=9.0, level=Level(0.0, 2.0)),)
    plan, places_m = Plan(floors=(Floor(height_m=3, walls=walls, labels=labels),)), np.array([(5.0, 5.0), (15.0, 5.0)])
    assert mounting_heights_m(plan, 0, places_m) == pytest.approx([8, 2.5])
    assert mounting_heights_m(replace(plan, mounting=MountingRules(pole_m=3)), 0, places_m) == pytest.approx([5, 2.5])


def test_the_live_map_follows_edits_of_racks_and_rakes():
    plan = with_prediction(add_access_points(raked_hall(), [(0, (5.0, 20.0)), (0, (25.0, 8.0))]), cell_m=1.0)
    plan, floors = replace(plan, requirement=Requirement(heights_m=(3.0,), signal_dbm=-55)), LiveFloors()
    site, seats, stage = plan.floors[0].areas
    for areas in (
        (site, seats, stage),
        (site, replace(seats, level=Level(0.0, 6.0)), stage),
        (site, seats, *block_of_rows((9, 1), (14, 39), Rows())),
    ):
        for walls in (plan.floors[0].walls, ()):
            edited = with_floor(plan, 0, areas=areas, walls=walls)
            live, fresh = floors.coverage(edited, 0, floor_grid(edited, 0)), FloorCoverage(edited, 0)
            assert live.signal_dbm == pytest.approx(fresh.signal_dbm, abs=0.01)
            assert np.count_nonzero(live.meets != fresh.meets) <= 1


def test_a_section_has_the_signal_over_and_behind_a_rack():
    rack = Area("clutter", rectangle(8, 0, 10, 10), zone=with_contents(Zone(4.0), "mixed"))
    plan = Plan(floors=(Floor(height_m=8, areas=(SITE, rack)),), access_points=(AccessPoint("A", 0, 5, 2.0),))
    found = section(api.adjusted(plan, "free-space"), (0, 5), (20, 5))
    rows, columns = found.signal_dbm.shape
    for z_m, sum_db in ((2, 10), (7.9, 0)):
        loss_db = friis_db(math.hypot(12, z_m - 2)) + saturated_db(sum_db)
        assert found.signal_dbm[int(z_m / 8 * rows), int(12 / 20 * columns)] == pytest.approx(20 - loss_db, abs=0.1)


@pytest.mark.parametrize("aim_deg", [(0, 0, 60), (137, 25, 30), (270, 90, 90), (45, -30, 180)])
def test_a_sectors_map_is_its_pattern(aim_deg):
    east_m, north_m = np.linspace(-30, 31, 41), np.linspace(-20, 23, 31)
    expected_db = sector_db(*antenna_angles_deg(east_m, north_m[:, None], -5.0, *aim_deg[:2]), aim_deg[2])
    found_db = sector_map_db(east_m.astype(np.float32), north_m.astype(np.float32), -5.0, *map(float, aim_deg))
    assert found_db == pytest.approx(expected_db, abs=1e-3)
