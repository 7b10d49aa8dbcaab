"""Naming the things on a plan that can be picked."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from planner.plan.values import Point

ItemKind = Literal["walls", "openings", "areas", "labels", "cabinets", "neighbours", "access_points", "rooms"]


class Item(NamedTuple):
    """Access points count through the whole plan, the rest through one floor."""

    kind: ItemKind
    position: int
    part: int = 0  # Which of its wall's openings.
    point_m: Point = (0.0, 0.0)  # A room is the one round this point, however the walls change.


Selection = frozenset[Item]
NOTHING: Selection = frozenset()


def positions(selection: Iterable[Item], kind: ItemKind) -> set[int]:
    return {item.position for item in selection if item.kind == kind}
