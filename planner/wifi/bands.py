"""Bands, their channels, and the standards and widths that each allows."""

from functools import cache
from typing import Annotated, Any, Literal, get_args

from msgspec import Meta

from planner.bundled import resource_table
from planner.errors import InputError

Band = Literal["0.9", "2.4", "5", "6"]
Standard = Literal["b", "a", "g", "n", "ac", "ax", "be", "ah"]

FREQUENCY_RANGE_MHZ = (100, 100_000)
FrequencyMhz = Annotated[float, Meta(ge=FREQUENCY_RANGE_MHZ[0], le=FREQUENCY_RANGE_MHZ[1])]

BANDS: tuple[Band, ...] = get_args(Band)
STANDARDS: tuple[Standard, ...] = get_args(Standard)


def _facts(band: Band) -> dict[str, Any]:
    return resource_table("bands")[band]


def band_label(band: Band) -> str:
    return _facts(band)["label"]


def band_edges_mhz(band: Band) -> tuple[float, float]:
    low_mhz, high_mhz = _facts(band)["edges_mhz"]
    return low_mhz, high_mhz


def band_standards(band: Band) -> list[Standard]:
    """Oldest first."""
    return _facts(band)["standards"]


def default_channel(band: Band) -> int:
    return _facts(band)["default_channel"]


@cache
def band_channels(band: Band) -> tuple[int, ...]:
    runs = _facts(band)["channels"]
    return tuple(number for first, last, step in runs for number in range(first, last + 1, step))


def radio_widths_mhz(band: Band, standard: Standard) -> list[int]:
    widths_mhz = resource_table("phy")["standards"][standard]["data_subcarriers"]
    return [int(width) for width in widths_mhz if int(width) <= _facts(band)["max_width_mhz"]]


def band_widths_mhz(band: Band) -> list[int]:
    return sorted({width for standard in band_standards(band) for width in radio_widths_mhz(band, standard)})


def channel_frequency_mhz(band: Band, channel: int) -> float:
    facts = _facts(band)
    regular_mhz = facts["base_mhz"] + facts["step_mhz"] * channel
    return float(facts.get("irregular_mhz", {}).get(str(channel), regular_mhz))


def typical_frequency_mhz(band: Band) -> float:
    return channel_frequency_mhz(band, default_channel(band))


def band_of(frequency_mhz: float) -> Band | None:
    return next((band for band in BANDS if band_edges_mhz(band)[0] <= frequency_mhz <= band_edges_mhz(band)[1]), None)


def nearest_channel(frequency_mhz: float) -> tuple[Band, int]:
    if not (band := band_of(frequency_mhz)):
        raise InputError(f"{frequency_mhz:g} MHz is in no Wi-Fi band")
    return band, min(band_channels(band), key=lambda n: abs(channel_frequency_mhz(band, n) - frequency_mhz))


def parse_band(text: str) -> Band:
    """A band as people type it: 2.4, 2,4GHz, 5 GHz, 900, 6e."""
    number = text.lower().replace(",", ".").rstrip("gmhze ").strip().removesuffix(".0")
    band = {"900": "0.9", "2400": "2.4", "5000": "5", "6000": "6"}.get(number, number)
    for known in BANDS:
        if band == known:
            return known
    raise InputError(f"unknown band {text!r}: use 2.4, 5, 6 or 900")


def as_mhz(frequency: float) -> float:
    """Tables give frequencies in MHz or GHz, and no radio works below `FREQUENCY_RANGE_MHZ`."""
    return frequency * 1000 if frequency < FREQUENCY_RANGE_MHZ[0] else frequency
