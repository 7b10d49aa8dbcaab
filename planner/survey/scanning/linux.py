"""NetworkManager starts a scan for any user who sits at the computer. iw then gives true dBm, and each result's age."""

import re
import time
from dataclasses import replace

from planner.errors import InputError
from planner.survey.scanning.commands import Tick, find_program, run
from planner.survey.scanning.sighting import MAC, Sighting, tuning_of

_FRESH_S = 10.0
_NO_ADAPTER = "no Wi-Fi adapter was found: plug one in, or switch Wi-Fi on"


def scan_with_nmcli(tick: Tick) -> list[Sighting]:
    started = time.monotonic()
    fields = "BSSID,SSID,MODE,CHAN,FREQ,SIGNAL"
    outcome = run("nmcli", "--terse", "--fields", fields, "device", "wifi", "list", "--rescan", "yes", tick=tick)
    if outcome.failed:
        if "not running" in outcome.complaint and find_program("iw"):
            return scan_with_iw(tick)
        if re.search("authoriz|permission", outcome.complaint, re.IGNORECASE):
            raise InputError("NetworkManager does not let this session scan: log in at the computer, not remotely")
        raise InputError(f"nmcli cannot scan: {outcome.complaint}")
    sightings = parse_nmcli(outcome.output)
    if not sightings:
        devices = run("nmcli", "--terse", "--fields", "TYPE,STATE", "device", tick=tick).output.splitlines()
        if not any(each.startswith("wifi:") and not re.search("unavailable|unmanaged", each) for each in devices):
            raise InputError(_NO_ADAPTER)
    oldest_s = time.monotonic() - started + 1
    dump = "".join(run("iw", "dev", each, "scan", "dump", tick=tick).output for each in _interfaces(tick)[:1])
    known = parse_iw(dump, oldest_s)
    if any(not each.is_stale for each in known):
        return known
    stale = {each.bssid for each in known}  # nmcli goes on listing a radio for minutes, and gives no age.
    return [replace(each, is_stale=each.bssid in stale) for each in sightings]


def scan_with_iw(tick: Tick) -> list[Sighting]:
    """Without privileges it can only read what another program has scanned."""
    if not (interfaces := _interfaces(tick)):
        raise InputError(_NO_ADAPTER)
    outcome = run("iw", "dev", interfaces[0], "scan", tick=tick)
    if not outcome.failed:
        return parse_iw(outcome.output, _FRESH_S)
    if "Network is down" in outcome.complaint:
        raise InputError(_NO_ADAPTER)
    known = parse_iw(run("iw", "dev", interfaces[0], "scan", "dump", tick=tick).output, _FRESH_S)
    if any(not each.is_stale for each in known):
        return known
    raise InputError(
        "iw may not start a scan, and has no recent one: use NetworkManager, or keep the system's list of networks open"
    )


def _interfaces(tick: Tick) -> list[str]:
    listing = run("iw", "dev", tick=tick).output if find_program("iw") else ""
    return [part.split()[0] for part in listing.split("Interface ")[1:] if "type managed" in part]


def parse_nmcli(text: str) -> list[Sighting]:
    """NetworkManager spreads −100 to −40 dBm over 0 to 100%."""
    sightings = []
    for line in text.splitlines():
        fields = [re.sub(r"\\(.)", r"\1", each) for each in re.findall(r"((?:\\.|[^:\\])*):", line + ":")]
        at = next((index for index, each in enumerate(fields) if MAC.fullmatch(each)), None)
        rest = ":".join(fields[at + 1 :]) if at is not None else ""
        row = re.match(r"(?:(.*):)?(?:Infra|Ad-Hoc|Mesh):(\d{1,3}):(\d+) (MHz|Mbit/s):(\d{1,3})(?::|$)", rest)
        if at is None or not row:
            continue
        if tuning := tuning_of(int(row[2]), frequency_mhz=float(row[3]) if row[4] == "MHz" else None):
            network, percent = fields[at - 1] if row[1] is None else row[1], min(int(row[5]), 100)
            sightings.append(Sighting(fields[at].lower(), network, *tuning, round(0.6 * percent - 100), percent == 100))
    return sightings


def parse_iw(text: str, oldest_s: float) -> list[Sighting]:
    sightings = []
    for block in re.split(r"^BSS ", text, flags=re.MULTILINE)[1:]:
        bssid, frequency_mhz = MAC.match(block), _value(block, r"freq: (\d{1,6})")
        signal_dbm, age_ms = (
            _value(block, r"signal: (-\d{1,3}(?:\.\d+)?) dBm"),
            _value(block, r"last seen: (\d+) ms ago"),
        )
        tuning = tuning_of(0, frequency_mhz=float(frequency_mhz or 0))
        if bssid and tuning and signal_dbm:
            raw = re.sub(rb"\\x([0-9a-f]{2})", lambda m: bytes([int(m[1], 16)]), _value(block, "SSID: (.*)").encode())
            network = raw.decode(errors="backslashreplace").strip("\0")
            heard = Sighting(bssid[0].lower(), network, *tuning, float(signal_dbm), width_mhz=_width_mhz(block))
            sightings.append(replace(heard, is_stale=float(age_ms or 0) > 1000 * oldest_s))
    return sightings


def _value(block: str, pattern: str) -> str:
    match = re.search(rf"^\s+{pattern}", block, re.MULTILINE)
    return match[1] if match else ""


def _width_mhz(block: str) -> int:
    """The widest that its HT, VHT, HE and EHT operation state. 80+80 MHz counts as 160."""
    widths_mhz = [40 if _value(block, r"\* secondary channel offset: (above|below)") else 20]
    vht = [(_value(block, r"\* channel width: (\d) "), _value(block, r"\* center freq segment 2: (\d{1,3})"))]
    if packed := _value(block, r"VHT Operation Info: 0x([0-9a-f]{6})"):  # HE's copy of the same, last byte first.
        vht.append((packed[5], str(int(packed[:2], 16))))
    widths_mhz += [160 if code != "1" or int(second or 0) else 80 for code, second in vht if code in ("1", "2", "3")]
    stated = re.findall(r"^\s+Channel Width: (?:80\+80 or )?(20|40|80|160|320) MHz", block, re.MULTILINE)
    return max(*widths_mhz, *map(int, stated), 20)
