"""An import put right in a gesture, through the window."""

import numpy as np
import pytest
from msgspec.structs import replace
from PIL import Image, ImageDraw
from PySide6.QtCore import Qt

from planner.plan.building import Area, Doubt, Floor, Label, Underlay, Wall
from planner.plan.document import Plan
from planner.plan.linework import Linework
from planner.plan.regions import floor_bounds_m, wanted_region
from planner.plan.rooms.labelled import room_at, rooms_of
from planner.plan.values import rectangle_m
from tests import flats
from tests.gui.driver import LEFT
from tests.plans import box, one_floor

SHIFT = Qt.KeyboardModifier.ShiftModifier


def area_m2(user):
    return wanted_region(user.session.floor, floor_bounds_m(user.plan, user.session.floor_index)).area


def over(picture, walls=(), **more):
    """The flat's south-west corner is the origin."""
    underlay = Underlay(flats.as_bytes(picture), (6.0, 4.0), 16.0, 12.0, picture.size)
    return Plan(floors=(Floor(walls=tuple(walls), underlay=underlay, **more),))


def flat_walls(lines):
    return [Wall(tuple(map(float, start)), tuple(map(float, end)), "light-wall") for start, end in lines]


def test_a_missed_room_is_filled_to_its_lines_and_meets_the_walls_that_are_there(user):
    picture = flats.write(flats.flat_picture(hollow=True), "Kitchen", (600, 180))
    user.start(over(picture, flat_walls([*flats.OUTER, flats.INNER[0]])))
    user.keys("Shift+R")
    user.click((10, 6.5))
    assert room_at(user.session.floor, (10, 6.5)).shape.bounds == pytest.approx((8, 4.5, 12, 8), abs=0.06)
    assert sum(wall.length_m for wall in user.walls[5:]) == pytest.approx(4 + 3.5, abs=0.15)
    user.click((6, 6.5), (10.2, 2.6))
    assert sorted(room.area_m2 for room in rooms_of(user.session.floor)) == pytest.approx(
        [14, 14, 15.75, 20.25, 32], abs=0.5
    )


def test_a_tint_with_no_line_round_it_is_a_room_too(user):
    picture = Image.new("RGB", (800, 600), "white")
    ImageDraw.Draw(picture).polygon([(100, 100), (400, 100), (400, 300), (250, 300), (250, 500), (100, 500)], "#ffd166")
    ImageDraw.Draw(picture).rectangle((400, 100, 700, 300), "#8ecae6")
    user.start(over(picture))
    user.keys("Shift+R")
    user.click((1.5, 6))
    assert (len(user.walls), area_m2(user)) == (6, pytest.approx(6 * 4 + 3 * 4, rel=0.05))
    said = []
    user.session.said.connect(said.append)
    user.click((9, 1))
    assert (len(user.walls), "No lines or tint close a room" in said[0]) == (6, True)


def test_a_room_is_filled_on_a_drawings_lines(user):
    lines = np.array([(w.start_m, w.end_m) for w in box(10, 6)] + [((4, 0), (4, 2)), ((4, 2.9), (4, 6))], float)
    user.start(Plan(floors=(Floor(walls=tuple(box(10, 6)), linework=Linework.of(lines)),)))
    user.keys("Shift+R")
    user.click((2, 3))
    assert sorted(room.area_m2 for room in rooms_of(user.session.floor)) == pytest.approx([24, 36], abs=0.5)


@pytest.fixture
def routed(user):
    routes = [Wall((2.0, y_m), (8.0, y_m), "light-wall", drawn_as="green walls") for y_m in (1.0, 3.0, 5.0)]
    user.start(one_floor(*(replace(wall, drawn_as="black walls") for wall in box(10, 6)), *routes))


def test_all_that_is_drawn_alike_is_selected_and_gets_a_material(user, routed):
    user.click((5, 3))
    user.push("Select all 3 drawn alike")
    user.choose("Material", "Cubicle")
    assert [wall.material == "cubicle" for wall in user.walls] == [False] * 4 + [True] * 3
    user.click((5, 0))
    user.menu("Select same colour, pen or layer")
    assert {item.position for item in user.session.selection} == {0, 1, 2, 3}


