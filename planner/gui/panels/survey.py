"""The site survey: how well the plan predicts it, and what to do with it."""

from collections.abc import Hashable

from msgspec.structs import replace

from planner.coverage.confidence import usual_confidence_percent
from planner.gui.commands.survey import SurveyCommands
from planner.gui.panels.panel import Panel, Target
from planner.gui.state.background import Job
from planner.gui.widgets.basics import Option, button, button_for, row
from planner.gui.widgets.fields import Binding, Form, attribute
from planner.plan.document import Plan, Prediction
from planner.plan.survey import Survey
from planner.plan.text import one_line
from planner.survey.summary import networks, survey_summary, walk_sentence

_CORRECTED_TIP = "The readings update the model and the walls, and each measured access point's map follows its own."
_STAND_TIP = "An access point that you move about. Drag it to where it stands, and take the first scan beside it."
_GAIN_TIP = "How much more signal the measuring device reports than an ideal one: −10 dB for a phone, −3 for a laptop."


class SurveyPanel(Panel):
    title = "Survey"
    manual_page = "surveys"

    def __init__(self, commands: SurveyCommands) -> None:
        super().__init__(commands.session)
        self._commands = commands
        self.summary = ""
        self._summarised: Plan | None = None
        self._job = Job(self)
        self._job.done.connect(self._show_summary)

    def shape(self) -> Hashable:
        return bool(self.session.plan.survey.readings), bool(self.session.plan.survey.scans)

    def build(self, form: Form) -> None:
        commands, survey = self._commands, self.session.plan.survey
        if survey.is_empty:
            form.note("Table values miss real buildings by about 8 dB. Ten measured places make the maps better.")
        form.heading("Measure with this computer")
        form.rows.addRow(row(button_for(commands.walk, "Walk and click"), button_for(commands.radios, "Radios heard…")))
        form.number("Scans at each place", attribute(self.session, "scans_a_place", (1, 20)), whole=True)
        form.choice("On a stand", attribute(self.session, "stand"), self._stand_options, _STAND_TIP)
        form.rows.addRow(button_for(commands.wall, "Measure a wall"))
        if survey.scans:
            network = Binding(lambda: [self.session.plan.survey.network], commands.choose_network)
            form.choice("Your network", network, lambda: [(e, one_line(e)) for e in networks(self.session.plan.survey)])
            form.note(lambda: walk_sentence(self.session.plan.survey))
        if survey.readings:
            form.heading("The model against the readings")
            form.note(self._summary, faint=False)
            form.rows.addRow(button_for(commands.calibrate, "Compare and fit the models…"))
            form.rows.addRow(button("Show the errors on the plan", lambda: self.session.show_map("residuals")))
            form.check(
                "Correct the maps by the survey",
                Target.plan(self.session).part("prediction", Prediction, "map")["corrected"],
                tip=_CORRECTED_TIP,
            )
            form.note(self._spread_sentence)
            form.rows.addRow(button("Show the uncertainty", lambda: self.session.show_map("uncertainty")))
            form.rows.addRow(button("Set the fade margin by the survey", self._set_margin))
            gain = Target.plan(self.session).part("survey", Survey)["gain_db"]
            form.number("Device's gain", gain, "dB", tip=_GAIN_TIP)
        form.heading("Readings from elsewhere")
        form.rows.addRow(
            row(button_for(commands.readings, "Import a survey…"), button_for(commands.enter, "Click to add"))
        )
        form.rows.addRow(button_for(commands.access_points, "Import access points…"))
        if not survey.is_empty:
            form.rows.addRow(button_for(commands.remove, "Remove the survey"))

    def _stand_options(self) -> list[Option]:
        names = dict.fromkeys(filter(None, [*(e.name for e in self.session.plan.access_points), self.session.stand]))
        return [("", "None"), *((name, one_line(name)) for name in names)]

    def _spread_sentence(self) -> str:
        errors = self.session.errors
        return errors.basis_sentence() if errors.basis == "estimate" else ""

    def _set_margin(self) -> None:
        plan, errors = self.session.committed, self.session.errors
        percent = usual_confidence_percent(plan)
        margin_db = round(errors.margin_db(percent), 1)
        self.session.edit("Set fade margin", replace(plan, requirement=replace(plan.requirement, margin_db=margin_db)))
        self.session.said.emit(f"The fade margin is {margin_db:g} dB. {errors.chance_sentence(margin_db)}")

    def _summary(self) -> str:
        if (plan := self.session.committed) is not self._summarised:
            self._summarised = plan
            self._job.start(lambda progress: survey_summary(plan))
        return self.summary

    def _show_summary(self, sentences: list[str]) -> None:
        self.summary = "\n\n".join(sentences)
        self.refresh()
