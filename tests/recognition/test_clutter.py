"""What shares the wall layer with two-faced walls, and walls that are not drawn to their end."""

import pytest


def total_m(sheet):
    return sum(wall.length_m for wall in sheet.walls)


def test_a_stroke_beside_a_thick_wall_does_not_bend_it(sheet):
    sheet.room(0, 0, 8, 5, 0.9)
    sheet.lines((2, 0.75), (3.5, 0.75), (3.5, 1.15))
    sheet.load(unit="m")
    assert total_m(sheet) == pytest.approx(26)


def test_seats_and_basins_are_no_walls(sheet):
    sheet.room(0, 0, 8, 5)
    for x in (2, 3):
        sheet.box(x, 0.3, x + 0.7, 1)
    sheet.lines((5, 0.4), (5, 0.13), (5.5, 0.13), (5.5, 0.4))
    sheet.space.add_arc((5.25, 0.4), 0.25, 0, 180, dxfattribs={"layer": "WALLS"})
    sheet.load(unit="m")
    assert total_m(sheet) == pytest.approx(26)


def test_a_small_shaft_keeps_its_walls(sheet):
    sheet.room(0, 0, 8, 5)
    sheet.room(3, 2, 4, 3)
    sheet.load(unit="m")
    assert sheet.counts_around(3.5, 2.5, 20) == {2}


def test_decking_is_no_wall(sheet):
    sheet.room(0, 0, 8, 5)
    for step in range(14):
        sheet.lines((2, 1.5 + 0.08 * step), (5, 1.5 + 0.08 * step))
    sheet.load(unit="m")
    assert total_m(sheet) == pytest.approx(26)


def test_the_walking_line_of_a_stair_is_no_wall(sheet):
    sheet.room(0, 0, 8, 5)
    for step in range(9):
        sheet.lines((2 + 0.28 * step, 1.5), (2 + 0.28 * step, 2.7))
    sheet.lines((2, 2.1), (4.6, 2.1), (4.6, 3.2))
    sheet.load(unit="m")
    assert total_m(sheet) == pytest.approx(26)


@pytest.mark.parametrize(
    "symbol",
    [
        [((2, 0), (3.5, 0))],
        [((2, -0.05), (3.5, -0.05)), ((2, 0.05), (3.5, 0.05))],
        [((1.95, -0.15), (1.95, -0.25), (3.55, -0.25), (3.55, -0.15))],
    ],
    ids=["one line", "two lines", "sill"],
)
def test_a_window_on_the_wall_layer_is_a_window(sheet, symbol):
    sheet.room(0, 0, 8, 5, 0.3)
    for points in [((2, -0.15), (2, 0.15)), ((3.5, -0.15), (3.5, 0.15)), *symbol]:
        sheet.lines(*points)
    sheet.load(unit="m")
    assert [sheet.crossed((x, -1), (x, 1)) for x in (1.5, 2.7, 4)] == [["wall"], ["window"], ["wall"]]


def test_a_cavity_pier_between_doorways_is_no_window(sheet):
    for west, east in ((0, 5), (6, 8), (9, 14)):
        sheet.box(west, 0, east, 0.3)
        sheet.box(west, 0.12, east, 0.18)
    sheet.load(unit="m")
    assert {wall.kind for wall in sheet.walls} == {"wall"}


@pytest.mark.parametrize(("capped", "crossed"), [(False, ["wall"]), (True, [])])
def test_a_narrow_break_is_closed_unless_its_ends_are_capped(sheet, capped, crossed):
    sheet.room(0, 0, 8, 6)
    for x in (3.9, 4.1):
        sheet.lines((x, 0.1), (x, 2.7))
        sheet.lines((x, 3.3), (x, 5.9))
    for y in (2.7, 3.3) if capped else ():
        sheet.lines((3.9, y), (4.1, y))
    sheet.load(unit="m")
    assert sheet.crossed((2, 3), (6, 3)) == crossed


def test_a_row_of_doors_closes_a_glass_front(sheet):
    for half in (0.1, -0.1):
        sheet.lines((-half, 0), (-half, 5 + half), (8 + half, 5 + half), (8 + half, 0))
    for west, east in ((0, 2.2), (5.8, 8)):
        sheet.lines((west, 0), (east, 0), layer="A-GLAZ")
    for x in (2.2, 3.1, 4, 4.9):
        sheet.lines((x, 0), (x, 0.9), layer="A-DOOR")
        sheet.space.add_arc((x, 0), 0.9, 0, 90, dxfattribs={"layer": "A-DOOR"})
    sheet.load(unit="m")
    assert sheet.crossed((3.5, 2), (3.5, -1)) == ["door"]
    assert sheet.counts_around(4, 3, 20) == {1}
