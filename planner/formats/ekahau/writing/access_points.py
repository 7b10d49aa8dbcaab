"""Access points and their simulated radios."""

import math
from collections import defaultdict

from msgspec.structs import replace

from planner.formats.ekahau import records as esx
from planner.formats.ekahau.antennas import antenna_of
from planner.formats.ekahau.radios import working_radios
from planner.formats.ekahau.writing.antennas import antenna_fields
from planner.formats.ekahau.writing.job import Job
from planner.formats.ekahau.writing.members import BAND_NAMES, WIFI, Json, patch
from planner.formats.ekahau.writing.notes import write_own_note
from planner.formats.ekahau.writing.sheets import Sheet
from planner.formats.foreign import Tally, converted
from planner.plan.network import AccessPoint, Radio
from planner.wifi.bands import channel_frequency_mhz
from planner.wifi.channels import bonded_channels

_BY_FREQUENCY = "channelByCenterFrequencyDefinedNarrowChannels"


class AccessPoints:
    def __init__(self, job: Job) -> None:
        self._job, self._members = job, job.members
        self._radios: dict[str, list[Json]] = defaultdict(list)
        for each in job.members.records("simulatedRadios"):
            self._radios[each.get("accessPointId", "")].append(each)
        self._kinds = {key: converted(e, esx.AntennaType, "") for key, e in job.members.by_id("antennaTypes").items()}
        self._made: dict[object, str] = {}
        self._by_frequency = job.members.schema >= (1, 8) or any(
            _BY_FREQUENCY in each for radios in self._radios.values() for each in radios
        )

    def write(self) -> None:
        job, records = self._job, self._members.by_id("accessPoints")
        before = {each.id: each for each in job.source.plan.access_points} if job.source else {}
        for own in job.plan.access_points:
            job.left_out |= {"900 MHz radios"} if own.radio("0.9") else set()
            old = before.pop(own.id, None) if own.id in records else None
            self._write_one(own, old, records[own.id] if old else None)
        gone = {each for each in before if each}
        self._members.remove("accessPoints", gone)
        self._members.remove_all_about("accessPointId", gone)
        for old in before.values():
            write_own_note(job, records.get(old.id, {}), old, replace(old, note="", photo=None))

    def _write_one(self, own: AccessPoint, old: AccessPoint | None, record: Json | None) -> None:
        job, sheet = self._job, self._job.storeys[own.floor].sheet
        old_sheet = job.sheets_before[old.floor] if old else sheet
        if record is None:
            record = self._members.add("accessPoints", mine=True, userDefinedPosition=True, noteIds=[], tags=[])
        patch(record, _fields(old) if old else {}, _fields(own))
        if not old or _place(old, old_sheet) != _place(own, sheet):
            record["location"] = sheet.location((own.x_m, own.y_m))
        write_own_note(job, record, old, own)
        simulated = self._radios[record["id"]]
        if old and (old.maker, old.model) != (own.maker, own.model):  # The other radios were the old model's.
            self._members.remove("simulatedRadios", {each.get("id", "") for each in simulated})
            old, simulated = None, []
        read = [converted(each, esx.SimulatedRadio, "") for each in simulated]
        working = {
            band: simulated[read.index(e)] for band, (_, e) in working_radios(read, self._kinds, Tally()).items()
        }
        for each in simulated if old else ():
            assert old
            patch(each, _mounting(old, old_sheet), _mounting(own, sheet))
        for band, each in working.items():
            each |= {} if own.radio(band) else {"enabled": False}
        for radio in (each for each in own.radios if each.band in BAND_NAMES):
            was = old and old.radio(radio.band)
            if old and was and radio.band in working:
                self._change_radio(working[radio.band], own, radio, old, was)
            else:
                number = 1 + max((int(each.get("accessPointIndex", 0)) for each in simulated), default=-1)
                simulated.append(self._add_radio(record["id"], number, own, radio, sheet))

    def _add_radio(self, owner_id: str, number: int, own: AccessPoint, radio: Radio, sheet: Sheet) -> Json:
        antenna_id = self._antenna_id(own, radio)
        usual = {"radioTechnology": WIFI, "frequencyBand": BAND_NAMES[radio.band], "antennaTypeId": antenna_id}
        return self._members.add(
            "simulatedRadios",
            accessPointId=owner_id,
            accessPointIndex=number,
            **self._tuning(own, radio),
            antennaTypeId=antenna_id,
            **_mounting(own, sheet),
            radioTechnology=WIFI,
            shortGuardInterval=True,
            greenfield=False,
            defaultAntennas=[usual],
            enabled=True,
        )

    def _change_radio(self, record: Json, own: AccessPoint, radio: Radio, old: AccessPoint, was: Radio) -> None:
        patch(record, self._tuning(old, was), self._tuning(own, radio))
        kind = self._kinds.get(record.get("antennaTypeId", ""), esx.AntennaType())
        tilt_deg = antenna_of(converted(record, esx.SimulatedRadio, ""), kind, Tally()).tilt_deg
        is_remounted = (own.mount, own.antenna.tilt_deg) != (old.mount, old.antenna.tilt_deg)
        is_turned = is_remounted and not math.isclose(tilt_deg, own.antenna.tilt_deg, abs_tol=0.01)
        if is_turned or _antenna_key(own, radio) != _antenna_key(old, was):
            record |= {"antennaTypeId": self._antenna_id(own, radio), "antennaTilt": 0.0 - own.antenna.tilt_deg}
            record["transmitPower"] = radio.conducted_dbm(own.antenna)

    def _tuning(self, own: AccessPoint, radio: Radio) -> Json:
        others = [each for each in bonded_channels(radio.band, radio.channel, radio.width_mhz) if each != radio.channel]
        channels = [radio.channel, *others]
        centres_mhz = [round(channel_frequency_mhz(radio.band, each)) for each in channels]
        return {
            "transmitPower": radio.conducted_dbm(own.antenna),
            **({_BY_FREQUENCY: centres_mhz} if self._by_frequency else {"channel": channels}),
            "technology": radio.standard.upper(),
            "spatialStreamCount": radio.streams,
        }

    def _antenna_id(self, own: AccessPoint, radio: Radio) -> str:
        if (key := (*_antenna_key(own, radio), own.mount)) not in self._made:
            self._made[key] = self._members.add("antennaTypes", **antenna_fields(own, radio))["id"]
        return self._made[key]


def _antenna_key(own: AccessPoint, radio: Radio) -> tuple[object, ...]:
    return replace(own.antenna, azimuth_deg=0.0, tilt_deg=0.0), radio.band, radio.peak_gain_dbi(own.antenna)


def _fields(own: AccessPoint) -> Json:
    return {"name": own.name, "vendor": own.maker, "model": own.model}


def _place(own: AccessPoint, sheet: Sheet) -> tuple[object, ...]:
    return sheet.id, sheet.key((own.x_m, own.y_m))


def _mounting(own: AccessPoint, sheet: Sheet) -> Json:
    return {
        "antennaDirection": round(own.antenna.azimuth_deg + sheet.turn_deg, 4) % 360,
        "antennaTilt": 0.0 - own.antenna.tilt_deg,
        "antennaHeight": own.z_m,
        "antennaMounting": own.mount.upper(),
    }
