"""Clips, wrong code pages, paper space, stray lines and vast arrays."""

import ezdxf
import pytest
from ezdxf.xclip import XClip

import planner
from planner.errors import InputError
from planner.formats.drawings.importer import import_drawing
from planner.formats.drawings.reading import read_sheet
from planner.recognition.options import ImportOptions


def clipped_comb(sheet, corners):
    """Teeth at x = 2, 4 and 6 of a block that is doubled and moved by 100."""
    block = sheet.document.blocks.new("COMB")
    for x in (2, 4, 6):
        block.add_line((x, 0), (x, 5))
        block.add_text(f"T{x}").set_placement((x, 1), align=ezdxf.enums.TextEntityAlignment.MIDDLE_CENTER)
    clip = XClip(sheet.space.add_blockref("COMB", (100, 0), dxfattribs={"xscale": 2, "yscale": 2}))
    clip.set_wcs_clipping_path(corners)
    return clip


def read(sheet):
    sheet.document.saveas(sheet.path)
    return read_sheet(sheet.path)


@pytest.mark.parametrize("corners", [[(106, -1), (120, 6)], [(106, -1), (120, -1), (120, 6), (106, 6)]])
def test_a_clip_cuts_a_block_s_lines_and_texts(sheet, corners):
    clipped_comb(sheet, corners)
    found = read(sheet)
    assert found.all_segments().tolist() == [[108, 0, 108, 6], [112, 0, 112, 6]]
    assert [(text.words, text.point) for text in found.texts] == [("T4", 108 + 2j), ("T6", 112 + 2j)]


def test_an_inverted_clip_shows_the_rest_and_a_disabled_one_all(sheet):
    clip = clipped_comb(sheet, [(106, -1), (110, 6)])
    clip.invert_clipping_path([(-50, -50), (50, 50)], ignore_acad_compatibility=True)
    assert read(sheet).all_segments().tolist() == [[104, 0, 104, 10], [108, 6, 108, 10], [112, 0, 112, 10]]
    clip.disable_clipping()
    assert read(sheet).all_segments()[:, 1].tolist() == [0, 0, 0]


def under_a_western_header(tmp_path, layer, codec, form="asc"):
    document = ezdxf.new("R2000")
    garbled = layer.encode(codec).decode("cp1252")
    document.modelspace().add_line((0, 0), (9, 0), dxfattribs={"layer": garbled})
    document.saveas(tmp_path / "a.dxf", fmt=form)
    return tmp_path / "a.dxf"


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize(("layer", "codec"), [("砖墙体", "gbk"), ("Стены", "cp1251"), ("벽체", "cp949")])
def test_a_wrong_code_page_is_found_by_known_words(tmp_path, layer, codec, form):
    found = read_sheet(under_a_western_header(tmp_path, layer, codec, form))
    assert found.layers == [layer]
    assert codec in found.warnings[0]


@pytest.mark.parametrize("name", ["cp1253", "1253", "ANSI_1253", "Windows-1253"])
def test_unknown_words_are_called_garbled_until_the_code_page_is_named(tmp_path, name):
    path = under_a_western_header(tmp_path, "Σχέδιο", "cp1253")
    assert "garbled" in read_sheet(path).warnings[0]
    found = read_sheet(path, code_page=name)
    assert (found.layers, found.warnings) == (["Σχέδιο"], ())


def test_western_accents_are_not_garbled_and_an_unknown_code_page_is_refused(tmp_path):
    path = under_a_western_header(tmp_path, "INSTALAÇÕES", "cp1252")
    assert read_sheet(path).warnings == ()
    for name in ("klingon", "utf-16", "rot13"):
        with pytest.raises(InputError, match=r"a\.dxf: unknown code page"):
            import_drawing(path, ImportOptions(code_page=name))


@pytest.mark.parametrize("layer", ["WALLS", "Pen 2"])
def test_a_plan_that_lies_only_on_paper_is_read_at_its_scale(new_sheet, layer):
    sheet = new_sheet(insunits=4)
    sheet.space = sheet.document.layout("Layout1")
    sheet.room(0, 0, 200, 120, thickness=2, layer=layer)  # 20 by 12 m at 1:100.
    for x in (30, 80, 130):
        sheet.space.add_arc((x, 1), 9, 0, 90, dxfattribs={"layer": "DOORS"})
        sheet.lines((x, 1), (x, 10), layer="DOORS")
    imported = sheet.load()
    assert planner.plan_coverage(imported.plan).area_m2 == pytest.approx(240)
    assert any("layout “Layout1”" in each for each in imported.warnings)


def test_a_title_block_does_not_displace_the_model(sheet):
    sheet.room(0, 0, 8, 5, layer="Pen 2")
    sheet.space = sheet.document.layout("Layout1")
    for row in range(9):
        sheet.box(0, 10 * row, 400, 10 * row + 8, layer="Pen 2")
    assert "Skipped 36 objects in paper space." in sheet.load().notes
    assert len(sheet.walls) == 4


@pytest.mark.parametrize("end", [(20, -300), (320, 0), (250, -250)])
def test_a_long_line_from_a_corner_does_not_inflate_the_area(sheet, end):
    sheet.box(0, 0, 20, 12)
    sheet.lines((8, 0), (8, 12))
    sheet.lines((20, 0), end)
    imported = sheet.load(unit="m")
    assert planner.plan_coverage(imported.plan).area_m2 == pytest.approx(240)
    assert "cut back" in imported.warnings[0]


def test_an_array_past_the_wall_limit_is_refused_before_walls_are_sought(sheet):
    def no_further(share, step):
        assert share < 0.54

    sheet.document.blocks.new("ONE").add_line((0, 0), (3, 0))
    sheet.space.add_blockref("ONE", (0, 0), dxfattribs={"layer": "WALLS"}).grid((500, 500), (4, 4))
    sheet.document.saveas(sheet.path)
    with pytest.raises(InputError, match="about 250,000 walls, past the limit of 200,000"):
        import_drawing(sheet.path, ImportOptions(), no_further)
