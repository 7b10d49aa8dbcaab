"""Centre lines to a plan's walls, each with the material of the layer that drew it."""

from collections import defaultdict
from collections.abc import Collection, Mapping

import numpy as np

from planner.errors import InputError
from planner.geometry.faces import drawn_shares
from planner.geometry.lines import Strip
from planner.plan.building import DEFAULT_MATERIALS, MAX_WALLS_PER_FLOOR, Wall, material_for_thickness, sized_brick
from planner.plan.values import MAX_COORDINATE_M, MAX_NAME_LENGTH
from planner.recognition.layers.roles import Roles
from planner.recognition.layers.sifting import by_layer
from planner.recognition.sheet import Sheet, Source
from planner.recognition.words.names import matches, role_of_source, short_name

SINGLE_LINE_THICKNESS_M = 0.1
MIN_DRAWN_SHARE = 0.4  # Of a wall's length.
NAMED_WEIGHT = 2.1  # A hatch or one face on a layer with a material outweighs both faces on a plain one.


def material_of_name(layer: str, role: str) -> str | None:
    found = matches(f"{role}_materials", short_name(layer)) if role in ("wall", "door") else []
    return found[0] if found else None


def finished_walls(
    strips: list[Strip],
    sheet: Sheet,
    roles: Roles,
    metres_per_unit: float,
    materials: Mapping[str, str],
    wall_material: str | None,
    chosen: Collection[str],
) -> tuple[Wall, ...]:
    """`materials` is by layer; `wall_material` is for the walls of the other layers. `chosen` are the user's own."""
    if len(strips) > MAX_WALLS_PER_FLOOR:
        raise InputError(f"it gives {len(strips):,} walls, and a floor holds {MAX_WALLS_PER_FLOOR:,}")
    found: dict[Strip, str | None] = {}
    for kind in DEFAULT_MATERIALS:
        sources = roles.walls if kind == "wall" else roles.sources(kind, "opening", hidden_too=True)
        these = [strip for strip in strips if strip.kind == kind]
        if these and any(source.layer in materials for source in sources):
            found.update(zip(these, _drawn_in(these, sheet, sources, metres_per_unit, materials), strict=True))
    if "brick" not in chosen:
        found |= {each: sized_brick(each.thickness_m) for each in found if found[each] == "brick" and each.thickness_m}
    solid = [strip for strip in strips if strip.kind == "wall"]
    layers = dict(zip(solid, layers_of(solid, sheet, roles.walls, metres_per_unit), strict=True))
    return tuple(
        wall_of(each, found.get(each) or (wall_material if each.kind == "wall" else None), layers.get(each, ""))
        for each in strips
    )


def layers_of(strips: list[Strip], sheet: Sheet, sources: list[Source], scale: float) -> list[str]:
    """For each strip, the layer that draws the most of it, if any does. One named for walls counts for more."""
    layers = by_layer(sources)
    scores = [np.full(len(strips), MIN_DRAWN_SHARE)]
    for layer in layers:
        shares = drawn_shares(strips, sheet.of(layer).segments * scale).clip(0, 2)
        scores.append(
            shares * np.where((shares > MIN_DRAWN_SHARE) & (role_of_source(layer[0]) == "wall"), NAMED_WEIGHT, 1)
        )
    return [["", *(layer[0].layer for layer in layers)][best] for best in np.argmax(scores, axis=0)]


def _drawn_in(
    strips: list[Strip], sheet: Sheet, sources: list[Source], scale: float, materials: Mapping[str, str]
) -> list[str | None]:
    """For each strip, the material whose layers draw the most of it."""
    groups = defaultdict(list)
    for source in sources:
        groups[materials.get(source.layer)].append(source)
    if len(groups) == 1 and strips[0].kind == "wall":
        return [*groups] * len(strips)
    scores = []
    for material, group in groups.items():
        shares = drawn_shares(strips, sheet.of(group).segments * scale, is_along=strips[0].kind != "door")
        scores.append(np.where(shares < MIN_DRAWN_SHARE, 0, shares.clip(0, 2) * (NAMED_WEIGHT if material else 1)))
    names = [None, *groups]
    return [names[best] for best in np.argmax([np.zeros(len(strips)), *scores], axis=0)]


def wall_of(strip: Strip, material: str | None = None, layer: str = "") -> Wall:
    start, end = ((float(point.real), float(point.imag)) for point in strip.ends)
    if max(map(abs, start + end)) > MAX_COORDINATE_M:
        raise InputError(f"a wall lies more than {MAX_COORDINATE_M / 1000:,.0f} km from the origin")
    thickness_m = round(float(strip.thickness_m), 4) or SINGLE_LINE_THICKNESS_M
    usual = material_for_thickness(thickness_m) if strip.kind == "wall" else DEFAULT_MATERIALS[strip.kind]
    return Wall(start, end, material or usual, strip.kind, thickness_m, drawn_as=layer[:MAX_NAME_LENGTH])
