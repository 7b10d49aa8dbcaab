"""What a new plan is for, and in which country."""

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from planner.gui.dialogs.channels import COUNTRY_OPTIONS
from planner.gui.dialogs.dialog import Dialog
from planner.gui.state.preferences import remember_country, usual_country
from planner.gui.widgets.basics import Option
from planner.gui.widgets.fields import Form, attribute
from planner.plan.briefs import SLABS, USUAL_BRIEF, briefs, with_brief, with_slabs
from planner.plan.document import Plan

BRIEF_TIP = "It sets the band, the client, new access points, the model and the requirement."
SLAB_OPTIONS = [(each, each.replace("-", " ").capitalize()) for each in SLABS]
SLAB_TIP = "Between the storeys. A timber floor lets far more signal through than concrete."


def brief_options() -> list[Option]:
    return [(key, brief.name) for key, brief in briefs().items()]


class BriefChoice:
    """It outlives the dialogs that show it, so that one choice serves all the pages of an import."""

    def __init__(self) -> None:
        self.brief, self.country = USUAL_BRIEF, usual_country()
        self.slabs: str | None = None

    def add_fields(self, form: Form) -> None:
        form.choice("Design for", attribute(self, "brief"), brief_options(), BRIEF_TIP)
        form.choice("Floors are", attribute(self, "slabs"), [(None, "Not known"), *SLAB_OPTIONS], SLAB_TIP)
        form.show_only("Floors are", lambda: self.brief == "home")
        form.choice(
            "Country", attribute(self, "country"), COUNTRY_OPTIONS, "It sets the channels and the power limits."
        )

    def applied(self, plan: Plan) -> Plan:
        remember_country(self.country)
        plan = with_slabs(plan, self.slabs) if self.slabs and self.brief == "home" else plan
        return with_brief(replace(plan, channels=replace(plan.channels, country=self.country)), self.brief)


class BriefDialog(Dialog):
    manual_page = "briefs"

    def __init__(self, parent: QWidget, title: str, choice: BriefChoice) -> None:
        super().__init__(parent, title, "Start")
        form = Form()
        choice.add_fields(form)
        form.note(lambda: f"{briefs()[choice.brief].summary} You can change it later, in the Needs tab.")
        self.add(form, 1)
        self.go.setFocus()
        self.resize(420, 220)
