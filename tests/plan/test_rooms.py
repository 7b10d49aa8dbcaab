import cmath

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from planner.plan.building import Floor, Label, Wall
from planner.plan.item_edits import map_points
from planner.plan.rooms.edits import with_rooms_changed
from planner.plan.rooms.labelled import room_at, rooms_of
from tests.plans import box, rectangle, ring


def line(start, end, **fields):
    return Wall(tuple(map(float, start)), tuple(map(float, end)), "light-wall", **fields)


def areas(*walls):
    return sorted(room.shape.area for room in rooms_of(Floor(walls=walls)))


PARTITIONS = {
    "whole": ([line((4, 0), (4, 6))], [24, 36]),
    "a hair short": ([line((4, 0.05), (4, 5.9))], [24, 36]),
    "a doorway in the middle": ([line((4, 0), (4, 2)), line((4, 2.9), (4, 6))], [24, 36]),
    "a double doorway at the wall": ([line((4, 0), (4, 4.2))], [24, 36]),
    "a wide opening": ([line((4, 0), (4, 1.5)), line((4, 4.5), (4, 6))], [60]),
    "a low screen": ([line((4, 0), (4, 6), height_m=1.5)], [60]),
    "a doorway across a corner": ([line((4, 0), (4, 2.4)), line((0, 3), (3.4, 3))], [12 - 0.18, 48 + 0.18]),
    "a core": (ring(rectangle(4, 2, 6, 4)), [4, 56]),
    "two lines of one wall": ([line((4, 0), (4, 6)), line((4.1, 0), (4.1, 6))], [24, 35.4]),
}


@pytest.mark.parametrize("name", PARTITIONS)
@pytest.mark.parametrize(("turn_rad", "offset_m"), [(0, 0), (0.7, 0), (2.3, 500_000 + 4_000_000j)])
def test_partitions_divide_a_box_however_it_lies(name, turn_rad, offset_m):
    def placed(point):
        turned = complex(*point) * cmath.rect(1, turn_rad) + offset_m
        return turned.real, turned.imag

    walls, expected = PARTITIONS[name]
    assert areas(*(map_points(wall, placed) for wall in (*box(10, 6), *walls))) == pytest.approx(expected, abs=0.01)


def test_a_doorway_between_two_corners_closes_a_room():
    cupboards = (*ring(rectangle(0, 3, 4.5, 6))[:2], *ring(rectangle(5.5, 3, 10, 6))[::3])
    assert areas(*box(10, 6), *cupboards) == pytest.approx([3, 13.5, 13.5, 30])


def test_a_hall_with_a_wide_entrance_is_a_room():
    hall = [line((10, 0), (14, 0)), line((18, 0), (24, 0)), line((24, 0), (24, 6)), line((24, 6), (10, 6))]
    assert areas(*box(10, 6), *hall) == pytest.approx([60, 84], abs=0.3)


def test_a_long_narrow_room_is_a_corridor_unless_its_label_says_otherwise():
    floor = Floor(walls=(*box(20, 10), line((0, 2), (20, 2))))
    assert [room.kind for room in rooms_of(floor)] == ["corridor", "room"]
    assert room_at(replace(floor, labels=(Label("Gallery", (3, 1), "room"),)), (15, 1)).kind == "room"


def test_rooms_follow_the_walls_and_a_merged_one_asks_for_the_most():
    labels = (Label("Yard", (2, 2), "outdoors"), Label("Office", (8, 2), "room"))
    parted = Floor(walls=(*box(10, 6), line((4, 0), (4, 6))), labels=labels)
    assert [(room.name, room.needs_coverage) for room in rooms_of(parted)] == [("Yard", False), ("Office", True)]
    merged = replace(parted, walls=box(10, 6))
    assert [room.kind for room in rooms_of(merged)] == ["room"]
    changed = with_rooms_changed(merged, rooms_of(merged), lambda label: replace(label, kind="void"))
    assert [(label.text, label.kind) for label in changed.labels] == [("Yard", "void"), ("Office", "void")]


def test_a_new_label_lands_inside_a_room_whose_centre_is_not():
    floor = Floor(walls=(*box(10, 10), *ring(rectangle(2, 2, 8, 8))))
    changed = with_rooms_changed(floor, [room_at(floor, (1, 1))], lambda label: replace(label, text="Ring"))
    assert (room_at(changed, (9, 9)).name, room_at(changed, (5, 5)).name) == ("Ring", "")


point = st.tuples(st.integers(0, 24), st.integers(0, 24)).map(lambda each: (each[0] / 3, each[1] / 3))


@given(st.lists(st.tuples(point, point), max_size=25))
def test_rooms_never_overlap_or_leave_the_building(lines):
    shapes = [room.shape for room in rooms_of(Floor(walls=(*box(8, 8), *(line(*each) for each in lines))))]
    whole = shapely.union_all(shapes)
    assert sum(shapely.area(shapes)) == pytest.approx(whole.area)
    assert shapely.box(-0.01, -0.01, 8.01, 8.01).covers(whole)
