"""An Ekahau access point's simulated radios as Planner's radios and antenna."""

from planner.errors import InputError
from planner.formats.ekahau.antennas import antenna_of
from planner.formats.ekahau.records import BANDS_BY_NAME, AntennaType, SimulatedRadio
from planner.formats.foreign import Tally, radio_like, with_stated_gain
from planner.plan.network import Antenna, Hardware, Mount, Radio
from planner.plan.values import MAX_HEIGHT_M
from planner.wifi.bands import STANDARDS, Band, nearest_channel

_UNKNOWN_POWER_DBM = 14.0
_UNKNOWN_HEIGHT_M = 2.4


def hardware_of(simulated: list[SimulatedRadio], antennas: dict[str, AntennaType], tally: Tally) -> Hardware:
    """An access point has one antenna and one height here: those of its 5 GHz radio, if that works."""

    def kind(radio: SimulatedRadio) -> AntennaType:
        return antennas.get(radio.antenna_type_id, AntennaType())

    working = working_radios(simulated, antennas, tally)
    used = [working[band][1] for band in sorted(working, key=lambda band: band != "5")]
    main = next(iter(used or simulated), SimulatedRadio())
    antenna = antenna_of(main, kind(main), tally) if used else Antenna()
    places = {(e.antenna_height, e.antenna_direction, e.antenna_tilt, e.antenna_mounting) for e in used}
    tally.assumed["Access points whose radios differ in height or aim take those of the 5 GHz one"] += len(places) > 1
    tally.assumed["Access points have their 5 GHz pattern in every band, at that band's own gain"] += (
        antenna.kind == "pattern" and len({each.antenna_type_id for each in used}) > 1
    )
    radios = tuple(
        with_stated_gain(working[band][0], antenna, kind(working[band][1]).peak_gain_dbi or 0.0, tally)
        for band in sorted(working)
    )
    return Hardware(radios, antenna, _height_m(main, tally), mount=_mount(main, kind(main), tally))


def working_radios(
    simulated: list[SimulatedRadio], antennas: dict[str, AntennaType], tally: Tally
) -> dict[Band, tuple[Radio, SimulatedRadio]]:
    """The first in each band."""
    working: dict[Band, tuple[Radio, SimulatedRadio]] = {}
    for each in sorted(simulated, key=lambda radio: radio.access_point_index):
        if each.radio_technology != "IEEE802_11":
            tally.skipped["radios that are not Wi-Fi"] += 1
        elif not each.enabled:
            tally.skipped["radios that are off"] += 1
        elif (radio := _radio(each, antennas.get(each.antenna_type_id, AntennaType()), tally)) is None:
            tally.skipped["radios in no known band"] += 1
        elif working.setdefault(radio.band, (radio, each))[1] is not each:
            tally.skipped["second radios in one band"] += 1
    return working


def _height_m(simulated: SimulatedRadio, tally: Tally) -> float:
    if simulated.antenna_height is None:
        tally.assumed[f"Access points with no height hang at {_UNKNOWN_HEIGHT_M:g} m"] += 1
        return _UNKNOWN_HEIGHT_M
    return tally.within(simulated.antenna_height, 0, MAX_HEIGHT_M, "Heights", " m")


def _mount(simulated: SimulatedRadio, kind: AntennaType, tally: Tally) -> Mount:
    mounting = simulated.antenna_mounting or kind.default_mounting
    tally.assumed["Mounts other than ceiling and wall became ceiling"] += mounting not in ("", "CEILING", "WALL")
    return "wall" if mounting == "WALL" else "ceiling"


def _radio(simulated: SimulatedRadio, antenna: AntennaType, tally: Tally) -> Radio | None:
    centres_mhz = simulated.channel_by_center_frequency_defined_narrow_channels
    band, channel = BANDS_BY_NAME.get(antenna.frequency_band), next(iter(simulated.channel), None)
    if centres_mhz:
        try:
            band, channel = nearest_channel(centres_mhz[0])
        except InputError:
            return None
    elif band is None and channel is not None:
        band = "2.4" if channel <= 14 else "5"
    if band is None or band == "0.9":
        return None
    tally.assumed[f"Radios with no power were given a transmit power of {_UNKNOWN_POWER_DBM:g} dBm"] += (
        simulated.transmit_power is None
    )
    tally.assumed["Antennas with no gain were given 0 dBi"] += antenna.peak_gain_dbi is None
    power_dbm = _UNKNOWN_POWER_DBM if simulated.transmit_power is None else simulated.transmit_power
    standard = next((each for each in STANDARDS if each == simulated.technology.lower()), None)
    width_mhz, eirp_dbm = 20 * len(centres_mhz or simulated.channel), power_dbm + (antenna.peak_gain_dbi or 0.0)
    return radio_like(band, standard, channel, width_mhz, eirp_dbm, simulated.spatial_stream_count, tally)
