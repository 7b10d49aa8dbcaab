"""A plan's estimate, and its maps: the correction to each radio's signal, and the spread that is left."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from msgspec import structs

from planner.coverage.estimate.posterior import posterior_of
from planner.coverage.estimate.prior import Ends
from planner.coverage.estimate.samples import before_any_fit, ends_of, from_plan
from planner.coverage.estimate.unknowns import Unknowns
from planner.coverage.geometry import in_space_m, transmitter_of, wanted_places
from planner.coverage.predictor import Predictor, pattern_db
from planner.coverage.residuals import surveyed_as
from planner.coverage.service import Source
from planner.plan.document import Plan
from planner.plan.materials import BandLoss
from planner.propagation.map_cache import MAPS
from planner.propagation.scene import Floats, Grid, Indices
from planner.wifi.bands import band_edges_mhz

_LATTICE_STEP_M = 0.7
_MOST_NODES, _MOST_SPREAD_NODES, _NODES_AT_ONCE = 16_000, 5_000, 500
_SAMPLED_PLACES = 300


class Links(NamedTuple):
    ends: Ends
    slopes: Floats  # Of the unknowns.
    signal_dbm: Floats  # As it is expected.


class Estimate:
    """It stays valid while access points move, and can stand in for a moment while walls do."""

    def __init__(self, plan: Plan) -> None:
        self._plan, prior = plan, before_any_fit(plan, Predictor.of(plan))
        self.unknowns = Unknowns(prior.model, dict(prior.chosen), from_plan(plan, prior))
        self.posterior = posterior_of(self.unknowns)
        self._settings, losses_db = self.unknowns.values(self.posterior.scaled)
        self._materials = {
            each.id: structs.replace(each, bands=(BandLoss(*band_edges_mhz(plan.prediction.band), db),), substance=None)
            for each, db in zip(prior.materials, losses_db.tolist(), strict=True)
        }
        self.planned_spread_db = lru_cache(1)(self._planned_spread_db)

    def predictor(self, standing: Predictor) -> Predictor:
        """With what was learnt of the model and the materials, wet or dry."""
        materials = tuple(self._materials.get(each.id, each) for each in standing.materials)
        return replace(standing, materials=materials, wet_walls=False, chosen=tuple(self._settings.items()))

    def correction_db(self, source: Source | None, floor: int, grid: Grid) -> Floats:
        """To add to that predictor's signal from a radio, or with None from any that was not surveyed."""
        shared_db = MAPS.get((self, floor, grid), lambda: self._shared_db(floor, grid))
        if source is None or (number := self._number_of(source)) is None:
            return shared_db
        return MAPS.get((self, number, floor, grid), lambda: shared_db + self._own_db(number, floor, grid))

    def _shared_db(self, floor: int, grid: Grid) -> Floats:
        layout, weights = self.posterior.shadowing.layout, self.posterior.solved.weights
        return _smooth_map(grid, lambda points_m: -layout.place_mean(weights, floor, points_m))

    def _own_db(self, number: int, floor: int, grid: Grid) -> Floats:
        def values_db(points_m: Floats) -> Floats:
            ends = ends_of(plan, plan.survey.sources[number], number, np.full(len(points_m), floor), points_m)
            return -self.posterior.shadowing.own_mean(self.posterior.solved, ends)

        plan = self._plan
        return _smooth_map(grid, values_db)

    def spread_map_db(self, sources: list[Source], server: Indices, floor: int, grid: Grid) -> Floats:
        """One standard deviation of the signal from each cell's server."""
        step = math.ceil(math.sqrt(server.size / _MOST_SPREAD_NODES))
        rows, columns = (np.unique(np.append(np.arange(0, side, step), side - 1)) for side in grid.shape)
        nodes_m, servers = np.stack(np.meshgrid(grid.x_m[columns], grid.y_m[rows]), -1), server[np.ix_(rows, columns)]
        values_db = np.full(servers.shape, np.nan)
        for source in (each for each in sources if (servers == each.index).any()):
            served = servers == source.index
            links = self.links(source, np.full(served.sum(), floor), nodes_m[served])
            values_db[served] = self.posterior.spread_db(links.ends, links.slopes)
        return (
            _between(grid.y_m[rows], grid.y_m).T @ values_db.astype(np.float32) @ _between(grid.x_m[columns], grid.x_m)
        )

    def links(self, source: Source, floors: Indices, points_m: Floats) -> Links:
        """From one of the plan's radios to clients at some places."""
        plan, unit, number = self._plan, source.access_point, self._number_of(source)
        ends = ends_of(plan, unit, -1 - source.index if number is None else number, floors, points_m)
        receivers_m, predictor = (
            in_space_m(plan, floors, points_m, plan.client.z_m),
            self.predictor(Predictor.of(plan)),
        )
        paths = predictor.links(transmitter_of(plan, unit), receivers_m, plan.client.z_m, source.radio.frequency_mhz)
        gain_db = pattern_db(unit.antenna, *ends.from_radio_m.T) - predictor.loss_db(paths)
        signal_dbm = source.service.downlink_dbm + gain_db - self.posterior.shadow_db(ends)
        return Links(ends, self.unknowns.slopes(paths, self.posterior.scaled), signal_dbm)

    def _number_of(self, source: Source) -> int | None:
        return surveyed_as(self._plan.survey, source.access_point, source.radio)

    def _planned_spread_db(self, building: Plan) -> float | None:
        """For an access point that was not surveyed, over the area to cover, with links like those that were heard."""
        samples, (floors, points_m) = self.unknowns.samples, wanted_places(building, _SAMPLED_PLACES)
        if not (samples.ends and len(heard := np.flatnonzero(samples.heard))):
            return None
        like, nobody = heard[np.linspace(0, len(heard) - 1, len(floors)).astype(int)], np.full(len(floors), -1)
        ends = Ends(points_m, floors, samples.ends.from_radio_m[like], nobody, nobody)
        slopes = self.unknowns.slopes(samples.paths, self.posterior.scaled)[like]
        return float(np.sqrt(np.square(self.posterior.spread_db(ends, slopes)).mean()))


def _between(nodes_m: Floats, cells_m: Floats) -> Floats:
    """[node, cell]: the weights of linear interpolation."""
    return np.array([np.interp(cells_m, nodes_m, unit) for unit in np.eye(len(nodes_m))], np.float32)


def _smooth_map(grid: Grid, values_at: Callable[[Floats], Floats]) -> Floats:
    """Worked out on a lattice, and interpolated."""
    step_m = max(_LATTICE_STEP_M, grid.cell_m, grid.cell_m * math.sqrt(grid.rows * grid.columns / _MOST_NODES))
    x_m, y_m = (np.linspace(each[0], each[-1], math.ceil(np.ptp(each) / step_m) + 1) for each in (grid.x_m, grid.y_m))
    nodes_m = np.stack(np.meshgrid(x_m, y_m), axis=-1).reshape(-1, 2)
    values = np.concatenate([values_at(each) for each in np.array_split(nodes_m, len(nodes_m) // _NODES_AT_ONCE + 1)])
    return _between(y_m, grid.y_m).T @ values.reshape(len(y_m), -1).astype(np.float32) @ _between(x_m, grid.x_m)
