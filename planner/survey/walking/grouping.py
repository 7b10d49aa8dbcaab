"""Which sightings are one radio. A radio sends each of its networks under a BSSID of its own."""

from collections import defaultdict
from statistics import fmean
from typing import Any

from msgspec.structs import replace

from planner.plan.survey import HeardRadio, Level
from planner.plan.values import MAX_NAME_LENGTH
from planner.survey.scanning.sighting import Sighting

_ALIKE_DB = 6.0
_MAX_NETWORKS = 16


def group_sightings(
    known: tuple[HeardRadio, ...], sightings: list[Sighting]
) -> tuple[tuple[HeardRadio, ...], tuple[Level, ...]]:
    """The radios, with any new ones after the known, and the level of each that was heard."""
    radios, heard = list(known), defaultdict[int, list[Sighting]](list)
    for each in sorted(sightings, key=lambda e: (_known_as(radios, e) is None, e.bssid)):
        number = _known_as(radios, each)
        if number is None:
            number = _sibling(radios, heard, each)
        if number is None:
            number = len(radios)
            radios.append(HeardRadio((), (), each.band, each.channel))
        radio, width_mhz = radios[number], _width_mhz(each)
        radios[number] = replace(
            radio,
            bssids=tuple(dict.fromkeys(filter(None, [*radio.bssids, each.bssid]))),
            networks=tuple(dict.fromkeys(filter(None, [*radio.networks, each.network[:MAX_NAME_LENGTH]]))),
            channel=each.channel,
            width_mhz=width_mhz,
        )
        heard[number].append(each)
    levels = (
        Level(number, round(fmean(each.signal_dbm for each in seen), 1), any(each.at_least for each in seen))
        for number, seen in heard.items()
    )
    return tuple(radios), tuple(sorted(levels, key=lambda each: -each.signal_dbm))


def _width_mhz(sighting: Sighting) -> Any:
    return min(sighting.width_mhz, 40) if sighting.band == "2.4" else sighting.width_mhz


def _known_as(radios: list[HeardRadio], sighting: Sighting) -> int | None:
    def is_it(radio: HeardRadio) -> bool:
        if sighting.bssid:
            return sighting.bssid in radio.bssids
        return not radio.bssids and (radio.channel, "".join(radio.networks)) == (sighting.channel, sighting.network)

    return next((number for number, each in enumerate(radios) if each.band == sighting.band and is_it(each)), None)


def _sibling(radios: list[HeardRadio], heard: dict[int, list[Sighting]], sighting: Sighting) -> int | None:
    """One on the same channel, as loud, with a like address, that does not send this network already."""
    candidates = [
        (apart, number)
        for number, seen in heard.items()
        if (radios[number].band, radios[number].channel) == (sighting.band, sighting.channel)
        and sighting.network not in radios[number].networks
        and abs(seen[0].signal_dbm - sighting.signal_dbm) <= _ALIKE_DB
        for bssid in radios[number].bssids
        if sighting.bssid and (apart := _addresses_apart(bssid, sighting.bssid)) < _MAX_NETWORKS
    ]
    return min(candidates)[1] if candidates else None


def _addresses_apart(first: str, second: str) -> int:
    """Makers count up in the last byte, or make local addresses by changing the first and perhaps one more."""
    one, other = (bytes.fromhex(each.replace(":", "")) for each in (first, second))
    differing = [index for index in range(1, 6) if one[index] != other[index]]
    is_local = (one[0] | other[0]) & 2
    if differing in ([], [5]) and (is_local or one[0] == other[0]):
        return abs(one[5] - other[5])
    return _MAX_NETWORKS - 1 if is_local and len(differing) == 1 and differing[0] <= 3 else _MAX_NETWORKS
