import ctypes
import json
import time
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner.errors import Cancelled, InputError
from planner.survey.scanning import windows
from planner.survey.scanning.linux import parse_iw, parse_nmcli
from planner.survey.scanning.listening import listen
from planner.survey.scanning.macos import parse_system_profiler
from tests.stand_ins import IW_DEVICES, iw_block, says

A, B = "02:00:00:00:00:0a", "02:00:00:00:01:0b"


def nmcli_line(bssid, network, channel, mhz, percent):
    escaped = [each.replace("\\", "\\\\").replace(":", "\\:") for each in (bssid.upper(), network)]
    return f"{':'.join(escaped)}:Infra:{channel}:{mhz} MHz:{percent}\n"


def brief(sightings):
    return [(each.network, each.band, each.channel, each.signal_dbm) for each in sightings]


def test_nmcli_percent_becomes_dbm_and_scans_are_averaged(stand_ins):
    # NetworkManager's own tests give 32% for −81 dBm, 14% for −92 and 44% for −74.
    rounds = [nmcli_line(A, "Café: a\\b", 5, 5975, percent) for percent in (32, 14, 44)]
    rounds[1] += nmcli_line(B, "Infra", 5, 2432, 100)
    stand_ins.put("nmcli", {"--rescan yes": list(map(says, rounds))})
    heard = listen()
    assert brief(heard.sightings) == [("Infra", "2.4", 5, -40), ("Café: a\\b", "6", 5, -82.3)]
    assert [(each.bssid, each.at_least) for each in heard.sightings] == [(B, True), (A, False)]
    assert ["ends at −40 dBm" in each for each in heard.warnings] == [True]


def test_iw_gives_true_dbm_and_drops_what_was_heard_at_the_last_place(stand_ins):
    wide = "\tVHT operation:\n\t\t * channel width: 1 (80 MHz)\n"
    dump = iw_block(A, r"Caf\xc3\xa9", 5180, -31, 200, wide) + iw_block(B, "Old", 2412, -50, 25_000)
    stand_ins.put("nmcli", {"list": [says(nmcli_line(A, "Café", 36, 5180, 100) + nmcli_line(B, "Old", 1, 2412, 84))]})
    stand_ins.put("iw", {"dump": [says(dump)], "dev": [says(IW_DEVICES)]})
    heard = listen(1)
    (only,) = heard.sightings
    assert (brief([only]), only.at_least, only.width_mhz) == ([("Café", "5", 36, -31)], False, 80)
    assert ["Left out: 1 radio" in each for each in heard.warnings] == [True]


def test_nmcli_does_not_bring_back_what_iw_knows_to_be_old(stand_ins):
    stand_ins.put("nmcli", {"list": [says(nmcli_line(A, "Office", 36, 5180, 75))]})
    stand_ins.put("iw", {"dump": [says(iw_block(A, "Office", 5180, -55, 25_000))], "dev": [says(IW_DEVICES)]})
    heard = listen(1)
    assert (heard.sightings, ["another place" in each for each in heard.warnings]) == ([], [True])


def vht(width, first, second):
    return f"VHT operation:|* channel width: {width}|* center freq segment 1: {first}|* center freq segment 2: {second}"


@pytest.mark.parametrize(  # As the VHT, HE and EHT operation elements define them.
    ("lines", "width_mhz"),
    [
        (f"* secondary channel offset: above|{vht('0 (20 or 40 MHz)', 38, 0)}", 40),
        (vht("1 (80 MHz)", 42, 0), 80),
        (vht("1 (80 MHz)", 42, 50), 160),
        (vht("2 (160 MHz)", 50, 0), 160),
        (vht("3 (80+80 MHz)", 42, 155), 160),
        ("HE Operation:|VHT Operation Info: 0x322a01", 160),
        ("HE capabilities:|Supported Channel Width: 160 MHz|HE Operation:|Channel Width: 40 MHz", 40),
        ("HE Operation:|Channel Width: 80+80 or 160 MHz", 160),
        ("HE Operation:|Channel Width: 80+80 or 160 MHz|EHT Operation:|Channel Width: 320 MHz", 320),
    ],
)
def test_iw_gives_every_generations_width(lines, width_mhz):
    block = iw_block(A, "Wide", 5180, -55, more="".join(f"\t\t {each}\n" for each in lines.split("|")))
    assert [each.width_mhz for each in parse_iw(block, 1)] == [width_mhz]


