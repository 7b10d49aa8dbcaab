"""The best mode that a radio and a client share, for each signal level."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from planner.wifi.airtime import throughput_mbps
from planner.wifi.bands import STANDARDS, Band, Standard, band_standards, radio_widths_mhz
from planner.wifi.phy import Mode, modes, noise_dbm, phy


@dataclass(frozen=True, eq=False)
class Ladder:
    """Rung 0 is no link. Each higher rung needs more signal and gives more throughput."""

    noise_dbm: float
    modes: tuple[Mode | None, ...]
    signal_dbm: NDArray[np.float32]  # The least signal of each rung.
    rate_mbps: NDArray[np.float32]
    throughput_mbps: NDArray[np.float32]

    def rung(self, signal_dbm: NDArray[np.floating] | float) -> NDArray[np.intp]:
        return np.searchsorted(self.signal_dbm[1:], np.asarray(signal_dbm, np.float32), side="right")

    def signal_for_dbm(self, wanted_mbps: float) -> float:
        """The least signal that gives this throughput, or any link at all; infinite if none does."""
        rung = max(int(np.searchsorted(self.throughput_mbps, wanted_mbps)), 1)
        return float(self.signal_dbm[rung]) if rung < len(self.modes) else math.inf


@lru_cache(1024)
def behind_backhaul(rates: Ladder, backhaul_mbps: float, shares_channel: bool) -> Ladder:
    """What a mesh node's client gets. On one channel, its own link takes turns with the hops."""
    own_mbps = rates.throughput_mbps
    in_turns_mbps = own_mbps * backhaul_mbps / np.maximum(own_mbps + backhaul_mbps, 1e-9)
    return replace(rates, throughput_mbps=in_turns_mbps if shares_channel else np.minimum(own_mbps, backhaul_mbps))


def common_standard(band: Band, radio: Standard, client: Standard) -> Standard:
    """The band's newest standard that neither end is older than. A client is assumed to have the band."""
    offered = band_standards(band)
    newest = min(STANDARDS.index(radio), STANDARDS.index("g" if client == "a" else client))
    return next((each for each in reversed(offered) if STANDARDS.index(each) <= newest), offered[0])


@lru_cache(256)
def ladder(band: Band, standard: Standard, max_width_mhz: int, streams: int, noise_figure_db: float) -> Ladder:
    widths_mhz = radio_widths_mhz(band, standard)
    width_mhz = max((width for width in widths_mhz if width <= max_width_mhz), default=widths_mhz[0])
    counts = range(1, min(streams, phy(standard).max_streams) + 1)
    offered = [(mode, throughput_mbps(mode)) for count in counts for mode in modes(standard, width_mhz, count)]
    rungs: list[tuple[Mode, float]] = []
    for mode, mbps in sorted(offered, key=lambda each: (each[0].snr_db, -each[1])):
        if not rungs or mbps > rungs[-1][1]:
            rungs.append((mode, mbps))
    floor_dbm = noise_dbm(width_mhz, noise_figure_db)
    return Ladder(
        floor_dbm,
        (None, *(mode for mode, _ in rungs)),
        np.array([-math.inf, *(floor_dbm + mode.snr_db for mode, _ in rungs)], np.float32),
        np.array([0, *(mode.rate_mbps for mode, _ in rungs)], np.float32),
        np.array([0, *(mbps for _, mbps in rungs)], np.float32),
    )
