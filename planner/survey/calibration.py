"""Every applicable model against a survey: as it stands, fitted, and cross-validated. And applying a fit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest
from typing import Any

import numpy as np
from msgspec import structs

from planner.coverage.estimate.posterior import Posterior, posterior_of
from planner.coverage.estimate.samples import Samples, before_any_fit, from_plan
from planner.coverage.estimate.unknowns import Unknowns
from planner.coverage.predictor import Predictor
from planner.errors import InputError
from planner.plan.document import Plan
from planner.plan.edits import with_fit, with_prediction, with_settings, without_fit
from planner.plan.material_edits import with_band_losses, with_material
from planner.progress import Progress, no_progress
from planner.propagation.model import OUTDOORS, Model
from planner.propagation.models import MODELS, find_model
from planner.propagation.models.saturating import SATURATING_WALL
from planner.propagation.scene import ZONE, Floats, Mask
from planner.survey.distances import MIN_READINGS
from planner.survey.fitting import FittedValue, fitted_values, model_alone
from planner.survey.statistics import Errors, Regression, regressions
from planner.wifi.bands import nearest_channel
from planner.wording import counted
from planner.workers import serial_blas

FEW_PLACES = 20
# Among a dozen models, one wins by luck. To displace the plan's, it must gain so many dB over the places past the few.
_LUCK_DB, _NO_LUCK_DB = 20.0, 0.4


@dataclass(frozen=True)
class ModelFit:
    model: Model
    samples: Samples
    parameters: dict[str, Any]
    estimates: tuple[FittedValue, ...]
    before: Errors  # As the plan stands.
    before_db: Floats
    predicted_db: Floats
    folds: tuple[tuple[Mask, Floats], ...]  # The readings held out, and the errors everywhere of a fit without them.
    warnings: tuple[str, ...]
    posteriors: tuple[Posterior, ...]  # From all the readings, then of each fold. None for a table of distances.
    is_lead: bool  # Whether those are the model's own, or only share the shadowing that was learnt with another.

    @property
    def id(self) -> str:
        return self.model.id

    @property
    def after(self) -> Errors:
        return Errors.of((self.predicted_db - self.samples.loss_db)[self.samples.heard])

    @property
    def held_out(self) -> Errors | None:
        """None when the readings all lie in one block."""
        tested = [errors_db[test & self.samples.heard] for test, errors_db in self.folds]
        return Errors.of(np.concatenate(tested)) if tested else None

    @property
    def rmse_db(self) -> float:
        return self.after.rmse_db

    @property
    def cv_rmse_db(self) -> float | None:
        return self.held_out.rmse_db if self.held_out else None

    @property
    def ranking_rmse_db(self) -> float:
        """On the readings held out, if any could be."""
        return (self.held_out or self.after).rmse_db

    @cached_property
    def sigma_db(self) -> float:
        """The scatter to expect where nothing was measured. A few places show too little of it, so what the estimate
        expects of a new radio far from any reading makes up their number."""
        variance = self.ranking_rmse_db**2
        if self.posteriors and (places := self.samples.places or 0) < 2 * FEW_PLACES:
            share = places / (2 * FEW_PLACES)
            variance = max(variance, share * variance + (1 - share) * self.posteriors[0].unsurveyed_spread_db() ** 2)
        return round(min(max(math.sqrt(variance), 0.1), 40), 1)

    @cached_property
    def corrected_cv_rmse_db(self) -> float | None:
        """Of the survey-corrected map, which has not seen the readings that test it."""
        ends, heard = self.samples.ends, self.samples.heard
        if not (ends and self.folds):
            return None
        left_db = []
        for (test, _), shared in zip(self.folds, self.posteriors[1:], strict=True):
            own = shared if self.is_lead else posterior_of(shared.unknowns, ~test)
            left_db.append((own.model_db - self.samples.loss_db)[test & heard] + own.shadow_db(ends.take(test & heard)))
        return Errors.of(np.concatenate(left_db)).rmse_db

    def applied(self, plan: Plan, sigma_as_margin: bool = False, corrected: bool = False) -> Plan:
        """The plan with this model, its fitted parameters and the fitted materials."""
        plan = self._with_parameters(plan)
        known = {each.id: each for each in self.samples.materials} | plan.all_materials()
        for estimate in (each for each in self.estimates if each.is_material):
            band = nearest_channel(self.samples.frequency_mhz)[0]
            material = with_band_losses(known[estimate.name], {band: round(estimate.value, 3)})
            plan = with_material(plan, structs.replace(material, source="Fitted to the site survey", fitted=True))
        plan = with_prediction(plan, wet_walls=False, corrected=corrected)
        margin_db = self.sigma_db if sigma_as_margin else plan.requirement.margin_db
        return structs.replace(plan, requirement=structs.replace(plan.requirement, margin_db=margin_db))

    def _with_parameters(self, plan: Plan) -> Plan:
        """Those from a survey on the plan hold in its band. Those from a table of distances hold in all."""
        defaults = self.model.settings()
        values = {name: None if value == defaults[name] else value for name, value in self.parameters.items()}
        if self.samples.ends is None:
            plan = with_settings(without_fit(plan), self.id, values)
            return with_prediction(plan, model=self.id, sigma_db=self.sigma_db)
        plan = with_prediction(plan, band=nearest_channel(self.samples.frequency_mhz)[0])
        return with_fit(plan, self.id, values, self.sigma_db)


@dataclass(frozen=True)
class Calibration:
    models: tuple[ModelFit, ...]  # Best first, by cross-validated RMSE; but with few readings, the plan's own.
    regressions: tuple[Regression, ...]
    plan: Plan  # With the survey and the best fit.
    warnings: tuple[str, ...] = ()


def samples_of(plan: Plan, sensitivity_dbm: float | None = None) -> Samples:
    """With the bent paths too, so that any model can be tried."""
    predictor = Predictor.of(with_prediction(plan, model="dominant-path", wet_walls=False, settings=()))
    samples = from_plan(plan, before_any_fit(plan, predictor), sensitivity_dbm)
    if (count := samples.heard.sum()) < MIN_READINGS:
        raise InputError(
            f"it takes at least {MIN_READINGS} readings in the plan's band to compare models; there are {count}"
        )
    return samples


@serial_blas()
def calibrate_samples(
    plan: Plan,
    samples: Samples,
    model_ids: Sequence[str] = (),
    progress: Progress = no_progress,
    warnings: Sequence[str] = (),
) -> Calibration:
    own, places = find_model(plan.prediction.model), samples.places or math.inf
    luck_db = max(_LUCK_DB / (places - FEW_PLACES + 1) - _NO_LUCK_DB, 0) if places >= FEW_PLACES else math.inf
    models = [find_model(each) for each in model_ids]
    models = models or [each for each in MODELS.values() if (each is own and luck_db) or _applies(each, samples)]
    tests = [samples.fold == fold for fold in np.unique(samples.fold[samples.heard])]
    tests, shared = tests * (len(tests) > 1), list[Posterior]()
    # The shadowing is learnt once, with the model that is known to leave the least of it.
    lead = _unknowns(plan, SATURATING_WALL, samples)
    for used in [None, *(~test for test in tests)] if samples.ends else ():
        progress(len(shared) / (len(tests) + 1) / 2, "Weighing the readings")
        shared.append(posterior_of(lead, used))
    fits = []
    for index, model in enumerate(models):
        progress((1 + index / len(models)) / 2, f"Fitting {model.name}")
        fits.append(_fitted(plan, _unknowns(plan, model, samples), tests, shared))
    fits.sort(key=lambda fit: round(fit.ranking_rmse_db, 3))
    least_db = fits[0].ranking_rmse_db
    kept = [e for e in fits[1:] if e.model is own and luck_db and e.ranking_rmse_db < least_db + luck_db]
    if kept:
        fits = [*kept, *(each for each in fits if each.model is not own)]
        few = f"With readings at only {counted(int(places), 'place')}, another model may do better by luck"
        warnings = (*warnings, f"{few}, so the plan's model stays first.")
    heard, paths = samples.heard, samples.paths
    distance_m, loss_db, humidity, temperature_c = (
        paths.range_m[heard],
        samples.loss_db[heard],
        paths.humidity,
        samples.temperature_c,
    )
    if samples.loss_at_1m_db is not None and humidity is None and temperature_c is None:
        distance_m, loss_db = np.append(distance_m, 1.0), np.append(loss_db, samples.loss_at_1m_db)
    if not fits[0].folds:
        warnings = (*warnings, "The readings all lie close together, so no fit could be tested on others.")
    try:
        applied = fits[0].applied(plan)
    except InputError as error:
        applied, warnings = plan, (*warnings, f"The fit cannot be applied to a plan: {error}.")
    return Calibration(tuple(fits), regressions(distance_m, loss_db, humidity, temperature_c), applied, tuple(warnings))


def _applies(model: Model, samples: Samples) -> bool:
    """Wall models need walls, and no model is tried far from its distances."""
    span_m, paths = model.validity.distance_m, samples.paths
    if span_m and not span_m[0] <= np.median(paths.range_m) <= span_m[1]:
        return False
    if (samples.places or FEW_PLACES) < FEW_PLACES and model.group == OUTDOORS:
        return False
    return not model.counts_walls or (len(paths.crossings.link) > 0 and (paths.routes is not None or not model.bends))


def _unknowns(plan: Plan, model: Model, samples: Samples) -> Unknowns:
    """Of the user's settings, only those that are never fitted are kept."""
    fitted = {each.name for each in model.parameters if each.spread}
    return Unknowns(model, {n: v for n, v in plan.prediction.settings_of(model.id).items() if n not in fitted}, samples)


