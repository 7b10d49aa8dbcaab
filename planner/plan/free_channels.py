"""The best free channel for an access point that is placed by hand. It goes by distance, so that it is instant."""

import math

import numpy as np
from msgspec.structs import replace

from planner.plan.document import Plan
from planner.plan.edits import add_access_points, with_access_point
from planner.plan.legality import channel_choices
from planner.plan.neighbours import neighbours
from planner.plan.network import AccessPoint, Radio
from planner.plan.values import Point
from planner.wifi.channels import share_within, span_mhz

_INDOOR_EXPONENT = 3.5
_FLOOR_AS_M = 10.0
_AT_1_M_DBM = -25.0


def placed_by_hand(plan: Plan, floor: int, point_m: Point) -> Plan:
    return on_free_channels(add_access_points(plan, [(floor, point_m)]), len(plan.access_points))


def on_free_channels(plan: Plan, index: int) -> Plan:
    """It keeps clear of the access points before it, and of the neighbours that were placed or heard nearby."""
    own = plan.access_points[index]
    return with_access_point(plan, index, radios=tuple(_retuned(plan, index, own, radio) for radio in own.radios))


def _retuned(plan: Plan, index: int, own: AccessPoint, radio: Radio) -> Radio:
    loudness: dict[tuple[float, float], float] = {}
    for other in plan.access_points[:index]:
        if theirs := other.radio(radio.band):
            away_m = math.hypot(other.x_m - own.x_m, other.y_m - own.y_m, (other.floor - own.floor) * _FLOOR_AS_M, 1)
            span = span_mhz(radio.band, theirs.channel, theirs.width_mhz)
            loudness[span] = loudness.get(span, 0) + away_m**-_INDOOR_EXPONENT
    for floor, each in ((n, e) for n, f in enumerate(plan.floors) for e in f.neighbours if e.band == radio.band):
        away_m = math.hypot(math.dist(each.point_m, (own.x_m, own.y_m)), (floor - own.floor) * _FLOOR_AS_M, 1)
        loudness[each.span_mhz] = loudness.get(each.span_mhz, 0) + away_m**-_INDOOR_EXPONENT
    around = neighbours(plan.survey, radio.band, own.floor)
    if around.spans_mhz:
        heard_dbm = around.signals_dbm[around.nearest(np.array([own.x_m, own.y_m]))]
        for span, signal_dbm in zip(around.spans_mhz, heard_dbm.tolist(), strict=True):
            loudness[span] = loudness.get(span, 0) + 10 ** ((signal_dbm - _AT_1_M_DBM) / 10)

    def cost(channel: int) -> tuple[float, bool]:
        span = span_mhz(radio.band, channel, radio.width_mhz)
        return sum(each for other, each in loudness.items() if share_within(span, other)), channel != radio.channel

    return replace(radio, channel=min(channel_choices(plan, radio), key=cost, default=radio.channel))
