"""Readings taken on site. They keep the radios as those stood, so they outlast changes to the design."""

from collections import Counter
from collections.abc import Iterable
from typing import Annotated, Literal

from msgspec import Meta
from msgspec.structs import replace

from planner.errors import InputError
from planner.plan.network import AccessPoint, Client
from planner.plan.values import Coordinate, Height, Name, Value
from planner.wifi.bands import Band, band_label

MAX_READINGS = 200_000
MAX_SCANS = 5_000
_SAME_TABLE_SHARE = 0.9


class Reading(Value, frozen=True, array_like=True):
    source: Annotated[int, Meta(ge=0)]  # Which of the survey's sources.
    floor: Annotated[int, Meta(ge=0)]
    x_m: Coordinate
    y_m: Coordinate
    z_m: Height
    signal_dbm: Annotated[float, Meta(ge=-200, le=30)] | None  # None: not heard.
    throughput_mbps: Annotated[float, Meta(ge=0, le=50_000)] | None = None
    scanned: bool = False  # Drawn from the scans, and drawn anew whenever radios are matched to access points.


class HeardRadio(Value, frozen=True):
    """One transmitter that the scans heard, however many networks it sends."""

    bssids: tuple[Name, ...]  # Empty where the system hides them.
    networks: tuple[Name, ...]
    band: Band
    channel: Annotated[int, Meta(ge=1, le=255)]
    width_mhz: Literal[20, 40, 80, 160, 320] = 20
    access_point: Name = ""  # The name of the one on the plan that it is.
    chosen: bool = False  # By the user, so that it is never guessed again.
    on_stand: bool = False  # It moves between scans, so its readings are made at each scan and then kept.


class Level(Value, frozen=True, array_like=True):
    radio: Annotated[int, Meta(ge=0)]  # Which of the survey's radios.
    signal_dbm: Annotated[float, Meta(ge=-200, le=30)]
    at_least: bool = False  # The system's scale ends here.


class Scan(Value, frozen=True):
    """Every radio heard at one place."""

    floor: Annotated[int, Meta(ge=0)]
    x_m: Coordinate
    y_m: Coordinate
    z_m: Height
    levels: tuple[Level, ...]


class Correction(Value, frozen=True):
    """Files of formats 1 and 2 hold it. The estimate takes no notice: it finds its spreads from the readings."""

    length_m: Annotated[float, Meta(ge=0.1, le=1000)] = 8.0
    noise_ratio: Annotated[float, Meta(ge=0.001, le=100)] = 0.3


class Survey(Value, frozen=True):
    name: Name = ""
    sources: tuple[AccessPoint, ...] = ()  # Each with just the one radio that was measured.
    readings: Annotated[tuple[Reading, ...], Meta(max_length=MAX_READINGS)] = ()
    correction: Correction = Correction()
    gain_db: Annotated[float, Meta(ge=-70, le=30)] = 0.0  # Of the device that measured, less any body loss.
    radios: tuple[HeardRadio, ...] = ()
    scans: Annotated[tuple[Scan, ...], Meta(max_length=MAX_SCANS)] = ()
    network: Name = ""  # The user's own. The radios of any other are neighbours'.
    option: Name = ""  # The one that hung in the building during the walk. Empty while the plan has no other.

    @property
    def is_matched(self) -> bool:
        """Whether its readings depend on where the plan's access points are."""
        return any(each.access_point and not each.on_stand for each in self.radios)

    @property
    def is_empty(self) -> bool:
        return not (self.readings or self.scans)

    def is_own(self, radio: HeardRadio) -> bool:
        return bool(radio.access_point) or self.network in radio.networks

    def extended(self, sources: list[AccessPoint], readings: Iterable[Reading], client: Client) -> "Survey":
        """The new readings count their sources in `sources`. The first are taken to be measured with the client."""
        gain_db = client.net_gain_db if self.is_empty else self.gain_db
        known = {source: number for number, source in enumerate(dict.fromkeys([*self.sources, *sources]))}
        old = (replace(each, source=known[self.sources[each.source]]) for each in self.readings)
        new = (replace(each, source=known[sources[each.source]]) for each in readings)
        return replace(self, sources=tuple(known), readings=(*old, *new), gain_db=gain_db)

    def not_yet_held(self, sources: list[AccessPoint], readings: list[Reading]) -> list[Reading]:
        """Without those that came in before. A second walk over the same places repeats a few values, but not all."""

        def link(source: AccessPoint, each: Reading) -> tuple[object, ...]:
            return source.name, source.radios[0].band, each.floor, each.x_m, each.y_m

        held = Counter((link(self.sources[each.source], each), each.signal_dbm) for each in self.readings)
        room = Counter(link(self.sources[each.source], each) for each in self.readings)
        fresh, comparable = [], 0
        for each in readings:
            key = (link(sources[each.source], each), each.signal_dbm)
            comparable += room[key[0]] > 0
            room[key[0]] -= 1
            if held[key]:
                held[key] -= 1
            else:
                fresh.append(each)
        return fresh if len(readings) - len(fresh) >= _SAME_TABLE_SHARE * comparable else readings


def as_surveyed(access_point: AccessPoint, band: Band) -> AccessPoint:
    if not (radio := access_point.radio(band)):
        raise InputError(f"{access_point.name} has no {band_label(band)} radio")
    return replace(access_point, radios=(radio,), locked=False, note="", photo=None, backhaul="cable")
