"""One line of a scan."""

import re
from dataclasses import dataclass

from planner.wifi.bands import Band, band_channels, band_of, nearest_channel

MAC = re.compile(r"[0-9a-f]{2}(?:[:-][0-9a-f]{2}){5}", re.IGNORECASE)
BANDS_BY_DIGIT: dict[str, Band] = {"2": "2.4", "5": "5", "6": "6"}


@dataclass(frozen=True)
class Sighting:
    bssid: str  # Lower case. Empty where the system hides it.
    network: str
    band: Band
    channel: int
    signal_dbm: float
    at_least: bool = False  # The system's scale ends here.
    width_mhz: int = 20
    is_stale: bool = False  # The system remembers it from before this scan, and so perhaps from another place.


def tuning_of(channel: int, band: Band | None = None, frequency_mhz: float | None = None) -> tuple[Band, int] | None:
    """None for what is in no band that is planned, such as 60 GHz."""
    if frequency_mhz:
        return nearest_channel(frequency_mhz) if band_of(frequency_mhz) in ("2.4", "5", "6") else None
    bands: tuple[Band, ...] = (band,) if band else ("2.4", "5", "6")
    return next(((each, channel) for each in bands if channel in band_channels(each)), None)
