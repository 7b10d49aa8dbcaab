"""The floor on show: its height, slab and picture, and its place among the others."""

from collections.abc import Hashable

from msgspec.structs import replace

from planner.gui.commands.floor import FloorCommands
from planner.gui.panels.panel import Change, Panel, Target
from planner.gui.panels.wall_fields import material_options
from planner.gui.widgets.basics import button_for, row
from planner.gui.widgets.fields import Binding, Form
from planner.plan.building import Floor, Underlay
from planner.plan.document import Plan
from planner.plan.floor_edits import scaled_underlay, under_ceilings
from planner.plan.heights import TALLEST_M
from planner.plan.linework import Linework


class FloorPanel(Panel):
    title = "Floor"
    manual_page = "editing#floors"

    def __init__(self, commands: FloorCommands) -> None:
        super().__init__(commands.session)
        self._commands = commands

    def shape(self) -> Hashable:
        session = self.session
        return session.floor_index, session.floor.underlay is None, session.floor.linework is None, session.locked

    def build(self, form: Form) -> None:
        session, commands, index = self.session, self._commands, self.session.floor_index

        def change(plan: Plan, inner: Change) -> Plan:
            return under_ceilings(
                replace(plan, floors=(*plan.floors[:index], inner(plan.floors[index]), *plan.floors[index + 1 :]))
            )

        floor = Target(session, Floor, "floor", lambda plan: [plan.floors[index]], change)
        form.heading("Project")
        form.text("Title", Target.plan(session)["name"])
        form.choice("Units", Target.plan(session)["units"], (("m", "Metres"), ("ft", "Feet")))
        form.paragraph("Notes", Target.plan(session)["notes"])
        form.heading("This floor")
        form.text("Name", floor["name"])
        height = Binding(floor["height_m"].read, floor["height_m"].write, (floor["height_m"].limits[0], TALLEST_M))
        form.length("Height", height, tip="From this floor's surface to that of the floor above.")
        if index:
            form.choice("Slab below", floor["slab_material"], lambda: material_options(session.plan, "floor", "wall"))
        form.rows.addRow(
            row(
                button_for(commands.add, "Add above"),
                button_for(commands.duplicate, "Duplicate"),
                button_for(commands.delete, "Delete"),
            )
        )
        form.rows.addRow(
            row(
                button_for(commands.up, "Move up"),
                button_for(commands.down, "Move down"),
                button_for(commands.align, "Align"),
            )
        )
        form.rows.addRow(button_for(commands.guess_rooms, "Guess the kinds of rooms"))
        if session.floor.linework:
            lines = floor.part("linework", Linework, "drawing")
            form.slider("Drawing's lines", lines["opacity"], lines.previewer("opacity"))
        form.heading("Picture to trace")
        if session.floor.underlay and "picture" in session.locked:
            form.note("It is locked, under View > Layers.")
        elif session.floor.underlay:
            self._picture(form, floor.part("underlay", Underlay, "picture"))
        else:
            form.note("A picture, or a page of a PDF. It is stored in the project.")
            form.rows.addRow(button_for(commands.trace, "Choose a picture…"))

    def _picture(self, form: Form, picture: Target) -> None:
        commands = self._commands
        width = picture.bind(
            lambda each: each.width_m,
            lambda each, width_m: scaled_underlay(each, width_m / each.width_m),
            "width_m",
        )
        form.length("Width", width)
        form.number("Rotation", picture["rotation_deg"], "°", tip="Clockwise.")
        form.slider("Strength", picture["opacity"], picture.previewer("opacity"))
        form.rows.addRow(
            row(
                button_for(commands.scale, "Set scale"),
                button_for(commands.move_picture, "Move"),
                button_for(commands.remove_picture, "Remove"),
            )
        )
        form.rows.addRow(button_for(commands.find_walls, "Find walls…"))
