"""Edits to a plan's settings and access points. Each returns a new plan."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from typing import Any

import numpy as np
from msgspec.structs import replace

from planner.plan.catalogue import Owner
from planner.plan.document import Fit, Plan, Prediction, Setting
from planner.plan.legality import within_the_law
from planner.plan.levels import mounting_heights_m
from planner.plan.network import AccessPoint, Radio
from planner.plan.pattern import Pattern
from planner.plan.radios import default_radio
from planner.plan.values import Point
from planner.wifi.bands import Band


def with_prediction(plan: Plan, **changes: Any) -> Plan:
    """Another band brings its own fit, and leaves this band's behind."""
    prediction = plan.prediction
    if prediction.fits and (band := changes.get("band", prediction.band)) != prediction.band:
        own = prediction.fit_in(prediction.band)
        prediction = _noted(prediction, own.band, own.model) if own else _noted(prediction, None, prediction.model)
        prediction = _taken_up(prediction, prediction.fit_in(band) or prediction.fit_in(None))
    return replace(plan, prediction=replace(prediction, **changes))


def following_first_readings(before: Plan, after: Plan) -> Plan:
    """Once there is a survey, the maps follow it, until the user says otherwise."""
    return with_prediction(after, corrected=True) if after.survey.readings and not before.survey.readings else after


def with_fit(plan: Plan, model: str, values: Mapping[str, float | str | None], sigma_db: float) -> Plan:
    """In the plan's band, and no other."""
    prediction = plan.prediction
    if not prediction.fit_in(prediction.band):
        prediction = _noted(prediction, None, prediction.model)
    fitted = with_settings(replace(plan, prediction=replace(prediction, model=model, sigma_db=sigma_db)), model, values)
    return _with_model_shared(replace(plan, prediction=_noted(fitted.prediction, prediction.band, model)))


def without_fit(plan: Plan) -> Plan:
    """The plan's band goes back to what the unfitted ones have."""
    prediction = plan.prediction
    if not prediction.fit_in(prediction.band):
        return plan
    fits = tuple(each for each in prediction.fits if each.band != prediction.band)
    prediction = _taken_up(prediction, prediction.fit_in(None))
    fits = fits if any(each.band for each in fits) else ()
    return _with_model_shared(replace(plan, prediction=replace(prediction, fits=fits)))


def _with_model_shared(plan: Plan) -> Plan:
    """A fit is the building's, so every option in its band takes up the model."""
    band, model = plan.prediction.band, plan.prediction.model
    return replace(
        plan, other_options=tuple(replace(e, model=model) if e.band == band else e for e in plan.other_options)
    )


def _noted(prediction: Prediction, band: Band | None, model: str) -> Prediction:
    fits = {each.band: each for each in prediction.fits}
    fits[band] = Fit(band, model, prediction.settings, prediction.sigma_db)
    return replace(prediction, fits=tuple(fits.values()))


def _taken_up(prediction: Prediction, fit: Fit | None) -> Prediction:
    return replace(prediction, model=fit.model, settings=fit.settings, sigma_db=fit.sigma_db) if fit else prediction


def with_settings(plan: Plan, model: str, values: Mapping[str, float | str | None]) -> Plan:
    """None gives a parameter its default again."""
    kept = [each for each in plan.prediction.settings if each.model != model or each.name not in values]
    chosen = [Setting(model, name, value) for name, value in values.items() if value is not None]
    return with_prediction(plan, settings=(*kept, *chosen))


def with_floor(plan: Plan, index: int, **changes: Any) -> Plan:
    floor = replace(plan.floors[index], **changes)
    return replace(plan, floors=(*plan.floors[:index], floor, *plan.floors[index + 1 :]))


def with_access_point(plan: Plan, index: int, **changes: Any) -> Plan:
    changed = replace(plan.access_points[index], **changes)
    return replace(plan, access_points=(*plan.access_points[:index], changed, *plan.access_points[index + 1 :]))


def with_antenna(owner: Owner, **changes: Any) -> Owner:
    """Another kind of antenna has its own gain. The radiated power stays."""
    antenna = replace(owner.antenna, **changes)
    built_in = antenna.kind in ("isotropic", "ceiling-omni")
    radios = owner.radios if built_in else tuple(replace(each, gain_dbi=None) for each in owner.radios)
    return replace(owner, antenna=antenna, radios=radios)


def with_pattern(plan: Plan, pattern: Pattern) -> Plan:
    """On every access point, each keeping its aim, and on new ones."""
    hardware = with_antenna(plan.hardware, kind="pattern", pattern=pattern)
    access_points = tuple(with_antenna(each, kind="pattern", pattern=pattern) for each in plan.access_points)
    return replace(plan, hardware=hardware, access_points=access_points)


def hardware_radios(plan: Plan) -> tuple[Radio, ...]:
    """What a new access point gets: the hardware's radios and one in each required band, all within the law."""
    radios = {radio.band: radio for radio in plan.hardware.radios}
    radios |= {band: default_radio(band) for band in plan.required_bands() if band not in radios}
    return tuple(within_the_law(plan, radio) for radio in radios.values())


def planned_radio(plan: Plan) -> Radio:
    return next(radio for radio in hardware_radios(plan) if radio.band == plan.prediction.band)


def free_names(plan: Plan) -> Iterator[str]:
    taken = {access_point.name for access_point in plan.access_points}
    return (name for name in (f"AP {number}" for number in count(1)) if name not in taken)


def add_access_points(plan: Plan, sites: Iterable[tuple[int, Point]]) -> Plan:
    """The plan's hardware at each (floor, point)."""
    hardware, radios = plan.hardware, hardware_radios(plan)
    unit = (radios, hardware.antenna, False, hardware.maker, hardware.model, hardware.mount)
    added = (
        AccessPoint(name, x_m, y_m, float(mounting_heights_m(plan, floor, np.array([(x_m, y_m)]))[0]), floor, *unit)
        for (floor, (x_m, y_m)), name in zip(sites, free_names(plan), strict=False)
    )
    return replace(plan, access_points=(*plan.access_points, *added))
