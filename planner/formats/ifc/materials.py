"""A library material for a wall, door or window, from the names and thicknesses of its layers."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from planner.formats.ifc.model import Element, Layer
from planner.formats.ifc.words import match_keyword
from planner.plan.building import DEFAULT_MATERIALS, WallKind, material_for_thickness, sized_brick
from planner.recognition.words.names import matches

MIN_MASSIVE_M = 0.05  # Thinner stone or brick is a facing.
_OF_DRAWINGS = {
    "window": "glass",
    "drywall": "drywall",
    "brick": "brick",
    "heavy-wall": "masonry",
    "light-wall": "wood",
}
_FILLINGS = ("nothing", "insulation")
_MASSIVE = ("masonry", "brick", "block")
# Concrete takes "heavy-wall", as in drawings: the 17 dB class predicts real surveys worse.
_MATERIALS = {
    "masonry": "heavy-wall",
    "drywall": "drywall",
    "wood": "light-wall",
    "metal": "heavy-wall",
}


class Choice(NamedTuple):
    kind: WallKind
    material: str
    substance: str | None  # None where no name told.


@lru_cache(4096)
def substance_of(name: str) -> str | None:
    own, drawn = match_keyword("substances", name), _OF_DRAWINGS.get(next(iter(matches("wall_materials", name)), ""))
    return (drawn or own) if own == "metal" else (own or drawn)  # Metal is mostly the frame of something else.


def wall_choice(leaves: Sequence[tuple[Element, float]], thickness_m: float) -> Choice:
    """For a wall made of these elements, each with its thickness. The thickest massive layer decides, if any."""
    depths_m: dict[str | None, float] = defaultdict(float)
    for element, leaf_m in leaves:
        for substance, depth_m in _substances(element, leaf_m):
            depths_m[substance] += depth_m
    depths_m.pop("nothing", None)
    insulation_m = depths_m.pop("insulation", 0.0)
    if insulation_m and not depths_m:
        return Choice("wall", DEFAULT_MATERIALS["wall"], "insulation")
    massive = {each: depths_m[each] for each in (*_MASSIVE, None) if depths_m.get(each, 0) >= MIN_MASSIVE_M}
    if not massive and "drywall" in depths_m:
        massive = {"drywall": 1.0}  # Its studs are thicker than its boards, but are no layer.
    among = massive or depths_m
    substance = max(among, key=among.__getitem__, default=None)
    if substance == "glass":
        is_curtain = any(element.role == "panel" for element, _ in leaves)
        return Choice("window" if is_curtain else "wall", _glass([element for element, _ in leaves]), substance)
    if substance == "brick":
        return Choice("wall", sized_brick(among[substance]), substance)
    return Choice(
        "wall", _MATERIALS.get(substance or "") or material_for_thickness(thickness_m - insulation_m), substance
    )


def _substances(element: Element, thickness_m: float) -> list[tuple[str | None, float]]:
    layers = element.layers or (Layer("", thickness_m),)
    found = [(substance_of(each.name), each.thickness_m or thickness_m / len(layers)) for each in layers]
    by_name = substance_of(element.name)
    if element.role == "panel":  # Glass, unless it says otherwise; a whole curtain wall's metal is its frame.
        named = {by_name, *(substance for substance, _ in found)} - {None, *_FILLINGS}
        if "glass" in named or not named or (named == {"metal"} and not element.is_plate):
            return [("glass", thickness_m)]
    return [(substance or (None if by_name in _FILLINGS else by_name), depth_m) for substance, depth_m in found]


def joinery_choice(element: Element) -> Choice:
    """A door's list of materials has its handles and panes too, so metal counts only where nothing else is named."""
    if element.role == "window":
        return Choice("window", _glass([element]), "glass")
    substances = {substance_of(each.name) for each in element.layers} - {*_FILLINGS}
    by_name = matches("door_materials", element.name)
    if "window" in by_name:
        return Choice("door", _glass([element]), "glass")
    if by_name and "wood" not in substances and not match_keyword("door_parts", element.name):
        return Choice("door", "door-metal", "metal")
    if "glass" in substances and "wood" not in substances:
        return Choice("door", _glass([element]), "glass")
    if substances == {"metal"}:
        return Choice("door", "door-metal", "metal")
    return Choice("door", DEFAULT_MATERIALS["door"], "wood" if "wood" in substances else None)


def _glass(elements: Sequence[Element]) -> str:
    names = (name for each in elements for name in (each.name, *(layer.name for layer in each.layers)))
    coated = any(match_keyword("glazing", name) and substance_of(name) != "metal" for name in names)
    return "window-metallic" if coated else DEFAULT_MATERIALS["window"]
