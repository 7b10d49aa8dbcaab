"""One access point on a stand, moved from place to place. Each of its positions is a radio of its own."""

from msgspec.structs import replace

from planner.errors import InputError
from planner.plan.document import Plan
from planner.plan.network import AccessPoint
from planner.plan.survey import Reading, Scan, Survey, as_surveyed

_BESIDE_DBM = -55.0
_SAME_UNIT_DB = 15.0  # Its other bands are nearly as loud.


def on_stand(plan: Plan, name: str) -> AccessPoint:
    if not (found := next((each for each in plan.access_points if each.name == name), None)):
        raise InputError(f"the plan has no access point named {name!r} to put on the stand")
    return found


def with_stand_readings(plan: Plan, name: str) -> Plan:
    """Those of the last scan, from where that access point is now. They stay when it moves on."""
    unit, scan = on_stand(plan, name), plan.survey.scans[-1]
    survey = plan.survey if any(each.on_stand for each in plan.survey.radios) else _recognised(plan.survey, unit, scan)
    levels, sources, readings = {each.radio: each for each in scan.levels}, list[AccessPoint](), []
    for number, radio in enumerate(survey.radios):
        level = levels.get(number)
        if radio.on_stand and unit.radio(radio.band) and not (level and level.at_least):
            place = (scan.floor, scan.x_m, scan.y_m, scan.z_m)
            readings.append(Reading(len(sources), *place, level.signal_dbm if level else None))
            sources.append(as_surveyed(unit, radio.band))
    return replace(plan, survey=survey.extended(sources, readings, plan.client))


def _recognised(survey: Survey, unit: AccessPoint, scan: Scan) -> Survey:
    """In each band, it is the loudest radio of the first scan."""
    levels = [each for each in scan.levels if unit.radio(survey.radios[each.radio].band)]
    if (most_dbm := max((each.signal_dbm for each in levels), default=-200)) < _BESIDE_DBM:
        raise InputError(f"no radio is loud here: take the first scan beside {unit.name}, so that it can be recognised")
    loudest = {survey.radios[each.radio].band: each for each in sorted(levels, key=lambda each: each.signal_dbm)}
    own = {each.radio for each in loudest.values() if each.signal_dbm > most_dbm - _SAME_UNIT_DB}
    radios = (
        replace(each, access_point=unit.name, chosen=True, on_stand=True) if number in own else each
        for number, each in enumerate(survey.radios)
    )
    return replace(survey, radios=tuple(radios))
