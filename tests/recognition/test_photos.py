"""Photographs of plans, taken by a pinhole camera whose matrix is known."""

import json
from pathlib import Path

import numpy as np
import pytest
import shapely

import planner
from planner.cli.main import run
from planner.errors import InputError
from planner.formats.drawings.importer import import_drawing
from planner.formats.drawings.picture import read_picture
from planner.plan.rooms.labelled import rooms_of
from planner.recognition.options import AUTOMATIC, ImportOptions
from planner.recognition.preparation import head_on
from tests.flats import as_bytes, flat_picture, furthest_off_m, photographed

BUILDING_PX = [(100, 500), (700, 500), (700, 100), (100, 100)]  # 12 × 8 m.


def through(homography, points):
    x, y, w = np.array(homography) @ np.column_stack([points, np.ones(len(points))]).T
    return x / w + 1j * y / w


def assert_true_shape(corners, share):
    """Equal diagonals that halve each other, and sides of 12 to 8."""
    sides = np.roll(corners, -1) - corners
    assert sides / sides[0] == pytest.approx([1, 8j / 12, -1, -8j / 12], abs=share)


@pytest.mark.parametrize(("pitch_deg", "yaw_deg"), [(28, -14), (-20, 25), (0, 30)])
def test_the_perspective_is_found(pitch_deg, yaw_deg):
    photo, place = photographed(flat_picture(), pitch_deg, yaw_deg)
    sheet = head_on(read_picture(as_bytes(photo)), AUTOMATIC)
    assert_true_shape(through(sheet.photo.homography, [place(*each) for each in BUILDING_PX]), 0.03)


def test_the_users_corners_serve_in_any_order():
    photo, place = photographed(flat_picture())
    corners = tuple(place(*each) for each in ((0, 0), (800, 600), (0, 600), (800, 0)))
    sheet = head_on(read_picture(as_bytes(photo)), ImportOptions(corners=corners))
    assert_true_shape(through(sheet.photo.homography, [place(*each) for each in BUILDING_PX]), 0.02)


def test_corners_in_a_line_are_refused():
    with pytest.raises(InputError, match="not a rectangle's"):
        head_on(read_picture(as_bytes(flat_picture())), ImportOptions(corners=((0, 0), (90, 90), (300, 300), (0, 500))))


def test_a_clean_picture_is_left_as_it_is():
    sheet = read_picture(as_bytes(flat_picture()))
    assert head_on(sheet, AUTOMATIC) is sheet


def test_the_command_says_where_the_files_pixels_lie_on_the_floor(tmp_path, capsys):
    photo, place = photographed(flat_picture())
    photo.save(tmp_path / "photo.jpg", quality=90)
    run(["import", str(tmp_path / "photo.jpg"), "--no-words", "--json", "-o", str(tmp_path / "photo.plan.json")])
    answer = json.loads(capsys.readouterr().out)
    (facts,), (floor,) = answer["floors"], planner.load(tmp_path / "photo.plan.json").floors
    corners_m = through(facts["homography"], [place(*each) for each in BUILDING_PX]) * facts["metres_per_unit"]
    outline = shapely.Polygon([(each.real, each.imag) for each in corners_m])
    rooms = [room.shape for room in rooms_of(floor)]
    assert len(rooms) == 5
    assert shapely.union_all(rooms).symmetric_difference(outline).area < 0.03 * outline.area


def test_heic_opens():
    found = import_drawing(Path(__file__).with_name("flat.heic"), ImportOptions(metres_per_unit=0.02, words=False))
    assert furthest_off_m(found.plan.floors[0]) < 0.1
    assert found.plan.floors[0].underlay.image.startswith(b"\xff\xd8")
