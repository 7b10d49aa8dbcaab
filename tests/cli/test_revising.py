from pathlib import Path

import pytest
from PIL import Image

import planner
from tests.architect import REVISION_B, REVISION_C, crossed, draw_dxf


@pytest.fixture
def project(cli):
    draw_dxf("c.dxf", REVISION_C, 1000j, 5e4, insunits=4)
    Path("aps.csv").write_text("name,x_m,y_m\nHall,3,8\nShop,20,9\n")
    cli(f"import {draw_dxf('b.dxf', REVISION_B)} --access-points aps.csv -o b.json")


def test_a_floor_is_revised(cli, project):
    found = cli("revise b.json c.dxf --floor 0 -o c.json --picture changes.png")
    assert (found["walls_added"], found["walls_removed"], found["turn_deg"]) == (2, 2, -90)
    assert found["warnings"] == ["Hall: a new wall runs where it hangs."]
    assert [each["access_point"] for each in found["misplaced"]] == ["Hall"]
    after = planner.load("c.json")
    assert after.access_points == planner.load("b.json").access_points
    assert found["coverage"][0]["after_percent"] == planner.plan_coverage(after).coverage_percent
    assert crossed(after.floors[0], (3, 7), (3, 9)) == ["light-wall"]
    colours = {colour for _, colour in Image.open("changes.png").convert("RGB").getcolors(10**6)}
    assert {(0x0A, 0x8F, 0x4E), (0xE0, 0x24, 0x1B)} <= colours


def test_two_points_place_the_drawing(cli, project):
    found = cli("revise b.json c.dxf -o c.json --match=50000,0,0.1,0 --match=38000,24000,24,12.2")
    assert found["origin_m"] == pytest.approx([0, -50], abs=1e-5)  # The walls settle what the hand left over.


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ("c.dxf --floor 3", "no floor 3"),
        ("b.json", "b.json: a new drawing is a DXF"),
        ("d.dxf", "d.dxf: no such file"),
        ("c.dxf --match 1,2,3,4", "twice"),
        ("c.dxf --match 1,2,3,4 --match 1,2,5,6", "must differ"),
        ("c.dxf --picture c.dxf", "ends in .png"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(cli, project, more, cause):
    assert cause in cli(f"revise b.json {more} -o c.json", status=2)
    assert not Path("c.json").exists()
