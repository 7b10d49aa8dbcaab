"""The criteria that a requirement may set, in words."""

from planner.plan.network import Requirement
from planner.wifi.bands import band_label
from planner.wording import counted, signed


def criteria_of(requirement: Requirement) -> dict[str, str]:
    """By name, those that are set."""
    each, texts = requirement, {}
    if (wanted_mbps := each.link_mbps) is not None:
        texts["throughput"] = f"{wanted_mbps:g} Mbit/s" if wanted_mbps else "a link"
    if each.signal_dbm is not None:
        texts["signal"] = f"{signed(each.signal_dbm)} dBm"
    if each.snr_db is not None:
        texts["snr"] = f"{each.snr_db:g} dB SNR"
    if each.second_signal_dbm is not None:
        texts["second"] = f"a second {signed(each.second_signal_dbm)} dBm"
    if each.max_co_channel is not None:
        most = f"at most {counted(each.max_co_channel, 'other radio')}" if each.max_co_channel else "no other radio"
        texts["co-channel"] = f"a channel with {most}"
    if each.users:
        texts["capacity"] = f"{each.users} × {each.user_mbps:g} Mbit/s"
    return texts


def criteria_text(requirement: Requirement) -> str:
    texts = criteria_of(requirement)
    if requirement.users and requirement.throughput_mbps <= requirement.user_mbps:
        del texts["throughput"]
    also = f", at {listed([band_label(each) for each in requirement.bands])} too" if requirement.bands else ""
    return listed(list(texts.values())) + also + ", at every height" * bool(requirement.heights_m)


def listed(texts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))
