"""Sheets with several drawings: what becomes a floor, what stays as drawn, and what is left out."""

import numpy as np
import pytest

from planner.geometry.stacking import placement_onto
from planner.plan.building import Wall
from planner.plan.values import checked
from planner.recognition.words.titles import title_of


def plan(sheet, x, y, title="", size=(12, 8), partitions=(4, 7), door=True):
    sheet.room(x, y, x + size[0], y + size[1])
    for at in partitions:
        sheet.box(x + at - 0.05, y + 0.1, x + at + 0.05, y + size[1] - 0.1)
    if door:
        sheet.space.add_arc((x + 1, y + 0.1), 0.9, 0, 90, dxfattribs={"layer": "DOORS"})
        sheet.lines((x + 1, y + 0.1), (x + 1, y + 1), layer="DOORS")
    if title:
        sheet.space.add_text(title, height=0.4).set_placement((x + 2, y - 1.5))


def elevation(sheet, x, y):
    sheet.lines((x - 2, y), (x + 14, y), layer="GROUND")
    sheet.box(x, y, x + 12, y + 6)
    sheet.lines((x, y + 3), (x + 12, y + 3))


def origins(imported):
    return np.round([floor.origin_m for floor in imported.plan.floors], 3).tolist()


def right_edge_m(floor):
    return max(x for wall in floor.walls for x, _ in (wall.start_m, wall.end_m))


def test_titles_order_and_name_the_floors(sheet):
    plan(sheet, 0, 0, "FIRST FLOOR PLAN", partitions=(4, 9))
    plan(sheet, 20.37, 1.21, "GROUND FLOOR PLAN")
    plan(sheet, 40, 0, "ROOF PLAN", door=False)
    elevation(sheet, 0, 20)
    sheet.box(-10, -10, 70, 40)
    imported = sheet.load()
    assert [floor.name for floor in imported.plan.floors] == ["Ground floor plan", "First floor plan"]
    assert origins(imported) == [[0, 0], [-20.37, -1.21]]
    assert [right_edge_m(floor) for floor in imported.plan.floors] == pytest.approx([32.37, 32.37])
    left_out = {part.name for part in imported.findings.parts if part.floor is None}
    assert left_out == {"Roof plan", "Elevation", "Frame"}
    assert imported.plan.floors[1].linework.segments()[:, ::2].max() == pytest.approx(12.1)
    assert checked(imported.plan) == imported.plan


def test_like_plans_without_titles_are_stacked_with_a_warning_and_can_be_chosen(sheet):
    for x in (0, 20, 40):
        plan(sheet, x, 0)
    imported = sheet.load()
    assert origins(imported) == [[0, 0], [20, 0], [40, 0]]
    assert "stacked" in imported.warnings[0]
    chosen = sheet.load(parts=(2, 0))
    assert origins(chosen) == [[0, 0], [-40, 0]]
    assert [part.floor for part in chosen.findings.parts] == [1, None, 0]
    assert [right_edge_m(floor) for floor in sheet.load(whole_sheet=True).plan.floors] == pytest.approx([52])


def test_floors_keep_their_detached_wings(sheet):
    for x in (0, 50):
        plan(sheet, x, 0)
        plan(sheet, x + 16, 0, size=(9, 15), partitions=(3,))
    imported = sheet.load()
    assert origins(imported) == [[0, 0], [50, 0]]
    assert [right_edge_m(floor) for floor in imported.plan.floors] == pytest.approx([25, 25])


@pytest.mark.parametrize(
    ("title", "other"),
    [
        ("", {"size": (9, 15), "partitions": (3,)}),
        ("", {"size": (24, 8), "partitions": (4, 7, 15)}),
        ("", {"size": (6, 4), "partitions": (), "door": False}),
        ("Building A", {"title": "Building B"}),
    ],
)
def test_wings_and_other_buildings_stay_as_drawn(sheet, title, other):
    plan(sheet, 0, 0, title)
    plan(sheet, 20, 0, **other)
    floors = sheet.load().plan.floors
    assert [right_edge_m(floor) for floor in floors] == pytest.approx([20 + other.get("size", (12,))[0]])


