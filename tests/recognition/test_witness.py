"""The network as a second witness to a drawing. The flat's walls are 40 m round and 24 m inside."""

import pytest

from planner.recognition.words.measures import stated_m2
from planner.recognition.words.names import role_of_name
from tests import flats

FLAT_M = 64


def total_m(sheet):
    return sum(wall.length_m for wall in sheet.walls)


def furnish(sheet, layer):
    for x, y in ((1.2, 5), (1.2, 2), (9.5, 2.2)):
        sheet.box(x, y, x + 1.6, y + 0.8, layer)
    for step in range(4):
        sheet.box(5 + 0.6 * step, 6, 5.45 + 0.6 * step, 6.45, layer)
    sheet.lines((-3, 3.3), (15, 3.3), layer=layer)  # A section line.


def test_furniture_and_a_section_line_on_layer_0_are_no_walls(sheet):
    sheet.flat(layer="0")
    furnish(sheet, "0")
    sheet.load()
    assert total_m(sheet) == pytest.approx(FLAT_M, abs=0.6)
    assert sum(wall.kind == "door" for wall in sheet.walls) == len(flats.DOORS)
    assert sheet.doubts == []


def test_windows_on_a_layer_with_no_name_close_their_gaps(sheet):
    sheet.flat(symbols="Pen 3")
    sheet.load()
    assert [sheet.crossed((at.real + 0.7, at.imag - 1), (at.real + 0.7, at.imag + 1)) for at, _ in flats.WINDOWS] == [
        ["window"]
    ] * len(flats.WINDOWS)
    assert sheet.doubts == []


@pytest.fixture
def partitioned(sheet):
    sheet.flat()
    sheet.box(0.15, 3.94, 3.94, 4.06, layer="Pen 2")
    furnish(sheet, "Pen 5")
    return sheet


def test_a_partition_on_a_second_layer_is_found_and_told(partitioned):
    imported = partitioned.load(layer_materials=(("Pen 2", "drywall"),))
    assert total_m(partitioned) == pytest.approx(FLAT_M + 4, abs=0.3)
    assert [(wall.thickness_m, wall.material) for wall in partitioned.walls if wall.start_m[1] == pytest.approx(4)][
        -1
    ] == (
        0.12,
        "drywall",
    )
    assert {layer.name for layer in imported.findings.layers if layer.role == "wall"} == {"WALLS", "Pen 2"}
    assert "Added 4 m of walls, doors and windows that were seen on other layers." in imported.notes


@pytest.mark.parametrize(
    ("options", "doubts"), [({"wall_layers": ("WALLS",)}, ["missing"]), ({"layer_roles": (("Pen 2", "ignore"),)}, [])]
)
def test_the_users_choice_of_layers_wins(partitioned, options, doubts):
    partitioned.load(**options)
    assert partitioned.crossed((2, 3.5), (2, 4.5)) == []
    assert [doubt.kind for doubt in partitioned.doubts] == doubts


def test_a_free_standing_wall_on_a_named_layer_stays(sheet):
    sheet.flat()
    sheet.box(1.2, 3.94, 2.8, 4.06)
    sheet.load()
    assert sheet.crossed((2, 3.5), (2, 4.5)) == ["wall"]


def test_one_layer_for_walls_doors_and_windows(sheet):
    sheet.flat(layer="Walls doors windows", symbols="Walls doors windows")
    sheet.load()
    assert sheet.crossed((2, 6), (10, 6)) == ["wall", "wall"]
    assert sheet.crossed((3, 2.4), (5, 2.4)) == ["door"]


def test_single_lines_which_the_network_cannot_see_are_kept_and_doubted(sheet):
    sheet.box(0, 0, 20, 10, "Pen 1")
    for x in (4, 9, 13):
        sheet.lines((x, 0), (x, 10), layer="Pen 1")
    sheet.lines((1, 1), (2, 1), layer="Pen 2")
    sheet.load(unit="m")
    assert total_m(sheet) == pytest.approx(90)
    assert [doubt.reason[:23] for doubt in sheet.doubts] == ["Neither names nor looks"]


def test_rooms_drawn_as_polygons_keep_the_walls_that_have_one_face(sheet):
    sheet.space.add_lwpolyline(
        [(-0.3, -0.3), (16.3, -0.3), (16.3, 9), (-0.3, 9)], close=True, dxfattribs={"layer": "A"}
    )
    for x in (0, 4, 8, 12):
        corners = [(x + 0.06 * bool(x), 0), (x + 3.94, 0), (x + 3.94, 5), (x + 0.06 * bool(x), 5)]
        sheet.space.add_lwpolyline(corners, close=True, dxfattribs={"layer": "B"})
    sheet.load(unit="m")
    assert [len(sheet.crossed((x, 2), (x, 11))) for x in (2, 6, 10, 14)] == [2] * 4


def test_a_gate_is_a_closed_door(sheet):
    sheet.box(0, 0, 5, 0.2), sheet.box(8, 0, 14, 0.2), sheet.box(0, 0.2, 0.2, 9), sheet.box(13.8, 0.2, 14, 9)
    sheet.box(0, 9, 14, 9.2)
    sheet.space.add_arc((5, 0.2), 3, 0, 90, dxfattribs={"layer": "DOORS"})
    sheet.lines((5, 0.2), (5, 3.2), layer="DOORS")
    sheet.load(unit="m")
    assert (sheet.crossed((6.5, -1), (6.5, 1)), sheet.crossed((4, 2), (6, 2))) == (["door"], [])


def test_a_lifts_cross_among_single_lines_is_no_wall(sheet):
    sheet.box(0, 0, 12, 8), sheet.box(3, 3, 5, 5.5)
    sheet.lines((3, 3), (5, 5.5)), sheet.lines((3, 5.5), (5, 3))
    sheet.lines((9, 0), (9, 8)), sheet.lines((6, 4), (12, 4))  # These cross too.
    sheet.load(unit="m")
    assert total_m(sheet) == pytest.approx(40 + 9 + 14)


def test_written_areas_tell_thick_masonry_in_metres_from_thin_walls_in_feet(new_sheet):
    sheet = new_sheet(0)
    for x in (0, 16):
        sheet.room(x, 0, x + 6, 5.5, thickness=0.6)
        sheet.space.add_text("mq=26.46", height=0.2).set_placement((x + 2, 2.5))
    unit = sheet.load().findings.unit
    assert (unit.name, unit.sure) == ("m", True)


@pytest.mark.parametrize(
    ("words", "area_m2"),
    [("Office 12,5 m²", 12.5), ("mq=28.51", 28.51), ("1,200 SF", 111.484), ("Room 12", None), ("12 m", None)],
)
def test_written_areas(words, area_m2):
    assert stated_m2(words) == pytest.approx(area_m2, abs=1e-3)


@pytest.mark.parametrize(
    "names",
    [
        ("Ydervægge", "Døre", "Vinduer", "Møbler"),
        ("Binnenwanden", "Binnendeuren", "Ramen", "Meubilair"),
        ("Ściany działowe", "Drzwi", "Okna", "Meble"),
        ("Příčky", "Dveře", "Okna", "Nábytek"),
        ("İç Duvarlar", "Kapı", "Pencereler", "Tefriş"),
        ("벽체", "문", "창", "가구"),
        ("間仕切", "ドア", "サッシ", "寸法"),
    ],
)
def test_layer_names_in_more_languages(names):
    assert [role_of_name(name) for name in names] == ["wall", "door", "window", "ignore"]