NETSH = """
Имя интерфейса: Беспроводная сеть
SSID 1 : Home: 2
    Тип сети            : Инфраструктура
    BSSID 1                 : 02:00:00:00:00:0a
         Сигнал             : 62%
         Тип радио          : 802.11ax
         Диапазон           : 6 ГГц
         Канал              : 5
         Загрузка BSS:
             Подключенные станции: 4
             Использование канала: 109 (42 %)
SSID 2 :
    BSSID 1                 : 02:00:00:00:01:0b
         Sinyal             : %100
         Kanal              : 149
         Temel (Mbps) : 6 12 24
"""


@pytest.mark.parametrize("code_page", ["cp866", "utf-8", "cp932"])
def test_netsh_in_any_language_and_code_page(stand_ins, code_page):
    stand_ins.put("netsh", {"mode=bssid": [says(NETSH.replace("\n", "\r\n").encode(code_page))]})
    assert brief(listen(1).sightings) == [("", "5", 149, -50), ("Home: 2", "6", 5, -69)]  # 0% is −100, 100% is −50.


def profiler(*names, status="spairport_status_connected"):
    networks = [
        {
            "_name": name,
            "spairport_network_channel": "37 (6GHz, 160MHz)",
            "spairport_signal_noise": f"{dbm} dBm / -90 dBm",
        }
        for name, dbm in zip(names, (-70, -55), strict=False)
    ]
    adapter = {"spairport_status_information": status, "spairport_airport_other_local_wireless_networks": networks}
    return json.dumps({"SPAirPortDataType": [{"spairport_airport_interfaces": [adapter]}]})


def test_without_bssids_the_louder_of_two_alike_counts_and_the_user_is_told(stand_ins):
    stand_ins.put("system_profiler", {"-json": [says(profiler("Home", "Home"))]})
    heard = listen(1)
    assert (brief(heard.sightings), heard.sightings[0].width_mhz) == ([("Home", "6", 37, -55)], 160)
    assert "hides BSSIDs" in heard.warnings[0]


def test_a_mac_that_has_joined_no_network_hears_the_others():
    listing = profiler("Home", status="spairport_status_disassociated").replace("other_local", "local")
    assert brief(parse_system_profiler(listing)) == [("Home", "6", 37, -70)]


DENIED = says(complaint="command failed: Operation not permitted (-1)", status=255)


@pytest.mark.parametrize(
    ("name", "answers", "advice"),
    [
        ("other", {}, "cannot scan"),
        ("nmcli", {"list": [says()], "TYPE": [says("ethernet:connected\nwifi:unavailable\n")]}, "switch Wi-Fi on"),
        ("nmcli", {"list": [says(complaint="Error: not authorized.", status=1)]}, "log in at the computer"),
        ("iw", {"dev": [says()]}, "no Wi-Fi adapter"),
        (
            "iw",
            {"dump": [says(iw_block(A, "Old", 2412, -50, 60_000))], "scan": [DENIED], "dev": [says(IW_DEVICES)]},
            "has no recent one",
        ),
        ("netsh", {"wlan": [says("Standortdienste ... start ms-settings:privacy-location", status=1)]}, "location"),
        ("netsh", {"wlan": [says("Es ist keine Drahtlosschnittstelle vorhanden.")]}, "no Wi-Fi adapter"),
        ("system_profiler", {"json": [says(profiler("<redacted>"))]}, "whatever is allowed.*CoreWLAN"),
        ("system_profiler", {"json": [says(profiler(status="spairport_status_off"))]}, "switch Wi-Fi on"),
        ("system_profiler", {"json": [says("[]")]}, "cannot be read"),
    ],
)
def test_what_stops_a_scan_is_said_with_what_to_do(stand_ins, name, answers, advice):
    stand_ins.put(name, answers)
    with pytest.raises(InputError, match=advice) as refusal:
        listen(1)
    assert not {"sudo", "root"} & set(str(refusal.value).split())


