"""Access points' names: unique, short on the plan, and numbered in the order that an installer walks."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from itertools import count

import numpy as np
from msgspec.structs import replace

from planner.errors import InputError
from planner.plan.document import Plan
from planner.plan.rooms.labelled import room_at
from planner.plan.values import MAX_NAME_LENGTH
from planner.wording import listing

_WORTH_SHORTENING = 12  # So many names that start alike.
_MOST_TO_UNTANGLE = 600


def distinct(names: Iterable[str]) -> list[str]:
    """A repeated one gets (2), (3) and so on."""
    given, taken = list(names), dict[str, None]()
    reserved = set(given)
    for name in given:
        numbered = (f"{name[: MAX_NAME_LENGTH - 8]} ({n})" for n in count(2))
        taken[name if name not in taken else next(e for e in numbered if e not in taken and e not in reserved)] = None
    return list(taken)


def with_unique_names(plan: Plan) -> tuple[Plan, list[str]]:
    """With a warning, if any had to change."""
    pairs = list(zip(plan.access_points, distinct(each.name for each in plan.access_points), strict=True))
    changed = [name for each, name in pairs if name != each.name]
    plan = replace(plan, access_points=tuple(replace(each, name=name) for each, name in pairs))
    return plan, [f"Names that were used twice became {listing(changed, 6)}."] * bool(changed)


def renamed(plan: Plan, names: Mapping[int, str]) -> Plan:
    """By index. The survey follows, unless it was walked with another option."""
    uses = Counter(names.get(index, each.name) for index, each in enumerate(plan.access_points))
    for name in names.values():
        if not name.strip() or len(name) > MAX_NAME_LENGTH:
            raise InputError(f"a name has from 1 to {MAX_NAME_LENGTH} characters")
        if uses[name] > 1:
            raise InputError(f"another access point is named {name}")
    survey, is_surveyed = plan.survey, plan.survey.option in ("", plan.option)
    new = {plan.access_points[index].name: name for index, name in names.items() if is_surveyed}
    survey = replace(
        survey,
        sources=tuple(replace(each, name=new.get(each.name, each.name)) for each in survey.sources),
        radios=tuple(
            replace(e, access_point=e.access_point and new.get(e.access_point, e.access_point)) for e in survey.radios
        ),
    )
    access_points = tuple(replace(each, name=names.get(n, each.name)) for n, each in enumerate(plan.access_points))
    return replace(plan, access_points=access_points, survey=survey)


@lru_cache(16)
def short_names(names: tuple[str, ...]) -> dict[str, str]:
    """Without the words that many start with: "Simulated AP-12" becomes "12". Others keep their whole name."""
    starts = {name: re.sub(r"[^\W_]+$", "", name) for name in names}
    shared = Counter(starts.values())
    short = {
        name: (name[len(start) :] if shared[start] >= _WORTH_SHORTENING else "") or name
        for name, start in starts.items()
    }
    uses, commonest = Counter(short.values()), max(shared, key=shared.__getitem__, default="")
    return {
        name: each if uses[each] == 1 or (starts[name] == commonest and each not in starts) else name
        for name, each in short.items()
    }


def numbered_names(plan: Plan, indices: Collection[int], pattern: str) -> dict[int, str]:
    """In a pattern, # is the number, ## pads it, and {floor} and {room} fill in. With {floor}, each starts at 1."""
    if "#" not in pattern:
        raise InputError("the pattern needs a # for the number")
    if unknown := set(re.findall(r"\{.*?\}", pattern)) - {"{floor}", "{room}"}:
        raise InputError(f"the pattern can hold {{floor}} and {{room}}, but not {min(unknown)}")
    taken = {each.name for index, each in enumerate(plan.access_points) if index not in indices}
    names, numbers = {}, count(1)
    for floor in range(len(plan.floors)):
        numbers = count(1) if "{floor}" in pattern else numbers
        for index in walking_order(plan, [each for each in sorted(indices) if plan.access_points[each].floor == floor]):
            own = plan.access_points[index]
            room = room_at(plan.floors[floor], (own.x_m, own.y_m)) if "{room}" in pattern else None
            filled = (_filled(pattern, number, floor, room.name if room else "") for number in numbers)
            names[index] = next(each for each in filled if each not in taken)
            taken.add(names[index])
    return names


def _filled(pattern: str, number: int, floor: int, room: str) -> str:
    words = {"{floor}": str(floor), "{room}": room}
    return re.sub(r"#+|\{floor\}|\{room\}", lambda m: words.get(m[0], str(number).zfill(len(m[0]))), pattern).strip()


def walking_order(plan: Plan, indices: list[int]) -> list[int]:
    """A short route with square corners from the top left: nearest first, and then untangled."""
    if not indices:
        return []
    places_m = np.array([(plan.access_points[each].x_m, plan.access_points[each].y_m) for each in indices])
    route, left = [int(np.argmin(places_m[:, 0] - places_m[:, 1]))], np.ones(len(indices), bool)
    while len(route) < len(indices):
        left[route[-1]] = False
        route.append(int(np.where(left, np.abs(places_m - places_m[route[-1]]).sum(axis=1), np.inf).argmin()))
    order, shorter = np.array(route), len(route) <= _MOST_TO_UNTANGLE
    while shorter:
        shorter = False
        for first in range(1, len(order) - 1):
            path_m = places_m[order]
            before_m, start_m, ends_m, after_m = path_m[first - 1], path_m[first], path_m[first:], path_m[first + 1 :]
            gains_m = np.abs(start_m - before_m).sum() - np.abs(ends_m - before_m).sum(axis=1)
            gains_m[:-1] += np.abs(after_m - ends_m[:-1]).sum(axis=1) - np.abs(after_m - start_m).sum(axis=1)
            if gains_m.max() > 1e-6:
                stop = first + int(gains_m.argmax()) + 1
                order[first:stop], shorter = order[first:stop][::-1].copy(), True
    return [indices[each] for each in order]
