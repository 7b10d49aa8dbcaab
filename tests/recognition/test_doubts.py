"""What an import says that it may have got wrong, and what the answers do."""

import math

import numpy as np
import pytest

from planner.coverage.assumptions import import_warnings
from planner.geometry.lines import ends_of
from planner.plan.building import Floor
from planner.plan.touch_up.doubts import answer_doubt, split_off_drawing
from planner.recognition.doubts.enclosure import enclosure_doubts
from planner.recognition.floors.stack import as_drawn


def east_m(floor):
    return ends_of(floor.walls).real.max()


def test_a_clean_drawing_has_none(sheet):
    sheet.flat(symbols="Openings")
    assert (import_warnings(sheet.load().plan), sheet.doubts) == ([], [])


def test_an_open_outline_is_doubted_at_its_gap_and_yes_closes_it(sheet):
    sheet.lines((7, 0), (0, 0), (0, 10), (20, 10), (20, 0), (11, 0))
    for x in (3, 14, 17):
        sheet.lines((x, 0), (x, 10))
    plan = sheet.load(unit="m").plan
    (doubt,) = sheet.doubts
    assert (doubt.point_m, doubt.kind) == (pytest.approx((9, 0), abs=0.05), "missing")
    (by_outline,) = enclosure_doubts(Floor(walls=plan.floors[0].walls))  # Where the network sees nothing.
    assert (by_outline.point_m, by_outline.reason) == (
        pytest.approx((9, 0), abs=0.05),
        "The building's outline is open here, for 4.0 m.",
    )
    assert import_warnings(plan) == [
        "1 doubt about the import is still open, so the plan may differ from the building."
    ]
    assert answer_doubt(plan, 0, doubt, False).floors[0].walls == sheet.walls
    closed = answer_doubt(plan, 0, doubt, True)
    sheet.walls = closed.floors[0].walls
    assert (sheet.counts_around(9, 5, 5.3), import_warnings(closed)) == ({0, 1}, [])
    assert [sheet.crossed((x, -1), (x, 1)) for x in (7.05, 9, 10.95)] == [["wall"]] * 3


def test_a_lone_line_from_wall_to_wall_is_kept_until_the_answer_is_no(sheet):
    sheet.flat()
    sheet.lines((12.15, -0.15), (30.15, -0.15), (30.15, 8.15), (12.15, 8.15))
    sheet.lines((12.15, 0.15), (29.85, 0.15), (29.85, 7.85), (12.15, 7.85))
    sheet.lines((21, 0.15), (21, 7.85))  # A joint in the floor of a hall.
    plan = sheet.load().plan
    (doubt,) = sheet.doubts
    assert (doubt.kind, sheet.crossed((20, 4), (22, 4))) == ("extra", ["wall"])
    sheet.walls = answer_doubt(plan, 0, doubt, False).floors[0].walls
    assert sheet.crossed((20, 4), (22, 4)) == []
    assert len(sheet.walls) == len(plan.floors[0].walls) - 1


def test_a_door_in_no_wall_is_doubted(sheet):
    sheet.flat()
    for aside in (0, 0.05):
        sheet.lines((1.2, 4 + aside), (2.7, 4 + aside), layer="DOORS")
    sheet.load()
    assert [(doubt.reason[:27], doubt.point_m) for doubt in sheet.doubts] == [
        ("This door stands in no wall", pytest.approx((1.95, 4.025)))
    ]


def test_an_unsure_unit_stays_in_doubt_until_it_is_confirmed(new_sheet):
    sheet = new_sheet(0)
    sheet.box(0, 0, 60, 40)
    plan = sheet.load().plan
    (doubt,) = sheet.doubts
    assert "unit is still in doubt" in import_warnings(answer_doubt(plan, 0, doubt, False))[0]
    assert import_warnings(answer_doubt(plan, 0, doubt, True)) == []


def test_what_could_not_be_read_is_a_doubt(sheet):
    sheet.flat()
    sheet.space.add_blockref("West wing", (0, 0))
    sheet.load()
    assert ["West wing" in doubt.reason for doubt in sheet.doubts] == [True]


def test_a_separate_plan_can_be_removed_or_made_a_floor(sheet):
    sheet.flat()
    sheet.room(30, 0, 36, 14), sheet.box(30.1, 6.95, 35.9, 7.05)
    plan = sheet.load().plan
    (doubt,) = sheet.doubts
    assert (doubt.kind, east_m(plan.floors[0])) == ("separate", pytest.approx(36))
    rest, floor = split_off_drawing(plan, 0, doubt)
    assert east_m(rest.floors[0]) == pytest.approx(12)
    assert sum(wall.length_m for wall in floor.walls) == pytest.approx(46)


@pytest.mark.parametrize(("title", "layer"), [("Electrical plan", None), ("", "E-LIGHTING"), ("", "Pen 9")])
def test_the_same_storey_for_another_trade_is_no_second_floor(sheet, title, layer):
    sheet.flat(symbols="Openings")
    sheet.flat(20, symbols="Openings", title=title)
    for x in range(21, 32, 2) if layer else ():
        for y in (2, 6):
            sheet.space.add_circle((x, y), 0.3, dxfattribs={"layer": layer})
    plan = sheet.load().plan
    assert [east_m(floor) for floor in plan.floors] == pytest.approx([12])
    (doubt,) = sheet.doubts
    assert (doubt.kind, east_m(answer_doubt(plan, 0, doubt, True).floors[0])) == ("left-out", pytest.approx(32))


def test_untitled_twins_are_stacked_and_the_upper_one_can_be_refused(sheet):
    sheet.flat(), sheet.flat(20)
    plan = sheet.load().plan
    assert [[doubt.kind for doubt in floor.doubts] for floor in plan.floors] == [[], ["storey"]]
    assert answer_doubt(plan, 1, sheet.doubts[0], False).floors == plan.floors[:1]


@pytest.mark.parametrize("turn_deg", [90, 180, 33])
def test_a_floor_that_is_drawn_turned_is_turned_back(sheet, turn_deg):
    sheet.flat(title="Ground floor")
    sheet.flat(45, 5, title="First floor", turn_deg=turn_deg)
    ground, first = sheet.load().plan.floors
    assert math.remainder(first.turn_deg + turn_deg, 360) == pytest.approx(0, abs=0.01)
    assert first.from_drawing(45 + 5j) == pytest.approx(0, abs=0.01)
    assert np.ptp(ends_of(first.walls).real) == pytest.approx(np.ptp(ends_of(ground.walls).real), abs=0.02)
    assert np.abs(ends_of(as_drawn(first).walls) - (45 + 5j)).min() == pytest.approx(0, abs=0.01)
