import math

import numpy as np
import pytest
from msgspec.structs import replace

import planner
from planner.coverage.floor_coverage import FloorCoverage, plan_airtime
from planner.coverage.geometry import floor_grid
from planner.coverage.maps import MAP_KINDS
from planner.coverage.measured import measured_map, measured_sentence
from planner.placement.tuning.channels import assign_channels, mean_overlap
from planner.plan.floor_edits import add_floor, shift_floor, swap_floors
from planner.plan.free_channels import placed_by_hand
from planner.plan.network import AccessPoint, Requirement
from planner.survey.scanning.sighting import Sighting
from planner.survey.walking.grouping import group_sightings
from planner.survey.walking.locating import estimates
from planner.survey.walking.matching import match_radios, with_choice, with_found_access_point
from planner.survey.walking.recording import next_place_m, with_scan
from tests.plans import box, friis_db, one_floor, sealed_rooms

A, B, C = (f"{n}0:{n}{n}:00:00:00:0{n}" for n in (1, 2, 3))
WEST, EAST = (6.0, 5.0), (33.0, 14.0)


def seen(bssid, network, dbm, channel=1, at_least=False):
    return Sighting(bssid, network, "2.4", channel, dbm, at_least)


def walked(*access_points):
    plan = one_floor(*box(40, 20), access_points=access_points)
    for point_m in ((x, y) for x in range(2, 40, 6) for y in (2.0, 10.0, 18.0)):
        west_dbm, east_dbm = (17 - friis_db(math.hypot(math.dist(point_m, at), 1.3)) for at in (WEST, EAST))
        heard = [seen("10:00:00:00:01:00", "Ours", west_dbm), seen("10:00:00:00:02:00", "Ours", east_dbm, 11)]
        plan = with_scan(plan, 0, point_m, heard)
    return plan


def test_one_radios_networks_are_grouped_and_its_neighbour_on_the_shelf_is_not():
    radios, levels = group_sightings(
        (),
        [
            seen("10:aa:bb:cc:dd:10", "Staff", -50),
            seen("10:aa:bb:cc:dd:11", "Guests", -52),
            seen("16:aa:bb:cc:dd:10", "", -51),  # A local address, made from the first.
            seen("10:aa:bb:cc:dd:18", "Staff", -53),  # The next unit made.
            seen("10:aa:bb:cc:dd:19", "Guests", -55),
            seen("10:aa:bb:cc:dd:12", "Far", -80),
            seen("10:aa:bb:cc:dd:13", "Other channel", -50, 6),
            seen("20:11:22:33:44:10", "Cafe", -50),
        ],
    )
    assert sorted((radios[each.radio].networks, each.signal_dbm) for each in levels) == [
        (("Cafe",), -50),
        (("Far",), -80),
        (("Other channel",), -50),
        (("Staff", "Guests"), -54),
        (("Staff", "Guests"), -51),
    ]
    again, (level,) = group_sightings(radios, [seen("10:aa:bb:cc:dd:19", "Guests", -70, 11)])
    assert (len(again), again[level.radio].channel, again[level.radio].bssids[0]) == (5, 11, "10:aa:bb:cc:dd:18")


def test_radios_are_matched_by_place_and_one_that_is_not_on_the_plan_is_found():
    plan = walked(AccessPoint("Planned", 20.0, 18.0), AccessPoint("West", *WEST))
    assert [each.access_point for each in plan.survey.radios] == ["West", ""]
    assert (plan.survey.network, plan.survey.gain_db, len(plan.survey.readings)) == ("Ours", -3, 21)
    assert planner.calibrate(plan, models=["multi-wall"]).models[0].before.rmse_db < 0.1
    place = estimates(plan)[1]
    assert math.dist(place.point_m, EAST) < 2
    plan = match_radios(with_found_access_point(plan, 1, place.floor, place.point_m))
    assert (plan.access_points[2].radio("2.4").channel, len(plan.survey.readings)) == (11, 42)
    plan = match_radios(with_choice(plan, 0, ""))
    assert [each.name for each in plan.survey.sources] == [plan.access_points[2].name]


