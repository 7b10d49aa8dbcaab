"""Against a stand-in for PyObjC's modules, with the selectors and constants that those declare."""

import sys
import threading
from types import SimpleNamespace

import pytest

from planner.errors import Cancelled, InputError
from planner.survey.scanning import corewlan
from planner.survey.scanning.listening import listen
from planner.survey.scanning.sighting import Sighting
from tests.stand_ins import says
from tests.survey.test_scanning import profiler

NOT_ASKED, DENIED, ALLOWED = 0, 2, 3


def answering(**answers):
    return SimpleNamespace(**{name: (lambda *_, value=value: value) for name, value in answers.items()})


class Mac:
    """Names and addresses are nil until the user allows the location."""

    def __init__(self):
        self.status, self.answer, self.is_on, self.errors, self.locating = NOT_ASKED, ALLOWED, True, [], False
        self.radios = [
            ("Office", "2:0:0:a:B:c", -48, 37, 3, 4),
            (None, "02:00:00:00:00:02", -71, 1, 1, 1),
            ("Office", "02:00:00:00:00:03", -60, 1, 3, 3),
            ("Office", "02:00:00:00:00:04", 0, 36, 2, 2),
        ]

    def powerOn(self):
        return self.is_on

    def scanForNetworksWithName_includeHidden_error_(self, name, hidden, error):
        if self.errors:
            return None, answering(code=self.errors.pop(0), localizedDescription="The operation timed out")
        shown = self.status == ALLOWED
        return [
            answering(
                ssid=ssid if shown else None,
                bssid=bssid if shown else None,
                rssiValue=dbm,
                wlanChannel=answering(channelNumber=channel, channelBand=band, channelWidth=width),
            )
            for ssid, bssid, dbm, channel, band, width in self.radios
        ], None

    def authorizationStatus(self):
        return self.status

    def requestWhenInUseAuthorization(self):
        self.asked = True

    def startUpdatingLocation(self):
        self.locating = True

    def stopUpdatingLocation(self):
        self.locating = False

    def runUntilDate_(self, date):
        self.status = self.answer if self.asked else self.status


@pytest.fixture
def mac(stand_ins, monkeypatch):
    made = Mac()
    modules = {
        "CoreWLAN": {"CWWiFiClient": answering(sharedWiFiClient=answering(interface=made))},
        "CoreLocation": {"CLLocationManager": answering(alloc=answering(init=made))},
        "Foundation": {
            "NSRunLoop": answering(currentRunLoop=made),
            "NSDate": answering(dateWithTimeIntervalSinceNow_=0),
        },
    }
    for name, classes in modules.items():
        monkeypatch.setitem(sys.modules, name, SimpleNamespace(**classes))
    monkeypatch.setattr("planner.survey.scanning.listening.has_corewlan", lambda: True)
    monkeypatch.setattr(corewlan, "_RETRY_S", 0)
    corewlan._location_manager.cache_clear()
    return made


def test_it_asks_for_permission_waits_out_a_busy_radio_and_gives_bssids_bands_and_widths(mac):
    mac.errors = [16, 16]
    heard = listen(1)
    assert heard.sightings == [
        Sighting("02:00:00:0a:0b:0c", "Office", "6", 37, -48, width_mhz=160),
        Sighting("02:00:00:00:00:03", "Office", "6", 1, -60, width_mhz=80),
        Sighting("02:00:00:00:00:02", "", "2.4", 1, -71),
    ]
    assert (heard.warnings, mac.locating) == ([], False)


@pytest.mark.parametrize(
    ("state", "advice"),
    [
        ({"answer": DENIED}, "Privacy & Security > Location Services"),
        ({"errors": [-3930]}, "Location Services"),
        ({"errors": [-3905]}, "cannot scan: The operation timed out"),
        ({"is_on": False}, "switch Wi-Fi on"),
    ],
)
def test_what_stops_a_scan_is_said(mac, state, advice):
    vars(mac).update(state)
    with pytest.raises(InputError, match=advice):
        listen(1)


def test_a_dead_spot_is_no_refusal(mac):
    mac.radios = []
    assert listen(1).sightings == []


def test_a_python_without_permission_falls_back_on_system_profiler(mac, stand_ins):
    mac.status = DENIED
    stand_ins.put("system_profiler", {"-json": [says(profiler("Home"))]})
    heard = listen(1)
    assert ([each.network for each in heard.sightings], "hides BSSIDs" in heard.warnings[0]) == (["Home"], True)


def test_a_hanging_scan_can_be_cancelled_and_is_given_up_on(mac, monkeypatch):
    mac.status, released = ALLOWED, threading.Event()
    mac.scanForNetworksWithName_includeHidden_error_ = lambda *_: released.wait(60)

    def cancel(share, step):
        raise Cancelled

    with pytest.raises(Cancelled):
        listen(1, cancel)
    monkeypatch.setattr("planner.survey.scanning.commands.PATIENCE_S", 0.2)
    with pytest.raises(InputError, match="gave no scan"):
        listen(1)
    released.set()
