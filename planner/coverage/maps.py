"""The kinds of map that can be drawn of a floor."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.geometry import transmitter_of
from planner.errors import InputError
from planner.plan.edits import with_prediction
from planner.propagation.models import find_model
from planner.propagation.paths import Paths, Values
from planner.propagation.scene import Floats


@dataclass(frozen=True)
class MapKind:
    id: str
    name: str
    unit: str
    values: Callable[[FloorCoverage], Floats]  # Not finite where there is nothing to say.


def _from_server(coverage: FloorCoverage, quantity: Callable[[Paths], Values]) -> Floats:
    """A quantity of the path from each cell's strongest access point."""
    values = coverage.filled(np.nan)
    for source in coverage.sources:
        served = coverage.server == source.index
        if served.any():
            tx = transmitter_of(coverage.plan, source.access_point)
            fan = coverage.predictor.fan(tx, coverage.grid, source.radio.frequency_mhz)
            np.copyto(values, fan.fill(quantity), where=served)
    return values


def _path_loss_db(coverage: FloorCoverage) -> Floats:
    if any(source.access_point.antenna.kind != "isotropic" for source in coverage.sources):
        return _from_server(coverage, coverage.predictor.loss_db)
    level_dbm = np.full(len(coverage.plan.access_points) + 1, np.nan, np.float32)
    for source in coverage.sources:
        level_dbm[source.index] = source.service.downlink_dbm
    return level_dbm[coverage.server] - coverage.signal_dbm


MAP_KINDS = {
    kind.id: kind
    for kind in (
        MapKind("signal", "Signal", "dBm", lambda coverage: coverage.signal_dbm),
        MapKind("path-loss", "Path loss", "dB", _path_loss_db),
        MapKind("throughput", "Throughput", "Mbit/s", FloorCoverage.throughput_mbps),
        MapKind("requirement", "Meets requirement", "", lambda coverage: coverage.meets.astype(np.float32)),
        MapKind("walls", "Walls crossed", "", lambda coverage: _from_server(coverage, Paths.wall_count)),
    )
}
_OTHER_NAMES = {
    "loss": "path-loss",
    "meets": "requirement",
    "meets-requirement": "requirement",
    "walls-crossed": "walls",
}


def difference_from(model_id: str) -> MapKind:
    """How much more signal the plan's model predicts than another."""

    def values(coverage: FloorCoverage) -> Floats:
        other = FloorCoverage(with_prediction(coverage.plan, model=model_id), coverage.floor, coverage.grid)
        with np.errstate(invalid="ignore"):
            return coverage.signal_dbm - other.signal_dbm

    return MapKind("difference", f"Signal above {find_model(model_id).name}'s", "dB", values)


def find_map_kind(name: str) -> MapKind:
    kind_id = name.lower().replace("_", "-")
    kind = MAP_KINDS.get(_OTHER_NAMES.get(kind_id, kind_id))
    if kind is None:
        raise InputError(f"unknown map {name!r}: use one of {', '.join(MAP_KINDS)}")
    return kind
