"""What is heard at one place, over a few scans."""

import sys
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import partial
from statistics import fmean

from planner.errors import InputError
from planner.progress import Progress, no_progress
from planner.survey.scanning.commands import find_program
from planner.survey.scanning.corewlan import has_corewlan, scan_with_corewlan
from planner.survey.scanning.linux import scan_with_iw, scan_with_nmcli
from planner.survey.scanning.macos import scan_with_system_profiler
from planner.survey.scanning.sighting import Sighting
from planner.survey.scanning.windows import scan_with_netsh
from planner.wording import counted, signed

USUAL_SCANS = 3
MAX_SCANS_A_PLACE = 20
_SCANNERS = {
    "nmcli": scan_with_nmcli,
    "iw": scan_with_iw,
    "netsh": scan_with_netsh,
    "system_profiler": scan_with_system_profiler,
}
_ENOUGH_TO_TELL_A_CACHE = 3
_WEAKEST_DBM = -200


@dataclass(frozen=True)
class Heard:
    sightings: list[Sighting]  # Strongest first.
    warnings: list[str]


def listen(scans: int = USUAL_SCANS, progress: Progress = no_progress) -> Heard:
    if not 1 <= scans <= MAX_SCANS_A_PLACE:
        raise InputError(f"a place takes from 1 to {MAX_SCANS_A_PLACE} scans")
    commands = (scanner for name, scanner in _SCANNERS.items() if find_program(name))
    scanner = scan_with_corewlan if has_corewlan() else next(commands, None)
    if scanner is None:
        wanted = {"win32": "netsh is missing", "darwin": "install pyobjc-framework-CoreWLAN"}.get(sys.platform)
        raise InputError(f"this computer cannot scan: {wanted or 'install NetworkManager (nmcli) or iw'}")
    rounds = [scanner(partial(progress, n / scans, f"Scan {n + 1} of {scans}")) for n in range(scans)]
    stale = {each.bssid for sightings in rounds for each in sightings if each.is_stale}
    rounds = [[each for each in sightings if not each.is_stale] for sightings in rounds]
    sightings, warnings = _averaged(rounds), []
    if left_out := stale - {each.bssid for each in sightings}:
        warnings.append(
            f"Left out: {counted(len(left_out), 'radio')} that the system last heard before this scan began. Such old "
            "readings may come from another place."
        )
    if scans > 1 and len(sightings) >= _ENOUGH_TO_TELL_A_CACHE and all(set(e) == set(rounds[0]) for e in rounds):
        warnings.append("All scans were exactly alike, so the system may be repeating an old one.")
    if any(not each.bssid for each in sightings):
        warnings.append("The system hides BSSIDs, so radios with one name and channel count as one.")
    if top_dbm := [each.signal_dbm for each in sightings if each.at_least]:
        warnings.append(f"The system's scale ends at {signed(round(max(top_dbm)))} dBm: stronger ones are not fitted.")
    return Heard(sightings, warnings)


def _averaged(rounds: list[list[Sighting]]) -> list[Sighting]:
    """In dB, over the scans that heard it: one that misses a beacon says little about its strength."""
    series: dict[tuple[object, ...], list[Sighting]] = defaultdict(list)
    for sightings in rounds:
        weakest_first = sorted((e for e in sightings if e.signal_dbm >= _WEAKEST_DBM), key=lambda e: e.signal_dbm)
        for key, each in {(e.bssid or e.network, e.band, e.channel): e for e in weakest_first}.items():
            series[key].append(each)
    means = (
        replace(
            max(seen, key=lambda each: len(each.network)),
            signal_dbm=round(fmean(each.signal_dbm for each in seen), 1),
            at_least=2 * sum(each.at_least for each in seen) >= len(seen),
        )
        for seen in series.values()
    )
    return sorted(means, key=lambda each: (-each.signal_dbm, each.bssid))
