"""The current tool's options, or the properties of everything selected."""

from collections.abc import Hashable, Iterable

from planner.coverage.mesh_text import backhaul_sentence
from planner.gui.canvas.canvas import Canvas
from planner.gui.panels.hardware_fields import hardware_fields, hardware_shape
from planner.gui.panels.more_settings import add_more_button
from planner.gui.panels.neighbour_fields import neighbour_fields
from planner.gui.panels.panel import Panel, Target
from planner.gui.panels.picture_field import picture_field
from planner.gui.panels.requirement import requirement_fields
from planner.gui.panels.room_fields import room_fields, rooms_shape
from planner.gui.panels.unit_fields import BACKHAULS, unit_fields
from planner.gui.panels.wall_fields import opening_fields, wall_fields
from planner.gui.panels.zone_fields import zone_fields, zones_shape
from planner.gui.widgets.basics import button, menu_text, sentence, swatch
from planner.gui.widgets.fields import Binding, Form
from planner.plan import item_edits, naming
from planner.plan.building import Area, Cabinet, Label, Neighbour, Opening, Wall
from planner.plan.edits import with_floor
from planner.plan.installation.cabling import METHOD, cable_of, cables, loads
from planner.plan.installation.particulars import cable_text, load_sentence
from planner.plan.legality import radio_faults
from planner.plan.lengths import area_text, length_text
from planner.plan.network import AccessPoint, Requirement
from planner.plan.outlines import polygon
from planner.plan.picking import drawn_alike, items_of_material
from planner.plan.selection import ItemKind, positions
from planner.plan.snapping import stepped_towards
from planner.plan.wall_edits import move_ends
from planner.recognition.rooms.labelling import renamed
from planner.render.areas import AREA_STYLES
from planner.wording import counted

_STRUCTS: dict[ItemKind, tuple[type, str]] = {
    "access_points": (AccessPoint, "access point"),
    "walls": (Wall, "wall"),
    "openings": (Opening, "opening"),
    "areas": (Area, "area"),
    "labels": (Label, "name"),
    "cabinets": (Cabinet, "cabinet"),
    "neighbours": (Neighbour, "neighbour"),
}


