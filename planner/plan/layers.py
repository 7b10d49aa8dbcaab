"""The parts of a floor that can be hidden or locked, each as a whole."""

from collections.abc import Collection
from typing import Literal

from planner.plan.selection import ItemKind

Layer = Literal["walls", "picture", "rooms", "labels", "access_points"]

LAYER_NAMES: dict[Layer, str] = {
    "walls": "Walls",
    "picture": "Picture",
    "rooms": "Rooms and areas",
    "labels": "Labels",
    "access_points": "Access points",
}
_KINDS: dict[Layer, tuple[ItemKind, ...]] = {
    "walls": ("walls", "openings"),
    "picture": (),
    "rooms": ("rooms", "areas"),
    "labels": ("labels",),
    "access_points": ("access_points", "cabinets", "neighbours"),
}


def kinds_on(layers: Collection[Layer]) -> frozenset[ItemKind]:
    return frozenset(kind for layer in layers for kind in _KINDS[layer])
