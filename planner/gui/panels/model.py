"""The model's parameters, and how the map looks."""

from collections.abc import Callable, Hashable

from msgspec.structs import replace

from planner.gui.panels.panel import Panel, Target
from planner.gui.state.session import Session
from planner.gui.widgets.basics import button, row
from planner.gui.widgets.fields import Binding, Form
from planner.plan.document import USUAL_SIGMA_DB, Plan, Prediction
from planner.plan.edits import with_prediction, with_settings, without_fit
from planner.propagation.model import Model, Parameter
from planner.propagation.models import MODELS


class ModelPanel(Panel):
    title = "Model"
    manual_page = "models"

    def __init__(self, session: Session, show_materials: Callable[[], object], compare: Callable[[], object]) -> None:
        super().__init__(session)
        self._show_materials, self._compare = show_materials, compare

    def shape(self) -> Hashable:
        return self.session.plan.prediction.model

    def build(self, form: Form) -> None:
        model, prediction = (
            MODELS[self.session.plan.prediction.model],
            Target.plan(self.session).part("prediction", Prediction, "map"),
        )
        form.heading(model.name)
        form.note(model.summary)
        if model.presets:
            self._presets(form, model)
        for parameter in model.parameters:
            self._parameter(form, model, parameter)
        if model.parameters:
            form.rows.addRow(button("Back to the defaults", lambda: self._reset(model)))
        form.note(f"Loss = {model.formula}. Range: {model.validity.text()}.")
        sigma = prediction.bind(
            lambda each: None if each.sigma_db == USUAL_SIGMA_DB else each.sigma_db,
            lambda each, sigma_db: replace(each, sigma_db=sigma_db or USUAL_SIGMA_DB),
            "sigma_db",
        )
        tip = "How far real signals scatter about the prediction. Blank takes the errors measured in real buildings."
        form.number("Shadowing σ", sigma, "dB", empty="As measured", tip=tip)
        form.check("Wet walls and floors", prediction["wet_walls"], tip="They lose 10% more.")
        form.rows.addRow(row(button("Materials…", self._show_materials), button("Compare models…", self._compare)))
        form.heading("Map")
        form.length("Cell size", prediction["cell_m"], tip="Smaller cells are sharper and slower.")
        form.slider("Opacity", self._look("opacity"), self._look("opacity").write)
        form.check("Signal map marks every need that fails", self._look("mark_failing"))

    def _look(self, name: str) -> Binding:
        return Binding(lambda: [getattr(self.session.look, name)], lambda value: self.session.restyle(**{name: value}))

    def _set(self, model: Model, values: dict[str, float | str | None]) -> None:
        Target.plan(self.session).apply(lambda plan: with_settings(plan, model.id, values))

    def _reset(self, model: Model) -> None:
        def reset(plan: Plan) -> Plan:
            plan = with_prediction(without_fit(plan), model=model.id) if plan.prediction.is_fitted else plan
            return with_settings(plan, model.id, dict.fromkeys(model.settings()))

        Target.plan(self.session).apply(reset)

    def _presets(self, form: Form, model: Model) -> None:
        def present() -> list[str | None]:
            settings = model.settings(self.session.plan.prediction.settings_of(model.id))
            return [next((name for name in model.presets if model.settings({"preset": name}) == settings), None)]

        def choose(name: str | None) -> None:
            if name:
                self._set(model, {**dict.fromkeys(model.settings()), **model.presets[name]})

        form.choice(
            "Preset",
            Binding(present, choose),
            [*((name, name.capitalize()) for name in model.presets), (None, "Your own")],
        )

    def _parameter(self, form: Form, model: Model, parameter: Parameter) -> None:
        binding = Binding(
            lambda: [model.settings(self.session.plan.prediction.settings_of(model.id))[parameter.name]],
            lambda value: self._set(model, {parameter.name: value}),
            (parameter.low, parameter.high),
        )
        if parameter.choices:
            form.choice(
                parameter.label,
                binding,
                [(choice, choice.capitalize()) for choice in parameter.choices],
                tip=parameter.name,
            )
        else:
            form.number(
                parameter.label,
                binding,
                parameter.unit,
                empty=parameter.automatic.capitalize(),
                tip=parameter.name,
            )
