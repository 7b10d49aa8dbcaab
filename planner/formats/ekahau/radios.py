"""An Ekahau access point's simulated radios as Planner's radios and antenna."""

from planner.errors import InputError
from planner.formats.ekahau.records import BANDS_BY_NAME, AntennaType, SimulatedRadio
from planner.formats.foreign import Tally, radio_like
from planner.plan.network import Antenna, Hardware, Radio
from planner.wifi.bands import STANDARDS, Band, nearest_channel

_UNKNOWN_POWER_DBM = 14.0


def hardware_of(simulated: list[SimulatedRadio], antennas: dict[str, AntennaType], tally: Tally) -> Hardware:
    radios: dict[Band, Radio] = {}
    working = []
    for each in sorted(simulated, key=lambda radio: radio.access_point_index):
        if each.radio_technology != "IEEE802_11" or not each.enabled:
            tally.skipped[
                "radios that are not Wi-Fi" if each.radio_technology != "IEEE802_11" else "radios that are off"
            ] += 1
        elif (radio := _radio(each, antennas.get(each.antenna_type_id, AntennaType()), tally)) is None:
            tally.skipped["radios in no known band"] += 1
        elif radios.setdefault(radio.band, radio) is not radio:
            tally.skipped["second radios in one band"] += 1
        else:
            working.append(each)
    first = next(iter(working or simulated), SimulatedRadio())
    antenna = _antenna(first, antennas.get(first.antenna_type_id, AntennaType()), tally) if working else Antenna()
    return Hardware(tuple(radios[band] for band in sorted(radios)), antenna, first.antenna_height)


def _radio(simulated: SimulatedRadio, antenna: AntennaType, tally: Tally) -> Radio | None:
    centres_mhz, band = (
        simulated.channel_by_center_frequency_defined_narrow_channels,
        BANDS_BY_NAME.get(antenna.frequency_band),
    )
    channel = next(iter(simulated.channel), None)
    if centres_mhz:
        try:
            band, channel = nearest_channel(centres_mhz[0])
        except InputError:
            return None
    elif band is None and channel is not None:
        band = "2.4" if channel <= 14 else "5"
    if band is None or band == "0.9":
        return None
    tally.assumed[f"Radios with no power were given {_UNKNOWN_POWER_DBM:g} dBm"] += simulated.transmit_power is None
    power_dbm = _UNKNOWN_POWER_DBM if simulated.transmit_power is None else simulated.transmit_power
    gains_dbi = [each.gain for each in antenna.hplane.gains] if antenna.hplane else []
    gain_dbi = max(gains_dbi, default=0.0) if antenna.max_gain is None else antenna.max_gain
    standard = next((each for each in STANDARDS if each == simulated.technology.lower()), None)
    return radio_like(
        band,
        standard,
        channel,
        20 * len(centres_mhz or simulated.channel),
        power_dbm + gain_dbi,
        simulated.spatial_stream_count,
        tally,
    )


def _antenna(simulated: SimulatedRadio, antenna: AntennaType, tally: Tally) -> Antenna:
    """How Ekahau orients its measured cuts is not published, so the generic patterns stand in for them."""
    if not antenna.directional:
        tally.assumed["Omnidirectional antennas became the generic ceiling omni, at their own gain"] += 1
        return Antenna("ceiling-omni")
    tally.assumed["Directional antennas became sectors, aimed clockwise from up: check their direction"] += 1
    gains_dbi = [each.gain for each in antenna.hplane.gains] if antenna.hplane else []
    beamwidth_deg = (
        360 * sum(gain >= max(gains_dbi) - 3 for gain in gains_dbi) / len(gains_dbi)
        if gains_dbi
        else Antenna().beamwidth_deg
    )
    tilt_deg = min(max(0.0 - simulated.antenna_tilt, -90.0), 90.0)
    return Antenna("sector", simulated.antenna_direction % 360, tilt_deg, min(max(beamwidth_deg, 10.0), 180.0))
