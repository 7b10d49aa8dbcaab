from itertools import pairwise

import numpy as np
import pytest
from msgspec.structs import replace

from planner.errors import InputError
from planner.formats.opening import open_any
from planner.formats.project import decode_project, encode_project
from planner.formats.revising import NewDrawing, revise_floor
from planner.plan.building import IMPORTED_PARTS, Area, Cabinet, Doubt, Floor, Label, Opening, Wall
from planner.plan.document import Plan
from planner.plan.edits import with_floor
from planner.plan.item_edits import moved
from planner.plan.network import AccessPoint, Requirement
from planner.plan.options.edits import with_new_option
from planner.plan.rooms.edits import with_rooms_changed
from planner.plan.rooms.labelled import room_at, rooms_of
from planner.plan.selection import Item
from planner.plan.survey import Reading, as_surveyed
from planner.plan.values import rectangle_m
from planner.recognition.options import ImportOptions
from planner.revision.answers import merged_areas, merged_doubts
from planner.revision.changes import changes_between
from planner.revision.walls import merged_walls
from tests.architect import (
    NAMES,
    REVISION_B,
    REVISION_C,
    STAYING,
    crossed,
    draw_dxf,
    draw_picture,
    with_wall_at,
)

LIGHT, HEAVY = "light-wall", "heavy-wall"


@pytest.fixture(scope="module")
def imported(tmp_path_factory):
    return open_any(draw_dxf(tmp_path_factory.mktemp("b") / "b.dxf", REVISION_B)).plan


def box(x0, y0, x1, y1, material=LIGHT):
    corners = rectangle_m((x0, y0), (x1, y1))
    return tuple(Wall(start, end, material) for start, end in pairwise((*corners, corners[0])))


def revise(plan, path, match=None, **options):
    revision, _ = revise_floor(plan, 0, NewDrawing.read(path, plan.floors[0], ImportOptions(**options)), match)
    assert decode_project(encode_project(revision.plan)) == revision.plan
    return revision


def with_room(plan, point, **changes):
    floor = plan.floors[0]
    labels = with_rooms_changed(floor, [room_at(floor, point)], lambda each: replace(each, **changes)).labels
    return with_floor(plan, 0, labels=labels)


def corrected(plan):
    plan = with_wall_at(plan, (6, 3), material="concrete-20")
    plan = with_wall_at(plan, (11, 3), material="glass-pane", height_m=2.0)
    plan = with_wall_at(plan, (17, 9), openings=(Opening("door", "door-metal", 1.5, 1.0),))
    plan = with_wall_at(plan, (14, 7))
    return with_floor(plan, 0, walls=(*plan.floors[0].walls, Wall((17.0, 10.0), (24.0, 10.0), "cubicle")))


def without_record(plan):
    return with_floor(plan, 0, **{f"imported_{each}": () for each in IMPORTED_PARTS})


def test_the_same_drawing_changes_nothing(imported, tmp_path):
    plan = with_room(corrected(imported), (3, 4), text="Sound studio")
    revision = revise(plan, draw_dxf(tmp_path / "b.dxf", REVISION_B))
    before, after = plan.floors[0], revision.plan.floors[0]
    assert (set(after.walls), set(after.labels)) == (set(before.walls), set(before.labels))
    assert (revision.changes.sentence(), revision.warnings) == ("No wall has changed.", [])


