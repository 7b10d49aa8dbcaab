"""Draw a block of racks in one drag."""

from contextlib import suppress

from msgspec.structs import replace
from PySide6.QtGui import QColor, QPainter, QPen

from planner.errors import InputError
from planner.gui.panels.zone_fields import contents_options
from planner.gui.tools.snapping_tool import SnappingTool, snapped
from planner.gui.tools.tool import Pointer
from planner.gui.widgets.fields import Binding, Form, field_limits
from planner.plan.edits import with_floor
from planner.plan.lengths import length_text
from planner.plan.racks import Rows, block_of_rows, with_racks
from planner.plan.selection import Item
from planner.render.style import faded
from planner.render.view import View
from planner.wording import counted

_RUNS = (("longer", "Along the longer side"), ("east-west", "Left to right"), ("north-south", "Top to bottom"))


class RacksTool(SnappingTool):
    name, icon, shortcut = "Rows of racks", "mdi6.view-week-outline", "Shift+Y"
    layer, has_options = "rooms", True
    hint = "Drag over a block of racks: it is filled with rows and aisles."
    manual_page = "buildings#warehouses"

    def options(self, form: Form) -> None:
        templates = self.session.templates

        def bound(name: str) -> Binding:
            return Binding(
                lambda: [getattr(templates["rows"], name)],
                lambda value: templates.update(rows=replace(templates["rows"], **{name: value})),
                field_limits(Rows, name),
            )

        form.heading("New racks")
        form.choice("They hold", bound("holds"), contents_options())
        form.length("Height", bound("height_m"))
        form.length("Depth of a row", bound("depth_m"), tip="Two racks that stand back to back are one row.")
        form.length("Aisles", bound("aisle_m"))
        form.choice("Rows run", bound("runs"), _RUNS)

    def move(self, pointer: Pointer) -> None:
        self.snap = snapped(self.session, pointer)

    def press(self, pointer: Pointer) -> None:
        self.points_m = self.points_m or [self.point(pointer)]

    def release(self, pointer: Pointer) -> None:
        end_m, session = self.point(pointer), self.session
        if (
            not self.points_m
            or min(abs(a - b) for a, b in zip(end_m, self.points_m[0], strict=True)) < pointer.reach_m / 3
        ):
            return
        start_m, self.points_m, before = self.points_m[0], [], session.floor
        floor = with_racks(before, racks := block_of_rows(start_m, end_m, session.templates["rows"]))
        plan = with_floor(session.committed, session.floor_index, areas=floor.areas, height_m=floor.height_m)
        session.edit(
            "Draw racks", plan, frozenset(Item("areas", n) for n in range(len(before.areas), len(floor.areas)))
        )
        raised = f" The floor was too low for them, and is now {length_text(floor.height_m, plan.units)} high."
        session.said.emit(f"Drew {counted(len(racks), 'row')} of racks." + raised * (floor.height_m != before.height_m))

    def paint(self, painter: QPainter, view: View) -> None:
        super().paint(painter, view)
        if self.points_m and self.snap:
            accent = self.session.look.theme.accent
            painter.setPen(QPen(QColor(accent), 1.5))
            painter.setBrush(faded(accent, 0.25))
            with suppress(InputError):  # Letting go says why.
                for each in block_of_rows(self.points_m[0], self.snap.point_m, self.session.templates["rows"]):
                    painter.drawPolygon(view.polygon(each.outline_m))
