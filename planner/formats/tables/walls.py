"""A table of walls as a plan: x1_m, y1_m, x2_m, y2_m, and optionally floor and material."""

import re
from pathlib import Path

from planner.bundled import resource_table
from planner.errors import InputError
from planner.formats.files import naming
from planner.formats.imported import Imported
from planner.formats.tables.reading import read_table
from planner.formats.tables.table import is_number, plain_words, units_of
from planner.plan.building import Floor, Wall, WallKind
from planner.plan.document import Plan
from planner.plan.materials import Material, library
from planner.plan.values import checked

_KINDS: dict[str, WallKind] = {"door": "door", "window": "window"}


def kind_made_of(material: Material) -> WallKind:
    return _KINDS.get(material.use, "wall")


def material_named(text: str) -> Material | None:
    """By a library id, or an everyday word."""
    words = plain_words(text)
    return library().get(resource_table("columns")["materials"].get(words, words.replace(" ", "-")))


def read_wall_table(path: Path) -> Imported:
    table = read_table(path)
    with naming(path):
        if not table.columns_named("x1"):
            raise InputError(
                "it is not a table of walls (x1_m, y1_m, x2_m, y2_m); surveys and access points go on a plan"
            )
        ends_m = zip(
            *(
                table.numbers(table.required(role), units_of("length"), required=True)
                for role in ("x1", "y1", "x2", "y2")
            ),
            strict=True,
        )
        floors: dict[str, list[Wall]] = {}
        for (x1, y1, x2, y2), label, name, (line, _) in zip(
            ends_m, table.texts_of("floor"), table.texts_of("material"), table.rows, strict=True
        ):
            if not (material := material_named(name)):
                raise InputError(f"line {line}: unknown material {name!r}: use one of {', '.join(library())}")
            floors.setdefault(re.sub(r"[.,]0+(e0)?$", "", label), []).append(
                Wall((x1, y1), (x2, y2), material.id, kind_made_of(material))
            )
        order = sorted(floors, key=int) if all(label.lstrip("-").isdecimal() for label in floors) else list(floors)
        named = (
            Floor(f"Floor {label}" if is_number(label) else label or Floor().name, walls=tuple(floors[label]))
            for label in order
        )
        return Imported(checked(Plan(path.stem, tuple(named))), warnings=tuple(table.warnings()))
