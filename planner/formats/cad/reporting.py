"""What the importer tells the user: the layer table, what was read, and what was skipped."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import cast, get_args

from planner.formats.cad.assembly import Assembly
from planner.formats.cad.drawing import Drawing
from planner.formats.cad.findings import LayerFinding
from planner.formats.cad.finishes import material_of_name
from planner.formats.cad.layers import Roles, listing
from planner.formats.cad.names import OPENING_ROLES, role_of_name
from planner.formats.cad.options import LayerRole

EXPORT_ADVICE = "explode them or export plain 2D lines (EXPORTTOAUTOCAD in AutoCAD)"
NOT_LINEWORK = ("TEXT", "MTEXT", "ATTDEF", "DIMENSION", "LEADER", "MULTILEADER", "POINT", "IMAGE", "WIPEOUT", "XLINE")


def layer_table(
    drawing: Drawing, roles: Roles, given_materials: Mapping[str, str], wall_material: str | None
) -> tuple[LayerFinding, ...]:
    used = {source: role for role in (*OPENING_ROLES, "column") for source in roles.sources(role, hidden_too=True)}
    used |= dict.fromkeys(roles.walls, "wall")
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for source, part in drawing.linework.items():
        counts[source.layer][used.get(source, "ignore")] += len(part.segments)
    visible = {source.layer for source in drawing.linework if not source.hidden}
    rows = []
    for layer, lines in counts.items():
        role = cast(LayerRole, "wall" if lines["wall"] else lines.most_common(1)[0][0])
        material = given_materials.get(layer)
        if material is None and not (role == "wall" and wall_material):
            material = material_of_name(layer, role)
        reason = "chosen" if layer in roles.chosen else _reason(layer, role, layer in visible, roles)
        rows.append(LayerFinding(layer, role, material, reason, lines.total()))
    return tuple(sorted(rows, key=lambda row: (get_args(LayerRole).index(row.role), row.name.casefold())))


def _reason(layer: str, role: LayerRole, visible: bool, roles: Roles) -> str:
    named = role_of_name(layer)
    if named == role:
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


def unread(drawing: Drawing) -> list[str]:
    """What the file holds that may be walls but could not be read."""
    found = []
    if drawing.unreadable:
        found.append(
            f"Some objects cannot be read ({_counted(drawing.unreadable)}); if they are walls, {EXPORT_ADVICE}."
        )
    if drawing.missing_blocks:
        names = listing(list(drawing.missing_blocks))
        found.append(f"Blocks or external references are not in the file ({names}); bind them and save again.")
    if drawing.repaired:
        found.append("The file is damaged and was repaired; parts may be missing.")
    return found


def reading_notes(drawing: Drawing) -> list[str]:
    counts = drawing.entity_counts
    read = {kind: count for kind, count in counts.items() if kind not in (*NOT_LINEWORK, *drawing.unreadable)}
    passed = {kind: count for kind, count in counts.items() if kind in NOT_LINEWORK}
    notes = [f"Read from {drawing.file_format}: {_counted(read)}."] if read else []
    return notes + ([f"Skipped as annotation: {_counted(passed)}."] if passed else [])


def layer_notes(layers: tuple[LayerFinding, ...], assemblies: list[Assembly]) -> list[str]:
    notes = []
    for role in (*OPENING_ROLES, "column"):
        if names := [layer.name for layer in layers if layer.role == role]:
            notes.append(f"{role.capitalize()}s from {listing(names)}.")
    if names := [f"{layer.name} ({layer.material})" for layer in layers if layer.material and layer.role != "ignore"]:
        notes.append(f"Materials by layer: {listing(names)}.")
    ignored = [layer.name for layer in layers if layer.role == "ignore"]
    if names := [name for name in ignored if role_of_name(name) == "wall"]:
        notes.append(f"Skipped as hidden, stairs or not chosen: {listing(names)}.")
    if names := [name for name in ignored if role_of_name(name) != "wall"]:
        notes.append(f"Layers that give no walls: {listing(names)}.")
    if tread_count := sum(each.tread_count for each in assemblies):
        notes.append(f"Skipped {tread_count} evenly spaced lines as stairs.")
    if skipped_m := round(sum(each.skipped_m for each in assemblies)):
        notes.append(f"Skipped {skipped_m} m of lines that have no second face.")
    return notes


def _counted(counts: Mapping[str, int]) -> str:
    return listing([f"{count:,} {kind}" for kind, count in Counter(counts).most_common()])
