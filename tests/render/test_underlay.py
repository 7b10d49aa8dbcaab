import pytest
from PIL import Image, ImageDraw

from planner.render.underlay import ink_of
from tests.flats import as_bytes


@pytest.mark.parametrize("colour", ["#e6007e", "#404040"])
def test_a_broad_fill_lets_the_map_through_and_lines_do_not(qapp, colour):
    picture = Image.new("RGB", (800, 600), "white")
    draw = ImageDraw.Draw(picture)
    draw.rectangle((100, 100, 400, 500), colour)
    draw.line((250, 100, 250, 500), "black", 3)
    draw.line((600, 100, 600, 500), colour, 3)
    fill, on_fill, alone, paper = ink_of(as_bytes(picture), False)[300, [170, 250, 600, 700]].tolist()
    assert (0 < fill < 255 / 3, on_fill > fill + 50, alone > 180, paper) == (True, True, True, 0)
