"""An antenna as an Ekahau antenna type, with its two cuts."""

import numpy as np

from planner.formats.ekahau.antennas import generic_name
from planner.formats.ekahau.writing.members import BAND_NAMES, WIFI, Json
from planner.plan.network import AccessPoint, Antenna, Radio
from planner.wifi.antennas import ceiling_omni_db, sector_db
from planner.wifi.bands import band_label

_GENERIC_STEP_DEG = 5
_UP_DEG = 90  # Added to the vertical cut's angles, it gives degrees below the horizon.


def antenna_fields(own: AccessPoint, radio: Radio) -> Json:
    antenna, gain_dbi = own.antenna, radio.peak_gain_dbi(own.antenna)
    is_measured = antenna.kind == "pattern" and antenna.pattern
    (around_db, down_db), step_deg = _cuts_db(antenna), 1 if is_measured else _GENERIC_STEP_DEG

    def cut(levels_db: np.ndarray, alignment_deg: int) -> Json:
        gains = [
            {"angle": float(angle), "gain": round(gain_dbi + float(levels_db[(angle + alignment_deg) % 360]), 2)}
            for angle in range(0, 360, step_deg)
        ]
        return {"alignmentAngle": float(alignment_deg), "gains": gains}

    generic = f"{generic_name(antenna)}, {gain_dbi:g} dBi, {band_label(radio.band)}"
    return {
        "name": antenna.pattern.name if is_measured and antenna.pattern else generic,
        "directional": antenna.is_directional,
        "defaultTiltAngle": 0.0,
        "frequencyBand": BAND_NAMES[radio.band],
        "maxGain": gain_dbi,
        "hplane": cut(around_db, 0),
        "eplane": cut(down_db, _UP_DEG),
        "radioTechnology": WIFI,
        "defaultMounting": own.mount.upper(),  # So that Ekahau has no cause to turn it.
        "apCoupling": "EXTERNAL_ANTENNA",
    }


def _cuts_db(antenna: Antenna) -> tuple[np.ndarray, np.ndarray]:
    """At each degree clockwise from the boresight, and at each downwards from the horizon ahead."""
    if antenna.kind == "pattern" and antenna.pattern:
        return antenna.pattern.cuts_db[0], antenna.pattern.cuts_db[1]
    level, off_deg = np.zeros(360), (np.arange(360.0) + 180) % 360 - 180
    below_deg, is_behind = np.degrees(np.arcsin(np.sin(np.radians(off_deg)))), np.abs(off_deg) > 90
    if antenna.kind == "sector":
        width_deg = antenna.beamwidth_deg
        return sector_db(off_deg, level, width_deg), sector_db(180.0 * is_behind, below_deg, width_deg)
    if antenna.kind == "ceiling-omni":
        return ceiling_omni_db(level), ceiling_omni_db(below_deg)
    return level, level
