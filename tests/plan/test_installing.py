import cmath

import pytest
import shapely
from msgspec.structs import replace

from planner.errors import InputError
from planner.placement.review import review
from planner.plan.building import Cabinet, Floor, Label, Wall
from planner.plan.document import Plan
from planner.plan.edits import with_floor
from planner.plan.floor_edits import shift_floor
from planner.plan.installation.bearings import offsets
from planner.plan.installation.bill import bill, total_sentence
from planner.plan.installation.cabling import cables, loads, poe_w
from planner.plan.installation.routes import route_corners_m
from planner.plan.naming import distinct, numbered_names, renamed, short_names
from planner.plan.network import AccessPoint
from planner.plan.report_choices import Price, ReportChoices
from tests.plans import box, one_floor, ring

U_SHAPE = ring([(0, 0), (10, 0), (10, 30), (30, 30), (30, 0), (40, 0), (40, 40), (0, 40)])


def cabled(walls, cabinet_m, *places_m):
    plan = one_floor(*walls, access_points=tuple(AccessPoint(f"A{n}", *at) for n, at in enumerate(places_m)))
    return with_floor(plan, 0, cabinets=(Cabinet("C", cabinet_m),))


@pytest.mark.parametrize("turn_deg", [0, 30])
def test_cables_run_square_to_the_walls_and_round_the_yard(turn_deg):
    plan = shift_floor(cabled(U_SHAPE, (5.0, 5.0), (8.0, 25.0), (35.0, 5.0), (20.0, 5.0)), 0, (0, 0), turn_deg)
    near, far, outside = cables(plan).values()
    # Each also rises 1.5 m, drops 0.5 m and has 3 m to spare.
    assert (near.length_m, outside.length_m, outside.outdoors) == (3 + 20 + 5, 15 + 5, True)
    assert (far.length_m, far.outdoors) == (pytest.approx(25 + 30 + 25 + 5, abs=1.01), False)


def test_a_riser_counts_and_the_nearest_cabinet_serves_and_is_summed():
    cabinets = (Cabinet("West", (0.5, 1.0), ports=1, poe_budget_w=50), Cabinet("East", (250.0, 1.0)))
    floors = (Floor(height_m=4, walls=box(260, 9), cabinets=cabinets), Floor("Up", walls=box(260, 9)))
    places = {"Up": (10.5, 1.0, 2.5, 1), "Edge": (83.5, 1.0), "Past": (84.5, 1.0), "Other": (240.0, 1.0)}
    plan = Plan(floors=floors, access_points=tuple(AccessPoint(name, *at) for name, at in places.items()))
    laid = cables(plan)
    assert [(e.cabinet.name, e.length_m) for e in laid.values()] == [
        ("West", 19),
        ("West", 90),
        ("West", 91),
        ("East", 17),
    ]
    assert [(len(each.cables), each.poe_w) for each in loads(plan, laid)] == [(3, 90), (1, 30)]
    assert [each.text for each in review(plan) if each.kind == "cabling"] == [
        "Past: its cable is 91 m, past the 90 m of Ethernet.",
        "West: it needs 3 ports and has 1.",
        "West: it needs 90 W of PoE and has 50.",
    ]


def test_poe_is_what_the_class_reserves():
    units = [AccessPoint("A", 0, 0, maker="Ubiquiti", model=model) for model in ("U6+", "U7 Pro", "E7")]
    assert [poe_w(each) for each in units] == [15.4, 30, 60]


def test_the_bill_goes_by_model_and_leaves_out_silent_access_points():
    plan = cabled(box(20, 20), (1.0, 1.0), (6.0, 1.0), (1.0, 6.0), (9.0, 9.0))
    first, second, third = (replace(each, maker="Acme", model="X") for each in plan.access_points)
    prices = ReportChoices(currency="USD", prices=(Price("Acme X", 100), Price("Network cable", 2)))
    plan = replace(plan, access_points=(first, replace(second, mount="wall"), replace(third, radios=())), report=prices)
    assert [(each.item, each.quantity) for each in bill(plan)] == [
        ("Acme X", 2),
        ("Ceiling mounting kit", 1),
        ("Wall mounting kit", 1),
        ("PoE switch port", 2),
        ("Switch cabinet", 1),
        ("Network cable", 20),
    ]
    assert total_sentence(plan, bill(plan)) == "In all 240.00 USD, without 4 items with no price."


