import json
import math

import pytest

from benchmarks.drawings import crossings
from planner.errors import Cancelled, InputError
from planner.formats.drawings.importer import import_drawing
from planner.recognition.options import ImportOptions
from planner.recognition.words.names import role_of_name

DRAWINGS = [
    *("ad-school", "barcelona", "br-bloco-a", "cn-sist", "cn-teaching", "fr-plateau", "gama-house"),
    *("in-cottage", "multistorey", "office-hatch", "pe-casona", "us-bishop", "us-medialab"),
]
FLOOR_COUNTS = {"ad-school": 5, "multistorey": 4}  # From "side_by_side" in the labels.


@pytest.mark.parametrize("name", DRAWINGS)
def test_real_drawings_give_their_unit_and_probe_counts(shared, name):
    labels = json.loads((shared / "plans" / "expected.json").read_text(encoding="utf-8"))
    expected = next(each for each in labels if each["name"] == name)
    imported = import_drawing(shared / "plans" / f"{name}.dxf")
    scale = expected["metres_per_unit"]
    floors, findings = imported.plan.floors, imported.findings
    assert {imported.metres_per_unit, *(floor.metres_per_unit for floor in floors)} == {scale}
    assert len(floors) == FLOOR_COUNTS.get(name, 1)
    assert floors[0].origin_m == (0, 0)
    assert crossings(imported.plan, expected["probes"]) == [probe["walls"] for probe in expected["probes"]]
    roles = {layer.name: layer.role for layer in findings.layers}
    assert "wall" in {roles[layer] for layer in expected["wall_layers"]}
    for role in ("door", "window", "column"):
        assert {roles[layer] for layer in expected[f"{role}_layers"]} <= {role, "opening"}


@pytest.mark.parametrize("name", ["br-two-storey", "house-asbuilt", "it-stone", "office-layer0", "ru-flat"])
def test_harder_drawings_give_their_unit_floors_and_probe_counts(shared, name):
    """The quick ones. `benchmarks.drawings` scores them all."""
    labels = json.loads((shared / "plans" / "harder" / "expected.json").read_text(encoding="utf-8"))
    expected = next(each for each in labels if each["name"] == name)
    imported = import_drawing(shared / "plans" / "harder" / expected["file"])
    assert (imported.metres_per_unit, len(imported.plan.floors)) == (expected["metres_per_unit"], expected["floors"])
    assert crossings(imported.plan, expected["probes"]) == [probe["walls"] for probe in expected["probes"]]


def test_the_real_dwg_file_is_read_and_its_buildings_are_not_stacked(shared):
    imported = import_drawing(shared / "plans" / "three-buildings.dwg")
    assert (imported.metres_per_unit, len(imported.plan.floors)) == (0.001, 1)
    assert "The file says that it is drawn in millimetres." in imported.findings.unit.evidence


def test_a_bulge_is_an_arc(sheet):
    sheet.space.add_lwpolyline([(-5, 0, 1), (5, 0, 0)], format="xyb")  # Anticlockwise, so below the axis.
    sheet.load()
    assert sheet.crossed((0.1, -4.9), (0.1, -5.1)) == ["wall"]
    assert sum(wall.length_m for wall in sheet.walls) == pytest.approx(5 * math.pi, rel=1e-3)


def test_a_negative_extrusion_mirrors_an_arc(sheet):
    sheet.space.add_arc((10, 0), 5, -45, 45, dxfattribs={"extrusion": (0, 0, -1)})
    sheet.load()
    assert sheet.crossed((-14.9, 0.1), (-15.1, 0.1)) == ["wall"]


def test_layer_0_in_an_arrayed_block_takes_the_layer_of_the_insert(sheet):
    sheet.document.blocks.new("PART", base_point=(1, 0)).add_line((1, 0), (1, 6))
    sheet.space.add_blockref("PART", (2, 0), dxfattribs={"layer": "Mur"}).grid((1, 3), (0, 4))
    sheet.lines((0, 3), (20, 3), layer="0")
    sheet.load()
    assert [(wall.start_m, wall.end_m) for wall in sheet.walls] == [((x, 0), (x, 6)) for x in (2, 6, 10)]


def test_a_wide_polyline_is_a_wall_of_that_thickness(sheet):
    sheet.space.add_lwpolyline([(0, 0), (9, 0)], dxfattribs={"const_width": 0.25})
    sheet.load()
    assert [(wall.start_m, wall.end_m, wall.thickness_m) for wall in sheet.walls] == [((0, 0), (9, 0), 0.25)]


