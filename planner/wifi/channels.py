"""The spectrum that a channel takes up, and the channels that a country allows."""

from functools import cache
from typing import Literal, get_args

from planner.bundled import resource_table
from planner.errors import InputError
from planner.wifi.bands import Band, channel_frequency_mhz

Country = Literal["US", "EU", "UK", "BR", "CA", "AU", "IN", "JP"]
Span = tuple[float, float]  # MHz

COUNTRIES: tuple[Country, ...] = get_args(Country)
CARRIER_SENSE_DBM = -82.0  # A radio that hears another this loud waits for it.


def country_name(country: Country) -> str:
    return resource_table("countries")[country]["name"]


def parse_country(text: str) -> Country:
    for country in COUNTRIES:
        if text.strip().lower().replace("gb", "uk") in (country.lower(), country_name(country).lower()):
            return country
    raise InputError(f"unknown country {text!r}: use one of {', '.join(COUNTRIES)}")


def bonded_channels(band: Band, primary: int, width_mhz: int) -> list[int]:
    """The narrowest channels that together make a wide one."""
    if band == "2.4":
        return [primary] if width_mhz == 20 else sorted((primary, primary + (4 if primary <= 7 else -4)))
    if band == "0.9":
        step, count, anchor = 2, width_mhz, 1 if width_mhz <= 2 else 5
    else:
        step, count, anchor = 4, width_mhz // 20, 1 if band == "6" else 149 if primary >= 149 else 36
    first = primary - (primary - anchor) % (step * count)
    return [first + step * index for index in range(count)]


@cache
def span_mhz(band: Band, primary: int, width_mhz: int) -> Span:
    channels = bonded_channels(band, primary, width_mhz)
    centre_mhz = (channel_frequency_mhz(band, channels[0]) + channel_frequency_mhz(band, channels[-1])) / 2
    return centre_mhz - width_mhz / 2, centre_mhz + width_mhz / 2


def share_within(span: Span, other: Span) -> float:
    """How much of one span's power falls in another."""
    return max(min(span[1], other[1]) - max(span[0], other[0]), 0) / (span[1] - span[0])


def can_be_primary(band: Band, channel: int, width_mhz: int) -> bool:
    """At 6 GHz, clients look for wide channels only on the preferred scanning ones: 5, 21, 37, …"""
    return band != "6" or width_mhz == 20 or channel % 16 == 5


def allowed_channels(country: Country, band: Band, width_mhz: int, dfs: bool) -> list[int]:
    """One primary for each separate channel of this width, lowest first."""
    return list(_allowed_channels(country, band, width_mhz, dfs))


@cache
def _allowed_channels(country: Country, band: Band, width_mhz: int, dfs: bool) -> list[int]:
    rules = resource_table("countries")[country].get(band, {})
    runs = rules.get("free", []) + rules.get("dfs", []) * dfs
    narrow = sorted(number for first, last, step in runs for number in range(first, last + 1, step))
    found: list[int] = []
    for primary in (each for each in narrow if can_be_primary(band, each, width_mhz)):
        parts = bonded_channels(band, primary, width_mhz)
        legal = band == "2.4" or set(parts) <= set(narrow)  # At 2.4 GHz the second half lies between allowed ones.
        span = span_mhz(band, primary, width_mhz)
        if legal and not any(share_within(span, span_mhz(band, other, width_mhz)) for other in found):
            found.append(primary)
    return found
