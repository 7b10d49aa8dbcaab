"""The kinds of map that can be drawn of a floor."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from planner.coverage.airtime import neighbours_busy
from planner.coverage.confidence import uncertainty
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.geometry import floor_grid, transmitter_of
from planner.coverage.interference import noise_dbm, sinr_db
from planner.coverage.map_names import MAP_NAMES
from planner.coverage.measured import measured_map, measured_places
from planner.coverage.residuals import mean_residuals
from planner.coverage.service import sources_of
from planner.errors import InputError
from planner.plan.document import Plan
from planner.plan.edits import with_prediction
from planner.plan.options.switching import switched
from planner.propagation.models import find_model
from planner.propagation.paths import Paths, Values
from planner.propagation.scene import Floats
from planner.wifi.channels import CARRIER_SENSE_DBM


@dataclass(frozen=True)
class MapKind:
    id: str
    name: str
    unit: str
    values: Callable[[FloorCoverage], Floats]  # Not finite where there is nothing to say.
    points: Callable[[Plan, int], tuple[Floats, Floats]] | None = None  # Places on a floor, each with a value.

    @property
    def is_predicted(self) -> bool:
        return self.id != "measured"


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
    return coverage.of_server(lambda source: source.service.downlink_dbm) - coverage.signal_dbm


def _where_heard(coverage: FloorCoverage, values: np.ndarray) -> Floats:
    return np.where(coverage.server >= 0, values, np.nan).astype(np.float32)


def channels_in_use(plan: Plan) -> list[int]:
    return sorted({each.radio.channel for each in sources_of(plan)})


def _channel(coverage: FloorCoverage) -> Floats:
    return _where_heard(coverage, coverage.of_server(lambda source: source.radio.channel))


def _overlap(coverage: FloorCoverage) -> Floats:
    is_limited = coverage.plan.requirement.max_co_channel is not None
    return _where_heard(coverage, coverage.required_rivals if is_limited else coverage.rivals(CARRIER_SENSE_DBM))


def _airtime_percent(coverage: FloorCoverage) -> Floats:
    """A radio with no users has only the neighbours', as each place hears them."""
    total = coverage.airtime.total
    shares = coverage.of_server(lambda source: total[source.index])
    return 100 * np.where(shares == 0, neighbours_busy(coverage), shares)


def _shared_throughput_mbps(coverage: FloorCoverage) -> Floats:
    """Every co-channel radio that is heard is busy, and gets an equal share of the airtime that neighbours leave."""
    left_mbps = coverage.throughput_mbps() * (1 - neighbours_busy(coverage))
    return np.divide(left_mbps, 1 + coverage.rivals(CARRIER_SENSE_DBM), dtype=np.float32)


def _probability_percent(coverage: FloorCoverage) -> Floats:
    """The prediction's bias and scatter here take the place of the fade margin."""
    from scipy.special import ndtr

    spare_db = coverage.spare_db + coverage.by_requirement(lambda requirement: requirement.margin_db)
    bias_db = 0.0 if coverage.estimate else uncertainty(coverage.plan).bias_db
    spread_db = np.nan_to_num(_spread_db(coverage), nan=1.0)
    return np.where(coverage.overloaded, 0, 100 * ndtr((spare_db - bias_db) / spread_db))


def _spread_db(coverage: FloorCoverage) -> Floats:
    """Unless the maps follow a survey, one place is as uncertain as another."""
    if coverage.estimate:
        return coverage.estimate.spread_map_db(coverage.sources, coverage.server, coverage.floor, coverage.grid)
    return _where_heard(coverage, coverage.filled(uncertainty(coverage.plan).sigma_db))


_VALUES: dict[str, Callable[[FloorCoverage], Floats]] = {
    "signal": lambda coverage: coverage.signal_dbm,
    "worst-signal": FloorCoverage.worst_signal_dbm,
    "path-loss": _path_loss_db,
    "throughput": FloorCoverage.throughput_mbps,
    "shared-throughput": _shared_throughput_mbps,
    "requirement": lambda coverage: coverage.meets.astype(np.float32),
    "walls": lambda coverage: _from_server(coverage, Paths.wall_count),
    "snr": lambda coverage: coverage.signal_dbm - noise_dbm(coverage),
    "sinr": sinr_db,
    "best-server": lambda coverage: _where_heard(coverage, coverage.server),
    "channel": _channel,
    "second-signal": lambda coverage: coverage.second_dbm,
    "channel-overlap": _overlap,
    "airtime": _airtime_percent,
    "phy-rate": lambda coverage: coverage.throughput_mbps(phy_rate=True),
    "probability": _probability_percent,
    "uncertainty": _spread_db,
    "measured": lambda coverage: measured_map(coverage.plan, coverage.floor, coverage.grid)[0],
    "residuals": lambda coverage: coverage.filled(np.nan),
}
_POINTS = {"residuals": mean_residuals, "measured": measured_places}
MAP_KINDS = {key: MapKind(key, *names, _VALUES[key], _POINTS.get(key)) for key, names in MAP_NAMES.items()}
_OTHER_NAMES = {
    "server": "best-server",
    "channels": "channel",
    "second": "second-signal",
    "second-best": "second-signal",
    "overlap": "channel-overlap",
    "rate": "phy-rate",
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


def difference_from_option(name: str) -> MapKind:
    """How much more signal the option on show gives than another, each in its own band and to its own client."""

    def values(coverage: FloorCoverage) -> Floats:
        other = switched(coverage.plan, name)
        heights = floor_grid(other, coverage.floor)
        grid = replace(coverage.grid, z_m=heights.z_m, height_m=heights.height_m)
        with np.errstate(invalid="ignore"):
            return coverage.signal_dbm - FloorCoverage(other, coverage.floor, grid).signal_dbm

    return MapKind("difference", f"Signal above that of “{name}”", "dB", values)


def find_map_kind(name: str) -> MapKind:
    kind_id = name.lower().replace("_", "-")
    kind = MAP_KINDS.get(_OTHER_NAMES.get(kind_id, kind_id))
    if kind is None:
        raise InputError(f"unknown map {name!r}: use one of {', '.join(MAP_KINDS)}")
    return kind
