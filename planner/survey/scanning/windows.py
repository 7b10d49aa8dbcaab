"""netsh only lists what Windows last heard, so the WLAN API is first asked for a new scan."""

import ctypes
import re
import sys
import time
from contextlib import suppress
from typing import Any

from planner.errors import InputError
from planner.survey.scanning.commands import Tick, run
from planner.survey.scanning.permissions import ON_WINDOWS
from planner.survey.scanning.sighting import BANDS_BY_DIGIT, MAC, Sighting, tuning_of

SCAN_S = 4.0  # Within which Windows requires a driver to finish.
_ACCESS_DENIED = 5


class _Interface(ctypes.Structure):
    _fields_ = (("guid", ctypes.c_uint32 * 4), ("description", ctypes.c_uint16 * 256), ("state", ctypes.c_uint32))


class _Interfaces(ctypes.Structure):
    _fields_ = (("count", ctypes.c_uint32), ("index", ctypes.c_uint32), ("first", _Interface))


def scan_with_netsh(tick: Tick) -> list[Sighting]:
    if (api := _wlan_api()) and start_scan(api):
        done_at = time.monotonic() + SCAN_S
        while time.monotonic() < done_at:
            tick()
            time.sleep(0.1)
    outcome = run("netsh", "wlan", "show", "networks", "mode=bssid", tick=tick)
    sightings, said = parse_netsh(outcome.output), outcome.output + outcome.complaint
    if sightings:
        return sightings
    if "ms-settings:privacy-location" in said or re.search(r"^SSID \d", said, re.MULTILINE):
        raise InputError(ON_WINDOWS)
    if "wlansvc" in said.lower():
        raise InputError("the WLAN AutoConfig service is not running: start it in Services")
    if outcome.failed or not re.search(r"(?<![\d.])0(?![\d.])", said):  # Any language's "There are 0 networks".
        raise InputError("no Wi-Fi adapter was found: plug one in, or switch Wi-Fi on")
    return []


def _wlan_api() -> Any:
    if sys.platform == "win32":
        with suppress(OSError):  # Windows Server comes without it.
            return ctypes.windll.wlanapi
    return None


def start_scan(api: Any) -> bool:
    """On the first adapter. False where there is none, which netsh then reports."""
    handle, version, interfaces = ctypes.c_void_p(), ctypes.c_uint32(), ctypes.POINTER(_Interfaces)()
    if api.WlanOpenHandle(2, None, ctypes.pointer(version), ctypes.pointer(handle)):
        return False
    try:
        if api.WlanEnumInterfaces(handle, None, ctypes.pointer(interfaces)) or not interfaces.contents.count:
            return False
        status = api.WlanScan(handle, ctypes.pointer(interfaces.contents.first), None, None, None)
    finally:
        if interfaces:
            api.WlanFreeMemory(interfaces)
        api.WlanCloseHandle(handle, None)
    if status == _ACCESS_DENIED:
        raise InputError(ON_WINDOWS)
    return not status


def parse_netsh(text: str) -> list[Sighting]:
    """The labels are translated, so values are told by their shape. Windows spreads −100 to −50 dBm over 0 to 100%."""
    blocks: list[tuple[str, list[str]]] = []
    network = ""
    for line in text.split("\n"):
        label, value = (each.strip() for each in [*re.split("[:：]", line, maxsplit=1), ""][:2])
        if re.fullmatch(r"SSID\s*\d+", label):
            network = value
        elif MAC.fullmatch(value) and re.search(r"\d", label):
            blocks.append((network, [value.lower().replace("-", ":")]))
        elif blocks:
            blocks[-1][1].append(value)
    sightings = []
    for network, (bssid, *values) in blocks:
        percent, channel = _first(values, r"(\d{1,3})\s?%|%\s?(\d{1,3})"), _first(values, r"(\d{1,3})")
        band = BANDS_BY_DIGIT.get(_first(values, r"(2)[.,]4\s?[^\d\s]{1,8}|([56])\s?[^\d\s%]{1,8}"))
        if percent and channel and (tuning := tuning_of(int(channel), band)):
            sightings.append(Sighting(bssid, network, *tuning, min(int(percent), 100) / 2 - 100, int(percent) >= 100))
    return sightings


def _first(values: list[str], pattern: str) -> str:
    matches = (re.fullmatch(pattern, each) for each in values)
    return next((each[each.lastindex or 0] for each in matches if each), "")