def test_a_dead_spot_is_no_error_and_a_cache_is_noticed(stand_ins):
    stand_ins.put("nmcli", {"list": [says()], "TYPE": [says("wifi:disconnected\n")]})
    assert listen(1).sightings == []
    same = "".join(nmcli_line(f"02:00:00:00:00:0{n}", "Net", 1, 2412, 50 + n) for n in range(3))
    stand_ins.put("nmcli", {"list": [says(same)]})
    assert "repeating an old one" in listen(2).warnings[0]


def test_a_hanging_command_can_be_cancelled_and_is_given_up_on(stand_ins, monkeypatch):
    stand_ins.put("nmcli", {"list": [says(wait_s=600)]})
    started = time.monotonic()

    def cancel(share, step):
        if time.monotonic() > started + 0.2:
            raise Cancelled

    with pytest.raises(Cancelled):
        listen(1, cancel)
    monkeypatch.setattr("planner.survey.scanning.commands.PATIENCE_S", 0.2)
    with pytest.raises(InputError, match="gave no answer"):
        listen(1)


def test_windows_is_asked_to_scan_on_the_first_adapter():
    listing, calls = (ctypes.c_uint32 * 135)(1, 0, 11, 22, 33, 44), []  # A count, an index, and then a GUID.

    def enumerate_interfaces(handle, reserved, out):
        ctypes.cast(out, ctypes.POINTER(ctypes.c_void_p))[0] = ctypes.addressof(listing)

    def api(status):
        return SimpleNamespace(
            WlanOpenHandle=lambda *_: 0,
            WlanEnumInterfaces=enumerate_interfaces,
            WlanScan=lambda _, guid, *rest: calls.append(list(guid.contents.guid)) or status,
            WlanFreeMemory=lambda _: calls.append("freed"),
            WlanCloseHandle=lambda *_: calls.append("closed"),
        )

    assert (windows.start_scan(api(0)), calls) == (True, [[11, 22, 33, 44], "freed", "closed"])
    with pytest.raises(InputError, match="location"):
        windows.start_scan(api(5))


def test_real_output(shared):
    texts = {path.stem: path.read_text() for path in (shared / "surveys" / "scans").iterdir()}
    for language, first in {"en": (1, 31), "de": (6, 13), "fr": (149, 40), "it": (11, 16), "es": (149, 53)}.items():
        found = windows.parse_netsh(text := texts[f"netsh-networks-{language}"])
        assert (len(found), found[0].channel, found[0].signal_dbm) == (
            text.count("BSSID"),
            first[0],
            first[1] / 2 - 100,
        )
    found = parse_nmcli(texts["nmcli-terse"])
    assert (len(found), found[1].network, brief(found)[5]) == (11, "SSID-2-\\foo:bar", ("SSID-8", "2.4", 6, -81))
    assert brief(parse_nmcli(texts["nmcli-terse-fields"]))[3] == ("Net-4", "5", 36, -55)
    fresh = [each for each in parse_iw(texts["iw-scan"], 1) if not each.is_stale]
    assert brief(fresh) == [("Net-1", "2.4", 1, -45), ("Net-2", "2.4", 11, -70)]
    assert [each[2:] for each in brief(parse_system_profiler(texts["system-profiler-macos12"]))] == [
        (149, -68),
        (1, -90),
        (11, -91),
        (149, -67),
    ]


@given(st.data())
def test_damaged_output_gives_only_possible_signals(data):
    whole = NETSH + nmcli_line(A, "a", 1, 2412, 50) + iw_block(B, "b", 5180, -60)
    start, length = data.draw(st.integers(0, len(whole))), data.draw(st.integers(0, 40))
    text = whole[:start] + data.draw(st.text(":\\%0123456789\n -x", max_size=8)) + whole[start + length :]
    assert all(e.signal_dbm <= 0 for e in [*windows.parse_netsh(text), *parse_nmcli(text), *parse_iw(text, 10)])
