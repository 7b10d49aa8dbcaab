"""From a file to walls, with the network that is shipped."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import shapely
import skimage
from PIL import Image, ImageDraw, ImageOps

import planner
from planner.bundled import bundled_folder
from planner.errors import InputError
from planner.formats.drawings.importer import import_drawing
from planner.offline import open_network
from planner.plan.rooms.labelled import rooms_of
from planner.recognition.options import ImportOptions
from tests import flats
from tests.flats import M_PER_POINT, flat_content, flat_picture, furthest_off_m, lines_of, pdf


@pytest.fixture
def imported(tmp_path):
    def read(content, **options):
        options = {"words": False} | options  # They have tests of their own.
        path = tmp_path / ("flat.pdf" if isinstance(content, bytes) else "flat.png")
        path.write_bytes(content if isinstance(content, bytes) else flats.as_bytes(content))
        return import_drawing(path, ImportOptions(**options))

    return read


def count(floor, kind):
    return sum(each.kind == kind for wall in floor.walls for each in wall.stretches())


def badly_scanned(image):
    light = np.linspace(0.7, 0.95, image.width) * (0.75 * np.asarray(image) + 60)
    return Image.fromarray(np.random.default_rng(0).normal(light, 5).clip(0, 255).astype(np.uint8))


@pytest.mark.parametrize(
    "picture",
    [flat_picture(), flat_picture(hollow=True), ImageOps.invert(flat_picture()), badly_scanned(flat_picture())],
    ids=["solid", "hollow", "white on black", "scanned"],
)
def test_a_flat_is_traced_as_a_person_would(imported, picture):
    (floor,) = imported(picture, metres_per_unit=0.02).plan.floors
    assert furthest_off_m(floor) < 0.1
    assert len(floor.walls) <= 10  # A person draws 8.
    assert (count(floor, "door"), count(floor, "window"), len(rooms_of(floor))) == (5, 5, 5)
    thicknesses_m = sorted(wall.thickness_m for wall in floor.walls)
    assert (thicknesses_m[0], thicknesses_m[-1]) == pytest.approx((flats.INNER_M, flats.OUTER_M), abs=0.06)
    assert not floor.underlay.estimated


def test_no_ray_leaks_at_a_joint(imported):
    lines = lines_of(imported(flat_picture(hollow=True), metres_per_unit=0.02).plan.floors[0])
    faces = shapely.get_parts(shapely.polygonize([shapely.node(shapely.multilinestrings(lines))]))
    holders = [np.flatnonzero(shapely.contains_xy(faces, *point_m)).tolist() for point_m in flats.ROOM_POINTS_M]
    assert sorted(holders) == [[0], [1], [2], [3], [4]]


def test_a_skewed_scan_is_square_in_itself(imported):
    picture = flat_picture().rotate(2, Image.Resampling.BICUBIC, fillcolor=255)
    walls = imported(picture, metres_per_unit=0.02).plan.floors[0].walls
    headings_deg = np.angle([complex(*wall.end_m) - complex(*wall.start_m) for wall in walls], deg=True) % 90
    assert headings_deg == pytest.approx(2, abs=0.2)
    assert np.ptp(headings_deg) < 0.05


@pytest.mark.parametrize("px_per_m", [25, 120])
def test_an_estimated_scale_is_near_and_says_that_it_is_one(imported, px_per_m):
    found = imported(flat_picture(px_per_m))
    assert found.metres_per_unit * px_per_m == pytest.approx(1, abs=0.25)
    assert found.plan.floors[0].underlay.estimated
    assert "estimate" in found.warnings[0]


def test_a_length_typed_in_feet_for_metres_is_doubted(imported):
    assert "larger than usual" in " ".join(imported(flat_picture(), metres_per_unit=0.02 / 0.3048).warnings)


def test_millimetres_given_as_metres_are_refused(imported):
    with pytest.raises(InputError, match=r"flat\.png: at that scale it is 16,000 m wide"):
        imported(flat_picture(), metres_per_unit=20)


def test_outer_and_inner_walls_take_the_chosen_materials(imported):
    floor = imported(flat_picture(), metres_per_unit=0.02, outer_material="light-wall", inner_material="heavy-wall")
    for wall in floor.plan.floors[0].walls:
        assert wall.material == ("light-wall" if wall.thickness_m > 0.2 else "heavy-wall")


def test_a_title_block_is_not_a_room(imported):
    picture = ImageOps.expand(flat_picture(), (100, 100, 350, 100), 255)
    draw = ImageDraw.Draw(picture)
    draw.rectangle((20, 20, picture.width - 20, picture.height - 20), outline=0, width=6)
    for top in range(20, picture.height - 100, 190):
        draw.rectangle((picture.width - 220, top, picture.width - 20, top + 190), outline=0, width=6)
    (floor,) = imported(picture, metres_per_unit=0.02, whole_sheet=True).plan.floors
    assert sum(wall.length_m for wall in floor.walls) == pytest.approx(64, abs=0.5)


@pytest.mark.parametrize("name", ["astronaut.png", "coffee.png", "coins.png", "page.png"])
def test_a_photograph_of_something_else_is_refused(name):
    with pytest.raises(InputError, match=f"{name}: no floor plan was found"):
        import_drawing(Path(skimage.__file__).with_name("data") / name)


def test_random_pixels_are_refused(imported):
    with pytest.raises(InputError, match="no floor plan was found"):
        imported(Image.fromarray(np.random.default_rng(0).integers(0, 256, (900, 900), np.uint8)))


def test_a_picture_with_too_many_lines_is_refused_before_they_are_traced(imported, monkeypatch):
    monkeypatch.setattr("planner.recognition.tracing.skeleton.MAX_NODES", 3)
    with pytest.raises(InputError, match="ends and junctions, past the limit of 3"):
        imported(flat_picture(), metres_per_unit=0.02, words=False)


def test_a_blank_page_and_a_letter_are_refused(imported):
    with pytest.raises(InputError, match=r"flat\.pdf: no floor plan was found: it is blank"):
        imported(pdf(""))
    letter = "".join(
        flats.text("Please find the drawings enclosed, with our regards.", 220, y, 11) for y in range(40, 300, 15)
    )
    with pytest.raises(InputError, match="no floor plan was found"):
        imported(pdf(letter))


def test_a_pdfs_paths_say_exactly_where_and_its_dimensions_how_large(imported):
    found = imported(pdf(flat_content(words=[("Scale 1:50", 6, -1.5), ("Kitchen", 10, 6.5)])))
    (floor,) = found.plan.floors
    assert found.metres_per_unit == pytest.approx(100 * M_PER_POINT, rel=1e-4)
    assert furthest_off_m(floor) < 0.005
    assert {round(wall.thickness_m, 3) for wall in floor.walls} == {flats.INNER_M, flats.OUTER_M}
    assert "The printed scale, 1:50, does not fit" in found.warnings[0]
    assert "Kitchen" in [room.name for room in rooms_of(floor)]
    assert not floor.underlay.estimated


@pytest.mark.parametrize(("printed", "source"), [("1:20", "from the door swings"), ("1:100", "the printed one")])
def test_door_swings_decide_whether_the_printed_scale_is_believed(imported, printed, source):
    found = imported(pdf(flat_content(dimensions=False, words=[(printed, 6, -1.5)])))
    assert found.metres_per_unit == pytest.approx(100 * M_PER_POINT, rel=0.01)
    assert source in found.warnings[0]
    assert found.plan.floors[0].underlay.estimated


def test_a_scanned_page_goes_as_a_picture(imported):
    scan = flats.as_bytes(flat_picture(), "PDF", resolution=72, quality=90)
    assert furthest_off_m(imported(scan, metres_per_unit=0.02).plan.floors[0]) < 0.1


def test_pages_become_floors_in_the_order_of_their_titles(imported):
    upper, ground = (flat_content(words=[(title, 6, -1.3, 0.5)]) for title in ("SECOND FLOOR PLAN", "FIRST FLOOR PLAN"))
    found = imported(pdf(upper, "", ground))
    assert [floor.name.lower().split()[0] for floor in found.plan.floors] == ["first", "second"]
    assert "No floor plan was found on page 2." in found.warnings


def test_two_plans_on_a_page_lie_on_each_other(imported):
    titles = {0: "FIRST FLOOR PLAN", 19: "SECOND FLOOR PLAN"}
    content = "".join(flat_content(words=[(title, 6, -1.3, 0.5)], east_m=east_m) for east_m, title in titles.items())
    below, above = imported(pdf(content, size_pt=(1000, 345))).plan.floors
    corners = (np.min([wall.start_m for wall in floor.walls], axis=0) for floor in (below, above))
    assert np.subtract(*corners) == pytest.approx(0, abs=0.02)
    for floor in (below, above):  # Each has its own part of the page under it.
        shown = shapely.Polygon(floor.underlay.corners_m)
        assert shown.covers(shapely.multipoints([wall.start_m for wall in floor.walls]))
        assert floor.underlay.width_m < 19


def test_the_command_takes_a_scale(tmp_path):
    flat_picture().save(tmp_path / "flat.png")
    arguments = ["import", tmp_path / "flat.png", "--scale", "0.02", "-o", tmp_path / "flat.plan.json", "--json"]
    done = subprocess.run([sys.executable, "-m", "planner", *arguments], capture_output=True, check=True)
    assert json.loads(done.stdout)["metres_per_unit"] == 0.02
    assert furthest_off_m(planner.load(tmp_path / "flat.plan.json").floors[0]) < 0.1


def test_a_line_drawing_in_which_no_plan_is_seen_opens_and_says_so(imported):
    picture = Image.new("L", (900, 700), 255)
    for start in np.random.default_rng(0).uniform(100, 600, (30, 2)).tolist():
        ImageDraw.Draw(picture).line([*start, start[1] + 150, 700 - start[0]], 0, 1)
    found = imported(picture)
    assert found.plan.floors[0].underlay
    assert "No clear floor plan was found" in " ".join(found.warnings)


def test_a_map_with_tints_and_no_walls_has_its_rooms(imported):
    picture = Image.new("RGB", (1000, 700), "white")
    tints = ["#f4a261", "#8ecae6", "#b5e48c", "#cdb4db", "#ffd166", "#90be6d", "#f28482", "#a8dadc"]
    for k, tint in enumerate(tints):
        left, top = 100 + 200 * (k % 4), 100 + 300 * (k // 4)
        ImageDraw.Draw(picture).rectangle((left, top, left + 200, top + 200), tint)
    ImageDraw.Draw(picture).rectangle((100, 300, 900, 400), "#dddddd")
    found = imported(picture, metres_per_unit=0.03)
    (floor,) = found.plan.floors
    assert [room.area_m2 for room in rooms_of(floor)].count(pytest.approx(36, rel=0.05)) == 8
    assert {wall.material for wall in floor.walls if wall.kind == "wall"} == {"light-wall"}
    assert "Tints and single lines" in " ".join(found.warnings)


def test_an_escape_route_is_no_wall(imported):
    picture = flat_picture().convert("RGB")
    draw = ImageDraw.Draw(picture)
    draw.line([(200, 200), (200, 380), (395, 380), (395, 530)], "#00a650", 6)
    draw.polygon([(380, 530), (410, 530), (395, 560)], "#00a650")
    assert furthest_off_m(imported(picture, metres_per_unit=0.02).plan.floors[0]) < 0.1


def test_a_pdfs_layers_give_the_material_and_rule_out_furniture(imported):
    on_layer = flat_content(dimensions=False).replace(" cm 0.016 w", " cm 0.016 w /OC /L BDC").replace("Q\n", "EMC ")
    shelf = flats.path([(0.15, 5), (3.94, 5), (3.94, 5.12), (0.15, 5.12), (0.15, 5)], "f")
    plain = pdf(f"{on_layer}{shelf} Q")
    layered = pdf(f"{on_layer}/OC /M BDC {shelf} EMC Q", layers=("A-WALL-CONCRETE", "A-FURN"))
    before, after = (imported(each, metres_per_unit=100 * M_PER_POINT).plan.floors[0] for each in (plain, layered))
    assert (len(rooms_of(before)), len(rooms_of(after))) == (6, 5)
    assert {wall.material for wall in after.walls} == {
        "heavy-wall"
    }  # The inner ones are thin enough to pass for light ones.


def test_the_network_is_small_and_says_how_it_was_made():
    weights = (bundled_folder("resources") / "walls.onnx").read_bytes()
    assert len(weights) < 25_000_000
    assert {"runs", "seed", "step", "validation"} <= set(open_network(weights).get_modelmeta().custom_metadata_map)
