"""Keep new radios and clients within the country's limits, and say where the user's own settings are not."""

from collections import defaultdict
from functools import lru_cache

from msgspec.structs import replace

from planner.plan.catalogue import most_eirp_dbm
from planner.plan.document import MAX_ACCESS_POINTS, Plan
from planner.plan.network import AccessPoint, ChannelRules, Radio
from planner.wifi.bands import band_label
from planner.wifi.channels import allowed_channels, can_be_primary, country_name
from planner.wifi.law import client_limit_dbm, eirp_limit_dbm, is_allowed
from planner.wording import listing

_NAMES_SHOWN = 3
_ROUNDING_DB = 0.05


def channel_choices(plan: Plan, radio: Radio) -> list[int]:
    return allowed_channels(plan.channels.country, radio.band, radio.width_mhz, plan.channels.dfs)


def client_power_dbm(plan: Plan, radio: Radio) -> float:
    """What the client may send to this radio. An antenna with gain leaves less for the transmitter."""
    client = plan.client
    width_mhz = max(min(radio.width_mhz, client.max_width_mhz), min(radio.width_mhz, 20))
    limit_dbm = client_limit_dbm(plan.channels.country, radio.band, radio.channel, width_mhz)
    return min(client.power_dbm, limit_dbm - max(client.gain_db, 0))


def within_the_law(plan: Plan, radio: Radio) -> Radio:
    """A radio of the plan's hardware, at a power that is legal on whichever channel it may be given."""
    country, gain_dbi = plan.channels.country, radio.stated_gain_dbi(plan.hardware.antenna)
    channels = [radio.channel, *channel_choices(plan, radio)]
    limit_dbm = min(eirp_limit_dbm(country, radio.band, each, radio.width_mhz, gain_dbi) for each in channels)
    return replace(radio, eirp_dbm=limit_dbm) if radio.eirp_dbm > limit_dbm else radio


def legal_dbm(rules: ChannelRules, access_point: AccessPoint, radio: Radio) -> float:
    gain_dbi = radio.stated_gain_dbi(access_point.antenna)
    return eirp_limit_dbm(rules.country, radio.band, radio.channel, radio.width_mhz, gain_dbi)


def radio_faults(plan: Plan, access_point: AccessPoint) -> list[str]:
    """What is wrong with its radios, each as the end of a sentence."""
    return list(_faults(plan.channels, access_point))


@lru_cache(MAX_ACCESS_POINTS)
def _faults(rules: ChannelRules, access_point: AccessPoint) -> list[str]:
    country, faults = rules.country, []
    for radio in access_point.radios:
        tuning, band = (radio.band, radio.channel, radio.width_mhz), band_label(radio.band)
        limit_dbm = legal_dbm(rules, access_point, radio)
        if not is_allowed(country, *tuning):
            faults.append(f"channel {radio.channel} at {band} is not allowed ({country_name(country)})")
        elif radio.eirp_dbm > limit_dbm + _ROUNDING_DB:
            faults.append(f"the EIRP at {band} is over the legal {limit_dbm:g} dBm ({country_name(country)})")
        if radio.eirp_dbm > (most_dbm := most_eirp_dbm(access_point, radio)) + _ROUNDING_DB:
            faults.append(f"the {access_point.model} gives at most {most_dbm:g} dBm EIRP at {band}")
        if not can_be_primary(*tuning):
            faults.append("a wide 6 GHz channel needs 5, 21, 37, … as its primary, or clients will not find it")
    return faults


def power_warnings(plan: Plan) -> list[str]:
    names = defaultdict(list)
    for access_point in plan.access_points:
        for fault in radio_faults(plan, access_point):
            names[fault].append(access_point.name)
    return [f"{listing(owners, _NAMES_SHOWN)}: {fault}." for fault, owners in names.items()]


def held_power_sentence(plan: Plan) -> str:
    """Empty unless the law lowers the power of new access points."""
    pairs = ((radio, within_the_law(plan, radio)) for radio in plan.hardware.radios)
    held = " and ".join(
        f"{legal.eirp_dbm:g} dBm EIRP at {band_label(legal.band)}" for own, legal in pairs if own != legal
    )
    return held and f"New access points are held to the legal {held} ({country_name(plan.channels.country)})."