def test_twin_cores_in_one_shell_are_one_floor(sheet):
    sheet.room(-5, -5, 40, 15)
    plan(sheet, 0, 0)
    plan(sheet, 20, 0)
    assert len(sheet.load().plan.floors) == 1
    assert len(sheet.crossed((-9, 4), (50, 4))) == 10


def test_an_untitled_roof_view_is_left_out(sheet):
    plan(sheet, 0, 0, partitions=(3, 5, 7, 9))
    sheet.room(20, 0, 32, 8)
    assert [(part.name, part.floor) for part in sheet.load().findings.parts] == [("Plan", 0), ("Roof plan", None)]


def test_a_section_mark_does_not_cost_the_only_plan(sheet):
    plan(sheet, 0, 0, "SECTION A", door=False)
    sheet.box(20, 0, 25, 0.2)
    sheet.load()
    assert len(sheet.crossed((-1, 4), (13, 4))) == 4


def test_hundreds_of_like_huts_are_no_tower(sheet):
    for k in range(320):
        x, y = 12 * (k % 20), 12 * (k // 20)
        sheet.lines((x + 4, y + 6), (x + 4, y), (x + 8, y), (x + 8, y + 6), (x, y + 6), (x, y), (x + 4, y))
    floors = sheet.load().plan.floors
    assert [sum(wall.length_m for wall in floor.walls) for floor in floors] == pytest.approx([320 * 34])


def test_strays_are_left_out_and_reported(sheet):
    plan(sheet, 0, 0)
    sheet.box(3000, 0, 3005, 0.2)
    imported = sheet.load()
    assert right_edge_m(imported.plan.floors[0]) == pytest.approx(12)
    assert "Parts left out: 1 (Stray lines)." in imported.notes


@pytest.mark.parametrize(
    ("words", "level"),
    [
        ("Planta baja", 0),
        ("PAVIMENTO TÉRREO", 0),
        ("Planta baixa - 2º pavimento", 2),
        ("2ND FLOOR PLAN 1:100", 2),
        ("Block 7, level 3", 3),
        ("Level -2", -2),
        ("1. Obergeschoss", 1),
        ("Sous-sol", -1),
        ("План 4 этажа", 4),
        ("十二层平面图", 12),
        ("地下二层", -2),
        ("1F", 1),
        ("Up to first floor", None),
        ("Kitchen", None),
    ],
)
def test_levels_in_titles(words, level):
    title = title_of(words)
    assert (title and title.level) == level


def walls(x, y, *lines):
    return tuple(Wall((x + x0, y + y0), (x + x1, y + y1), "brick") for x0, y0, x1, y1 in lines)


SHELL = ((0, 0, 30, 0), (30, 0, 30, 12), (30, 12, 0, 12), (0, 12, 0, 0), (7, 0, 7, 12), (11, 0, 11, 5))
SET_BACK = ((0, 0, 11, 0), (11, 0, 11, 12), (11, 12, 0, 12), (0, 12, 0, 0), (7, 0, 7, 12))


@pytest.mark.parametrize("upper", [SHELL, SET_BACK])
@pytest.mark.parametrize(("x", "y"), [(0, 0), (0.4, -0.3), (-123.456, 78.9), (4e6, 5e5)])
def test_a_floor_is_laid_on_the_one_below(upper, x, y):
    assert placement_onto(walls(0, 0, *SHELL), walls(x, y, *upper)) == (pytest.approx((-x, -y), abs=1e-3), 0)


def test_an_empty_floor_needs_no_shift():
    assert placement_onto((), walls(0, 0, *SHELL)) == ((0, 0), 0)


def test_titles_below_a_column_of_plans_go_to_the_plan_above_them_though_the_next_is_nearer(sheet):
    for number, title in enumerate(("GROUND FLOOR", "FIRST FLOOR", "SECOND FLOOR")):
        plan(sheet, 0, -14 * number, partitions=(4, 7 + number))
        sheet.space.add_text(title, height=0.4).set_placement((2, -14 * number - 3.8))
    floors = sheet.load().plan.floors
    assert [(floor.name, floor.origin_m[1]) for floor in floors] == [
        ("Ground floor", 0),
        ("First floor", -14),
        ("Second floor", -28),
    ]
