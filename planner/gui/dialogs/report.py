"""Choose what a report holds."""

from PySide6.QtWidgets import QWidget

from planner.coverage.maps import MAP_KINDS
from planner.gui.dialogs.dialog import Dialog
from planner.gui.widgets.basics import row
from planner.gui.widgets.fields import Form, attribute, entry
from planner.plan.document import Plan
from planner.render.report_options import ReportOptions


class ReportDialog(Dialog):
    def __init__(self, parent: QWidget, plan: Plan) -> None:
        super().__init__(parent, "PDF report", "Save the report…")
        self.title, self.client_name, self.bound = plan.name, plan.client_name, True
        self.paper = "letter" if plan.units == "ft" else "a4"
        self._maps = {kind_id: kind_id in ReportOptions.maps for kind_id in MAP_KINDS if kind_id != "residuals"}
        form, maps = Form(), Form()
        form.heading("Report")
        form.text("Project", attribute(self, "title"))
        form.text("Client", attribute(self, "client_name"))
        form.choice("Paper", attribute(self, "paper"), (("a4", "A4"), ("letter", "Letter")))
        form.check(
            "Say how few access points would do", attribute(self, "bound"), tip="It takes some seconds to work out."
        )
        form.note(
            "It also holds the verdict, the access points, a bill of materials, the model, and any survey's errors."
        )
        form.setMinimumWidth(360)
        maps.heading("Maps of each floor")
        for kind_id in self._maps:
            maps.check(MAP_KINDS[kind_id].name, entry(self._maps, kind_id))
        self.add(row(form, maps))
        form.focus("Client")

    @property
    def options(self) -> ReportOptions:
        return ReportOptions(self.paper, tuple(kind_id for kind_id, shown in self._maps.items() if shown), self.bound)
