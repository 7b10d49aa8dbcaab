"""Requirements as Ekahau's profiles, and the client as a device profile."""

import math

from msgspec.structs import replace

from planner.coverage.criteria import criteria_text
from planner.coverage.service import needed_signal_dbm
from planner.formats.ekahau.writing.job import Job
from planner.formats.ekahau.writing.members import BAND_NAMES, WIFI, Json
from planner.plan.document import Plan
from planner.plan.edits import with_prediction
from planner.plan.network import Requirement
from planner.wifi.bands import Band
from planner.wording import signed

_RATES = {"TWO": ("R1", "R2", "R5D5", "R6", "R9", "R11"), "FIVE": ("R6", "R9")}  # Those below 12 Mbit/s, which are off.


class Profiles:
    def __init__(self, job: Job) -> None:
        self._job, plan, source = job, job.plan, job.source
        self._ids: dict[Requirement, str] = {each: key for key, each in source.profiles.items()} if source else {}
        default = next((each for each in job.members.records("requirements") if each.get("isDefault")), None)
        if source and default:
            self._change(default, source.plan)
            self._ids[plan.requirement] = default.get("id", "")
        elif not source or plan.requirement != source.plan.requirement:
            self._add(plan.requirement, is_default=True)

    def id_of(self, requirement: Requirement) -> str:
        if requirement not in self._ids:
            self._add(requirement, is_default=requirement == self._job.plan.requirement)
        return self._ids[requirement]

    def _add(self, requirement: Requirement, is_default: bool) -> None:
        fields = {"name": criteria_text(requirement), "noiseType": "AUTOMATIC", "isDefault": is_default}
        record = self._job.members.add("requirements", **fields, criteria=self._criteria(requirement))
        self._ids[requirement] = record["id"]

    def _change(self, record: Json, before: Plan) -> None:
        """Criteria of the kinds that the user left alone stay, and so do those that are not read."""
        plan = self._job.plan
        if plan.requirement == before.requirement:
            return
        old, new = _criteria(before, before.requirement), self._criteria(plan.requirement)
        kinds = {each["type"] for each in (*old, *new) if (each in old) != (each in new)}

        def is_outdated(each: Json) -> bool:
            counted_as = "SECONDARY_SIGNAL_STRENGTH" if float(each.get("value") or 0) > 1 else "SIGNAL_STRENGTH"
            kind = counted_as if each.get("type") == "NUMBER_OF_ACCESS_POINTS" else each.get("type")
            is_planned = each.get("frequencyBand") in (None, *(e["frequencyBand"] for e in (*old, *new)))
            return kind in kinds and is_planned and each.get("radioTechnology", WIFI) == WIFI

        kept = [each for each in record.get("criteria", []) if not is_outdated(each)]
        record["criteria"] = kept + [each for each in new if each["type"] in kinds]

    def _criteria(self, requirement: Requirement) -> list[Json]:
        job, found = self._job, _criteria(self._job.plan, requirement)
        job.left_out |= {"numbers of users"} if requirement.users else set()
        job.left_out |= {"the target for each room"} if requirement.room_percent else set()
        level_dbm = next((each["value"] for each in found if each["type"] == "SIGNAL_STRENGTH"), None)
        if requirement.margin_db or requirement.link_mbps is not None:
            asks = "has no signal level" if level_dbm is None else f"asks for {signed(level_dbm)} dBm"
            margin = f", with its {requirement.margin_db:g} dB fade margin," * bool(requirement.margin_db)
            told = f"Ekahau has no fade margin and no throughput to require, so “{criteria_text(requirement)}”{margin}"
            job.warnings.append(f"{told} {asks} there.")
        return found


def _criteria(plan: Plan, requirement: Requirement) -> list[Json]:
    bands = dict.fromkeys((plan.prediction.band, *requirement.bands))
    return [
        {"radioTechnology": WIFI, "frequencyBand": BAND_NAMES[band], **each}
        for band in bands
        if band in BAND_NAMES
        for each in _criteria_in(plan, band, requirement)
    ]


def _criteria_in(plan: Plan, band: Band, asked: Requirement) -> list[Json]:
    def at_least(kind: str, value: float, **more: float) -> Json:
        return {"type": kind, "function": "AT_LEAST", "value": round(float(value), 1), **more}

    found = []
    if asked.link_mbps is not None or asked.signal_dbm is not None:
        level_dbm = needed_signal_dbm(
            with_prediction(replace(plan, requirement=replace(asked, snr_db=None)), band=band)
        )
        found += [at_least("SIGNAL_STRENGTH", level_dbm)] if math.isfinite(level_dbm) else []
    if asked.second_signal_dbm is not None:
        found.append(at_least("SECONDARY_SIGNAL_STRENGTH", asked.second_signal_dbm + asked.margin_db))
    if asked.snr_db is not None:
        found.append(at_least("SIGNAL_TO_NOISE_RATIO", asked.snr_db + asked.margin_db, additionalLimit=1.0))
    if asked.max_co_channel is not None:  # Ekahau's count includes the serving radio.
        limits = {"value": asked.max_co_channel + 1.0, "additionalLimit": asked.co_channel_dbm}
        found.append({"type": "CHANNEL_OVERLAP", "function": "AT_MOST", **limits})
    return found


def write_clients(job: Job) -> None:
    """The plan's client and its traffic, and settings for the airtime. A project from Ekahau has its own."""
    members, client, user_mbps = job.members, job.plan.client, job.plan.requirement.user_mbps
    members.add(
        "deviceProfiles",
        name=client.name,
        **dict.fromkeys(("mimoTxChains", "mimoRxChains", "spatialStreams"), client.streams),
        **dict.fromkeys(("offset24", "offset5"), client.net_gain_db),
        maxSupportedBandwidth="BW_80" if client.max_width_mhz >= 80 else "BW_20",
        deviceProfileTechnology="AC",
        bandSelectionBehaviour="AUTOMATIC",
        editable=True,
    )
    traffic = members.add(
        "applicationProfiles",
        name=f"{user_mbps:g} Mbit/s",
        accessCategory="AC_BE",
        applicationProtocols=["UNKNOWN"],
        packetSize=1500,
        bitRate=1e6 * user_mbps,
        fullDuplex=False,
    )
    members.add("usageProfiles", name=traffic["name"], editable=True, applicationProfileIds=[traffic["id"]])
    for band, slow in _RATES.items():
        rates = [{"rate": each, "state": "DISABLED"} for each in slow]
        rates += [{"rate": f"R{each}", "state": "MANDATORY"} for each in (12, 18, 24, 36, 48, 54)]
        members.add(
            "networkCapacitySettings",
            frequencyBand=band,
            numberOfSsids=2,
            rtsCtsEnabled=False,
            maxAssociatedClientsAmount=200,
            abgRates=rates,
            bssColoring=False,
        )
    if client.net_gain_db:
        job.warnings.append(f"In Ekahau, view the maps as “{client.name}” to get its {signed(client.net_gain_db)} dB.")
