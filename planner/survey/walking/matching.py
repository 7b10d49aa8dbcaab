"""Which of the plan's access points each radio is, and the readings that follow from that."""

import math
from collections import Counter

import numpy as np
from msgspec.structs import replace
from scipy.optimize import linear_sum_assignment

from planner.errors import InputError
from planner.plan.document import Plan
from planner.plan.edits import add_access_points, with_access_point
from planner.plan.network import AccessPoint
from planner.plan.radios import default_radio, with_standard
from planner.plan.survey import MAX_READINGS, HeardRadio, Reading, Survey, as_surveyed
from planner.plan.values import Point
from planner.survey.walking.locating import Estimate, estimates
from planner.wifi.bands import Band, band_label

_NEAR_DBM = -65.0  # A radio that was never louder may be on another floor, or in another building.
_SURE_WITHIN_M = 7.0
_LEAST_REACH_M = 4.0
_SAME_CHANNEL_M = 1.5  # As much nearer as it counts that the plan has the channel too.
_M_PER_DB = 0.1  # Of two that are as near, the louder is on this floor.
_UNMATCHED = 1e6


def match_radios(plan: Plan) -> Plan:
    """With a new guess for each radio that the user has not settled, and the scans' readings made anew."""
    if plan.survey.is_matched and plan.survey.option not in ("", plan.option):
        raise InputError(f"the survey was walked with the option “{plan.survey.option}”: switch to that one first")
    radios = [each if each.chosen else replace(each, access_point="") for each in plan.survey.radios]
    plan = replace(plan, survey=replace(plan.survey, radios=tuple(radios)))
    places = estimates(plan) if plan.access_points else {}
    for band in {each.band for each in radios}:
        for number, name in _guesses(plan, band, places).items():
            radios[number] = replace(radios[number], access_point=name)
    survey = replace(plan.survey, radios=tuple(radios), option=plan.option if plan.other_options else "")
    return _with_readings(replace(plan, survey=survey))


def _guesses(plan: Plan, band: Band, places: dict[int, Estimate]) -> dict[int, str]:
    radios = plan.survey.radios
    taken = {each.access_point for each in radios if each.band == band}
    free = [each for each in plan.access_points if each.radio(band) and each.name not in taken]
    numbers = [number for number in places if radios[number].band == band and not radios[number].chosen]
    costs = np.array([[_cost(radios[n], places[n], each) for each in free] for n in numbers]).reshape(
        len(numbers), len(free)
    )
    pairs = zip(*linear_sum_assignment(costs), strict=True)
    return {numbers[row]: free[column].name for row, column in pairs if costs[row, column] < _UNMATCHED}


def _cost(radio: HeardRadio, place: Estimate, access_point: AccessPoint) -> float:
    away_m = math.dist(place.point_m, (access_point.x_m, access_point.y_m))
    is_sure = place.loudest_dbm >= _NEAR_DBM and place.spread_m <= _SURE_WITHIN_M
    if not is_sure or place.floor != access_point.floor or away_m > max(_LEAST_REACH_M, 2 * place.spread_m):
        return _UNMATCHED
    planned = access_point.radio(radio.band)
    return away_m - _SAME_CHANNEL_M * bool(planned and planned.channel == radio.channel) - _M_PER_DB * place.loudest_dbm


def _with_readings(plan: Plan) -> Plan:
    """A level at the end of the system's scale says too little to be fitted."""
    survey, by_name = plan.survey, {each.name: each for each in plan.access_points}
    sources = {
        number: as_surveyed(owner, radio.band)
        for number, radio in enumerate(survey.radios)
        if not radio.on_stand
        and radio.access_point
        and (owner := by_name.get(radio.access_point))
        and owner.radio(radio.band)
    }
    readings = []
    for scan in survey.scans:
        levels = {each.radio: each for each in scan.levels}
        for source, number in enumerate(sources):
            if not (level := levels.get(number)) or not level.at_least:
                place = (scan.floor, scan.x_m, scan.y_m, scan.z_m)
                readings.append(Reading(source, *place, level.signal_dbm if level else None, scanned=True))
    survey = _without_scanned(survey)
    if len(readings) + len(survey.readings) > MAX_READINGS:  # Far places that heard nothing say least.
        readings = [each for each in readings if each.signal_dbm is not None]
    return replace(plan, survey=survey.extended(list(sources.values()), readings, plan.client))


def _without_scanned(survey: Survey) -> Survey:
    kept = [each for each in survey.readings if not each.scanned]
    numbers = {old: new for new, old in enumerate(sorted({each.source for each in kept}))}
    return replace(
        survey,
        sources=tuple(survey.sources[old] for old in numbers),
        readings=tuple(replace(each, source=numbers[each.source]) for each in kept),
    )


def likeliest_network(survey: Survey) -> str:
    """The one that is loudest at the most places."""
    loudest = (
        next((names[0] for e in scan.levels if (names := survey.radios[e.radio].networks)), "") for scan in survey.scans
    )
    return next((name for name, _ in Counter(loudest).most_common() if name), "")


def with_choice(plan: Plan, number: int, name: str | None) -> Plan:
    """The user says which access point a radio is: "" for none of them, or None to have it guessed."""
    own = plan.survey.radios[number]
    owner = next((each for each in plan.access_points if each.name == name), None)
    if name and not (owner and owner.radio(own.band)):
        raise InputError(f"{name} has no {band_label(own.band)} radio")
    radios = [
        replace(each, access_point="", chosen=False, on_stand=False)
        if name and (each.access_point, each.band) == (name, own.band)
        else each
        for each in plan.survey.radios
    ]
    radios[number] = replace(
        own, access_point=name or "", chosen=name is not None, on_stand=own.on_stand and bool(name)
    )
    return replace(plan, survey=replace(plan.survey, radios=tuple(radios)))


def with_found_access_point(plan: Plan, number: int, floor: int, point_m: Point) -> Plan:
    """The plan's hardware at that place, on the radio's channel. Its other bands are matched as any others are."""
    heard, index = plan.survey.radios[number], len(plan.access_points)
    plan = add_access_points(plan, [(floor, point_m)])
    added = plan.access_points[index]
    radio = added.radio(heard.band) or default_radio(heard.band)
    radio = with_standard(replace(radio, channel=heard.channel, width_mhz=heard.width_mhz), radio.standard)
    radios = sorted([radio, *(each for each in added.radios if each.band != heard.band)], key=lambda each: each.band)
    return with_choice(with_access_point(plan, index, radios=tuple(radios)), number, added.name)
