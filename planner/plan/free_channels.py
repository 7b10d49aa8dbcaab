"""The best free channel for a radio that is added by hand. It goes by distance, so that it is instant."""

import math
from collections.abc import Iterator

import numpy as np
from msgspec.structs import replace

from planner.plan.document import Plan
from planner.plan.edits import add_access_points
from planner.plan.legality import channel_choices
from planner.plan.neighbours import neighbours
from planner.plan.network import AccessPoint, Radio
from planner.plan.values import Point
from planner.wifi.bands import Band
from planner.wifi.channels import Span, share_within, span_mhz

_INDOOR_EXPONENT = 3.5
_FLOOR_AS_M = 10.0
_AT_1_M_DBM = -25.0


def placed_by_hand(plan: Plan, floor: int, point_m: Point) -> Plan:
    return with_new_radios_on_free_channels(plan, add_access_points(plan, [(floor, point_m)]))


def with_new_radios_on_free_channels(before: Plan, plan: Plan) -> Plan:
    """For an edit that adds access points at the end, or gives some a band that they lacked.

    Each in turn keeps clear of the radios that have a channel, and of the neighbours placed or heard nearby.
    """
    new: dict[Band, list[int]] = {}
    for index, each in enumerate(plan.access_points):
        for radio in each.radios:
            if index >= len(before.access_points) or not before.access_points[index].radio(radio.band):
                new.setdefault(radio.band, []).append(index)
    access_points = list(plan.access_points)
    for band, indices in new.items():
        for index, tuned in _tuned(plan, band, indices):
            radios = tuple(tuned if each.band == band else each for each in access_points[index].radios)
            access_points[index] = replace(access_points[index], radios=radios)
    return replace(plan, access_points=tuple(access_points)) if new else plan


def _tuned(plan: Plan, band: Band, indices: list[int]) -> Iterator[tuple[int, Radio]]:
    radios = {index: radio for index, each in enumerate(plan.access_points) if (radio := each.radio(band))}
    places_m = np.array([(each.x_m, each.y_m, each.floor * _FLOOR_AS_M) for each in plan.access_points])
    numbers: dict[Span, int] = {}
    on_span = np.zeros(len(places_m), int)  # 0 is no channel yet.

    def settle(index: int, radio: Radio) -> None:
        on_span[index] = numbers.setdefault(span_mhz(band, radio.channel, radio.width_mhz), len(numbers) + 1)

    for index in sorted(radios.keys() - set(indices)):
        settle(index, radios[index])
    for index in indices:
        away_m2 = np.square(places_m - places_m[index]).sum(axis=1) + 1
        sums = np.bincount(on_span, away_m2 ** (-_INDOOR_EXPONENT / 2)).tolist()
        heard = [*zip(numbers, sums[1:], strict=True), *_neighbours_loudness(plan, plan.access_points[index], band)]
        settle(index, tuned := _quietest(plan, radios[index], heard))
        yield index, tuned


def _neighbours_loudness(plan: Plan, own: AccessPoint, band: Band) -> Iterator[tuple[Span, float]]:
    for floor, each in ((n, e) for n, f in enumerate(plan.floors) for e in f.neighbours if e.band == band):
        away_m = math.hypot(math.dist(each.point_m, (own.x_m, own.y_m)), (floor - own.floor) * _FLOOR_AS_M, 1)
        yield each.span_mhz, away_m**-_INDOOR_EXPONENT
    around = neighbours(plan.survey, band, own.floor)
    if around.spans_mhz:
        heard_dbm = around.signals_dbm[around.nearest(np.array([own.x_m, own.y_m]))]
        yield from zip(around.spans_mhz, (10 ** ((heard_dbm - _AT_1_M_DBM) / 10)).tolist(), strict=True)


def _quietest(plan: Plan, radio: Radio, heard: list[tuple[Span, float]]) -> Radio:
    def cost(channel: int) -> tuple[float, bool]:
        span = span_mhz(radio.band, channel, radio.width_mhz)
        return sum(loudness for other, loudness in heard if share_within(span, other)), channel != radio.channel

    return replace(radio, channel=min(channel_choices(plan, radio), key=cost, default=radio.channel))