def _fitted(plan: Plan, unknowns: Unknowns, tests: list[Mask], shared: list[Posterior]) -> ModelFit:
    model, samples = unknowns.model, unknowns.samples
    heard, standing = samples.heard, (paths := samples.paths)
    if samples.ends:
        standing = replace(paths, material_loss_db=Predictor.of(plan).material_loss_db(samples.frequency_mhz))
    before_db = np.asarray(model.total_db(standing, model.settings(plan.prediction.settings_of(model.id))), float)
    posteriors = tuple(Posterior(unknowns, each.evidence) for each in shared)
    uses = [np.ones_like(heard), *(~test for test in tests)]
    whole, *parts = (model_alone(unknowns, *each) for each in zip_longest(uses, posteriors))
    folds = tuple((t, unknowns.loss_db(paths, e.scaled) - samples.loss_db) for t, e in zip(tests, parts, strict=True))
    settings, predicted_db = unknowns.values(whole.scaled)[0], unknowns.loss_db(paths, whole.scaled)
    warnings = model.warnings(settings, paths.frequency_mhz, [], [], [])
    crossed = set(paths.crossings.material[heard[paths.crossings.link] & (paths.crossings.kind != ZONE)].tolist())
    if model.counts_walls and (idle := [e.name for index, e in enumerate(samples.materials) if index not in crossed]):
        warnings.append(f"No measured link crosses these, so they keep their values: {', '.join(idle)}.")
    before, values = Errors.of((before_db - samples.loss_db)[heard]), fitted_values(unknowns, whole)
    is_lead = bool(shared) and shared[0].unknowns.model is model
    results = (settings, values, before, before_db, predicted_db, folds, tuple(warnings))
    return ModelFit(model, samples, *results, posteriors, is_lead)
