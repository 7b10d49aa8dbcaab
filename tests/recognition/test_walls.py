import math

import pytest
from ezdxf.math import Matrix44

from planner.plan.values import checked


@pytest.mark.parametrize("layer", ["WALLS", "0"])
@pytest.mark.parametrize(
    "lines",
    [
        [((5.0, -10.0), (5.0, 10.0))],
        [((0.0, 0.0), (1.0, 0.0))],
        [((5.0, -100.0), (5.0, 100.0)), ((10.0, -100.0), (10.0, 100.0))],
        [((0.0, 0.0), (9.0, 0.0)), ((0.0, 1.0), (9.0, 1.0))],
        [((0.1, 0.2), (7.3, 9.1)), ((0.0, 8.0), (9.0, 1.0)), ((-1.0, 3.0), (12.0, 3.0))],
        [((0.0, 0.0), (4.0, 0.0)), ((4.0, 0.0), (9.0, 0.0)), ((4.0, 0.0), (4.0, 5.0))],
        [((0.0, 0.0), (4.0, 0.0)), ((4.9, 0.0), (9.0, 0.0)), ((2.0, 0.0), (2.0, 5.0))],
        [((float(x), 0.0), (float(x), 20.0)) for x in range(8)],
        [((float(x), 0.0), (float(x), 200.0)) for x in range(0, 300, 5)],
    ],
)
def test_single_lines_come_through_exactly(sheet, lines, layer):
    for line in lines:
        sheet.lines(*line, layer=layer)
    imported = sheet.load()
    assert [(wall.start_m, wall.end_m) for wall in sheet.walls] == lines
    assert (imported.metres_per_unit, imported.warnings) == (1.0, ())


def test_single_line_rooms_along_a_narrow_passage_stay_apart(sheet):
    sheet.box(0, 0, 20, 3)
    sheet.box(0, 4, 20, 7)
    sheet.load()
    assert len(sheet.crossed((5, 1), (5, 6))) == 2


@pytest.mark.parametrize(("thickness", "material"), [(0.1, "light-wall"), (0.3, "heavy-wall"), (0.9, "heavy-wall")])
def test_two_faces_become_one_wall_with_shared_corners(sheet, thickness, material):
    sheet.room(0, 0, 8, 5, thickness)
    plan = sheet.load().plan
    ends = {end for wall in sheet.walls for end in (wall.start_m, wall.end_m)}
    assert len(sheet.walls) == len(ends) == 4
    assert {(round(x, 9), round(y, 9)) for x, y in ends} == {(0, 0), (8, 0), (8, 5), (0, 5)}
    assert {(wall.thickness_m, wall.material) for wall in sheet.walls} == {(thickness, material)}
    assert checked(plan) == plan
    assert plan.name == "floor"


@pytest.mark.parametrize("offsets", [(0, 0.1, 0.4), (0, 0.1, 0.15, 0.25), (0, 0.015, 0.215, 0.23)])
def test_a_bundle_of_lines_is_one_wall(sheet, offsets):
    for offset in offsets:
        sheet.box(-offset, -offset, 8 + offset, 5 + offset)
    sheet.load()
    assert sheet.counts_around(3, 2, 20) == {1}


def draw_two_rooms(sheet):
    """Rooms of 4 x 5 m, with a door at y = 2 to 2.9 in the partition and a window at x = 1 to 3 below."""
    sheet.lines((1, -0.1), (-0.1, -0.1), (-0.1, 5.1), (8.1, 5.1), (8.1, -0.1), (3, -0.1), (3, 0.1), (3.95, 0.1))
    sheet.lines((3.95, 0.1), (3.95, 2), (4.05, 2), (4.05, 0.1), (7.9, 0.1), (7.9, 4.9), (4.05, 4.9), (4.05, 2.9))
    sheet.lines((4.05, 2.9), (3.95, 2.9), (3.95, 4.9), (0.1, 4.9), (0.1, 0.1), (1, 0.1), (1, -0.1))
    sheet.lines((4.05, 2), (4.95, 2), layer="A-DOOR")
    sheet.space.add_arc((4.05, 2), 0.9, 0, 90, dxfattribs={"layer": "A-DOOR"})
    for y in (-0.1, 0, 0.1):
        sheet.lines((1, y), (3, y), layer="A-GLAZ")