@pytest.mark.parametrize("kind", ["same origin", "millimetres, turned", "wrong unit", "picture", "no record"])
def test_corrections_stay_whatever_the_new_drawings_origin_scale_or_format(imported, tmp_path, kind):
    path = {
        "millimetres, turned": lambda: draw_dxf(tmp_path / "c.dxf", REVISION_C, 1000 * np.exp(0.6j), 7e5 - 3e5j, 4),
        "wrong unit": lambda: draw_dxf(tmp_path / "c.dxf", REVISION_C, 1.5, 40),
        "picture": lambda: draw_picture(tmp_path / "c.png", REVISION_C, turn_deg=90),
    }.get(kind, lambda: draw_dxf(tmp_path / "c.dxf", REVISION_C))()
    plan = corrected(imported)
    door_m = next(e for wall in plan.floors[0].walls for e in wall.stretches() if e.kind == "door").point_at(0.5)[1]
    revision = revise(without_record(plan) if kind == "no record" else plan, path)
    floor = revision.plan.floors[0]
    # A moved wall keeps its glass, unless nothing says that the glass was the user's choice.
    moved_wall = LIGHT if kind == "no record" else "glass-pane"
    assert crossed(floor, (-1, 3), (16, 3)) == [HEAVY, "concrete-20", moved_wall]
    assert crossed(floor, (11.8, 3), (12.2, 3)) == [moved_wall]
    assert crossed(floor, (16, door_m), (18, door_m)) == ["door-metal"]
    assert crossed(floor, (14, 6), (14, 8)) == []
    assert crossed(floor, (20, 1), (20, 11)) == ["cubicle"]
    assert crossed(floor, (3, 7.8), (3, 8.2)) == [LIGHT]
    assert revision.changes.counts == (2, 2, 0)
    assert any("check a length" in each for each in revision.warnings) == (kind == "wrong unit")
    assert any("no record" in each for each in revision.warnings) == (kind == "no record")
    assert (floor.underlay is not None, floor.linework is not None) == (kind == "picture", kind != "picture")
    assert not any(each.kind == "scale" for each in floor.doubts)


def test_all_that_is_not_the_drawings_stays(imported, tmp_path):
    units = (AccessPoint("A", 3.0, 3.0, note="By the beam", photo=b"\x89PNG"), AccessPoint("B", 20.0, 8.0))
    area, note = Area("no-mount", rectangle_m((1.0, 1.0), (2.0, 2.0))), Label("Asbestos", (20.0, 10.0))
    plan = with_floor(
        replace(imported, access_points=units, notes="Keys"),
        0,
        name="Level 0",
        height_m=4.0,
        areas=(area,),
        labels=(*imported.floors[0].labels, note),
        cabinets=(Cabinet("C", (1.0, 5.0)),),
    )
    survey = plan.survey.extended([as_surveyed(units[0], "2.4")], [Reading(0, 0, 5.0, 5.0, 1.2, -50)], plan.client)
    plan = with_new_option(replace(plan, survey=survey), "Other")
    after = revise(plan, draw_dxf(tmp_path / "c.dxf", REVISION_C, 1j, 300)).plan
    assert replace(after, floors=plan.floors) == plan
    floor = after.floors[0]
    assert (floor.name, floor.height_m, floor.areas, floor.cabinets) == ("Level 0", 4, (area,), plan.floors[0].cabinets)
    assert note in floor.labels
    assert floor.from_drawing((24 + 12j) * 1j + 300) == pytest.approx(24 + 12j)


def test_rooms_keep_what_the_user_said_and_take_what_the_architect_did(imported, tmp_path):
    needs = Requirement(signal_dbm=-55.0)
    plan = with_room(imported, (3, 4), text="Sound studio", requirement=needs)
    plan = with_room(plan, (8.5, 3), kind="shaft")
    plan = with_room(plan, (20, 2), text="Strongroom", kind="void")
    plan = with_floor(plan, 0, labels=tuple(each for each in plan.floors[0].labels if each.text != "Canteen"))
    names = {name.replace("Library", "Reading room"): point for name, point in NAMES.items()}
    revision = revise(plan, draw_dxf(tmp_path / "c.dxf", REVISION_C, names=names))
    rooms = [room_at(revision.plan.floors[0], e) for e in ((3, 4), (3, 10), (8.5, 3), (14.5, 3), (11, 9.5), (20, 2))]
    assert [(each.name, each.kind, each.requirement) for each in rooms] == [
        ("Sound studio", "room", needs),
        ("", "room", needs),  # Cut off the studio.
        ("Archive", "shaft", None),
        ("Reading room", "room", None),
        ("", "room", None),
        ("Workshop", "room", None),  # The small void does not swallow the large room that it was opened into.
    ]
    assert any("gone" in each and "Strongroom" in each for each in revision.warnings)


