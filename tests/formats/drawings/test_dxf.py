"""Each kind of file, entity and block gives the lines that it draws."""

import math
import time

import ezdxf
import numpy as np
import pytest

from planner.errors import Cancelled, InputError
from planner.formats.drawings.dxf import loading
from planner.formats.drawings.importer import import_drawing
from planner.formats.drawings.reading import read_sheet
from planner.recognition.findings import NoWalls
from planner.recognition.words.measures import stated_m

SQUARE = [(1, 0), (3, 0), (3, 2), (1, 2)]
FLIPPED = {"extrusion": (0, 0, -1)}


def drawn(sheet):
    """Total length, then the bounds."""
    sheet.document.saveas(sheet.path)
    rows = read_sheet(sheet.path).all_segments()
    points = rows.reshape(-1, 2)
    return [np.hypot(*(rows[:, 2:] - rows[:, :2]).T).sum(), *points.min(axis=0), *points.max(axis=0)]


def half_disc(space):
    path = space.add_hatch().paths.add_edge_path()
    path.add_line((-2, 0), (2, 0))
    path.add_arc((0, 0), 2, 0, 180)


ENTITIES = {
    "line": (lambda s: s.add_line((0, 0, 1), (3, 4, 9)), [5, 0, 0, 3, 4]),
    "polyline": (lambda s: s.add_lwpolyline(SQUARE, close=True), [8, 1, 0, 3, 2]),
    "flipped polyline": (lambda s: s.add_lwpolyline(SQUARE, dxfattribs=FLIPPED), [6, -3, 0, -1, 2]),
    "old bulge": (lambda s: s.add_polyline2d([(0, 0, -1), (2, 0, 0)], format="xyb"), [math.pi, 0, 0, 2, 1]),
    "3D polyline": (lambda s: s.add_polyline3d([(0, 0, 0), (3, 4, 2)]), [5, 0, 0, 3, 4]),
    "arc": (lambda s: s.add_arc((0, 0), 2, 270, 90), [2 * math.pi, 0, -2, 2, 2]),
    "flipped circle": (lambda s: s.add_circle((5, 0), 1, dxfattribs=FLIPPED), [2 * math.pi, -6, -1, -4, 1]),
    "ellipse": (lambda s: s.add_ellipse((0, 0), (2, 0), 0.5), [9.688, -2, -1, 2, 1]),
    "spline": (lambda s: s.add_open_spline([(0, 0), (1, 2), (2, 0)], degree=2), [2.958, 0, 0, 2, 1]),
    "multiline": (lambda s: s.add_mline([(0, 0), (6, 0)], dxfattribs={"scale_factor": 0.2}), [12, 0, -0.2, 6, 0]),
    "solid": (lambda s: s.add_solid([(1, 0), (3, 0), (1, 2), (3, 2)]), [8, 1, 0, 3, 2]),
    "hatch": (lambda s: s.add_hatch(dxfattribs=FLIPPED).paths.add_polyline_path(SQUARE), [8, -3, 0, -1, 2]),
    "hatch of edges": (half_disc, [4 + 2 * math.pi, -2, 0, 2, 2]),
}


@pytest.mark.parametrize("kind", ENTITIES)
def test_entities(sheet, kind):
    draw, expected = ENTITIES[kind]
    draw(sheet.space)
    assert drawn(sheet) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("placing", "expected"),
    [
        ({"xscale": -1}, [5, 7, 0, 10, 4]),
        ({"xscale": 4, "yscale": 1.25}, [13, 10, 0, 22, 5]),
        ({"rotation": 90}, [5, 6, 0, 10, 3]),
        (FLIPPED, [5, -13, 0, -10, 4]),
        ({"rotation": 90, "column_count": 3, "column_spacing": 7}, [15, 6, 0, 10, 17]),
        ({**FLIPPED, "column_count": 2, "column_spacing": 7, "row_count": 2, "row_spacing": 5}, [20, -20, 0, -10, 9]),
    ],
)
def test_nested_blocks(sheet, placing, expected):
    sheet.document.blocks.new("INNER", base_point=(1, 1)).add_line((1, 1), (4, 5))
    sheet.document.blocks.new("OUTER").add_blockref("inner", (0, 0))
    sheet.space.add_blockref("OUTER", (10, 0), dxfattribs=placing)
    assert drawn(sheet) == pytest.approx(expected)


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize(
    ("version", "page", "layer"),
    [
        ("R12", "cp1251", "Стены"),
        ("R12", "cp1252", "Стены"),  # Written as \U+ escapes.
        ("R2000", "gbk", "墙线"),
        ("R2004", "cp932", "壁"),
        ("R2018", "cp1252", "Wände"),
    ],
)
def test_versions_and_code_pages(tmp_path, form, version, page, layer):
    document = ezdxf.new(version)
    document.encoding = page
    document.modelspace().add_line((0, 0), (9, 0), dxfattribs={"layer": layer})
    document.saveas(tmp_path / "a.dxf", fmt=form)
    assert read_sheet(tmp_path / "a.dxf").layers == [layer]


