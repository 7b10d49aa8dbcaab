"""Antenna patterns, in dB relative to the strongest direction (so never above 0)."""

import math

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]

# The parabolic pattern of 3GPP TR 38.901, table 7.3-1: 3 dB down at half the beamwidth.
DB_AT_BEAMWIDTH = 12.0
SECTOR_BACK_DB = 30.0
# A generic ceiling omni: strongest 30° below the horizon, 60° wide. An estimate, not a product's pattern.
_OMNI_DOWNTILT_DEG, _OMNI_BEAMWIDTH_DEG, _OMNI_NULL_DB = 30.0, 60.0, 12.0
OMNI_GAIN_DBI = 3.0


def sector_gain_dbi(beamwidth_deg: float) -> float:
    """8 dBi at 65°, as in that table, and in inverse proportion to the beam's area."""
    return max(8 + 20 * math.log10(65 / beamwidth_deg), 0.0)


def antenna_angles_deg(
    east_m: Floats, north_m: Floats, up_m: Floats | float, azimuth_deg: float, tilt_deg: float
) -> tuple[Floats, Floats]:
    """A direction as the antenna sees it: clockwise from its boresight, and below its horizon."""
    azimuth_rad, tilt_rad = math.radians(azimuth_deg), math.radians(tilt_deg)
    level_m = east_m * math.sin(azimuth_rad) + north_m * math.cos(azimuth_rad)
    right_m = east_m * math.cos(azimuth_rad) - north_m * math.sin(azimuth_rad)
    ahead_m = level_m * math.cos(tilt_rad) - up_m * math.sin(tilt_rad)
    below_m = -level_m * math.sin(tilt_rad) - up_m * math.cos(tilt_rad)
    across_m = np.sqrt(ahead_m**2 + right_m**2)
    return np.degrees(np.arctan2(right_m, ahead_m)), np.degrees(np.arctan2(below_m, across_m))


def ceiling_omni_db(below_deg: Floats) -> Floats:
    off_peak = (below_deg - _OMNI_DOWNTILT_DEG) / _OMNI_BEAMWIDTH_DEG
    return -np.minimum(DB_AT_BEAMWIDTH * off_peak**2, _OMNI_NULL_DB)


def sector_db(around_deg: Floats, below_deg: Floats, beamwidth_deg: float) -> Floats:
    return -np.minimum(DB_AT_BEAMWIDTH * (around_deg**2 + below_deg**2) / beamwidth_deg**2, SECTOR_BACK_DB)


def measured_db(around_deg: Floats, below_deg: Floats, horizontal_db: Floats, vertical_db: Floats) -> Floats:
    """From two cuts of 360 values: the horizontal one, plus the vertical one's front or back by the bearing."""

    def at(cut_db: Floats, angle_deg: Floats) -> Floats:
        return np.interp(angle_deg % 360, np.arange(361), np.append(cut_db, cut_db[0]))

    behind = np.abs(around_deg) / 180
    back_db = at(vertical_db, 180 - below_deg) - vertical_db[90:271].max()  # The horizontal cut has the back's level.
    return at(horizontal_db, around_deg) + (1 - behind) * at(vertical_db, below_deg) + behind * back_db


def directivity_dbi(horizontal_db: Floats, vertical_db: Floats) -> float:
    around_deg, below_deg = np.meshgrid(np.arange(-179.5, 180), np.arange(-89.5, 90))
    power = 10 ** (measured_db(around_deg, below_deg, horizontal_db, vertical_db) / 10)
    return -10 * math.log10(np.average(power, weights=np.cos(np.radians(below_deg))))
