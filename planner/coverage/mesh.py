"""Mesh nodes: each one's best way to an access point with a cable, and what that way can carry.

All hops take turns on one channel, so their times for a bit add up.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from msgspec.structs import replace

from planner.coverage.geometry import transmitter_of
from planner.coverage.predictor import Predictor, pattern_db
from planner.plan.document import Plan
from planner.plan.edits import with_prediction
from planner.plan.network import AccessPoint, Radio
from planner.propagation.scene import Floats, Indices
from planner.wifi.bands import Band, radio_widths_mhz
from planner.wifi.ladder import common_standard, ladder

DEDICATED_WIDTH_MHZ = 80
_BANDS: tuple[Band, ...] = ("5", "6", "2.4", "0.9")  # By preference.
_NOISE_FIGURE_DB = 7.0


@dataclass(frozen=True)
class Hop:
    """From a node towards the cable."""

    node: int
    uplink: int
    radio: Radio  # The node's.
    signal_dbm: float  # In the weaker direction.
    mbps: float  # Of this link by itself, after the fade margin.
    route: tuple[int, ...]  # The access points from its uplink to the one with the cable.
    route_mbps: float


def backhaul_radio(own: AccessPoint) -> Radio | None:
    """A dedicated one is taken to be like the clients' best, on a wide channel of its own."""
    radio = next(filter(None, map(own.radio, _BANDS)), None)
    return _widened(radio) if radio and own.backhaul == "dedicated" else radio


def _widened(radio: Radio) -> Radio:
    fitting = [each for each in radio_widths_mhz(radio.band, radio.standard) if each <= DEDICATED_WIDTH_MHZ]
    return replace(radio, width_mhz=max(fitting[-1], radio.width_mhz))


def hops(plan: Plan) -> dict[int, Hop]:
    """By node. One that reaches no cable is missing."""
    if not any(each.is_mesh_node for each in plan.access_points):
        return {}
    parts = {
        name: getattr(plan, name) for name in ("floors", "access_points", "prediction", "materials", "requirement")
    }
    return _hops(Plan(**parts))


@lru_cache(16)
def _hops(plan: Plan) -> dict[int, Hop]:
    units = plan.access_points
    nodes = [index for index, each in enumerate(units) if each.is_mesh_node]
    signal_dbm, mbps = np.zeros((2, len(units), len(units)))
    signal_dbm[nodes], mbps[nodes] = link_table(plan, [units[each] for each in nodes], units)
    uplinks, times = routes(mbps, np.array([not each.is_mesh_node for each in units]))
    found = {}
    for node in (each for each in nodes if math.isfinite(times[each])):
        route, radio = [int(uplinks[node])], backhaul_radio(units[node])
        while units[route[-1]].is_mesh_node:
            route.append(int(uplinks[route[-1]]))
        assert radio
        link = (float(signal_dbm[node, route[0]]), float(mbps[node, route[0]]))
        found[node] = Hop(node, route[0], radio, *link, tuple(route), float(1 / times[node]))
    return found


def routes(mbps: Floats, has_cable: np.ndarray) -> tuple[Indices, Floats]:
    """Dijkstra's method on [node, uplink] rates: each one's uplink, and its route's time for a megabit."""
    with np.errstate(divide="ignore"):
        hop_times = 1 / mbps
    times, uplinks, waiting = np.where(has_cable, 0.0, np.inf), np.full(len(mbps), -1), np.ones(len(mbps), bool)
    for _ in range(len(mbps)):
        nearest = int(np.where(waiting, times, np.inf).argmin())
        waiting[nearest], through = False, times[nearest] + hop_times[:, nearest]
        is_better = through < times
        times[is_better], uplinks[is_better] = through[is_better], nearest
    return uplinks, times


def link_table(plan: Plan, nodes: Sequence[AccessPoint], others: Sequence[AccessPoint]) -> tuple[Floats, Floats]:
    """[node, other]: the signal and the throughput, which is 0 where there is no link."""
    signal_dbm, mbps = np.full((len(nodes), len(others)), -np.inf), np.zeros((len(nodes), len(others)))
    places_m = np.array([(tx.x_m, tx.y_m, tx.z_m) for tx in (transmitter_of(plan, each) for each in others)])
    heights_m, kinds = np.array([each.z_m for each in others]), dict[tuple[object, ...], list[int]]()
    for index, each in enumerate(others):
        kinds.setdefault((each.radios, each.antenna), []).append(index)
    for row, node in enumerate(nodes):
        if not (radio := backhaul_radio(node)):
            continue
        predictor = Predictor.of(with_prediction(plan, band=radio.band))
        paths = predictor.links(transmitter_of(plan, node), places_m, heights_m, radio.frequency_mhz)
        gain_db = np.asarray(predictor.gain_db(node.antenna, paths))
        for alike in kinds.values():
            other = others[alike[0]]
            if theirs := other.radio(radio.band):
                theirs = _widened(theirs) if node.backhaul == "dedicated" else theirs
                towards_m = (-np.asarray(each)[alike] for each in paths.offsets_m)
                ways_dbm = (
                    radio.eirp_dbm + theirs.peak_gain_dbi(other.antenna),
                    theirs.eirp_dbm + radio.peak_gain_dbi(node.antenna),
                )
                signal_dbm[row, alike] = min(ways_dbm) + gain_db[alike] + pattern_db(other.antenna, *towards_m)
                mbps[row, alike] = _throughput_mbps(radio, theirs, signal_dbm[row, alike] - plan.requirement.margin_db)
    return signal_dbm, mbps


def _throughput_mbps(radio: Radio, other: Radio, signal_dbm: Floats) -> Floats:
    standard = common_standard(radio.band, radio.standard, other.standard)
    width_mhz, streams = min(radio.width_mhz, other.width_mhz), min(radio.streams, other.streams)
    rates = ladder(radio.band, standard, width_mhz, streams, _NOISE_FIGURE_DB)
    return rates.throughput_mbps[rates.rung(signal_dbm)]


def sharing_a_channel(plan: Plan) -> dict[int, int]:
    """The nodes whose radio in the plan's band is their backhaul too, each with the one that sets its channel."""
    found = {
        node: hop.uplink
        for node, hop in hops(plan).items()
        if plan.access_points[node].backhaul == "shared" and hop.radio.band == plan.prediction.band
    }

    def leader(index: int) -> int:
        return leader(found[index]) if index in found else index

    return {node: leader(node) for node in found}


def stranded(plan: Plan) -> list[int]:
    """The nodes that reach no cable."""
    linked = hops(plan)
    return [n for n, each in enumerate(plan.access_points) if each.is_mesh_node and each.radios and n not in linked]
