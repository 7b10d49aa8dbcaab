"""Which linework is walls, doors, windows and columns: by name first, then by its look."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from planner.errors import InputError
from planner.geometry.faces import distinct_lines
from planner.geometry.lines import Segments, lengths
from planner.geometry.sections import cut_sections
from planner.geometry.stairs import is_tread
from planner.geometry.swings import door_sized, with_leaves
from planner.recognition.layers.sifting import MAX_WEIGHED_LAYERS, by_layer
from planner.recognition.options import LayerRole
from planner.recognition.sheet import Sheet, Source
from planner.recognition.words.names import OPENING_ROLES, role_of_name, role_of_source, short_name
from planner.wording import listing

STAIR_LAYER_SHARE = 0.35
SWING_LAYER_SHARE = 0.55
SYMBOL_RADII = 2.57  # A quarter circle and its leaf.
LONG_LINE_M = 1.0
MIN_WALL_SHARE = 0.2
RIVAL_SCORE = 0.4  # Of the best layer's.
TOKEN_SHARE = 0.025  # Of the longest layer's length.


@dataclass(frozen=True)
class Roles:
    walls: list[Source]
    by_name: dict[str | None, list[Source]]  # The rest, by the role that their names give them.
    guessed: bool = False  # The walls were found by their look.
    chosen: frozenset[str] = frozenset()  # The layers whose role the user set. They count even when hidden.
    by_look: frozenset[str] = frozenset()  # Layers whose name says nothing, but whose lines are doors.
    are_all_walls: bool = False  # The user said that no other layer holds any.

    def sources(self, *roles: str | None, hidden_too: bool = False) -> list[Source]:
        found = (source for role in roles for source in self.by_name.get(role, []))
        return [source for source in found if hidden_too or not source.hidden or source.layer in self.chosen]

    def with_walls(self, sources: Collection[Source]) -> "Roles":
        return replace(self, walls=[*self.walls, *sources])

    def within(self, sheet: Sheet) -> "Roles":
        """The same roles for a part of the drawing."""
        held = sheet.linework
        by_name = {role: [each for each in sources if each in held] for role, sources in self.by_name.items()}
        return replace(self, walls=[each for each in self.walls if each in held], by_name=by_name)


def wall_candidates(sheet: Sheet, chosen: tuple[str, ...] = ()) -> list[Source]:
    """The linework in which to look for walls. This needs no unit."""
    if chosen:
        return _sources_on(sheet, {layer for name in chosen for layer in layers_named(sheet, name)})
    for role, hidden in (("wall", False), ("wall", True), (None, False), (None, True)):
        found = [each for each in sheet.linework if role_of_source(each) == role and each.hidden == hidden]
        if found:
            return found
    return []


def assign_roles(
    sheet: Sheet, metres_per_unit: float, chosen: tuple[str, ...] = (), given: Mapping[str, LayerRole] | None = None
) -> Roles:
    """`chosen` are all the wall layers. `given` changes single layers and leaves the rest as they would be."""
    given = given or {}
    walls, guessed = _wall_sources(sheet, metres_per_unit, chosen)
    walls = [source for source in walls if source.layer not in given]
    if added := tuple(layer for layer, role in given.items() if role == "wall"):
        guessed = guessed and bool(walls)
        walls += _sources_on(sheet, set(added))
    elif guessed and not walls:  # The guess was turned down, so guess again.
        rest = {source: part for source, part in sheet.linework.items() if source.layer not in given}
        walls, guessed = _wall_sources(replace(sheet, linework=rest), metres_per_unit, ())
    by_name, taken = defaultdict(list), set(walls)
    unnamed = [each for each in sheet.linework if each not in taken and role_of_source(each) is None]
    by_look = _swing_layers(sheet, unnamed, metres_per_unit) - {*given, *(each.layer for each in walls)}
    for source in sheet.linework:
        if source not in taken:
            named = role_of_source(source) or ("door" if source.layer in by_look else None)
            role = given.get(source.layer)
            by_name[named if role in (None, "wall") else role].append(source)
    chosen_layers = {layer for name in chosen for layer in layers_named(sheet, name)}
    return Roles(walls, dict(by_name), guessed, frozenset({*given, *chosen_layers}), frozenset(by_look), bool(chosen))


def _wall_sources(sheet: Sheet, metres_per_unit: float, chosen: tuple[str, ...]) -> tuple[list[Source], bool]:
    walls = wall_candidates(sheet, chosen)
    if chosen or not walls:
        return walls, False
    named = _without_stair_layers(sheet, walls, metres_per_unit) if role_of_source(walls[0]) == "wall" else []
    if seen := [source for source in sheet.linework if source.sifted]:
        return named + seen, True
    return (named, False) if named else (_most_wall_like(sheet, walls, metres_per_unit), len(sheet.layers) > 1)


def layers_named(sheet: Sheet, name: str) -> list[str]:
    """Case is ignored, and so is the prefix of an external reference if no layer has the full name."""
    layers, wanted = sheet.layers, name.strip().casefold()
    found = [name] if name in layers else [layer for layer in layers if layer.strip().casefold() == wanted]
    found = found or [layer for layer in layers if short_name(layer).casefold() == wanted]
    if not found:
        raise InputError(f"no lines on a layer {name!r}: choose from {listing(layers)}")
    return found


def _sources_on(sheet: Sheet, layers: set[str]) -> list[Source]:
    sifted = {source.layer for source in sheet.linework if source.sifted}
    sources = [each for each in sheet.linework if each.layer in layers and each.sifted == (each.layer in sifted)]
    doors = {
        source
        for source in sources
        if role_of_source(source) in OPENING_ROLES and role_of_name(source.layer) not in OPENING_ROLES
    }
    return [source for source in sources if source not in doors] or sources


def _long_m(segments_m: Segments) -> float:
    sizes_m = lengths(segments_m)
    return float(sizes_m[sizes_m >= LONG_LINE_M].sum())


def _without_stair_layers(sheet: Sheet, sources: list[Source], metres_per_unit: float) -> list[Source]:
    layers = by_layer(sources)
    if len(layers) == 1:
        return sources
    kept = []
    for layer in layers:
        lines = distinct_lines(sheet.of(layer).segments * metres_per_unit)
        if lengths(lines[is_tread(lines)]).sum() <= STAIR_LAYER_SHARE * lengths(lines).sum():
            kept += layer
    return kept or sources


def _swing_layers(sheet: Sheet, sources: list[Source], metres_per_unit: float) -> set[str]:
    """The layers that hold little but door swings and their leaves."""
    found = set()
    for layer in by_layer(sources):
        lines = sheet.of(layer).scaled(metres_per_unit)
        swings = with_leaves(door_sized(lines.arcs), lines.segments)
        symbols_m = SYMBOL_RADII * np.abs(swings[:, 1] - swings[:, 0]).sum()
        if len(swings) > 1 and symbols_m >= SWING_LAYER_SHARE * lengths(lines.segments).sum():
            found.add(layer[0].layer)
    return found


def _most_wall_like(sheet: Sheet, sources: list[Source], scale: float) -> list[Source]:
    """Where the network sees nothing: the layers with the most paired faces, or else the longest."""
    layers = [(layer, sheet.of(layer).segments * scale) for layer in by_layer(sources)]
    layers = sorted(layers, key=lambda each: -_long_m(each[1]))[:MAX_WEIGHED_LAYERS]
    scores_m = []
    for _, segments_m in layers:
        share = cut_sections(segments_m).wall_share(1.0)
        scores_m.append(share**2 * _long_m(segments_m) if share >= MIN_WALL_SHARE else 0.0)
    best_m = max(scores_m)
    if best_m <= TOKEN_SHARE * _long_m(layers[0][1]):
        return layers[0][0]
    rivals = (layer for (layer, _), each in zip(layers, scores_m, strict=True) if each >= RIVAL_SCORE * best_m)
    return [source for layer in rivals for source in layer]
