"""Measured losses with their paths."""

import math
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from planner.coverage.estimate.prior import Ends
from planner.coverage.estimate.sensitivity import sensitivity
from planner.coverage.geometry import in_space_m, transmitter_of
from planner.coverage.predictor import Predictor
from planner.coverage.residuals import readings_by_source, survey_links
from planner.plan.document import Plan
from planner.plan.edits import planned_radio
from planner.plan.materials import Material, library
from planner.plan.network import AccessPoint
from planner.propagation.bends import Routes
from planner.propagation.link_paths import Crossings, LinkPaths
from planner.propagation.models.saturating import SATURATING_WALL
from planner.propagation.scene import Floats, Indices, Mask

FOLDS = 5
_ROUTES_KEPT = 12  # Enough that the best bent path is among them whatever the fit does to the losses.
_BLOCK_SIDES_M = (2.0, 5.0)
_USUAL_SENSITIVITY_DBM = -90.0


@dataclass(frozen=True)
class Samples:
    paths: LinkPaths
    materials: tuple[Material, ...]
    loss_db: Floats  # Where nothing was heard, the least that the loss can be.
    heard: Mask
    block: Indices  # Readings in one block are alike, so they stay on one side of every test.
    frequency_mhz: float
    ends: Ends | None = None  # None for a table of distances.
    loss_at_1m_db: float | None = None
    temperature_c: Floats | None = None
    softness_db: float = 0.0  # Of the receiver's floor.

    @property
    def places(self) -> int | None:
        """At how many something was heard."""
        return len(np.unique(self.ends.points_m[self.heard].round(1) @ [1, 1j])) if self.ends else None

    @property
    def fold(self) -> Indices:
        return np.random.default_rng(0).permutation(self.block.max() + 1)[self.block] % FOLDS


def ends_of(
    plan: Plan, radio: AccessPoint, number: int, floors: Indices, points_m: Floats, z_m: Floats | None = None
) -> Ends:
    """`number` is that of the survey's source which the radio is, or else any negative one of its own."""
    tx, heights_m = transmitter_of(plan, radio), np.full(len(floors), plan.client.z_m) if z_m is None else z_m
    unit = (
        [each.name for each in plan.survey.sources].index(plan.survey.sources[number].name) if number >= 0 else number
    )
    from_radio_m = in_space_m(plan, floors, points_m, heights_m) - (tx.x_m, tx.y_m, tx.z_m)
    return Ends(points_m, floors, from_radio_m, np.full(len(floors), number), np.full(len(floors), unit))


def before_any_fit(plan: Plan, standing: Predictor) -> Predictor:
    """What a fit has set goes back to its default, so that the same readings do not count twice."""
    fit, model = plan.prediction.fit_in(plan.prediction.band), standing.model
    fitted = {(each.name, each.value) for each in (fit.settings if fit else ()) if each.model == model.id}
    defaults = {each.name: each.default for each in model.parameters if each.spread}
    chosen = tuple((n, defaults.get(n, value) if (n, value) in fitted else value) for n, value in standing.chosen)
    materials = tuple(library().get(each.id, each) if each.fitted else each for each in standing.materials)
    return replace(standing, materials=materials, chosen=chosen)


def from_plan(plan: Plan, predictor: Predictor, sensitivity_dbm: float | None = None) -> Samples:
    """The readings in the plan's band. What was not heard lay below the sensitivity: by default, as they show it."""
    survey, by_source = plan.survey, readings_by_source(plan.survey)
    numbers = [n for n, source in enumerate(survey.sources) if source.radio(plan.prediction.band) and by_source[n]]
    if not numbers:
        return _none(predictor, planned_radio(plan).frequency_mhz)
    links = [survey_links(plan, predictor, survey.sources[n], by_source[n], _ROUTES_KEPT) for n in numbers]
    paths = _joined([each for each, _ in links])
    frequency_mhz = float(np.median(paths.frequency_mhz))
    paths.material_loss_db = predictor.material_loss_db(frequency_mhz)
    tables = {n: np.array([(e.floor, e.x_m, e.y_m, e.z_m, e.signal_dbm) for e in by_source[n]], float) for n in numbers}
    ends = Ends.joined(
        [ends_of(plan, survey.sources[n], n, e[:, 0].astype(int), e[:, 1:3], e[:, 3]) for n, e in tables.items()]
    )
    signal_dbm = np.concatenate([each[:, 4] for each in tables.values()])
    heard, level_dbm, softness_db = ~np.isnan(signal_dbm), np.concatenate([each for _, each in links]), 0.0
    if sensitivity_dbm is None and heard.any():
        expected_dbm = level_dbm - SATURATING_WALL.total_db(paths, SATURATING_WALL.settings())
        sensitivity_dbm, softness_db = sensitivity(expected_dbm, signal_dbm, heard)
    signal_dbm[~heard] = _USUAL_SENSITIVITY_DBM if sensitivity_dbm is None else sensitivity_dbm
    side_m = np.clip(math.sqrt(np.ptp(ends.points_m, axis=0).prod()) / 10, *_BLOCK_SIDES_M)
    squares = np.column_stack([(ends.points_m - ends.points_m.min(axis=0)) // side_m, ends.floor])
    block = np.unique(squares, axis=0, return_inverse=True)[1]
    loss_db = level_dbm - signal_dbm
    return Samples(paths, predictor.materials, loss_db, heard, block, frequency_mhz, ends, softness_db=softness_db)


def _none(predictor: Predictor, frequency_mhz: float) -> Samples:
    values, numbers, losses_db = np.zeros(0), np.zeros(0, int), predictor.material_loss_db(frequency_mhz)
    paths = LinkPaths(values, frequency_mhz, 1.0, 1.0, values, Crossings(), losses_db, predictor.scene.material_ids)
    ends = Ends(np.zeros((0, 2)), numbers, np.zeros((0, 3)), numbers, numbers)
    return Samples(paths, predictor.materials, values, np.zeros(0, bool), numbers, frequency_mhz, ends)


def _joined(parts: list[LinkPaths]) -> LinkPaths:
    def stacked(name: str) -> Any:
        return np.concatenate([np.broadcast_to(getattr(each, name), len(each.range_m)) for each in parts])

    firsts = np.cumsum([0, *(len(each.range_m) for each in parts)])
    crossings = Crossings.joined(
        [replace(each.crossings, link=each.crossings.link + first) for each, first in zip(parts, firsts, strict=False)]
    )
    routes = parts[0].routes and Routes(
        *(np.concatenate([getattr(each.routes, column.name) for each in parts]) for column in fields(Routes))
    )
    names = ("range_m", "frequency_mhz", "tx_height_m", "rx_height_m", "rise_m")
    return replace(parts[0], **{name: stacked(name) for name in names}, crossings=crossings, routes=routes)
