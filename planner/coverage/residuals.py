"""How far the survey's readings lie from the prediction, and which radios they are of."""

from functools import lru_cache

import numpy as np

from planner.coverage.geometry import in_space_m, transmitter_of
from planner.coverage.predictor import Predictor, pattern_db
from planner.plan.document import Plan
from planner.plan.network import AccessPoint, Radio
from planner.plan.survey import Reading, Survey
from planner.propagation.link_paths import LinkPaths
from planner.propagation.scene import Floats

_SAME_PLACE_M = 0.05


@lru_cache(4)
def readings_by_source(survey: Survey) -> list[list[Reading]]:
    groups: list[list[Reading]] = [[] for _ in survey.sources]
    for reading in survey.readings:
        groups[reading.source].append(reading)
    return groups


def survey_links(
    plan: Plan, predictor: Predictor, source: AccessPoint, readings: list[Reading], routes: int = 1
) -> tuple[LinkPaths, Floats]:
    """The paths to the readings, and for each the signal that it would have with no path loss."""
    tx, radio = transmitter_of(plan, source), source.radios[0]
    floors, z_m = np.array([each.floor for each in readings], int), np.array([each.z_m for each in readings])
    points_m = in_space_m(plan, floors, [(each.x_m, each.y_m) for each in readings], z_m)
    paths = predictor.links(tx, points_m, z_m, radio.frequency_mhz, routes)
    pattern = pattern_db(source.antenna, *(points_m - (tx.x_m, tx.y_m, tx.z_m)).T)
    return paths, np.broadcast_to(radio.eirp_dbm + plan.survey.gain_db + pattern, len(readings))


def residuals(plan: Plan, number: int, floor: int) -> tuple[Floats, Floats]:
    """For one of the survey's sources: where it was heard on a floor, and measured less predicted signal."""
    heard = [
        each for each in readings_by_source(plan.survey)[number] if each.floor == floor and each.signal_dbm is not None
    ]
    predictor = Predictor.of(plan)
    paths, level_dbm = survey_links(plan, predictor, plan.survey.sources[number], heard)
    measured_dbm = np.array([each.signal_dbm for each in heard], float)
    return np.array([(each.x_m, each.y_m) for each in heard]).reshape(
        -1, 2
    ), measured_dbm - level_dbm + predictor.loss_db(paths)


def mean_residuals(plan: Plan, floor: int) -> tuple[Floats, Floats]:
    """At each place on a floor, over the radios of the plan's band that were heard there."""
    numbers = [n for n, source in enumerate(plan.survey.sources) if source.radio(plan.prediction.band)]
    found = [(np.zeros((0, 2)), np.zeros(0)), *(residuals(plan, number, floor) for number in numbers)]
    return _averaged(*(np.concatenate(part) for part in zip(*found, strict=True)))


def surveyed_as(survey: Survey, access_point: AccessPoint, radio: Radio) -> int | None:
    """The survey's source that this radio still is. One that has moved or turned is no longer any."""
    place_m = (access_point.x_m, access_point.y_m, access_point.z_m)
    same = [
        (source.name != access_point.name, number)
        for number, source in enumerate(survey.sources)
        if (source.floor, source.antenna, source.radios[0].band)
        == (access_point.floor, access_point.antenna, radio.band)
        and np.abs(np.subtract(place_m, (source.x_m, source.y_m, source.z_m))).max() <= _SAME_PLACE_M
    ]
    return min(same)[1] if same else None


def is_corrected(plan: Plan) -> bool:
    return plan.prediction.corrected and any(each.radio(plan.prediction.band) for each in plan.survey.sources)


def _averaged(points_m: Floats, values: Floats) -> tuple[Floats, Floats]:
    places_m, place = np.unique(points_m.round(2), axis=0, return_inverse=True)
    return places_m, np.bincount(place, values) / np.bincount(place)
