"""The tables of layers and of drawings on the sheet, each row with its choices."""

from collections.abc import Callable
from functools import partial
from typing import Any

from planner.gui.panels.wall_fields import material_options
from planner.gui.widgets.basics import Chooser, tooltip
from planner.gui.widgets.table import Table
from planner.plan.document import Plan
from planner.recognition.findings import LayerFinding, PartFinding

_ROLES = (
    ("wall", "Wall"),
    ("door", "Door"),
    ("window", "Window"),
    ("opening", "Door or window"),
    ("column", "Column"),
    ("rack", "Rack"),
    ("ignore", "Ignore"),
)


class LayerTable(Table):
    def __init__(self, role_chosen: Callable[[str, Any], None], material_chosen: Callable[[str, Any], None]) -> None:
        super().__init__("Layer", "Lines", "Role", "Material")
        self._callbacks = (role_chosen, material_chosen)
        self._materials = [(None, "Automatic"), *material_options(Plan(), "wall", "door", "window")]
        self.choosers: dict[str, list[Chooser]] = {}

    def show_layers(self, layers: tuple[LayerFinding, ...]) -> None:
        """The rows keep their first order, so that none jumps away from under the mouse."""
        if not self.choosers:
            self.show_rows([(each.name.rsplit("$0$", 1)[-1], f"{each.line_count:,}", "", "") for each in layers])
            for index, layer in enumerate(layers):
                self.choosers[layer.name] = [Chooser(partial(chosen, layer.name), 4) for chosen in self._callbacks]
                self.put(index, 2, *self.choosers[layer.name])
            for column, width_px in enumerate((140, 56, 136)):
                self.setColumnWidth(column, width_px)
        rows = {name: index for index, name in enumerate(self.choosers)}
        for layer in (each for each in layers if each.name in rows):
            role, material = self.choosers[layer.name]
            role.show_options(_ROLES, layer.role)
            material.show_options([] if layer.role in ("rack", "ignore") else self._materials, layer.material)
            material.setEnabled(layer.role not in ("rack", "ignore"))
            role.setToolTip(tooltip(layer.reason))
            if item := self.topLevelItem(rows[layer.name]):
                item.setToolTip(0, tooltip(f"{layer.name}: {layer.reason}"))


class PartTable(Table):
    def __init__(self, ordered: Callable[[tuple[int, ...]], None]) -> None:
        super().__init__("Drawing", "Size", "Becomes")
        self._ordered = ordered
        self._order: list[int] = []
        self.choosers: list[Chooser] = []

    def show_parts(self, parts: tuple[PartFinding, ...], metres_per_unit: float) -> None:
        # Wings that share a floor cannot be chosen together, so a choice by hand starts from the first of each floor.
        first_on = {part.floor: number for number, part in reversed(list(enumerate(parts))) if part.floor is not None}
        self._order = [first_on[floor] for floor in sorted(first_on)]
        sizes = [
            f"{(x1 - x0) * metres_per_unit:.0f} × {(y1 - y0) * metres_per_unit:.0f} m"
            for x0, y0, x1, y1 in (p.bounds for p in parts)
        ]
        self.show_rows([(f"{number}: {part.name}", sizes[number], "") for number, part in enumerate(parts)])
        self.choosers = [Chooser(partial(self._place, number)) for number in range(len(parts))]
        for number, (part, chooser) in enumerate(zip(parts, self.choosers, strict=True)):
            places = range(len(self._order) + (part.floor is None))
            chooser.show_options(
                [(None, "Left out"), *((n, f"Floor {n}" + " (lowest)" * (not n)) for n in places)], part.floor
            )
            self.put(number, 2, chooser)

    def _place(self, number: int, floor: Any) -> None:
        order = [other for other in self._order if other != number]
        if floor is not None:
            order.insert(floor, number)
        self._ordered(tuple(order or self._order))  # One has to stay.