def test_all_that_is_drawn_alike_is_erased_in_one_click(user, routed):
    user.keys("E")
    user.click((5, 3), modifiers=SHIFT)
    assert {wall.drawn_as for wall in user.walls} == {"black walls"}


def loop(user, corners_m):
    user.press(corners_m[0])
    for point_m in (*corners_m[1:], corners_m[0]):
        user.move(point_m, LEFT)
    user.release(corners_m[0])


def test_ground_is_painted_into_the_building_and_out_of_it(user):
    plan = one_floor(*box(10, 6), Wall((4.0, 0.0), (4.0, 6.0), "light-wall"))
    user.start(replace(plan, floors=(replace(plan.floors[0], labels=(Label("", (2.0, 3.0), "shaft"),)),)))
    assert area_m2(user) == pytest.approx(36, abs=0.1)
    user.keys("P")
    user.click((2, 3))
    loop(user, rectangle_m((9, 1), (13, 4)))
    assert area_m2(user) == pytest.approx(60 + 3 * 3, abs=0.1)
    assert user.settle().coverage.verdict.area_m2 == pytest.approx(69, abs=1)
    user.keys("Shift+P")
    user.click((7, 3))
    assert area_m2(user) == pytest.approx(24 + 3 * 3, abs=0.1)
    user.wheel((2, 3), -6)  # A loop is filled even where it is only a few brushes wide.
    loop(user, rectangle_m((0.5, 1), (3.5, 5)))
    assert area_m2(user) == pytest.approx(24 + 3 * 3 - 3 * 4, abs=0.1)


def test_a_box_is_searched_again_and_the_users_edits_stay(user):
    true, false = flat_walls([*flats.OUTER, *flats.INNER]), Wall((9.0, 6.0), (11.5, 6.0), "light-wall")
    outside = replace(false, start_m=(1.0, 6.0), end_m=(3.0, 6.0))
    changed, drawn = replace(true[5], material="heavy-wall"), Wall((9.5, 2.0), (11.0, 2.0), "cubicle")
    walls = [*true[:5], changed, false, outside, drawn]  # It missed true[6], and the user removed true[7].
    user.start(over(flats.flat_picture(), walls, imported_walls=(*true[:6], true[7], false, outside)))
    user.keys("H")
    user.drag((5, -1), (13, 9))
    user.until(lambda: false not in user.walls)
    *kept, added = user.walls
    assert kept == [*true[:5], changed, outside, drawn]
    assert sorted([added.start_m, added.end_m], key=lambda end_m: end_m[1]) == [
        pytest.approx(each, abs=0.08) for each in flats.INNER[2]
    ]


def test_a_doubt_about_the_area_is_answered_with_one_key(user):
    wing_m = rectangle_m((10.0, 0.0), (14.0, 5.0))
    doubts = (
        Doubt("extra", (5.0, 0.0), "Odd.", tuple(box(10, 6)[:1])),
        Doubt("indoors", (12.0, 2.0), "A wing.", (), (wing_m,)),
    )
    user.start(Plan(floors=(Floor(walls=tuple(box(10, 6)), areas=(Area("indoors", wing_m),), doubts=doubts),)))
    assert area_m2(user) == pytest.approx(80, abs=0.1)
    user.keys("Q", "N")
    assert (area_m2(user), user.session.floor.doubts) == (pytest.approx(60, abs=0.1), doubts[:1])


def test_two_pairs_of_points_also_size_a_floor_whose_scale_is_an_estimate(user):
    small = over(flats.flat_picture(), box(9, 6)).floors[0]
    user.start(
        Plan(floors=(Floor(walls=tuple(box(12, 8))), replace(small, underlay=replace(small.underlay, estimated=True))))
    )
    user.keys("PgUp")
    user.menu("Align with the next floor")
    user.click((0, 0), (0, 0), (9, 6), (12, 8))
    assert rooms_of(user.session.floor)[0].shape.bounds == pytest.approx((0, 0, 12, 8), abs=1e-6)
    assert user.session.floor.underlay.estimated