def test_a_place_is_measured_from_two_walls_faces_however_they_are_turned():
    walls = shift_floor(one_floor(*box(10, 6)), 0, (0, 0), 20).floors[0].walls
    at = complex(8, 1) * cmath.rect(1, cmath.pi / 9)
    assert [(e.side, round(e.distance_m, 3)) for e in offsets(walls, (at.real, at.imag))] == [
        ("bottom", 0.95),
        ("right", 1.95),
    ]
    corridor = (*box(60, 3), Wall((32.0, 3.0), (32.0, 8.0), "brick"))
    assert [(e.side, round(e.distance_m, 3), e.in_line) for e in offsets(corridor, (30, 2))][1] == ("right", 1.95, True)


def test_numbering_follows_the_walk_and_skips_names_that_are_taken():
    places_m = [(30.0, 1.0), (1.0, 9.0), (30.0, 9.0), (15.0, 9.0), (15.0, 0.0), (1.0, 0.0)]
    plan = one_floor(*box(31, 10), access_points=tuple(AccessPoint(f"x{n}", *at) for n, at in enumerate(places_m)))
    assert numbered_names(plan, range(4), "F{floor}-##") == {1: "F0-01", 3: "F0-02", 2: "F0-03", 0: "F0-04"}
    assert numbered_names(plan, {4, 5}, "x#") == {5: "x4", 4: "x5"}
    assert numbered_names(with_floor(plan, 0, labels=(Label("Lab #", (2.0, 2.0)),)), {0}, "{room} #") == {0: "Lab # 1"}
    for pattern, cause in (("AP", "needs a #"), ("{flor}#", "not {flor}")):
        with pytest.raises(InputError, match=cause):
            numbered_names(plan, {0}, pattern)


def test_names_are_unique_and_one_long_name_leaves_the_others_short():
    plan = one_floor(*box(20, 9), access_points=(AccessPoint("A", 2.0, 2.0), AccessPoint("B", 12.0, 2.0)))
    assert [each.name for each in renamed(plan, {0: "B", 1: "A"}).access_points] == ["B", "A"]
    with pytest.raises(InputError, match="named B"):
        renamed(plan, {0: "B"})
    assert distinct(["A", "A", "A (2)"]) == ["A", "A (3)", "A (2)"]
    short = short_names((*(f"Simulated AP-{n}" for n in range(64)), "Reception", "7"))
    assert [short[each] for each in ("Simulated AP-12", "Reception", "Simulated AP-7")] == [
        "12",
        "Reception",
        "Simulated AP-7",
    ]


@pytest.mark.parametrize("turn", [1, cmath.rect(1, 0.5)], ids=["upright", "turned"])
def test_a_drawn_cable_route_stays_indoors_and_is_as_long_as_its_cable(turn):
    def placed(x_m, y_m):
        return (turn * complex(x_m, y_m)).real, (turn * complex(x_m, y_m)).imag

    corners = [placed(*each) for each in ((0, 0), (30, 0), (30, 20), (20, 20), (20, 5), (10, 5), (10, 20), (0, 20))]
    route = shapely.LineString(route_corners_m(ring(corners), placed(4.1, 18.2), placed(26.3, 17.1)))
    assert route.length == pytest.approx(13.2 + 22.2 + 12.1, abs=0.8)  # Down to the bend of the U, across, and up.
    assert shapely.Polygon(corners).buffer(0.5).contains(route)
    assert (route.coords[0], route.coords[-1]) == (pytest.approx(placed(4.1, 18.2)), pytest.approx(placed(26.3, 17.1)))
    assert len(route.simplify(1e-6).coords) == 4
