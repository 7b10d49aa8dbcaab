"""The material library with its ranges and sources, and the user's own materials."""

from collections.abc import Hashable

from msgspec.structs import replace
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QColorDialog, QWidget

from planner.gui.dialogs.dialog import Dialog
from planner.gui.panels.panel import Change, Panel, Target
from planner.gui.state.session import Session
from planner.gui.widgets.basics import button, label, row, swatch
from planner.gui.widgets.fields import Binding, Form
from planner.gui.widgets.table import Table
from planner.plan.document import Plan
from planner.plan.material_edits import (
    loss_in_band_db,
    own_copy,
    with_band_losses,
    with_material,
    without_material,
)
from planner.plan.materials import Material, group_materials, library
from planner.wifi.bands import BANDS, Band, band_label, typical_frequency_mhz

_USES = (("wall", "Walls"), ("door", "Doors"), ("window", "Windows"), ("floor", "Floors"))


def _loss_text(material: Material, band: Band) -> str:
    measured, loss_db = material.band_at(typical_frequency_mhz(band)), loss_in_band_db(material, band)
    if not measured:
        return f"≈ {loss_db:.1f}"
    return f"{loss_db:.3g}" + (" ({:g}–{:g})".format(*measured.range_db) if measured.range_db else "")


class _Editor(Panel):
    material_id = "light-wall"

    @property
    def material(self) -> Material:
        known = self.session.plan.all_materials()
        return known.get(self.material_id, known["light-wall"])

    def shape(self) -> Hashable:
        return self.material.id, self.material in self.session.plan.materials

    def build(self, form: Form) -> None:
        if self.material in self.session.plan.materials:
            self._own(form)
        else:
            form.heading(self.material.name)
        form.note(lambda: f"Source: {self.material.source}")
        form.rows.addRow(button("Make my own from this", self._copy, "mdi6.plus"))

    def _own(self, form: Form) -> None:
        def change(plan: Plan, inner: Change) -> Plan:
            return with_material(plan, inner(self.material))

        def loss(band: Band) -> Binding:
            bound = target.bind(
                lambda each: loss_in_band_db(each, band),
                lambda each, loss_db: replace(with_band_losses(each, {band: loss_db}), fitted=False),
            )
            return Binding(bound.read, bound.write, (0, 300))

        def recolour() -> None:
            if (colour := QColorDialog.getColor(QColor(self.material.colour), self)).isValid():
                target.apply(lambda each: replace(each, colour=colour.name()))

        def remove() -> None:
            form.attempt(
                lambda: self.session.edit("Delete material", without_material(self.session.committed, self.material))
            )

        target = Target(self.session, Material, "material", lambda plan: [self.material], change)
        form.text("Name", target["name"])
        form.choice("Used for", target["use"], _USES)
        for band in BANDS:
            form.number(band_label(band), loss(band), "dB")
        form.rows.addRow(
            row(
                button("Colour…", recolour),
                button("Restore" if self.material.id in library() else "Delete", remove),
            )
        )

    def _copy(self) -> None:
        copy = own_copy(self.session.committed, self.material)
        self.material_id = copy.id
        self.session.edit("Add material", with_material(self.session.committed, copy))


class MaterialsDialog(Dialog):
    manual_page = "models#materials"

    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Materials")
        self._session, self._editor = session, _Editor(session)
        self.table = Table("Material", "Group", *map(band_label, BANDS), "Source")
        self._shown: list[Material] = []
        self._editor.setFixedWidth(260)
        self.add(row(self.table, self._editor), 1)
        self.add(
            label(
                "Loss in dB, met square on. A range follows in brackets; ≈ marks an estimate from other bands.",
                faint=True,
            )
        )
        self.table.chosen.connect(self._choose)
        session.changed.connect(self._refresh)
        self._refresh()
        self.resize(1260, 640)

    def _choose(self, index: int) -> None:
        self._editor.material_id = self._shown[index].id
        self._editor.refresh()

    def _refresh(self) -> None:
        groups = {
            each: name for name, part in group_materials(self._session.plan.all_materials()).items() for each in part
        }
        materials = list(groups)
        if materials != self._shown:
            self._shown = materials
            rows = [
                (each.name, groups[each], *(_loss_text(each, band) for band in BANDS), each.source)
                for each in materials
            ]
            self.table.show_rows(
                rows, materials.index(self._editor.material), [swatch(each.colour) for each in materials]
            )
