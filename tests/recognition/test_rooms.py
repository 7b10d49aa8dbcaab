"""Rooms' names and kinds, from words, symbols and shape."""

import pytest
from ezdxf.enums import TextEntityAlignment
from msgspec.structs import replace
from PySide6.QtGui import QImage

import planner
from devtools.stages import draw_stages
from planner.formats.drawings.importer import import_drawing
from planner.plan.building import Floor, Label, Wall
from planner.plan.rooms.labelled import room_at
from planner.recognition.rooms.captions import kind_of_name
from planner.recognition.rooms.labelling import renamed, with_guessed_kinds
from tests.plans import box


def write(sheet, words, x, y):
    sheet.space.add_text(words, height=0.2).set_placement((x, y), align=TextEntityAlignment.MIDDLE_CENTER)


@pytest.fixture
def block(sheet):
    """Five 4 × 5 m rooms with doorways, along a corridor in the south."""
    sheet.box(0, 0, 20, 7)
    for x in range(0, 20, 4):
        sheet.lines((x, 2), (x + 1, 2))
        sheet.lines((x + 1.9, 2), (x + 4, 2))
        if x:
            sheet.lines((x, 2), (x, 7))
    return sheet


def found(sheet, *points):
    floor = sheet.load(unit="m").plan.floors[0]
    return [(room.name, room.kind) for room in (room_at(floor, point) for point in points)]


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Lift lobby", "corridor"),
        ("Garden room", "room"),
        ("ROOF TERRACE", "outdoors"),
        ("2 CAR GARAGE", "room"),
        ("Treppenhaus", "stairs"),
        ("Salle de bains", "toilet"),
        ("Лифт", "shaft"),
        ("电梯厅", "corridor"),
        ("男卫生间", "toilet"),
        ("Open to below", "void"),
        ("Lifting gear", None),
    ],
)
def test_kinds_of_names(name, kind):
    assert kind_of_name(name) == kind


def test_names_are_picked_from_among_sizes_codes_and_remarks(block):
    for words, y in (("MASTER", 5), ("BEDROOM", 4.7), ("12'6\" x 10'", 4.4), ("D1", 2.5), ("TILED FLOOR", 6.5)):
        write(block, words, 2, y)
    block.space.add_mtext(
        "房间编号：301\\P房间名称：男卫生间\\P使用面积：20.0㎡", {"insert": (4.5, 6), "char_height": 0.2}
    )
    write(block, "Terrace 18.50 m²", 10, 4)
    write(block, "Zebra", 14, 4)
    write(block, "900", 18, 4)
    assert found(block, (2, 4), (6, 4), (10, 4), (14, 4), (18, 4), (10, 1)) == [
        ("MASTER BEDROOM", "room"),
        ("301 男卫生间", "toilet"),
        ("Terrace", "outdoors"),
        ("Zebra", "room"),
        ("", "room"),
        ("", "corridor"),
    ]
    assert "No coverage is asked in: Terrace (20 m²)." in block.imported.notes


def test_a_word_does_not_cost_an_indoor_or_a_far_too_large_room_its_coverage(block):
    write(block, "Office", 2, 3)
    write(block, "Balcony", 2, 6)
    write(block, "LIFT", 10, 1)
    assert found(block, (2, 4), (10, 1)) == [("Office", "room"), ("", "corridor")]


def test_symbols_tell_stairs_lifts_and_toilets(block):
    for step in range(12):
        block.lines((0.2, 3 + 0.28 * step), (3.8, 3 + 0.28 * step), layer="A-STAIR")
    block.lines((4, 4.5), (8, 4.5))
    block.lines((4, 4.5), (8, 7), layer="0")
    block.lines((4, 7), (8, 4.5), layer="0")
    block.document.blocks.new("WC pan").add_circle((0, 0), 0.2)
    block.space.add_blockref("WC pan", (10, 6), dxfattribs={"layer": "FIXTURES"})
    for step in range(1, 13):  # Tiles are no treads.
        block.lines((12 + 0.3 * step, 3), (12 + 0.3 * step, 6.9), layer="0")
        block.lines((12.1, 3 + 0.3 * step), (15.9, 3 + 0.3 * step), layer="0")
    kinds = [kind for _, kind in found(block, (2, 4), (6, 6), (10, 4), (14, 4))]
    assert kinds == ["stairs", "shaft", "toilet", "room"]


def glaze(sheet, x, y):
    for offset in (-0.03, 0.03):
        sheet.lines((x, y + offset), (x + 2, y + offset), layer="WINDOWS")


@pytest.mark.parametrize(
    ("windows", "words", "kind"),
    [([7], "", "outdoors"), ([], "", "room"), ([7, 17], "", "room"), ([7], "Sports", "room")],
)
def test_a_blank_space_that_windows_look_onto_is_outdoors(block, windows, words, kind):
    block.lines((0, 7), (0, 17), (20, 17), (20, 7))
    write(block, words, 10, 12)
    for y in windows:
        glaze(block, 5, y)
    assert found(block, (10, 12)) == [(words, kind)]
    assert any("(200 m²) were taken for outdoors" in each for each in block.imported.warnings) == (kind == "outdoors")


@pytest.mark.parametrize(("depth", "kind"), [(8, "outdoors"), (40, "room")])
def test_parking_is_outdoors_unless_it_is_most_of_the_floor(block, depth, kind):
    block.lines((0, 0), (0, -depth), (20, -depth), (20, 0))
    write(block, "PARKING", 10, -4)
    assert found(block, (10, -4)) == [("PARKING", kind)]


def test_a_drawn_floor_gets_kinds_on_request_and_keeps_those_that_were_chosen():
    walls = (*box(12, 4), *(Wall((x, 0.0), (x, 4.0), "light-wall") for x in (4.0, 8.0)))
    floor = Floor(walls=walls, labels=(Label("Patio", (2, 2)), Label("Patio", (6, 2), "room")))
    assert with_guessed_kinds(floor, None) == replace(
        floor, labels=(Label("Patio", (2, 2), "outdoors"), floor.labels[1])
    )
    above = with_guessed_kinds(Floor(walls=walls), with_guessed_kinds(floor, None))
    assert above.labels == (Label("", (2, 2), "outdoors"),)


def test_a_kind_follows_the_name_until_it_is_chosen():
    terrace = renamed(Label("Room", (0, 0)), "Terrace")
    assert (terrace.kind, renamed(terrace, "Anna").kind) == ("outdoors", None)
    assert renamed(replace(terrace, kind="void"), "Office").kind == "void"


def test_every_stage_can_be_drawn(block, tmp_path, qapp):
    block.load()
    draw_stages(block.path, tmp_path / "stages")
    pictures = {path.stem[3:]: path.read_bytes() for path in sorted((tmp_path / "stages").iterdir())}
    assert " ".join(pictures) == (
        "maps scale layers parts marks walls denied missed gaps infill joining strays openings floor rooms"
    )
    image = QImage.fromData(pictures["rooms"])
    in_room, in_corridor = (image.pixelColor(1000, y).name() for y in (600, 940))
    assert len({in_room, in_corridor, "#ffffff"}) == 3


def test_a_real_teaching_block_has_about_the_area_in_its_title(shared):
    plan = import_drawing(shared / "plans" / "cn-teaching.dxf").plan
    assert planner.plan_coverage(plan).area_m2 == pytest.approx(2995.31, rel=0.1)
    assert [label.kind for label in plan.floors[0].labels if label.text == "楼梯间"] == ["stairs"] * 6
