import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner.errors import InputError
from planner.formats.drawings.pdf.reading import read_page
from planner.progress import no_progress
from tests.flats import path, pdf, text

LINE = path([(10, 20), (60, 20)])


def read(content, **options):
    return read_page(pdf(content, size_pt=(200, 100), **options), 0, no_progress)


def lines(sheet):
    return sheet.all_segments().view(complex).reshape(-1, 2).round(3).tolist()


@pytest.mark.parametrize(
    ("page", "size", "line"),
    [
        ("", 200 + 100j, [10 + 20j, 60 + 20j]),
        ("/Rotate 90", 100 + 200j, [20 + 190j, 20 + 140j]),
        ("/Rotate 180", 200 + 100j, [190 + 80j, 140 + 80j]),
        ("/Rotate 270", 100 + 200j, [80 + 10j, 80 + 60j]),
        ("/CropBox [5 10 105 90]", 100 + 80j, [5 + 10j, 55 + 10j]),
    ],
)
def test_paths_and_pixels_lie_as_the_page_is_shown(page, size, line):
    sheet = read(f"3 w {LINE}", page=page)
    assert (sheet.pixels.size, lines(sheet)) == (size, [line])
    grey = sheet.pixels.colours((0, 0, size.real, size.imag), (int(size.real), int(size.imag)))[..., 0]
    middle = np.mean(line)
    assert grey[int(size.imag - middle.imag), int(middle.real)] < 60


def test_a_form_is_placed_by_its_own_matrix_and_the_pages():
    assert lines(read("q 1 0 0 1 7 3 cm /X Do Q", form=LINE)) == [[27 + 43j, 127 + 43j]]


def test_a_clip_cuts_paths_and_forms():
    assert lines(read(f"q 30 0 20 100 re W n {LINE} /X Do Q", form=LINE)) == [
        [30 + 20j, 50 + 20j],
        [30 + 40j, 50 + 40j],
    ]


def test_paths_are_grouped_by_layer_or_else_by_pen_and_fill():
    sheet = read(f"/OC /L BDC {LINE} EMC 1 0 0 RG 2 w {LINE} 0 0 1 rg 5 5 9 9 re f")
    assert {source.layer for source in sheet.linework} == {"A-WALL", "Pen #ff0000 2.00", "Fill #0000ff"}


def test_letters_set_one_by_one_are_a_text():
    letters = "".join(text(letter, 50 + 5.56 * k, 50, 10) for k, letter in enumerate("3600"))
    assert [each.words for each in read(letters + text("Living room", 140, 50, 10)).texts] == ["3600", "Living room"]


def test_a_locked_file_says_so():
    lock = f"/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{'11' * 32}> /U <{'22' * 32}> >> /ID [<33> <33>]"
    with pytest.raises(InputError, match="encrypted"):
        read(LINE, trailer=lock)


@given(place=st.integers(0, 900), value=st.sampled_from(b"09-. /<>[]x"))
def test_a_changed_byte_gives_a_page_or_a_message(place, value):
    data = bytearray(pdf(f"q 30 0 20 100 re W n {LINE} /X Do Q", form=LINE))
    data[place] = value
    try:
        assert np.isfinite(read_page(bytes(data), 0, no_progress).all_segments()).all()
    except InputError as error:
        assert "damaged" in str(error) or "no size" in str(error)


def test_a_form_that_doubles_itself_is_refused_and_does_not_take_this_process_down(monkeypatch):
    monkeypatch.setattr("planner.formats.drawings.pdf.guarded_load.MAX_LOAD_BYTES", 150_000_000)
    monkeypatch.setattr("planner.formats.drawings.pdf.guarded_load.MAX_LOAD_S", 3)
    with pytest.raises(InputError, match="page 1 is damaged, or takes over"):
        read("/X Do", form="/X Do /X Do")


def test_what_is_past_a_limit_is_read_as_a_picture_or_left_out_and_that_is_said(monkeypatch):
    monkeypatch.setattr("planner.formats.drawings.pdf.paths.MAX_OBJECTS", 3)
    monkeypatch.setattr("planner.formats.drawings.pdf.reading.MAX_LETTERS", 3)
    assert not read(f"{LINE} " * 3).warnings
    sheet = read(f"{LINE} " * 3 + text("Hall", 50, 50, 10))
    assert (len(sheet.all_segments()), sheet.pixels is not None) == (0, True)
    assert ["read as a picture" in sheet.warnings[0], "3 of its 4 letters" in sheet.warnings[1]] == [True, True]


@pytest.mark.parametrize("turn", [0, 90])
def test_a_pages_own_unit_gives_the_same_as_points(turn):
    content = f"3 w {LINE} {text('Hall', 100, 50, 10)}"
    plain = read(content, page=f"/Rotate {turn}")
    small = pdf(f".25 0 0 .25 0 0 cm {content}", size_pt=(50, 25), page=f"/Rotate {turn} /UserUnit 4")
    large = read_page(small, 0, no_progress)
    assert (large.pixels.size, lines(large)) == (plain.pixels.size, lines(plain))
    (found,), (wanted,) = large.texts, plain.texts
    for name in ("point", "height", "width", "heading"):
        assert getattr(found, name) == pytest.approx(getattr(wanted, name), abs=0.01)
    found, wanted = (each.pixels.colours((0, 0, 100, 100), (50, 50)).astype(int) for each in (large, plain))
    assert np.abs(found - wanted).mean() < 0.1
