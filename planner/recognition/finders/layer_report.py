"""What the user is told about a drawing's layers, and what was skipped on them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import cast, get_args

from planner.geometry.lines import lengths
from planner.recognition.findings import LayerFinding
from planner.recognition.floors.finishes import material_of_name
from planner.recognition.layers.roles import Roles
from planner.recognition.options import LayerRole
from planner.recognition.sheet import Sheet
from planner.recognition.vision.maps import Maps
from planner.recognition.walls.centre_lines import LooseWalls
from planner.recognition.walls.draft import Draft
from planner.recognition.words.names import OPENING_ROLES, matches, role_of_name
from planner.wording import listing


def layer_table(
    sheet: Sheet, roles: Roles, given_materials: Mapping[str, str], wall_material: str | None
) -> tuple[LayerFinding, ...]:
    used = {
        source: role for role in (*OPENING_ROLES, "column", "rack") for source in roles.sources(role, hidden_too=True)
    }
    used |= dict.fromkeys(roles.walls, "wall")
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for source, part in sheet.linework.items():
        counts[source.layer][used.get(source, "ignore")] += len(part.segments)
    visible = {source.layer for source in sheet.linework if not source.hidden}
    rows = []
    for layer, lines in counts.items():
        role = cast(LayerRole, "wall" if lines["wall"] else lines.most_common(1)[0][0])
        material = given_materials.get(layer)
        if material is None and not (role == "wall" and wall_material):
            material = material_of_name(layer, role)
        reason = "chosen" if layer in roles.chosen else _reason(layer, role, layer in visible, roles)
        rows.append(LayerFinding(layer, role, material, reason, lines.total()))
    return _in_order(rows)


def with_helping_layers(layers: tuple[LayerFinding, ...], helping: set[str]) -> tuple[LayerFinding, ...]:
    """Those on which the network found walls that the wall layers lack."""
    rows = (
        replace(row, role="wall", reason="some of its lines look like walls")
        if row.name in helping and row.role == "ignore"
        else row
        for row in layers
    )
    return _in_order(rows)


def _in_order(rows: Iterable[LayerFinding]) -> tuple[LayerFinding, ...]:
    return tuple(sorted(rows, key=lambda row: (get_args(LayerRole).index(row.role), row.name.casefold())))


def _reason(layer: str, role: LayerRole, visible: bool, roles: Roles) -> str:
    named = role_of_name(layer)
    if named == role or (role == "rack" and matches("storage", layer)):
        return "by its name"
    if role == "wall":
        return "its lines look like walls"
    if role != "ignore":
        return "by its door swings" if layer in roles.by_look else "by its blocks' names"
    if not visible:
        return "off or frozen"
    if named == "wall":
        return "stairs, or not chosen"
    return "no sign of walls"


def stray_warnings(drafts: list[Draft]) -> list[str]:
    sizes = [f"{size_m:,.0f} m" for draft in drafts for size_m in lengths(draft.strays)]
    return [f"Lines that run far beyond the building were cut back to it ({listing(sizes)})."] if sizes else []


def why_no_wall_lines(sheet: Sheet) -> str:
    if sheet.linework:
        return f"choose the wall layers from {listing(sheet.layers)}"
    return "the drawing has no lines"


def layer_notes(layers: tuple[LayerFinding, ...], found: list[LooseWalls]) -> list[str]:
    notes = []
    for role in (*OPENING_ROLES, "column", "rack"):
        if names := [layer.name for layer in layers if layer.role == role]:
            notes.append(f"{role.capitalize()}s from {listing(names)}.")
    if names := [f"{layer.name} ({layer.material})" for layer in layers if layer.material and layer.role != "ignore"]:
        notes.append(f"Materials by layer: {listing(names)}.")
    ignored = [layer.name for layer in layers if layer.role == "ignore"]
    if names := [name for name in ignored if role_of_name(name) == "wall"]:
        notes.append(f"Skipped as hidden, stairs or not chosen: {listing(names)}.")
    if names := [name for name in ignored if role_of_name(name) != "wall"]:
        notes.append(f"Layers that give no walls: {listing(names)}.")
    if tread_count := sum(each.tread_count for each in found):
        notes.append(f"Skipped {tread_count} evenly spaced lines as stairs.")
    if skipped_m := round(sum(each.skipped_m for each in found)):
        notes.append(f"Skipped {skipped_m} m of lines that have no second face.")
    return notes


def network_notes(sheet: Sheet, metres_per_unit: float, maps: Maps, drafts: list[Draft]) -> list[str]:
    sifted = {source.layer for source in sheet.linework if source.sifted}
    rest = sheet.of([source for source in sheet.linework if source.layer in sifted and not source.sifted])
    unseen_m = round(lengths(rest.segments).sum() * metres_per_unit + sum(draft.denied_m for draft in drafts))
    added_m = round(sum(strip.length_m for draft in drafts for strip in draft.added))
    return [
        *[f"Skipped {unseen_m:,} m of lines on the wall layers that do not look like walls."] * bool(unseen_m),
        *[f"Added {added_m:,} m of walls, doors and windows that were seen on other layers."] * bool(added_m),
        *["The sheet is too large to look at whole: some of it was judged by its layers alone."] * bool(maps.unseen),
    ]