class DetailsPanel(Panel):
    title = "Details"

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas.session)
        self._canvas = canvas
        canvas.live_map.changed.connect(lambda: self.refresh() if rooms_shape(self.session) else None)

    def _target(self, kind: ItemKind) -> Target:
        session = self.session
        return Target(
            session,
            *_STRUCTS[kind],
            lambda plan: item_edits.selected(plan, session.floor_index, session.selection, kind),
            lambda plan, change: item_edits.changed(plan, session.floor_index, session.selection, kind, change),
        )

    def shape(self) -> Hashable:
        if self._canvas.tool.has_options:
            return self._canvas.tool
        if not self.session.selection:
            return tuple(self._materials_in_use())
        hardware = hardware_shape(self._target("access_points"))
        return self.session.selection, hardware, zones_shape(self._target("areas")), rooms_shape(self.session)

    def build(self, form: Form) -> None:
        if self._canvas.tool.has_options:
            self._canvas.tool.options(form)
            return
        if not self.session.selection:
            self._overview(form)
        builders = {
            "access_points": self._access_points,
            "walls": self._walls,
            "openings": self._openings,
            "areas": self._areas,
            "labels": self._labels,
            "cabinets": self._cabinets,
            "neighbours": neighbour_fields,
        }
        for kind, (_, noun) in _STRUCTS.items():
            target = self._target(kind)
            if count := len(target.values):
                form.heading(noun.capitalize() if count == 1 else counted(count, noun))
                builders[kind](form, target)
        room_fields(form, self._canvas.live_map)

    def _materials_in_use(self) -> list[tuple[str, str, str]]:
        used = self.session.floor.wall_material_ids()
        return [
            (each.id, each.name, each.colour) for each in self.session.plan.all_materials().values() if each.id in used
        ]

    def _overview(self, form: Form) -> None:
        form.heading("Nothing is selected")
        form.note("Click a room, a wall, an area or an access point to change it, or draw with the tools on the left.")
        if materials := self._materials_in_use():
            form.heading("Select by material")
        for material_id, name, colour in materials:

            def select(material_id: str = material_id) -> None:
                self.session.select(items_of_material(self.session.floor.walls, material_id))

            made = button(menu_text(name[:34]), select)
            made.setIcon(swatch(colour))
            made.setStyleSheet("text-align: left; padding: 4px")
            form.rows.addRow(made)

    def _access_points(self, form: Form, target: Target) -> None:
        if len(target.values) == 1:
            form.text("Name", Binding(target["name"].read, self._rename))
            form.length("East (x)", target["x_m"])
            form.length("North (y)", target["y_m"])
        form.check("Locked", target["locked"], tip="It cannot be dragged, and Suggest keeps it.")
        unit_fields(form, target)
        form.choice("Backhaul", target["backhaul"], BACKHAULS, "A mesh node takes its best route to a cable.")
        if len(target.values) == 1:
            form.note(self._cable, faint=False)
        form.note(lambda: " ".join(map(sentence, self._faults(target))), faint=False)
        form.paragraph("Note", target["note"])
        if len(target.values) == 1:
            picture_field(form, "Photo", target["photo"])
        if add_more_button(form, self.session, "Radios and antenna"):
            hardware_fields(form, target)

    def _rename(self, name: str) -> None:
        (index,) = positions(self.session.selection, "access_points")
        self.session.edit("Rename", naming.renamed(self.session.committed, {index: name}))

    def _cable(self) -> str:
        plan, (index,) = self.session.committed, positions(self.session.selection, "access_points")
        if not (cable := cable_of(plan, plan.access_points[index])):
            return backhaul_sentence(plan, index)
        return f"Cable to {cable.cabinet.name}: {cable_text(cable, plan.units)}."

    def _cabinets(self, form: Form, target: Target) -> None:
        def load() -> str:
            plan, chosen = self.session.committed, positions(self.session.selection, "cabinets")
            here = [each for each in loads(plan, cables(plan)) if each.floor == self.session.floor_index]
            return "\n".join(load_sentence(each, plan.units) for n, each in enumerate(here) if n in chosen)

        form.text("Name", target["name"])
        form.number("Ports", target["ports"], empty="As many as it takes", whole=True)
        form.number("PoE budget", target["poe_budget_w"], "W", empty="As much as it takes")
        form.note(load, faint=False)
        form.note(METHOD)

    def _faults(self, target: Target) -> Iterable[str]:
        return dict.fromkeys(fault for each in target.values for fault in radio_faults(self.session.plan, each))

    def _walls(self, form: Form, target: Target) -> None:
        form.choice("Kind", target["kind"], (("wall", "Wall"), ("door", "Door"), ("window", "Window")))
        wall_fields(form, target)
        alike, looks = drawn_alike(self.session.floor.walls, target.values), {each.drawn_as for each in target.values}
        if len(looks) == 1 and len(alike) > len(target.values):
            form.note(lambda: f"Drawn as: {', '.join(looks)}")
            form.rows.addRow(button(f"Select all {len(alike):,} drawn alike", self._select_drawn_alike))
        if len(target.values) == 1:
            form.length(
                "Length",
                Binding(
                    lambda: [target.values[0].length_m],
                    lambda length_m: self._lengthen(target.values[0], length_m),
                    (0.02, 10_000),
                ),
            )
        else:
            form.note(
                lambda: (
                    f"{length_text(sum(wall.length_m for wall in target.values), self.session.plan.units, 1)} in all"
                )
            )

    def _select_drawn_alike(self) -> None:
        self.session.select(drawn_alike(self.session.floor.walls, self._target("walls").values))

    def _lengthen(self, wall: Wall, length_m: float) -> None:
        session = self.session
        walls = move_ends(session.floor.walls, {wall.end_m: stepped_towards(wall.start_m, wall.end_m, length_m)})
        session.edit("Change length", with_floor(session.committed, session.floor_index, walls=walls))

    def _openings(self, form: Form, target: Target) -> None:
        form.choice("Kind", target["kind"], (("door", "Door"), ("window", "Window")))
        opening_fields(form, target)

    def _areas(self, form: Form, target: Target) -> None:
        form.text("Name", target["name"])
        form.choice("Kind", target["kind"], [(kind, each.name, each.colour) for kind, each in AREA_STYLES.items()])
        form.note(
            lambda: area_text(sum(polygon(area.outline_m).area for area in target.values), self.session.plan.units)
        )
        zone_fields(form, target)
        if all(each.kind == "own-needs" for each in target.values):
            requirement_fields(form, target.part("requirement", Requirement))

    def _labels(self, form: Form, target: Target) -> None:
        form.text("Text", target.bind(lambda label: label.text, renamed))
