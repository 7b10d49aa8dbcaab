"""What the other radios on a cell's channel do to it."""

import numpy as np

from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.neighbours import neighbours_maps
from planner.propagation.scene import Floats
from planner.wifi.channels import share_within


def noise_dbm(coverage: FloorCoverage) -> Floats:
    return coverage.of_server(lambda source: source.service.ladder.noise_dbm)


def _milliwatts(level_dbm: Floats) -> Floats:
    return np.exp(level_dbm * np.float32(np.log(10) / 10))


def sinr_db(coverage: FloorCoverage) -> Floats:
    """The worst case: every radio, on every floor and next door, is sending."""
    power_mw, spans = _milliwatts(noise_dbm(coverage)), {each.index: each.span_mhz for each in coverage.sources}
    for source, gain_db in coverage.gains():
        shares = np.zeros(len(coverage.plan.access_points) + 1, np.float32)
        for index, span in spans.items():
            shares[index] = share_within(spans[source.index], span) * (index != source.index)
        if shares.any():
            power_mw += shares[coverage.server] * _milliwatts(gain_db + source.service.downlink_dbm)
    place = (coverage.plan, coverage.floor, coverage.grid)
    for span, theirs_mw in neighbours_maps(*place, lambda signal_dbm, busy: _milliwatts(signal_dbm)):
        power_mw += coverage.share_of_channel(span) * theirs_mw
    return coverage.signal_dbm - 10 * np.log10(power_mw)
