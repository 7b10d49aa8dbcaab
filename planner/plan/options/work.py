"""The work that turns one option into another: which access points to keep, move, swap, add and remove."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from planner.plan.document import Plan
from planner.plan.installation.bill import item_name
from planner.plan.installation.cabling import installed
from planner.plan.installation.particulars import aim_text, radio_text, room_text
from planner.plan.lengths import length_text
from planner.plan.network import AccessPoint
from planner.plan.text import natural_order
from planner.wording import listing

Action = Literal["keep", "move", "swap", "add", "remove"]
ACTIONS: tuple[Action, ...] = get_args(Action)
WORK_HEADERS = ("Action", "Access point", "Floor", "What to do")
SAME_PLACE_M = 0.3  # About a bracket's width.
_OTHER_FLOOR_M = 1000.0  # A unit goes to another floor only when its own has no use for it.
_NEVER = 1e12

_Units = list[AccessPoint]


@dataclass(frozen=True)
class Task:
    action: Action
    before: AccessPoint | None
    after: AccessPoint | None

    @property
    def access_point(self) -> AccessPoint:
        """As it will be, unless it is removed."""
        own = self.after or self.before
        assert own
        return own


def work_between(before: Plan, after: Plan) -> list[Task]:
    """Names do not count, as Suggest gives them anew. Units of the same model are reused, over the least distance."""
    old, new, tasks = list(installed(before).values()), list(installed(after).values()), []
    rounds: tuple[tuple[Action, Callable[[np.ndarray, np.ndarray], np.ndarray]], ...] = (
        ("keep", lambda apart_m, alike: alike & (apart_m <= SAME_PLACE_M)),
        ("swap", lambda apart_m, alike: ~alike & (apart_m <= SAME_PLACE_M)),
        ("move", lambda apart_m, alike: alike),
    )
    for action, allowed in rounds:
        pairs = _paired(old, new, allowed)
        tasks += [Task(action, old[first], new[second]) for first, second in pairs.items()]
        taken = set(pairs.values())
        old, new = [e for n, e in enumerate(old) if n not in pairs], [e for n, e in enumerate(new) if n not in taken]
    tasks += [*(Task("add", None, each) for each in new), *(Task("remove", each, None) for each in old)]
    return sorted(tasks, key=lambda each: (ACTIONS.index(each.action), natural_order(each.access_point.name)))


def _paired(old: _Units, new: _Units, allowed: Callable[[np.ndarray, np.ndarray], np.ndarray]) -> dict[int, int]:
    from scipy.optimize import linear_sum_assignment
    from scipy.spatial.distance import cdist

    if not (old and new):
        return {}
    items = {name: number for number, name in enumerate({item_name(each) for each in (*old, *new)})}
    apart_m = cdist(*([(e.x_m, e.y_m, e.z_m, e.floor * _OTHER_FLOOR_M) for e in each] for each in (old, new)))
    is_allowed = allowed(apart_m, np.equal.outer(*([items[item_name(e)] for e in each] for each in (old, new))))
    rows, columns = np.flatnonzero(is_allowed.any(axis=1)), np.flatnonzero(is_allowed.any(axis=0))
    chosen = linear_sum_assignment(np.where(is_allowed, apart_m, _NEVER)[np.ix_(rows, columns)])
    pairs = zip(rows[chosen[0]].tolist(), columns[chosen[1]].tolist(), strict=True)
    return {first: second for first, second in pairs if is_allowed[first, second]}


def work_sentence(tasks: list[Task]) -> str:
    counts = Counter(each.action for each in tasks)
    parts = listing([f"{action} {counts[action]:,}" for action in ACTIONS if counts[action]])
    return f"{parts.capitalize()}." if parts else "Neither has any access points."


def task_cells(plan: Plan, task: Task) -> tuple[str, str, str, str]:
    """Under `WORK_HEADERS`."""
    own = task.access_point
    return task.action.capitalize(), own.name, plan.floors[own.floor].name, instructions(plan, task)


def instructions(plan: Plan, task: Task) -> str:
    old, new = task.before, task.after
    if not new:
        return f"Take it down from {_place_text(plan, task.access_point)}."
    if not old:
        return f"Hang a new {item_name(new)} at {_place_text(plan, new)}."
    if task.action == "swap":
        was = f"{old.name}, " * (old.name != new.name) + item_name(old)
        return f"Put a new {item_name(new)} in place of {was}."
    steps = [_move_text(plan, old, new)] * (task.action == "move")
    steps += [f"Rename it from {old.name}."] * (old.name != new.name)
    steps += [f"Mount it on the {new.mount}."] * (old.mount != new.mount)
    steps += ["Take its cable away." if new.is_mesh_node else "Give it a cable."] * (
        old.is_mesh_node != new.is_mesh_node
    )
    steps += [f"Aim it {aim_text(new)}."] * (aim_text(new) not in ("", aim_text(old)))
    settings = [radio_text(new, e) for e in new.radios if radio_text(new, e) not in _radio_texts(old)]
    steps += [f"Set {'; '.join(settings)}."] * bool(settings)
    steps += [f"Switch off {radio_text(old, e).partition(':')[0]}." for e in old.radios if not new.radio(e.band)]
    return " ".join(steps)


def _radio_texts(own: AccessPoint) -> list[str]:
    return [radio_text(own, each) for each in own.radios]


def _move_text(plan: Plan, old: AccessPoint, new: AccessPoint) -> str:
    if old.floor != new.floor:
        return f"Take it from {plan.floors[old.floor].name}, {_place_text(plan, old)}, to {_place_text(plan, new)}."
    apart_m = math.dist((old.x_m, old.y_m), (new.x_m, new.y_m))
    steps = [f"Move it {length_text(apart_m, plan.units, 1)}, to {_place_text(plan, new)}."] * (apart_m >= 0.05)
    return " ".join(steps + [f"Hang it at {length_text(new.z_m, plan.units, 1)}."] * (abs(old.z_m - new.z_m) >= 0.05))


def _place_text(plan: Plan, own: AccessPoint) -> str:
    place, room = ", ".join(length_text(each, plan.units, 1) for each in (own.x_m, own.y_m)), room_text(plan, own)
    return f"{place} ({room})" if room else place
