"""Where to measure next: the places whose readings would remove the most doubt about the verdict."""

import math

import numpy as np
import shapely

from planner.coverage.estimate.cache import estimate_of
from planner.coverage.estimate.prior import Ends
from planner.coverage.geometry import wanted_places
from planner.coverage.service import Source, sources_of
from planner.errors import InputError
from planner.geometry.lines import ends_of, shapes
from planner.plan.document import Plan
from planner.plan.values import Point
from planner.propagation.scene import Floats, Indices
from planner.wifi.bands import band_label

Place = tuple[int, Point]

MOST_PLACES = 100
_SAMPLED_PLACES, _MOST_CANDIDATES, _MOST_LINKS = 200, 200, 2600
_HEARD_DBM = -85.0
_FROM_WALLS_M = 0.4
_ANY_LINK_WEIGHT = 0.3  # Against 1 for a serving link that is on the edge. The design may yet change.


def best_places(plan: Plan, count: int, among: list[Place] | None = None) -> list[Place]:
    """The best first. Each is chosen as if the earlier ones had been measured."""
    if not (sources := sources_of(plan)):
        raise InputError(f"the plan has no access point with a {band_label(plan.prediction.band)} radio to measure")
    floors, points_m = wanted_places(plan, _SAMPLED_PLACES // (2 if among else 1))
    if among:
        among = list(dict.fromkeys(among))
        among = [among[each] for each in np.random.default_rng(0).permutation(len(among))[:_MOST_CANDIDATES]]
        candidates: Indices = len(floors) + np.arange(len(among))
        floors, points_m = np.append(floors, [e for e, _ in among]), np.vstack([points_m, [e for _, e in among]])
    else:
        points_m = points_m.round(2)
        candidates = _clear_of_walls(plan, floors, points_m)
    covariance, place, weights, noise_db2 = _links(plan, sources, floors, points_m)
    rows, chosen = {each: np.flatnonzero(place == each) for each in candidates.tolist()}, list[int]()

    def removed(candidate: int) -> Floats:
        """Its product with itself is what the candidate's readings take from the covariance."""
        own = rows[candidate]
        root = np.linalg.cholesky(covariance[np.ix_(own, own)] + noise_db2 * np.eye(len(own), dtype=np.float32))
        return np.linalg.inv(root) @ covariance[own]

    while rows and len(chosen) < count:
        chosen.append(best := max(rows, key=lambda each: float(np.square(removed(each)).sum(axis=0) @ weights)))
        covariance -= (part := removed(best)).T @ part
        del rows[best]
    return [(int(floors[each]), (float(points_m[each, 0]), float(points_m[each, 1]))) for each in chosen]


def _links(
    plan: Plan, sources: list[Source], floors: Indices, points_m: Floats
) -> tuple[Floats, Indices, Floats, float]:
    """For the strongest links at each place: their covariance, places and weights; and a reading's noise."""
    estimate = estimate_of(plan)
    links = [estimate.links(source, floors, points_m) for source in sources]
    signals_dbm = np.array([each.signal_dbm for each in links])
    ranks = (-signals_dbm).argsort(axis=0).argsort(axis=0)
    kept = (ranks == 0) | (ranks < _MOST_LINKS // len(floors)) & (signals_dbm > _HEARD_DBM)
    ends = Ends.joined([each.ends.take(own) for each, own in zip(links, kept, strict=True)])
    slopes = np.vstack([each.slopes[own] for each, own in zip(links, kept, strict=True)])
    covariance, noise_db2 = estimate.posterior.link_covariance(ends, slopes), estimate.posterior.shadowing.noise_db2
    requirement = plan.requirement
    needs_dbm = [
        [e.service.needed_gain_db(requirement) + e.service.downlink_dbm - requirement.margin_db] for e in sources
    ]
    on_edge = np.exp(-np.square((signals_dbm - needs_dbm)[kept]) / (covariance.diagonal() + noise_db2) / 2)
    weights = _ANY_LINK_WEIGHT + on_edge * (ranks[kept] == 0)
    return covariance.astype(np.float32), np.nonzero(kept)[1], weights.astype(np.float32), noise_db2


def _clear_of_walls(plan: Plan, floors: Indices, points_m: Floats) -> Indices:
    """There nobody can tell which side a reading was on."""
    is_clear = np.ones(len(floors), bool)
    for index, floor in enumerate(plan.floors):
        walls, own = shapely.STRtree(shapes(ends_of(floor.walls))), np.flatnonzero(floors == index)
        is_clear[own[walls.query(shapely.points(points_m[own]), "dwithin", _FROM_WALLS_M)[0]]] = False
    return np.flatnonzero(is_clear | ~is_clear.any())


def walking_order(places: list[Place], start: Place | None = None) -> list[Place]:
    """A short way through them, a floor at a time: the nearest first, and then with its crossings undone."""

    def apart_m(first: Place, second: Place) -> float:
        return math.dist(first[1], second[1]) + 1000 * abs(first[0] - second[0])

    route, left = [start or min(places)] if places else [], list(places)
    while left:
        route.append(left.pop(min(range(len(left)), key=lambda each: apart_m(route[-1], left[each]))))
    for _ in route:
        for first in range(1, len(route) - 1):
            for last in range(first + 1, len(route)):
                before, after = route[first - 1], route[last + 1 : last + 2]
                now_m = apart_m(before, route[first]) + sum(apart_m(route[last], each) for each in after)
                if apart_m(before, route[last]) + sum(apart_m(route[first], each) for each in after) < now_m - 1e-9:
                    route[first : last + 1] = route[first : last + 1][::-1]
    return route[1:]