def test_a_block_that_holds_itself_is_read_once(sheet):
    block = sheet.document.blocks.new("LOOP")
    block.add_line((0, 0), (9, 0))
    block.add_blockref("LOOP", (0, 5))
    sheet.space.add_blockref("LOOP", (0, 0))
    sheet.load()
    assert len(sheet.walls) == 1


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("A-WALL", "wall"),
        ("door-schedule$0$Стены", "wall"),
        ("Außenwände", "wall"),
        ("墙线", "wall"),
        ("S-STEM-WALL", "ignore"),
        ("A-WALL-TEXT", "ignore"),
        ("Türen", "door"),
        ("Fenêtres", "window"),
        ("A—门窗", "opening"),
        ("Doors and windows", "opening"),
        ("Outdoor", None),
        ("Structure", None),
    ],
)
def test_layer_names(name, role):
    assert role_of_name(name) == role


def test_unnamed_walls_are_found_by_their_look_and_can_be_chosen(sheet):
    sheet.room(0, 0, 8, 5, layer="Pen 3")
    sheet.box(-9, -9, 30, 20, layer="Pen 1")
    assert "Pen 3" in sheet.load().warnings[0]
    assert sheet.counts_around(4, 3, 50) == {1}
    sheet.load(wall_layers=("pen 1",))
    assert sheet.crossed((4, 3), (4, 10)) == []


def test_a_frozen_wall_layer_is_skipped(sheet):
    sheet.room(0, 0, 8, 5)
    sheet.lines((4, 0), (4, 5), layer="OLD WALLS")
    sheet.document.layers.add("OLD WALLS").freeze()
    sheet.load()
    assert len(sheet.walls) == 4


def test_a_header_that_lies_is_overruled_with_a_warning(new_sheet):
    sheet = new_sheet(insunits=4)
    sheet.room(0, 0, 12, 8)
    imported = sheet.load()
    assert imported.metres_per_unit == 1
    assert "does not fit" in imported.warnings[0]


def test_an_unsure_unit_is_reported_unless_it_is_given(new_sheet):
    sheet = new_sheet(insunits=0)
    sheet.lines((0, 0), (60, 0))
    assert "unsure" in sheet.load().warnings[0]
    assert sheet.load(unit="Feet").warnings == ()
    assert sheet.walls[0].end_m == (60 * 0.3048, 0)


@pytest.mark.parametrize(
    ("options", "choice"),
    [
        ({"unit": "furlong"}, "mm, cm"),
        ({"wall_layers": ("nope",)}, "WALLS"),
        ({"material": "jelly"}, "brick"),
    ],
)
def test_an_unknown_option_lists_the_choices(sheet, options, choice):
    sheet.room(0, 0, 8, 5)
    with pytest.raises(InputError, match=f"floor.dxf: .*choose from .*{choice}"):
        sheet.load(**options)


@pytest.mark.parametrize("layer", [None, "Furniture"])
def test_a_drawing_without_walls_is_refused(sheet, layer):
    sheet.space.add_text("Hall")
    if layer:
        sheet.box(0, 0, 2, 1, layer)
    with pytest.raises(InputError, match=r"floor\.dxf: no walls"):
        sheet.load()


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "no such file"), (b"", "empty"), (b"\x89PNG", "not a DXF"), (b"AC1027", "DWG")],
)
def test_other_files_are_refused(tmp_path, content, cause):
    path = tmp_path / "bad.dxf"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(InputError, match=f"bad.dxf: .*{cause}"):
        import_drawing(path)


@pytest.mark.parametrize("share", [0.05, 0.5, 0.8, 0.99])
def test_a_truncated_file_is_refused(sheet, share):
    sheet.room(0, 0, 8, 5)
    sheet.load()
    content = sheet.path.read_bytes()
    sheet.path.write_bytes(content[: int(share * len(content))])
    with pytest.raises(InputError, match="truncated"):
        import_drawing(sheet.path)


def test_the_real_truncated_file_is_refused(shared):
    with pytest.raises(InputError, match=r"truncated\.dxf: .*truncated"):
        import_drawing(shared / "plans" / "truncated.dxf")


def test_progress_can_cancel(sheet):
    def cancel_late(share, step):
        if share > 0.5:
            raise Cancelled

    sheet.room(0, 0, 8, 5)
    sheet.load()
    with pytest.raises(Cancelled):
        import_drawing(sheet.path, ImportOptions(), cancel_late)
