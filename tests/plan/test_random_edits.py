"""Any sequence of edits leaves a plan that saves and opens equal, and that undo and redo walk through exactly."""

from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

import planner
from planner.errors import InputError
from planner.formats.project import decode_project, encode_project
from planner.gui.state.session import Session
from planner.plan import floor_edits, item_edits, picking, wall_edits
from planner.plan.building import Area, Opening, Wall
from planner.plan.edits import add_access_points, with_floor, with_prediction
from planner.plan.selection import NOTHING
from planner.plan.values import rectangle_m
from tests.plans import sealed_rooms

point = st.tuples(*[st.integers(-4, 28).map(lambda n: n / 2)] * 2)
AREA_KINDS = ("cover", "exclude", "trees", "slab-opening", "own-needs")


def edited(name, plan, floor, a, b):
    walls, boxed, by = plan.floors[floor].walls, picking.items_in_box(plan, floor, a, b), (b[0] - a[0], b[1] - a[1])
    wall, along_m = picking.wall_index(walls).nearest(a, 100) or (None, 0)
    clipping = item_edits.copied(plan, floor, boxed)
    edits = {
        "wall": lambda: with_floor(plan, floor, walls=wall_edits.add_walls(walls, [Wall(a, b, "light-wall")])),
        "door": lambda: with_floor(
            plan, floor, walls=wall_edits.with_opening(walls, wall, Opening("door", "door-wood", along_m, 0.9))
        ),
        "split": lambda: with_floor(plan, floor, walls=wall_edits.split_wall(walls, wall, along_m)),
        "corner": lambda: with_floor(plan, floor, walls=wall_edits.move_ends(walls, {walls[wall].start_m: b})),
        "move": lambda: item_edits.moved(plan, floor, boxed, by),
        "delete": lambda: item_edits.deleted(plan, floor, boxed),
        "paste": lambda: item_edits.pasted(plan, floor, clipping, by)[0] if clipping else plan,
        "area": lambda: item_edits.added(plan, floor, "areas", Area(AREA_KINDS[int(a[0] * 2) % 5], rectangle_m(a, b)))[
            0
        ],
        "access point": lambda: add_access_points(plan, [(floor, a)]),
        "duplicate floor": lambda: floor_edits.duplicate_floor(plan, floor),
        "delete floor": lambda: floor_edits.delete_floor(plan, floor),
        "swap floors": lambda: floor_edits.swap_floors(plan, floor, 0),
        "align": lambda: floor_edits.shift_floor(plan, floor, by),
    }
    return plan if wall is None and name in ("door", "split", "corner") else edits[name]()


NAMES = (
    "wall",
    "door",
    "split",
    "corner",
    "move",
    "delete",
    "paste",
    "area",
    "access point",
    "duplicate floor",
    "delete floor",
    "swap floors",
    "align",
    "undo",
    "redo",
)


@settings(max_examples=120)
@given(st.lists(st.tuples(st.sampled_from(NAMES), st.integers(0, 3), point, point), min_size=8, max_size=30))
def test_random_edits(qapp, steps):
    session, history, at = Session(), [with_prediction(sealed_rooms(2), cell_m=1.0)], 0
    session.open(history[0])
    for name, floor, a, b in steps:
        if name in ("undo", "redo"):
            getattr(session.undo_stack, name)()
            at = max(at - 1, 0) if name == "undo" else min(at + 1, len(history) - 1)
        else:
            with suppress(InputError):
                plan = edited(name, session.plan, floor % len(session.plan.floors), a, b)
                session.edit(name, plan, NOTHING, 0)
                if plan != history[at]:
                    history, at = [*history[: at + 1], plan], at + 1
        assert session.plan == history[at]
    assert decode_project(encode_project(session.plan)) == session.plan
    assert 0 <= planner.plan_coverage(session.plan).coverage_percent <= 100
