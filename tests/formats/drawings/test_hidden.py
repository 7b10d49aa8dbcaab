"""What no viewer shows is not read."""

import pytest

from planner.formats.drawings.pdf.reading import read_page
from planner.formats.drawings.reading import read_sheet
from planner.progress import no_progress
from tests.flats import path, pdf, text

WORD, LINE = text("Terrace", 100, 50, 10), path([(10, 20), (190, 20)])
SHOWN = text("Hall", 30, 80, 10) + path([(10, 95), (60, 95)])


def page(content, **options):
    return read_page(pdf(content, size_pt=(200, 100), shown="/OFF [5 0 R]", **options), 0, no_progress)


@pytest.mark.parametrize(
    "hidden",
    [
        f"/OC /L BDC {WORD} {LINE} EMC",
        f"/OC /L BDC /OC /M BDC {WORD} {LINE} EMC EMC",
        "/OC /L BDC q .5 0 0 .5 0 0 cm /X Do Q EMC",
        f"q 1 g 1 G {WORD} {LINE} Q",
        f"{WORD} {LINE} q 1 g 0 0 200 70 re f Q",
        f"q 0 0 5 5 re W n {WORD} {LINE} Q",
        f"q 3 Tr {WORD} Q",
        f"q 1 0 0 1 300 0 cm {WORD} {LINE} Q",
    ],
    ids=["layer", "inner layer", "form", "white", "covered", "clipped", "unpainted", "off the page"],
)
def test_a_pdfs_hidden_words_and_lines_are_left_out(hidden):
    sheet = page(f"{SHOWN} {hidden}", form=WORD + LINE)
    assert ([each.words for each in sheet.texts], sheet.all_segments().tolist()) == (["Hall"], [[10, 95, 60, 95]])


def test_an_old_name_under_a_new_one_and_a_hidden_line_over_a_hatch_are_left_out():
    hatch = "".join(path([(x, 10), (x, 30)]) for x in range(5, 195))
    sheet = page(f"0.2 w {hatch} /OC /L BDC {WORD} {LINE} EMC {text('Office', 100, 50, 10)}")
    assert ([each.words for each in sheet.texts], len(sheet.all_segments())) == (["Office"], 190)
    assert "no viewer shows them: 1 layer (A-WALL); 7 letters" in sheet.notes[-1]


def test_a_patch_cuts_a_line_but_dashes_and_a_scans_unpainted_words_stay():
    sheet = page(f"{LINE} 1 g 80 10 40 20 re f 0 g 90 49 20 3 re f [6 6] 0 d {path([(10, 90), (190, 90)])} 3 Tr {WORD}")
    level = [each[::2] for each in sheet.all_segments().tolist() if each[1] == each[3] and each[1] in (20, 90)]
    assert sorted(level) == [pytest.approx(each, abs=0.5) for each in ([10, 80], [10, 190], [120, 190])]
    assert [each.words for each in sheet.texts] == ["Terrace"]


def wipeout(space):
    return space.add_wipeout([(4, -1), (6, 1)])


def white_hatch(space):
    (hatch := space.add_hatch()).rgb = (255, 255, 255)
    hatch.paths.add_polyline_path([(4, -1), (6, -1), (6, 1), (4, 1)])


def in_a_block(space):
    space.doc.blocks.new("TAG").add_wipeout([(-1, -0.5), (1, 0.5)])
    space.add_blockref("TAG", (5, 0), dxfattribs={"rotation": 90, "yscale": 2})


def wall_and_word(sheet):
    sheet.lines((0, 0), (10, 0))
    sheet.space.add_mtext("Old", dxfattribs={"insert": (5, 0), "attachment_point": 5, "char_height": 0.2})


def read(sheet):
    sheet.document.saveas(sheet.path)
    found = read_sheet(sheet.path)
    walls = found.of([each for each in found.linework if each.layer == "WALLS"])
    return walls.segments.real.round(2).tolist(), [each.words for each in found.texts]


CUT, WHOLE = ([[0, 4], [6, 10]], []), ([[0, 10]], ["Old"])


@pytest.mark.parametrize("mask", [wipeout, white_hatch, in_a_block])
def test_a_mask_hides_what_was_drawn_before_it_and_no_more(new_sheet, mask):
    wall_and_word(under := new_sheet())
    mask(under.space)
    assert read(under) == CUT
    mask((over := new_sheet()).space)
    wall_and_word(over)
    assert read(over) == WHOLE


def test_a_wipeout_that_is_sent_to_the_back_or_switched_off_hides_nothing(new_sheet):
    wall_and_word(sheet := new_sheet())
    sheet.space.set_redraw_order({wipeout(sheet.space).dxf.handle: "1"})
    assert read(sheet) == WHOLE
    wall_and_word(sheet := new_sheet())
    sheet.document.layers.add("MASKS").off()
    wipeout(sheet.space).dxf.layer = "MASKS"
    assert read(sheet) == WHOLE


def test_a_line_along_a_wipeouts_edge_stays(sheet):
    sheet.lines((4, 1), (6, 1))
    wipeout(sheet.space)
    assert read(sheet)[0] == [[4, 6]]


def test_a_frozen_blocks_attributes_are_not_read(sheet):
    sheet.lines((0, 0), (10, 0))
    sheet.document.blocks.new("TAG")
    sheet.document.layers.add("OLD").freeze()
    sheet.space.add_blockref("TAG", (5, 0), dxfattribs={"layer": "OLD"}).add_attrib(
        "NAME", "Terrace", dxfattribs={"layer": "TEXT"}
    )
    assert read(sheet)[1] == []