@pytest.mark.parametrize(
    ("degrees", "mirror", "shift_m", "scale", "copies"),
    [
        (0, 1, 0, 1.0, 1),
        (37, 1, 0, 0.001, 1),
        (90, -1, 0, 0.01, 2),
        (211, -1, 4e6, 0.0254, 1),
        (5, 1, 900, 0.3048, 3),
    ],
)
def test_placement_unit_and_copies_change_nothing(new_sheet, degrees, mirror, shift_m, scale, copies):
    sheet = new_sheet(insunits=4)
    inner, outer = sheet.document.blocks.new("A"), sheet.document.blocks.new("B")
    sheet.space = inner
    draw_two_rooms(sheet)
    outer.add_blockref("A", (0, 0), dxfattribs={"xscale": mirror})
    placement = {"rotation": degrees, "xscale": 1 / scale, "yscale": 1 / scale}
    for _ in range(copies):
        sheet.document.modelspace().add_blockref("B", (shift_m / scale, 0), dxfattribs=placement)
    assert sheet.load().metres_per_unit == scale
    matrix = Matrix44.scale(mirror, 1, 1) @ Matrix44.z_rotate(math.radians(degrees)) @ Matrix44.translate(shift_m, 0, 0)

    def at(x, y):
        return tuple(matrix.transform((x, y, 0)).vec2)

    assert sheet.crossed(at(2, 2.4), at(6, 2.4)) == ["door"]
    assert sheet.crossed(at(2, 1), at(6, 1)) == ["wall"]
    assert sheet.crossed(at(2, 1), at(2, -1)) == ["window"]
    assert sheet.counts_around(*at(2, 2), 20) == {1, 2}
    assert sum(wall.length_m for wall in sheet.walls) == pytest.approx(2 * 8 + 3 * 5)


def test_the_material_option_leaves_doors_and_windows_alone(sheet):
    draw_two_rooms(sheet)
    sheet.load(material="brick")
    materials = {(wall.kind, wall.material) for wall in sheet.walls}
    assert materials == {("wall", "brick"), ("door", "door-wood"), ("window", "window")}


def test_a_door_drawn_over_an_unbroken_wall_replaces_that_stretch(sheet):
    sheet.room(0, 0, 8, 5)
    sheet.space.add_arc((2, 0.1), 0.9, 0, 90, dxfattribs={"layer": "Puertas"})
    sheet.lines((2, 0.1), (2, 1), layer="Puertas")
    sheet.load()
    assert sheet.crossed((2.5, 2), (2.5, -1)) == ["door"]
    assert sheet.counts_around(4, 3, 20) == {1}


def test_a_doorway_without_a_door_stays_open(sheet):
    sheet.box(0, 0, 4, 0.2)
    sheet.box(5, 0, 9, 0.2)
    sheet.load()
    assert sheet.crossed((4.5, -1), (4.5, 1)) == []


def test_a_curtain_wall_closes_a_room(sheet):
    for half in (0.1, -0.1):
        sheet.lines((-half, 0), (-half, 5 + half), (8 + half, 5 + half), (8 + half, 0))
    sheet.box(-0.1, -0.08, 8.1, 0, layer="A-GLAZ")
    sheet.load()
    assert sheet.crossed((4, 1), (4, -1)) == ["window"]
    assert sheet.counts_around(4, 3, 20) == {1}


@pytest.mark.parametrize("layer", ["COLUMNS", "WALLS", "0"])
def test_walls_join_through_columns(sheet, layer):
    for x in (0, 5, 10):
        for y in (0, 6):
            sheet.box(x - 0.3, y - 0.3, x + 0.3, y + 0.3, layer)
            if x < 10:
                sheet.box(x + 0.3, y - 0.1, x + 4.7, y + 0.1)
    for x in (0, 10):
        sheet.box(x - 0.1, 0.3, x + 0.1, 5.7)
    sheet.load()
    assert sheet.counts_around(4, 3, 20) == {1}


def test_stairs_on_the_wall_layer_are_no_walls(sheet):
    sheet.room(0, 0, 8, 5)
    for step in range(9):
        sheet.lines((2 + 0.28 * step, 0.1), (2 + 0.28 * step, 1.3))
    sheet.load()
    assert sheet.crossed((1, 0.7), (7, 0.7)) == []


def test_concentric_curves_are_one_wall(sheet):
    sheet.space.add_circle((0, 0), 6.1, dxfattribs={"layer": "WALLS"})
    sheet.space.add_arc((0, 0), 5.9, 12, 203, dxfattribs={"layer": "WALLS"})
    sheet.space.add_arc((0, 0), 5.9, 203, 12, dxfattribs={"layer": "WALLS"})
    sheet.load()
    assert sheet.counts_around(1, 1, 20) == {1}
    assert sum(wall.length_m for wall in sheet.walls) == pytest.approx(2 * math.pi * 6, rel=0.01)


def test_single_line_partitions_in_a_shell_of_two_faces(sheet):
    sheet.room(0, 0, 12, 8)
    for x in (4, 8):
        sheet.lines((x, 0.1), (x, 7.9))
    sheet.load()
    assert len(sheet.crossed((-1, 3), (13, 3))) == 4
