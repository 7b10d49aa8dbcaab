"""What the other radios on a cell's channel do to it."""

import numpy as np

from planner.coverage.floor_coverage import FloorCoverage
from planner.propagation.scene import Floats
from planner.wifi.channels import CARRIER_SENSE_DBM, share_within


def noise_dbm(coverage: FloorCoverage) -> Floats:
    return coverage.of_server(lambda source: source.service.ladder.noise_dbm)


def _milliwatts(level_dbm: Floats) -> Floats:
    return np.exp(level_dbm * np.float32(np.log(10) / 10))


class Interference:
    """The worst case: every radio, on every floor, is sending."""

    def __init__(self, coverage: FloorCoverage) -> None:
        self._coverage = coverage
        self.rivals = np.zeros(coverage.grid.shape, np.int32)  # Heard on the server's channel, besides the server.
        self._power_mw = coverage.filled(0)
        spans = {source.index: source.span_mhz for source in coverage.sources}
        for source, gain_db in coverage.gains():
            shares = np.zeros(len(coverage.plan.access_points) + 1, np.float32)
            for index, span in spans.items():
                shares[index] = share_within(spans[source.index], span) * (index != source.index)
            if shares.any():
                share, signal_dbm = shares[coverage.server], gain_db + source.service.downlink_dbm
                self.rivals += (share > 0) & (signal_dbm >= CARRIER_SENSE_DBM)
                self._power_mw += share * _milliwatts(signal_dbm)

    @property
    def sinr_db(self) -> Floats:
        return self._coverage.signal_dbm - 10 * np.log10(self._power_mw + _milliwatts(noise_dbm(self._coverage)))