def test_what_was_not_heard_is_a_bound_and_the_end_of_the_scale_is_no_reading():
    plan = one_floor(*box(40, 20), access_points=(AccessPoint("A", *WEST),))
    for x_m, heard in enumerate(([seen(A, "Ours", -40, at_least=True)], [seen(A, "Ours", -60)], [])):
        plan = with_scan(plan, 0, (5.0 + 10 * x_m, 5.0), heard)
    assert not plan.survey.readings  # Two places are too few to guess from.
    assert [(e.x_m, e.signal_dbm) for e in match_radios(with_choice(plan, 0, "A")).survey.readings] == [
        (15, -60),
        (25, None),
    ]


def test_the_measured_map_needs_no_walls_and_fades():
    plan = one_floor()
    for x_m, dbm in ((5.125, -50), (9.125, -70)):
        plan = with_scan(plan, 0, (x_m, 10.125), [seen(A, "Ours", dbm), seen(B, "Theirs", -60, 6)])
    grid = floor_grid(plan, 0)
    signal_dbm, opacity = (
        [values[grid.cell_at(x_m, 10.125)] for x_m in (5.125, 7.125, 9.125, 14.125, 20)]
        for values in measured_map(plan, 0, grid)
    )
    assert signal_dbm[:3] == pytest.approx([-50, -60, -70], abs=0.01)
    assert (opacity, np.isnan(signal_dbm[4])) == ([1, 1, 1, 0.5, 0], True)
    assert measured_sentence(plan, 0) == "1 of 2 measured places get −67 dBm from “Ours” at 2.4 GHz"


def test_following_the_advice_visits_every_room_and_ends():
    plan, visited, place_m = sealed_rooms(4), [], (3.0, 3.0)
    while place_m:
        visited.append(int(place_m[0] // 6))
        plan = with_scan(plan, 0, place_m, [])
        place_m = next_place_m(plan, 0)
        assert len(visited) < 10
    assert (visited == sorted(visited), set(visited)) == (True, {0, 1, 2, 3})


def test_channels_keep_clear_of_the_neighbours_who_are_heard_there():
    plan = one_floor(*box(12, 8), access_points=(AccessPoint("A", 6.0, 4.0),))
    heard = [seen(A, "Ours", -40, 11), seen(B, "Left", -70, 1), seen(C, "Right", -60, 6)]
    plan = with_scan(plan, 0, (6.0, 4.0), heard)
    assigned = assign_channels(plan)
    assert (assigned.access_points[0].radio("2.4").channel, mean_overlap(plan), mean_overlap(assigned)) == (11, 1, 0)
    assert placed_by_hand(replace(plan, access_points=()), 0, (5, 5)).access_points[0].radio("2.4").channel == 11


def test_a_neighbour_who_was_heard_sets_the_sinr_and_takes_a_tenth_of_the_airtime():
    plan = one_floor(*box(6, 4), access_points=(AccessPoint("A", 1.0, 2.0),), requirement=Requirement(users=2))
    plan = with_scan(plan, 0, (3.0, 2.0), [seen(A, "Ours", -40, 11), seen(C, "Right", -60, 6)])
    coverage = FloorCoverage(plan, 0)
    assert MAP_KINDS["sinr"].values(coverage) == pytest.approx(coverage.signal_dbm + 60, abs=0.01)
    assert plan_airtime(plan).neighbours == pytest.approx([0.1])


def test_scans_move_with_their_floor_and_are_saved(tmp_path):
    plan = with_scan(one_floor(), 0, (1.0, 2.0), [seen(A, "Ours", -40)])
    plan = swap_floors(add_floor(shift_floor(plan, 0, (10, 0)), 0), 0, 1)
    planner.save(plan, tmp_path / "a.plan.json")
    (scan,) = planner.load(tmp_path / "a.plan.json").survey.scans
    assert (scan.floor, scan.x_m, scan.levels[0].signal_dbm) == (1, 11, -40)
