"""The building in 3D beside the main window, with the link to whatever place is clicked."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QSlider, QWidget

from planner.coverage.budget import budget_at
from planner.coverage.maps import MAP_KINDS
from planner.gui.dialogs.dialog import Dialog
from planner.gui.solid.orbit import Orbit
from planner.gui.state.background import Job
from planner.gui.state.session import Session
from planner.gui.widgets.basics import button, label, row, sentence
from planner.gui.widgets.chart import Chart, save_picture
from planner.gui.widgets.table import Table
from planner.plan.selection import NOTHING, Item, positions
from planner.render.legend import LEGEND_HEIGHT_PX, draw_legend
from planner.render.solid.building import Building
from planner.render.solid.frame import WHOLE, Hit
from planner.render.solid.painting import ShownLink, draw_building
from planner.render.solid.shapes import FLOOR, WALL
from planner.render.style import LIGHT

_HINT = "Drag to turn it, right-drag to move it, and use the wheel to zoom. Click the floor for the link to that place."
_BUDGET_WIDTH_PX = 320


class BuildingDialog(Dialog):
    manual_page = "views"

    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "The building in 3D")
        self._session, viewpoint = session, session.committed.report.viewpoint
        self._asked: tuple[object, ...] = ()
        self._place: Hit | None = None
        self.orbit, self._legend, self.budget = Orbit(viewpoint, session.look.theme), Chart(), Table("The link", "")
        self._legend.setFixedHeight(round(LEGEND_HEIGHT_PX) + 16)
        self.budget.setFixedWidth(_BUDGET_WIDTH_PX)
        self.budget.hide()
        self.apart = QSlider(Qt.Orientation.Horizontal)
        self.apart.setMaximum(100)
        self.apart.setValue(round(100 * viewpoint.apart))
        self.apart.setFixedWidth(160)
        self.apart.valueChanged.connect(self._pull_apart)
        self._cut = QCheckBox("Cut walls and racks low")
        self._cut.setChecked(viewpoint.is_cut)
        self._cut.toggled.connect(self._cut_walls)
        self._stacking = row(label("Floors: stacked"), self.apart, label("apart    "))
        whole = button("Show it all", lambda: self.orbit.look(self.orbit.viewpoint, WHOLE))
        self.add(row(self._stacking, self._cut, None, whole))
        self.add(row(self.orbit, self.budget), 1)
        self.add(self._legend)
        self.said = label(_HINT, faint=True, wrap=True)
        self.add(self.said)
        for text, act in (("Save as a picture…", self._save), ("Put this view in the report", self._put_in_report)):
            self.buttons.addButton(button(text, act), self.buttons.ButtonRole.ActionRole)
        self._building, self._linking = Job(self), Job(self)
        self._building.done.connect(self._show)
        self._building.refused.connect(self._refuse)
        self._linking.done.connect(self._show_link)
        self.orbit.picked.connect(self._pick)
        self.orbit.picked_access_point.connect(self._pick_access_point)
        session.changed.connect(self._follow)
        self._follow()
        self.orbit.setFocus()
        self.resize(1100, 740)

    @property
    def busy(self) -> bool:
        return self._building.busy or self._linking.busy

    def _follow(self) -> None:
        """It waits for the end of a drag in the main window, which it would only slow."""
        session, orbit = self._session, self.orbit
        asked = (session.committed, MAP_KINDS[session.map_kind], session.look.theme, orbit.viewpoint.is_cut)
        selected = positions(session.selection, "access_points")
        if asked != self._asked:
            self._asked = asked
            self._building.start(partial(Building.of, *asked))
        elif selected != orbit.selected:
            orbit.selected = selected
            self._find_link()

    def _show(self, building: Building) -> None:
        session = self._session
        self.orbit.building, self.orbit.theme, self.orbit.link = building, session.look.theme, None
        self.orbit.selected = positions(session.selection, "access_points")
        self._stacking.setVisible(len(building.plan.floors) > 1)
        self._legend.show_chart(
            lambda painter, box, _: draw_legend(painter, box, building.legend, session.look), session.look.theme
        )
        self._find_link()

    def _refuse(self, message: str) -> None:
        self.orbit.building, self.orbit.message = None, sentence(message)
        self.orbit.update()

    def _pull_apart(self, percent: int) -> None:
        self.orbit.look(replace(self.orbit.viewpoint, apart=percent / 100), self.orbit.zoom)

    def _cut_walls(self, is_cut: bool) -> None:
        self.orbit.viewpoint = replace(self.orbit.viewpoint, is_cut=is_cut)
        self._follow()

    def _is_current(self) -> bool:
        """Whether what is on show may be picked: the plan's items may since have been renumbered."""
        return self.orbit.building is not None and self.orbit.building.plan == self._session.plan

    def _pick_access_point(self, index: int) -> None:
        if self._is_current():
            self._session.show_floor(self._session.plan.access_points[index].floor)
            self._session.select(frozenset({Item("access_points", index)}))

    def _pick(self, hit: Hit | None) -> None:
        self._place = hit if hit and hit.kind == FLOOR else None
        if not self._place and self._is_current():
            self._session.show_floor(hit.floor if hit else self._session.floor_index)
            self._session.select(
                frozenset({Item("walls" if hit.kind == WALL else "areas", hit.item)}) if hit else NOTHING
            )
        self._find_link()

    def _find_link(self) -> None:
        """From the selected access point, or else the strongest."""
        building, place, source = self.orbit.building, self._place, min(self.orbit.selected, default=None)

        def work(_progress: object) -> ShownLink | None:
            if not (building and place and place.floor < len(building.plan.floors)):
                return None
            budget = budget_at(building.plan, place.floor, place.point_m, source)
            return ShownLink(budget, place.floor) if budget else None

        self._linking.start(work)

    def _show_link(self, link: ShownLink | None) -> None:
        building = self.orbit.building
        self.orbit.link = link = link if link and building and link.budget.plan == building.plan else None
        self.budget.setVisible(bool(link))
        self.said.setText(link.budget.conclusion() if link else _HINT)
        if link:
            self.budget.setHeaderLabels([f"From {link.budget.source.access_point.name}", ""])
            self.budget.show_rows([each[:2] for each in link.budget.rows()])
            self.budget.setColumnWidth(0, _BUDGET_WIDTH_PX - 110)
        self.orbit.update()

    def _save(self) -> None:
        orbit, plan, kind = self.orbit, self._session.committed, MAP_KINDS[self._session.map_kind]
        viewpoint, zoom, link = orbit.viewpoint, orbit.zoom, orbit.link
        if orbit.building:
            save_picture(
                self,
                self._session,
                f"{plan.title} in 3D",
                lambda: partial(
                    draw_building, Building.of(plan, kind, LIGHT, viewpoint.is_cut), viewpoint, zoom=zoom, link=link
                ),
            )

    def _put_in_report(self) -> None:
        plan = self._session.committed
        sections = tuple(dict.fromkeys([*plan.report.sections, "building"]))
        self._session.edit(
            "Put the 3D view in the report",
            replace(plan, report=replace(plan.report, sections=sections, viewpoint=self.orbit.viewpoint)),
        )
        self.said.setText("The report now shows the whole building from this side.")