@pytest.mark.parametrize(
    ("page", "codec", "layer"),
    [
        ("DOS866", "cp866", "Стены"),
        ("ANSI_1252", "utf-8", "Стены"),
        ("ANSI_1252", "utf-8-sig", "Стены"),
        ("ANSI_1252", "utf-8", "Ebene é"),
        ("ANSI_936", "utf-8", "墙体"),
        ("ANSI_936", "utf-8", "东楼"),
        # These bytes are valid UTF-8 too.
        ("ANSI_936", "gbk", "墙"),
        ("ANSI_936", "gbk", "图"),
        ("ANSI_936", "gbk", "一楼"),
        ("ANSI_949", "cp949", "창"),
        ("ANSI_1251", "cp1251", "Ні"),
    ],
)
def test_old_code_pages_and_undeclared_utf8(tmp_path, page, codec, layer):
    header = f"0|SECTION|2|HEADER|9|$ACADVER|1|AC1009|9|$DWGCODEPAGE|3|{page}|0|ENDSEC|"
    body = f"0|SECTION|2|ENTITIES|0|LINE|8|{layer}|10|0|20|0|11|9|21|0|0|ENDSEC|0|EOF|"
    (tmp_path / "a.dxf").write_bytes((header + body).replace("|", "\r\n").encode(codec))
    assert read_sheet(tmp_path / "a.dxf").layers == [layer]


def test_a_truncated_binary_file_is_refused(sheet):
    sheet.room(0, 0, 8, 5)
    sheet.document.saveas(sheet.path, fmt="bin")
    sheet.path.write_bytes(sheet.path.read_bytes()[:-2000])
    with pytest.raises(InputError, match="truncated"):
        read_sheet(sheet.path)


def test_an_unresolved_reference_is_named(sheet):
    sheet.document.add_xref_def("shell.dwg", "SHELL")
    sheet.space.add_blockref("SHELL", (0, 0))
    with pytest.raises(NoWalls, match=r"external references .*SHELL"):
        sheet.load()


@pytest.mark.parametrize("kind", ["ACAD_PROXY_ENTITY", "AEC_WALL"])
def test_proxy_walls_are_named_with_the_way_out(tmp_path, kind):
    text = f"0|SECTION|2|ENTITIES|0|{kind}|5|A1|100|AcDbEntity|8|A-WALL|0|ENDSEC|0|EOF|"
    (tmp_path / "a.dxf").write_text(text.replace("|", "\n"))
    with pytest.raises(NoWalls, match=f"Proxy.*1 {kind}.*EXPORTTOAUTOCAD"):
        import_drawing(tmp_path / "a.dxf")


@pytest.mark.parametrize(("depth", "copies", "cause"), [(70, 1, "nested more than 64"), (4, 3000, "too many lines")])
def test_block_limits_refuse_quickly(sheet, depth, copies, cause):
    sheet.document.blocks.new("B0").add_line((0, 0), (1, 0))
    for level in range(depth):
        sheet.document.blocks.new(f"B{level + 1}").add_blockref(f"B{level}", (0, 0)).grid((1, copies), (1, 1))
    sheet.space.add_blockref(f"B{depth}", (0, 0))
    started_s = time.monotonic()
    with pytest.raises(InputError, match=cause):
        sheet.load()
    assert time.monotonic() - started_s < 5


@pytest.mark.parametrize(("limit", "cause"), [("MAX_FILE_BYTES", "past the limit"), ("MAX_ENTITIES", "entities")])
def test_file_limits(sheet, monkeypatch, limit, cause):
    monkeypatch.setattr(loading, limit, 10)
    with pytest.raises(InputError, match=cause):
        sheet.load()


@pytest.mark.parametrize(("low", "high"), [(0.05, 0.25), (0.25, 0.4), (0.4, 0.5)])
def test_each_stage_of_reading_can_be_cancelled(sheet, low, high):
    def cancel(share, step):
        if low < share < high:
            raise Cancelled

    for x in range(2000):
        sheet.lines((x, 0), (x, 1))
    sheet.document.saveas(sheet.path)
    with pytest.raises(Cancelled):
        read_sheet(sheet.path, cancel)


@pytest.mark.parametrize(
    ("words", "length_m"),
    [("16'-0\"", 4.8768), ('6 1/2"', 0.1651), ("3,5 m", 3.5), ("900mm", 0.9), ("2400", None), ("", None)],
)
def test_dimension_texts(words, length_m):
    assert stated_m(words) == pytest.approx(length_m)


def test_dimension_texts_settle_the_unit(new_sheet):
    sheet = new_sheet(insunits=6)
    sheet.box(0, 0, 40, 30)
    sheet.space.add_linear_dim((0, -3), (0, 0), (40, 0), text="40'-0\"").render()
    sheet.space.add_linear_dim((-3, 0), (0, 0), (0, 30), angle=90, text="30'").render()
    unit = sheet.load().findings.unit
    assert unit.name == "ft"
    assert "2 of 2 dimension texts agree." in unit.evidence
