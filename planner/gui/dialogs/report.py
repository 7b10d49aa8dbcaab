"""Choose what a report holds, beside a preview of its pages."""

from typing import TYPE_CHECKING, Any

from msgspec.structs import replace
from PySide6.QtCore import QSizeF
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QDialogButtonBox, QFrame, QScrollArea, QTabWidget, QVBoxLayout, QWidget

from planner.coverage.maps import MAP_KINDS
from planner.gui.dialogs.dialog import Dialog
from planner.gui.panels.picture_field import picture_field
from planner.gui.state.background import Job
from planner.gui.widgets.basics import button, label, row, sentence
from planner.gui.widgets.fields import Binding, Form
from planner.gui.widgets.preview import Preview
from planner.plan.document import Plan
from planner.plan.installation.bill import Line, bill
from planner.plan.lengths import METRES_PER
from planner.plan.report_choices import SECTION_NAMES, Price
from planner.plan.values import checked
from planner.progress import Progress

if TYPE_CHECKING:
    from planner.render.report.pages import Pages

_PREVIEW = QSizeF(1300, 1300)


class ReportDialog(Dialog):
    manual_page = "handover"

    def __init__(self, parent: QWidget, plan: Plan) -> None:
        super().__init__(parent, "PDF report", "Save the report…")
        self.buttons.button(QDialogButtonBox.StandardButton.Cancel).setText("Close")
        self.plan = plan
        self.pages: Pages | None = None
        self._number = 0
        tabs = QTabWidget()
        tabs.setFixedWidth(350)
        for title, fill in (("Cover", self._cover), ("Contents", self._contents), ("Prices", self._prices)):
            scroller = QScrollArea(widgetResizable=True)
            scroller.setFrameShape(QFrame.Shape.NoFrame)
            fill(form := Form())
            scroller.setWidget(form)
            tabs.addTab(scroller, title)
        self.tabs, self.preview, self.place = tabs, Preview(), label(faint=True)
        self._back, self._on = button("Previous", lambda: self._turn(-1)), button("Next", lambda: self._turn(1))
        column = QVBoxLayout(shown := QWidget())
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.preview, 1)
        column.addWidget(row(None, self._back, self.place, self._on, None))
        self.add(row(tabs, shown), 1)
        self._laying, self._painting = Job(self), Job(self)
        self._laying.done.connect(self._take)
        self._laying.refused.connect(lambda message: self.preview.say(sentence(message)))
        self._painting.done.connect(self.preview.show_image)
        self.finished.connect(self._laying.cancel)
        self._change(plan)
        self.resize(1080, 760)
        if client := self.findChild(QWidget, "Client"):
            client.setFocus()

    def _cover(self, form: Form) -> None:
        for name, field in (("Project", "name"), ("Client", "client_name")):
            form.text(name, self._of_plan(field))
        form.text("Author", self._choice("author"))
        picture_field(form, "Logo", self._choice("logo"))
        form.choice("Paper", self._choice("paper"), (("a4", "A4"), ("letter", "Letter")))
        form.note("These choices are saved with the plan.")

    def _contents(self, form: Form) -> None:
        form.heading("Sections")
        for section, name in SECTION_NAMES.items():
            form.check(name, self._member("sections", section))
        if others := [(each.name, each.name) for each in self.plan.other_options]:
            form.choice("Compare with", self._compared(), [("", "No other option"), *others])
        form.heading("More maps of each floor")
        for kind in (each for each in MAP_KINDS.values() if not each.points):
            form.check(kind.name, self._member("maps", kind.id))

    def _prices(self, form: Form) -> None:
        form.text("Currency", self._choice("currency"))
        form.rows.setRowWrapPolicy(form.rows.RowWrapPolicy.WrapAllRows)
        for line in bill(self.plan):
            name = line.item[:44] + f", per {line.unit}" * bool(line.unit)
            form.number(name, self._price(line), empty="No price")

    def _of_plan(self, field: str) -> Binding:
        return Binding(
            lambda: [getattr(self.plan, field)], lambda value: self._change(replace(self.plan, **{field: value}))
        )

    def _choice(self, field: str) -> Binding:
        def write(value: Any) -> None:
            self._change(replace(self.plan, report=checked(replace(self.plan.report, **{field: value}))))

        return Binding(lambda: [getattr(self.plan.report, field)], write)

    def _compared(self) -> Binding:
        whole = self._choice("compared_with")
        return Binding(lambda: [each * (each != self.plan.option) for each in whole.read()], whole.write)

    def _member(self, field: str, member: str) -> Binding:
        whole = self._choice(field)
        return Binding(
            lambda: [member in whole.read()[0]],
            lambda on: whole.write((*(each for each in whole.read()[0] if each != member), *[member] * on)),
        )

    def _price(self, line: Line) -> Binding:
        def write(price: float | None) -> None:
            others = tuple(each for each in self.plan.report.prices if each.item != line.item)
            own = () if price is None else (Price(line.item, price / METRES_PER.get(line.unit, 1)),)
            self._choice("prices").write(others + own)

        return Binding(lambda: [next(e.price for e in bill(self.plan) if e.item == line.item)], write, (0, 1e9))

    def _change(self, plan: Plan) -> None:
        def work(progress: Progress) -> "Pages":
            from planner.render.report.writing import laid_out

            return laid_out(plan, progress)

        self.plan, self.pages = plan, None
        self._laying.cancel()
        self._laying.start(work)
        self._turn(0)

    def _take(self, pages: "Pages") -> None:
        self.pages = pages
        self._turn(0)

    def _turn(self, step: int) -> None:
        def work(_progress: Progress) -> QImage:
            assert pages
            return pages.image(number, _PREVIEW)

        if pages := self.pages:
            self._number = number = min(max(self._number + step, 0), len(pages) - 1)
            self._painting.start(work)
        self.place.setText(f"Page {self._number + 1} of {len(pages)}" if pages else "Laying out…")
        self._back.setEnabled(bool(pages) and self._number > 0)
        self._on.setEnabled(bool(pages and self._number < len(pages) - 1))
