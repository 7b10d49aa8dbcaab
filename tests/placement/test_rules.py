"""Mounting rules, the tolerance, rooms and bands, each checked on the answer by geometry or by the ordinary verdict."""

import math
import random
from itertools import combinations

import pytest
import shapely
from msgspec.structs import replace

import planner
from benchmarks.offices import office
from planner.plan.building import Area, Floor, Label, Wall
from planner.plan.document import Plan
from planner.plan.edits import with_floor
from planner.plan.network import AccessPoint, Antenna, Hardware, Radio, Requirement
from planner.plan.rooms.labelled import room_at
from tests.plans import box, one_floor, rectangle, sealed_rooms

QUICK = {"effort": 0.2}


def places(found):
    return [(each.x_m, each.y_m) for each in found.plan.access_points]


def from_faces_m(walls, point):
    return min(
        shapely.LineString([w.start_m, w.end_m]).distance(shapely.Point(point)) - w.thickness_m / 2 for w in walls
    )


@pytest.fixture(scope="module")
def voice():
    return planner.suggest(office(40, 25), use="voice", **QUICK)


def test_a_design_keeps_its_distances_and_serves_every_room(voice):
    assert (voice.met, voice.verdict.short_rooms) == (True, ())
    assert min(math.dist(*pair) for pair in combinations(places(voice), 2)) >= 5 - 1e-6
    assert min(from_faces_m(voice.plan.floors[0].walls, each) for each in places(voice)) >= 0.75


@pytest.mark.parametrize("options", [{"use": "office"}, {"signal_dbm": -55, "coverage_percent": 98}])
def test_a_design_holds_when_it_is_hung_carelessly(options):
    found, dice = planner.suggest(office(30, 20), **options, **QUICK), random.Random(0)

    def nudged(each):
        away_m, angle = 0.5 * math.sqrt(dice.random()), dice.uniform(0, math.tau)
        return replace(each, x_m=each.x_m + away_m * math.cos(angle), y_m=each.y_m + away_m * math.sin(angle))

    trials = [replace(found.plan, access_points=tuple(map(nudged, found.plan.access_points))) for _ in range(30)]
    assert sum(planner.plan_coverage(each).met for each in trials) >= 27
    assert "Hung up to 0.5 m off their marks, they still meet it" in found.tolerance_sentence()


def test_a_doorway_with_no_door_is_kept_clear():
    walls = (*box(12, 3), Wall((6.0, 0.0), (6.0, 0.6), "lift-shaft"), Wall((6.0, 2.4), (6.0, 3.0), "lift-shaft"))
    ((x_m, _),) = places(planner.suggest(one_floor(*walls), count=1))
    assert abs(x_m - 6) >= 0.75


def test_one_that_could_hang_anywhere_hangs_in_the_middle_and_floors_are_staggered():
    assert places(planner.suggest(one_floor(*box(10, 8))))[0] == pytest.approx((5, 4), abs=0.3)
    tower = Plan(floors=(Floor("0", walls=box(12, 10)), Floor("1", walls=box(12, 10))), requirement=Requirement(0, -52))
    assert math.dist(*places(planner.suggest(tower))) > 3
    assert math.dist(*places(planner.suggest(tower, mounting={"stagger": False}))) < 1


@pytest.mark.parametrize(("where", "kind"), [("corridors", "corridor"), ("rooms", "room")])
def test_corridors_only_and_rooms_only(where, kind):
    found = planner.suggest(office(40, 25), signal_dbm=-62, mounting={"places": where}, **QUICK)
    assert (found.met, {room_at(found.plan.floors[0], each).kind for each in places(found)}) == (True, {kind})


def test_a_wall_unit_is_on_a_wall_faces_the_room_and_is_clear_of_doors():
    plan = replace(office(40, 25), hardware=Hardware(mount="wall"))
    found, walls = planner.suggest(plan, signal_dbm=-60, **QUICK), plan.floors[0].walls
    assert found.met
    for each in found.plan.access_points:
        heading = math.radians(each.antenna.azimuth_deg)
        behind = (each.x_m - 0.1 * math.sin(heading), each.y_m - 0.1 * math.cos(heading))
        assert from_faces_m([wall for wall in walls if wall.kind == "wall"], behind) == pytest.approx(0, abs=0.06)
        assert from_faces_m([wall for wall in walls if wall.kind == "door"], (each.x_m, each.y_m)) >= 0.75


