"""macOS's own interface to the radio, through PyObjC. With location permission it gives BSSIDs and true dBm."""

import time
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from importlib.util import find_spec
from typing import Any

from planner.children import is_bundled
from planner.errors import InputError
from planner.survey.scanning import commands
from planner.survey.scanning.commands import Tick
from planner.survey.scanning.macos import scan_with_system_profiler
from planner.survey.scanning.permissions import ON_MACOS
from planner.survey.scanning.sighting import Sighting, tuning_of
from planner.wifi.bands import Band

_BANDS: dict[int, Band] = {1: "2.4", 2: "5", 3: "6"}  # CWChannelBand
_WIDTHS_MHZ = {1: 20, 2: 40, 3: 80, 4: 160}  # CWChannelWidth
_NOT_ASKED_YET, _BUSY, _NOT_PERMITTED = 0, 16, -3930
_POLL_S, _RETRY_S = 0.1, 0.5
_ANSWER_S = 60.0  # For the user to answer the system's question.
_ANSWER_FOR_PYTHON_S = 5.0  # macOS may never put the question for a bare Python.


def has_corewlan() -> bool:
    return find_spec("CoreWLAN") is not None


def scan_with_corewlan(tick: Tick) -> list[Sighting]:
    from CoreWLAN import CWWiFiClient

    adapter = CWWiFiClient.sharedWiFiClient().interface()
    if adapter is None or not adapter.powerOn():
        raise InputError("no Wi-Fi adapter was found: switch Wi-Fi on")
    _ask_for_location(tick)
    networks = _scan(adapter, tick)
    if networks and not any(each.ssid() or each.bssid() for each in networks):
        if is_bundled() or not commands.find_program("system_profiler"):
            raise InputError(ON_MACOS)
        return scan_with_system_profiler(tick)  # Older systems give it the names without any permission.
    return [sighting for each in networks if (sighting := _sighting(each))]


@cache
def _location_manager() -> Any:
    """Kept, since the system's question goes away with it."""
    from CoreLocation import CLLocationManager

    return CLLocationManager.alloc().init()


def _ask_for_location(tick: Tick) -> None:
    from Foundation import NSDate, NSRunLoop

    manager = _location_manager()
    if manager.authorizationStatus() != _NOT_ASKED_YET:
        return
    manager.requestWhenInUseAuthorization()
    manager.startUpdatingLocation()  # Some versions put the question only now.
    give_up_at = time.monotonic() + (_ANSWER_S if is_bundled() else _ANSWER_FOR_PYTHON_S)
    try:
        while manager.authorizationStatus() == _NOT_ASKED_YET and time.monotonic() < give_up_at:
            tick()
            NSRunLoop.currentRunLoop().runUntilDate_(NSDate.dateWithTimeIntervalSinceNow_(_POLL_S))
            time.sleep(_POLL_S)  # A run loop with nothing to watch returns at once.
    finally:
        manager.stopUpdatingLocation()


def _scan(adapter: Any, tick: Tick) -> list[Any]:
    """On another thread, as the call takes seconds and cannot be cancelled."""
    give_up_at, pool = time.monotonic() + commands.PATIENCE_S, ThreadPoolExecutor(1)
    try:
        while time.monotonic() < give_up_at:
            scanning = pool.submit(adapter.scanForNetworksWithName_includeHidden_error_, None, True, None)
            while not wait([scanning], _POLL_S).done and time.monotonic() < give_up_at:
                tick()
            if not scanning.done():
                break
            networks, error = scanning.result()
            if error is None:
                return list(networks or ())
            if error.code() == _NOT_PERMITTED:
                raise InputError(ON_MACOS)
            if error.code() != _BUSY:  # It is, while the system scans for itself.
                raise InputError(f"macOS cannot scan: {error.localizedDescription()}")
            tick()
            time.sleep(_RETRY_S)
    finally:
        pool.shutdown(wait=False)
    raise InputError(f"macOS gave no scan in {commands.PATIENCE_S:g} s: switch Wi-Fi off and on, and try again")


def _sighting(network: Any) -> Sighting | None:
    channel, signal_dbm = network.wlanChannel(), network.rssiValue()
    if channel is None or signal_dbm >= 0:  # 0 stands for no reading.
        return None
    if not (tuning := tuning_of(channel.channelNumber(), _BANDS.get(channel.channelBand()))):
        return None
    # Some versions leave out a byte's leading zero.
    bssid = ":".join(each.zfill(2) for each in network.bssid().lower().split(":")) if network.bssid() else ""
    width_mhz = _WIDTHS_MHZ.get(channel.channelWidth(), 20)
    return Sighting(bssid, str(network.ssid() or ""), *tuning, float(signal_dbm), width_mhz=width_mhz)