def test_a_picture_with_no_words_leaves_the_names(imported, tmp_path):
    floor = revise(imported, draw_picture(tmp_path / "c.png", REVISION_B)).plan.floors[0]
    assert {name: room_at(floor, point).name for name, point in NAMES.items()} == {name: name for name in NAMES}


def test_access_points_in_bad_places_are_named_in_every_option(imported, tmp_path):
    places = {"In the wall": (3.0, 8.0), "Fine": (20.0, 9.0), "Near": (12.6, 3.0), "Bad before": (6.3, 10.0)}
    plan = replace(imported, access_points=tuple(AccessPoint(name, *at) for name, at in places.items()))
    others = (AccessPoint("Shut in", 3.0, 10.0), AccessPoint("On it", 20.0, 4.1, mount="wall"))
    revision = revise(
        replace(with_new_option(plan, "B"), access_points=others), draw_dxf(tmp_path / "c.dxf", REVISION_C)
    )
    assert revision.fault_lines() == [
        "In Option 1, In the wall: a new wall runs where it hangs.",
        "In Option 1, Near: it breaks the rule “0.75 m clear of walls and doorways”.",
        "In B, Shut in: its room has shrunk from 72 m² to 24 m².",
        "In B, On it: the wall that it hangs on is gone.",
    ]


def test_a_guessed_scale_gives_way_to_a_stated_one(tmp_path):
    plan = open_any(draw_picture(tmp_path / "b.png", REVISION_B)).plan
    old = plan.floors[0]
    assert old.underlay.estimated
    at = old.from_drawing((3 + 2 + (3 + 2) * 1j) * 40)  # The point 3, 3 of the building.
    plan = replace(plan, access_points=(AccessPoint("A", at.real, at.imag),))
    after = revise(plan, draw_dxf(tmp_path / "c.dxf", REVISION_C, 1, 50j)).plan
    (unit,), floor = after.access_points, after.floors[0]
    assert floor.metres_per_unit == pytest.approx(1)
    assert floor.to_drawing(complex(unit.x_m, unit.y_m)) == pytest.approx(3 + 53j, abs=0.05)


def test_a_traced_picture_is_revised(tmp_path):
    picture = open_any(draw_picture(tmp_path / "b.png", REVISION_B), ImportOptions(metres_per_unit=1 / 40)).plan.floors[
        0
    ]
    traced = (*box(2, 2, 26, 14, "brick"), Wall((8.0, 2.0), (8.0, 14.0), "drywall"), Wall((19, 6), (26, 6), "drywall"))
    plan = Plan(floors=(Floor(walls=(*traced, Wall((21.0, 9.0), (24.0, 9.0), "shelving")), underlay=picture.underlay),))
    floor = revise(plan, draw_dxf(tmp_path / "c.dxf", REVISION_C)).plan.floors[0]
    assert crossed(floor, (0, 12), (30, 12)) == ["brick", "drywall", "brick"]  # One wall was not traced, and stays out.
    assert crossed(floor, (22, 3), (22, 13)) == ["shelving"]
    assert len(crossed(floor, (5, 9), (5, 11))) == 1


def test_the_old_imports_choices_are_made_again(tmp_path):
    options = ImportOptions(layer_roles=(("A-FURN", "wall"),), inner_material="drywall")
    plan = open_any(draw_dxf(tmp_path / "b.dxf", REVISION_B, layer="A-FURN"), options).plan
    floor = revise(plan, draw_dxf(tmp_path / "c.dxf", REVISION_C, layer="A-FURN")).plan.floors[0]
    assert crossed(floor, (3, 1), (3, 11)) == ["drywall"]
    other = revise(plan, draw_dxf(tmp_path / "d.dxf", REVISION_C), inner_material="brick").plan.floors[0]
    assert crossed(other, (3, 3), (20, 3)) == ["brick"] * 3


