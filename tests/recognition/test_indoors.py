"""The area to cover, service rooms and the scale's doubts, from maps that are drawn here in place of the network's."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from msgspec.structs import replace

from planner.formats.stacking import stacked
from planner.placement.siting.mounting import Mounting, Rule
from planner.plan.building import Floor, Label, Opening, Underlay, Wall
from planner.plan.document import Plan
from planner.plan.floor_edits import scale_floor
from planner.plan.regions import floor_bounds_m, wanted_region
from planner.plan.rooms.labelled import room_at
from planner.recognition.doubts.sizes import scale_doubts
from planner.recognition.doubts.walls import traced_doubts
from planner.recognition.findings import Scale, UnitFinding
from planner.recognition.rooms.labelling import label_rooms
from planner.recognition.scale.room_sizes import by_rooms
from planner.recognition.sheet import Sheet, Source, Strokes, Text
from planner.recognition.vision.maps import Maps
from planner.recognition.vision.regions import Region
from tests.plans import box

NOWHERE = shapely.Polygon()
HOUSE = shapely.box(0, 0, 12, 8)


def walls_along(*points_m):
    return [Wall(a, b, "light-wall") for a, b in pairwise(points_m)]


def maps_showing(share=1.0, **regions):
    xs, ys = np.meshgrid(np.arange(-20, 50, 0.1) + 0.05, np.arange(40, -20, -0.1) - 0.05)
    shown = {
        name: shapely.contains_xy(regions.get(name, NOWHERE), xs, ys)
        for name in ("indoors", "centre", "lettering", "stairs", "lift", "toilet")
    }
    return Maps((Region({name: each * np.uint8(255 * share) for name, each in shown.items()}, (-20, -20, 50, 40)),), ())


def strokes(*lines):
    return Strokes(np.array(lines, complex), np.zeros(len(lines)), np.empty((0, 3), complex))


def labelled(walls, maps, texts=(), linework=None):
    return label_rooms(Floor(walls=tuple(walls)), Sheet(linework or {}, texts=tuple(texts)), None, maps, NOWHERE).floor


def to_cover(floor):
    return wanted_region(floor, floor_bounds_m(Plan(floors=(floor,)), 0))


def is_barred(floor, *point_m):
    return Mounting(Plan(floors=(floor,)), 0).broken(np.array([point_m], float))[0] == Rule.SERVICE_ROOMS


WING_WALLS = [
    *box(12, 8),
    *(wall for x_m in range(2, 12, 2) for wall in walls_along((x_m, 0), (x_m, 8))),
    *walls_along((12, 14), (12, 8)),
    *walls_along((24, 14), (36, 14), (36, -6), (12, -6), (12, 0)),
]
WING = shapely.box(12, -6, 36, 14)


def test_a_wing_whose_outline_has_a_wide_gap_is_covered():
    assert not to_cover(Floor(walls=tuple(WING_WALLS))).covers(shapely.Point(24, 4))
    region = to_cover(labelled(WING_WALLS, maps_showing(indoors=HOUSE | WING)))
    assert region.symmetric_difference(HOUSE | WING).area < 0.12 * WING.area


def test_blank_paper_that_looks_like_a_hall_is_not_covered():
    assert to_cover(labelled(box(12, 8), maps_showing(indoors=shapely.box(-20, -20, 50, 40)))).area == pytest.approx(96)


@pytest.mark.parametrize("sign", ["name", "furniture", None])
def test_names_and_furniture_tip_the_balance(sign):
    texts = [Text("Ward 3", 30 + 4j, 0.3)] * (sign == "name")
    linework = {Source("A-FURN"): strokes((30 + 4j, 31 + 4j))} if sign == "furniture" else None
    walls = [*WING_WALLS, *walls_along((32, 2), (32, 6))]
    floor = labelled(walls, maps_showing(0.45, indoors=HOUSE | WING), texts, linework)
    assert to_cover(floor).covers(shapely.Point(30, 4)) == bool(sign)


def test_a_courtyard_with_doors_is_out_by_its_look():
    doors = [
        replace(wall, openings=(Opening("door", "door-wood", 2, 1),))
        for wall in walls_along((6, 6), (14, 6), (14, 14), (6, 14), (6, 6))
    ]
    floor = labelled(
        [*box(20, 20), *doors], maps_showing(indoors=shapely.box(0, 0, 20, 20) - shapely.box(6, 6, 14, 14))
    )
    assert to_cover(floor).area == pytest.approx(400 - 64, abs=0.1)


def test_stairs_lifts_and_toilets_in_an_open_hall_are_barred_and_still_covered():
    maps = maps_showing(indoors=shapely.box(0, 0, 30, 20), stairs=shapely.box(2, 2, 5, 6))
    treads = {Source("A-STAIR"): strokes(*((20 + 1j * y, 22 + 1j * y) for y in np.arange(10, 14, 0.28)))}
    floor = labelled(box(30, 20), maps, [Text("Lift", 12 + 15j, 0.3)], treads)
    assert [is_barred(floor, *each) for each in ((3, 4), (21, 12), (12, 15), (12, 5))] == [True, True, True, False]
    assert to_cover(floor).area == pytest.approx(600)


@pytest.mark.parametrize("words", ["Study room", None])
def test_a_rooms_name_outweighs_a_pictogram(words):
    maps = maps_showing(indoors=shapely.box(0, 0, 8, 6), toilet=shapely.box(3, 2, 5, 4))
    assert is_barred(labelled(box(8, 6), maps, [Text(words, 4 + 1j, 0.3)] if words else []), 4, 3) == (not words)


def test_a_name_on_a_leader_goes_to_the_room_that_it_points_into():
    walls, leader = [*box(12, 8), *walls_along((3, 0), (3, 8))], strokes((-3.4 + 10j, -2 + 10j), (-2 + 10j, 1.5 + 5j))
    floor = labelled(walls, maps_showing(indoors=HOUSE), [Text("WC", -4 + 10j, 0.4)], {Source("A-ANNO"): leader})
    assert (room_at(floor, (1, 1)).name, room_at(floor, (1, 1)).kind, room_at(floor, (8, 4)).name) == (
        "WC",
        "toilet",
        "",
    )


def offices(width_m=4.0):
    door = (Opening("door", "door-wood", width_m / 2, 0.9 * width_m / 4),)
    fronts = [Wall((k * width_m, 0), ((k + 1) * width_m, 0), "light-wall", openings=door) for k in range(6)]
    sides = [Wall((k * width_m, 0), (k * width_m, width_m * 1.25), "light-wall") for k in range(7)]
    return [*fronts, *sides, Wall((0, width_m * 1.25), (6 * width_m, width_m * 1.25), "light-wall")]


@pytest.mark.parametrize(
    ("width_m", "reason"), [(4, None), (4 * 0.3048, "doors are 0.3 m"), (4 / 0.3048, "doors are 3.0 m")]
)
def test_an_impossible_size_is_doubted_however_sure_the_unit(width_m, reason):
    doubts = scale_doubts(Floor(walls=tuple(offices(width_m))), Scale(UnitFinding("m", 1, True, ())))
    assert [(each.kind, reason in each.reason) for each in doubts] == [("scale", True)] * bool(reason)


@pytest.mark.parametrize("form", ["{:.0f}' x {:.0f}'", "{:.0f} x {:.0f}", "{:.0f}'-0\" x {:.0f}'-0\""])
def test_feet_are_not_read_as_metres(form):
    walls = [replace(each, thickness_m=0) for each in (*box(30, 14), *walls_along((12, 0), (12, 14)))]
    texts = [Text(form.format(12, 14), 6 + 7j, 0.5), Text(form.format(18, 14), 20 + 7j, 0.5)]
    assert by_rooms(texts, walls, 1.0, 0.42).metres_per_unit == pytest.approx(0.3048)


def test_walls_of_one_odd_colour_are_one_question():
    routes = [Wall((2.0, y_m), (8.0, y_m), "light-wall", drawn_as="green walls") for y_m in (1.0, 3.0)]
    (doubt,) = traced_doubts([*(replace(each, drawn_as="black walls") for each in offices()), *routes], routes, [])
    assert (doubt.kind, doubt.walls, "2 walls are green" in doubt.reason) == ("extra", tuple(routes), True)


def test_pages_whose_scales_are_estimates_come_to_lie_on_each_other():
    picture = Underlay(b"", (0.0, 0.0), 40.0, 30.0, (800, 600), estimated=True)
    below = Plan(floors=(Floor(walls=tuple(offices()), underlay=picture, metres_per_unit=0.05),))
    larger = scale_floor(below, 0, (-3, 2), (-2, 2), 1.3).floors[0]
    above = stacked(below, Plan(floors=(replace(larger, underlay=replace(larger.underlay, estimated=True)),))).floors[1]
    assert [wall.end_m for wall in above.walls] == [pytest.approx(wall.end_m, abs=0.01) for wall in offices()]
    assert (above.metres_per_unit, above.underlay.estimated) == (pytest.approx(0.05), True)


def test_stairs_decide_where_a_short_row_of_like_rooms_lies_on_a_long_one():
    def with_stairs(walls, *xs_m):
        return Plan(floors=(Floor(walls=tuple(walls), labels=tuple(Label("", (x_m, 2.0), "stairs") for x_m in xs_m)),))

    upper = [*box(12, 5), *walls_along((4, 0), (4, 5)), *walls_along((8, 0), (8, 5))]
    above = stacked(with_stairs(offices(), 14.0, 22.0), with_stairs(upper, 2.0, 10.0)).floors[1]
    assert above.walls[0].start_m == pytest.approx((12, 0), abs=0.01)
