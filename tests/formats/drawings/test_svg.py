import gzip

import numpy as np
import pytest
from PIL import Image

import planner
from planner.errors import InputError
from planner.formats.drawings.reading import read_sheet
from planner.plan.rooms.labelled import rooms_of

# 72 units an inch, so that a unit is a point. The y axis points down.
HEAD = """<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
width="2in" height="1in" viewBox="0 0 144 72">"""


def read(tmp_path, body, name="a.svg", saved=str.encode):
    (tmp_path / name).write_bytes(saved(f"{HEAD}{body}</svg>"))
    return read_sheet(tmp_path / name)


@pytest.mark.parametrize(
    ("name", "saved"),
    [("a.svg", lambda text: text.encode("utf-16")), ("a.svgz", lambda text: gzip.compress(text.encode()))],
)
def test_styles_symbols_clips_and_words_are_read_as_a_browser_shows_them(tmp_path, name, saved):
    body = """<style>.wall { stroke: black } .old { display: none }</style>
    <defs><path id="w" d="M0 0h50"/><clipPath id="c"><rect width="40" height="72"/></clipPath></defs>
    <use xlink:href="#w" class="wall" transform="translate(10 12) scale(2)"/>
    <g clip-path="url(#c)"><line class="wall" x1="10" x2="90" y1="62" y2="62"/></g>
    <g class="old"><line class="wall" x2="90" y1="30" y2="30"/><text x="90" y="30">Terrace</text></g>
    <text x="72" y="40" font-size="8" text-anchor="middle">Küche</text>"""
    sheet = read(tmp_path, body, name, saved)
    assert sheet.all_segments() == pytest.approx(np.array([[10, 60, 110, 60], [10, 10, 40, 10]]), abs=0.01)
    assert [(each.words, round(each.point.real)) for each in sheet.texts] == [("Küche", 72)]


def test_a_linked_picture_is_taken_only_from_beside_the_drawing(tmp_path):
    (folder := tmp_path / "client").mkdir()
    for path in (folder / "scan 1.png", tmp_path / "private.png"):
        Image.new("L", (8, 8)).save(path)
    links = {0: "file:///C:/Plans/scan%201.png", 72: "../private.png"}
    sheet = read(folder, "".join(f'<image x="{x}" width="72" height="72" href="{to}"/>' for x, to in links.items()))
    assert sheet.pixels.colours((0, 0, 144, 72), (16, 8))[4, [3, 12], 0].tolist() == [0, 255]
    assert ["../private.png" in each for each in sheet.warnings] == [True]


@pytest.mark.parametrize("content", [HEAD + "<g>", "<html/>", "plain words"])
def test_what_is_no_svg_is_refused(tmp_path, content):
    (tmp_path / "a.svg").write_text(content)
    with pytest.raises(InputError, match=r"a\.svg: it is damaged, or not an SVG drawing"):
        planner.load(tmp_path / "a.svg")


def test_wide_lines_with_notched_corners_become_whole_walls(tmp_path):
    walls = [
        (0, 0, 16, 0),
        (16, 0, 16, 10),
        (16, 10, 0, 10),
        (0, 10, 0, 0),
        (0, 5, 16, 5),
        (5, 5, 5, 10),
        (10, 5, 10, 10),
        (8, 0, 8, 5),
    ]
    lines = "".join(f'<path d="M{a} {b}L{c} {d}" stroke="black" stroke-width="0.2"/>' for a, b, c, d in walls)
    (tmp_path / "a.svg").write_text(f'<svg width="180mm" height="120mm" viewBox="-1 -1 18 12">{lines}</svg>')
    (floor,) = planner.load(tmp_path / "a.svg").floors
    shares = np.array(sorted(room.area_m2 for room in rooms_of(floor)))
    assert (len(floor.walls), (160 * shares / shares.sum()).round().tolist()) == (8, [25, 25, 30, 40, 40])