def test_another_building_is_refused_unless_two_points_are_given(tmp_path):
    spiral = [complex(np.exp(0.2 * k + 1j * k)) for k in range(16)]
    walls = tuple(Wall((a.real, a.imag), (b.real, b.imag), LIGHT) for a, b in pairwise(spiral))
    plan, path = Plan(floors=(Floor(walls=walls),)), draw_dxf(tmp_path / "c.dxf", STAYING)
    with pytest.raises(InputError, match=r"c\.dxf: it does not look like Ground floor"):
        revise(plan, path)
    floor = revise(plan, path, ((0, 24), (100, 100 + 24j))).plan.floors[0]
    assert floor.from_drawing(12j) == pytest.approx(88)
    with pytest.raises(InputError, match="no walls, and no picture"):
        revise(Plan(), path)


def test_a_wall_that_the_user_nudged_stays_joined_to_walls_that_are_read_a_little_elsewhere():
    base = (*box(0, 0, 10, 6), Wall((5.0, 0.0), (5.0, 6.0), LIGHT))
    mine = moved(Plan(floors=(Floor(walls=base),)), 0, frozenset({Item("walls", 4)}), (0.5, 0.0)).floors[0].walls
    walls = merged_walls(base, mine, (*box(0, -0.1, 10, 6.1), Wall((5.05, -0.1), (5.05, 6.1), LIGHT)), True, False)
    assert [round(each.area_m2, 1) for each in rooms_of(Floor(walls=walls))] == [34.1, 27.9]
    assert crossed(Floor(walls=walls), (1, -0.05), (9, -0.05)) == [LIGHT]


def test_the_architects_door_and_material_come_in_beside_the_users_material():
    base = (Wall((0.0, 0.0), (10.0, 0.0), LIGHT), Wall((0.0, 5.0), (10.0, 5.0), LIGHT))
    door = (Opening("door", "door-wood", 8.0, 1.0),)
    new = (Wall((10.0, 0.0), (0.0, 0.0), "brick", openings=door), replace(base[1], material="brick"))
    mine = (replace(base[0], material="drywall"), base[1])
    walls = merged_walls(base, mine, new, True, False)
    assert walls == (replace(new[0], material="drywall"), new[1])
    assert changes_between(mine, walls).counts == (0, 0, 2)


def test_a_new_wall_is_made_of_what_the_user_chose_for_its_like():
    base = tuple(Wall((3.0 * n, 0.0), (3.0 * n, 5.0), LIGHT, drawn_as="P") for n in range(4))
    fresh = Wall((0.0, 9.0), (9.0, 9.0), LIGHT, drawn_as="P"), Wall((0.0, 14.0), (9.0, 14.0), LIGHT, drawn_as="Q")
    walls = merged_walls(base, tuple(replace(each, material="drywall") for each in base), (*base, *fresh), True, False)
    assert [each.material for each in walls] == ["drywall"] * 5 + [LIGHT]


def test_answered_doubts_and_deleted_areas_do_not_come_back():
    gap, false = Wall((0.0, 0.0), (2.0, 0.0), LIGHT), Wall((0.0, 9.0), (2.0, 9.0), LIGHT)
    answered, waiting = Doubt("indoors", (5.0, 5.0), "a"), Doubt("indoors", (20.0, 5.0), "b")
    moot = Doubt("missing", (1.0, 0.0), "c", (gap,)), Doubt("extra", (1.0, 9.0), "d", (false,))
    yard, shed = (Area("outdoors", rectangle_m((x_m, 0.0), (x_m + 5, 5.0))) for x_m in (0.0, 20.0))
    old = Floor(doubts=(waiting,), imported_doubts=(answered, waiting), areas=(shed,), imported_areas=(yard, shed))
    near_yard = replace(yard, outline_m=rectangle_m((0.1, 0.0), (5.2, 5.0)))
    new = Floor(walls=(gap,), doubts=(replace(answered, point_m=(5.2, 5.0)), waiting, *moot), areas=(near_yard, shed))
    assert (merged_doubts(old, new), merged_areas(old, new)) == ((waiting,), (shed,))
