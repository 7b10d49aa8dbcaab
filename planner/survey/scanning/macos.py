"""For a Mac on which CoreWLAN cannot be used: system_profiler scans when it is run. It gives dBm, but no BSSIDs."""

import json
import re
from typing import Any

from planner.errors import InputError
from planner.survey.scanning.commands import Tick, run
from planner.survey.scanning.permissions import HIDDEN_FROM_PROFILER
from planner.survey.scanning.sighting import BANDS_BY_DIGIT, Sighting, tuning_of


def scan_with_system_profiler(tick: Tick) -> list[Sighting]:
    return parse_system_profiler(run("system_profiler", "SPAirPortDataType", "-json", tick=tick).output)


def parse_system_profiler(text: str) -> list[Sighting]:
    try:
        adapters = [
            adapter
            for part in json.loads(text)["SPAirPortDataType"]
            for adapter in part.get("spairport_airport_interfaces", [])
            if adapter.get("spairport_status_information", "spairport_status_off") != "spairport_status_off"
        ]
        networks = [
            network
            for adapter in adapters[:1]
            for network in (
                adapter.get("spairport_current_network_information", {}),
                *adapter.get("spairport_airport_other_local_wireless_networks", []),
                *adapter.get("spairport_airport_local_wireless_networks", []),  # When it has joined none.
            )
        ]
        sightings = [sighting for each in networks if (sighting := _sighting(each))]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise InputError("system_profiler's answer cannot be read") from None
    if not adapters:
        raise InputError("no Wi-Fi adapter was found: switch Wi-Fi on")
    if any(each.network == "<redacted>" for each in sightings):
        raise InputError(HIDDEN_FROM_PROFILER)
    return sightings


def _sighting(network: dict[str, Any]) -> Sighting | None:
    """A channel is 11, "1,+1", "149,80" or "36 (5GHz, 80MHz)"."""
    signal = re.match(r"(-\d{1,3}) dBm", str(network.get("spairport_signal_noise", "")))
    tuned = re.match(
        r"(\d{1,3})(?: \((\d)GHz)?(?:, ?(?:(20|40|80|160|320)|([+-]1)))?", str(network.get("spairport_network_channel"))
    )
    if not signal or not tuned or not (tuning := tuning_of(int(tuned[1]), BANDS_BY_DIGIT.get(tuned[2]))):
        return None
    width_mhz = int(tuned[3] or (40 if tuned[4] else 20))
    return Sighting("", str(network.get("_name", "")), *tuning, float(signal[1]), width_mhz=width_mhz)
