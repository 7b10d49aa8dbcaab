"""What the user hears of a model: all that was left out or assumed."""

from collections import Counter

import numpy as np

from planner.formats.foreign import Tally
from planner.formats.ifc.floors import Built
from planner.formats.ifc.materials import substance_of
from planner.formats.ifc.model import Element, Model
from planner.formats.ifc.storeys import MIN_HEIGHT_M, Levels
from planner.plan.building import Floor
from planner.plan.text import one_line
from planner.recognition.options import ImportOptions
from planner.recognition.report import open_floor_warnings, room_notes
from planner.wording import listing

MAX_NAME_CHARACTERS = 80
MAX_SITE_M = 2000.0
_PLURALS = {"wall": "walls", "panel": "curtain wall panels", "door": "doors", "window": "windows"}


def counts_text(counts: Counter[str], most: int = 12) -> str:
    return listing([f"{name} ({count:,})" for name, count in counts.most_common() if count], most)


def why_no_walls(model: Model) -> str:
    if walls := sum(count for name, count in model.shapeless.items() if "Wall" in name):
        return f"none of its {walls:,} walls has a solid shape that can be read: export it with body geometry"
    held = model.unread + Counter(f"Ifc{each.role.title()}" for each in model.elements)
    what = f"only {counts_text(held, 4)}" if held else "nor any other building element"
    if model.unread["IfcBuildingElementProxy"] > held.total() / 2:
        return f"the model has no walls, {what}: class the walls as IfcWall and export it again"
    return f"the model has no walls, {what}: ask for the architect's model"


def warnings_of(model: Model, levels: Levels, built: Built, options: ImportOptions, tally: Tally) -> list[str]:
    found = list(model.warnings)
    if model.shapeless:
        found.append(f"Left out, having no solid shape that can be read: {counts_text(model.shapeless)}.")
    if levels.unnamed:
        found.append(f"The model has no storey where these floors' walls stand: {_names(levels.unnamed)}.")
    if levels.merged:
        found.append(
            f"Storeys within {MIN_HEIGHT_M:g} m of another share its floor, with their walls at their true heights: "
            f"{_names(levels.merged)}."
        )
    if model.building_count > 1:
        found.append(f"Its {model.building_count:,} buildings stand side by side, and share one set of floors.")
    shown = {element: choice for each in built.walled for element, choice in each.shown.items()}
    walls = {element: choice for element, choice in shown.items() if element.role in ("wall", "panel")}
    if not (options.material or (options.outer_material and options.inner_material)):
        unknown = [element for element, choice in walls.items() if choice.substance is None]
        names = Counter(_unknown_name(element) for element in unknown)
        if names:
            found.append(f"Walls of no known material are light or heavy by their thickness: {counts_text(names, 5)}.")
        metal = sum(choice.substance == "metal" for choice in walls.values())
        tally.assumed["Metal walls and panels were made heavy walls, though sheet metal can block far more"] += metal
    found += [f"{what} ({count:,})." for what, count in tally.assumed.items() if count]
    return found + _spread_warnings(built.floors) + open_floor_warnings(built.floors)


def notes_of(model: Model, levels: Levels, built: Built, tally: Tally) -> list[str]:
    met = {element for each in built.walled for element in each.met}
    read = Counter(_PLURALS[each.role] for each in model.elements if each in met)
    floors = [f"{one_line(each.name)} ({each.height_m:g} m)" for each in levels.floors]
    others = f" Not floors, being foundations, roofs or bare levels: {_names(levels.left_out)}." * bool(levels.left_out)
    found = [f"Floors and their heights: {listing(floors)}.{others}", f"Read: {counts_text(read)}."]
    for each in model.of("wall", "panel", "door", "window"):
        tally.skipped[f"{_PLURALS[each.role]} below, above or outside the floors"] += each not in met
    if skipped := counts_text(tally.skipped):
        found.append(f"Left out: {skipped}.")
    if model.unread:
        found.append(f"Not read: {counts_text(model.unread)}.")
    shown = {element: choice for each in built.walled for element, choice in each.shown.items()}
    assumed = {
        "Doors and windows take the height of their wall": read["doors"] + read["windows"],
        "Doors of no known material are wooden": sum(k.role == "door" and not c.substance for k, c in shown.items()),
        "Openings with no door or window are gaps of full height": sum(k.doorway_count for k in built.walled),
        "Columns join the walls that meet them, and add no loss": len(model.of("column")),
        "Slabs have the usual loss, whatever their layers": len(model.of("slab")) * (len(floors) > 1),
    }
    return found + [f"{what} ({count:,})." for what, count in assumed.items() if count] + room_notes(built.floors)


def _unknown_name(element: Element) -> str:
    unknown = (each.name for each in element.layers if not substance_of(each.name))
    return one_line(next(unknown, ""))[:MAX_NAME_CHARACTERS] or "none given"


def _names(names: list[str]) -> str:
    return listing([one_line(name) for name in names], 12)


def _spread_warnings(floors: list[Floor]) -> list[str]:
    spread_m = np.ptp([wall.start_m for floor in floors for wall in floor.walls], axis=0).max()
    text = f"The walls spread over {spread_m / 1000:,.1f} km: some are misplaced, or the model's unit is wrong."
    return [text] if spread_m > MAX_SITE_M else []