def test_directional_antennas_look_along_the_aisles():
    racks = [Wall((float(x), 3.0), (float(x), 57.0), "lift-shaft", height_m=6) for x in (4, 8, 12)]
    plan = one_floor(*box(16, 60), *racks, hardware=Hardware(antenna=Antenna("sector", 90)))
    found = planner.suggest(plan, signal_dbm=-62, coverage_percent=85, **QUICK)
    in_aisles = [each.antenna.azimuth_deg for each in found.plan.access_points if 3 < each.y_m < 57]
    assert (found.met, bool(in_aisles), set(in_aisles) <= {0, 180}) == (True, True, True)


def test_a_rule_that_is_in_the_way_is_named_with_the_rooms():
    plan = with_floor(sealed_rooms(3), 0, labels=(Label("Gents", (15, 3), "toilet"),))
    assert "under the rule “not in stairs, shafts, toilets or voids” (Gents)" in planner.suggest(plan).explanation()
    assert planner.suggest(plan, mounting={"avoid_service_rooms": False}).met
    crammed = planner.suggest(one_floor(*box(4, 4)), second_signal_dbm=-60)
    assert (crammed.met, len(crammed.plan.access_points) <= 1) == (False, True)
    assert "under the rule “5 m from the next”" in crammed.explanation()
    with pytest.raises(planner.InputError, match="under the rule “in corridors only”"):
        planner.suggest(sealed_rooms(2), mounting={"places": "corridors"})


def test_the_answer_says_what_the_rules_cost():
    walls = (*box(18, 6), *(Wall((x, 0.0), (x, 6.0), "lift-shaft") for x in (6.0, 12.0)))
    plan = with_floor(one_floor(*walls), 0, labels=(Label("Stairs", (9, 3), "stairs"),))
    found = planner.suggest(plan, signal_dbm=-72, margin_db=0)
    assert (len(found.plan.access_points), found.costs.rules) == (2, 1)
    assert found.costs_sentence().startswith("The mounting rules cost 1 access point")


def test_nothing_hangs_under_a_void():
    upper = Floor("1", walls=box(10, 8), areas=(Area("slab-opening", rectangle(2, 1, 8, 7)),))
    found = planner.suggest(Plan(floors=(Floor("0", walls=box(10, 8)), upper)), signal_dbm=-42, coverage_percent=60)
    below = [each for each in found.plan.access_points if each.floor == 0]
    assert below and not any(2 < each.x_m < 8 and 1 < each.y_m < 7 for each in below)


def test_every_room_can_be_asked_for():
    assert len(places(planner.suggest(sealed_rooms(5), coverage_percent=60))) == 3
    found = planner.suggest(sealed_rooms(5), coverage_percent=60, room_percent=85)
    assert (len(places(found)), found.lower_bound, found.met) == (5, 5, True)
    four = planner.plan_coverage(replace(found.plan, access_points=found.plan.access_points[1:]))
    assert (four.coverage_percent, four.met, four.shortfalls()) == (80, False, ["1 room falls short"])


def test_a_requirement_can_hold_in_two_bands():
    plan, options = one_floor(*box(80, 10)), {"signal_dbm": -55, **QUICK}
    alone, both = planner.suggest(plan, **options), planner.suggest(plan, bands=["5"], **options)
    assert both.met and len(places(both)) > len(places(alone))
    assert planner.plan_coverage(both.plan, band="5").met
    asked = planner.plan_coverage(replace(alone.plan, requirement=both.plan.requirement))
    assert (asked.met, [each.text for each in asked.criteria]) == (False, ["−55 dBm at 2.4 GHz", "−55 dBm at 5 GHz"])


def test_radios_that_only_interfere_go_off_and_2_4_ghz_still_serves(voice):
    radios = [each.radio("2.4") for each in voice.plan.access_points]
    assert None in radios and "switched off" in voice.notes[0]
    assert planner.plan_coverage(voice.plan, band="2.4").met
    assert {each.radio("5").eirp_dbm for each in voice.plan.access_points} == {18}


def test_fixing_the_gaps_adds_the_fewest_and_keeps_its_distance():
    plan = replace(sealed_rooms(3), access_points=(AccessPoint("Mine", 5.5, 3, radios=(Radio(channel=1),)),))
    found = planner.suggest(plan, keep_existing=True)
    assert (found.plan.access_points[0], len(places(found))) == (plan.access_points[0], 3)
    assert math.dist(*places(found)[:2]) >= 5
