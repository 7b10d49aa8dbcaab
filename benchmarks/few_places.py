"""What a short walk buys, on buildings that the spreads were not learnt from. `benchmarks.accuracy` prints it."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from unittest import mock

import numpy as np
from msgspec.structs import replace

from benchmarks.spreads import likeliest_spreads
from benchmarks.surveys import Site, others
from planner.coverage.estimate import kept, posterior
from planner.coverage.estimate.maps import Estimate
from planner.coverage.estimate.prior import Spreads
from planner.plan.document import Plan
from planner.survey.walking.route import Place, best_places

COUNTS, TRIALS = (5, 10, 30), 8
TO_90_PERCENT = 1.645
MOST_SCORED, RADIO_FOLDS = 1500, 3


@dataclass(frozen=True)
class Score:
    rmse_db: float
    spread_db: float  # As it was stated.
    within_percent: float  # Of the readings, in the stated 90% interval.


@contextmanager
def learnt_as(spreads: Spreads) -> Iterator[None]:
    with mock.patch.object(posterior, "learnt_spreads", lambda: spreads), mock.patch.object(kept, "_kept", {}):
        yield


def walked(site: Site, places: list[Place], radios: set[int] | None = None) -> Plan:
    survey, visited = site.plan.survey, set(places)
    readings = (each for each in survey.readings if (each.floor, (each.x_m, each.y_m)) in visited)
    readings = (each for each in readings if radios is None or each.source in radios)
    return replace(site.plan, survey=replace(survey, readings=tuple(readings)))


def score(site: Site, places: list[Place], radios: set[int] | None = None) -> Score:
    """At all the other places; and if only some radios were measured, of the other radios."""
    estimate, links, visited = Estimate(walked(site, places, radios)), site.links, set(places)
    assert links.ends
    unseen = np.array([each not in visited for each in site.place_of_link]) & links.heard
    rows = np.flatnonzero(unseen & ~np.isin(links.ends.radio, list(radios or ())))
    rows = np.random.default_rng(0).permutation(rows)[:MOST_SCORED]
    found, unknowns, ends = estimate.posterior, estimate.unknowns, links.ends.take(rows)
    errors_db = (unknowns.loss_db(links.paths, found.scaled) - links.loss_db)[rows] + found.shadow_db(ends)
    spreads_db = found.spread_db(ends, unknowns.slopes(links.paths, found.scaled)[rows])
    sizes_db = (float(np.sqrt(np.square(each).mean())) for each in (errors_db, spreads_db))
    return Score(*sizes_db, 100 * float((np.abs(errors_db) < TO_90_PERCENT * spreads_db).mean()))


def scores_of(site: Site) -> dict[str, list[Score]]:
    random, found = np.random.default_rng(0), defaultdict(list)
    assert site.links.ends
    places = list(
        dict.fromkeys(each for each, heard in zip(site.place_of_link, site.links.heard, strict=True) if heard)
    )
    radios = np.unique(site.links.ends.radio[site.links.heard]).tolist()
    for trial in range(TRIALS):
        shuffled = [places[each] for each in random.permutation(len(places))]
        for count in COUNTS:
            found[f"{count} random"].append(score(site, shuffled[:count]))
        folds = min(RADIO_FOLDS, len(radios))
        measured = set(radios) - set(radios[trial % folds :: folds])
        found["10 random, other radios"].append(score(site, shuffled[:10], measured))
        found["30 random, other radios"].append(score(site, shuffled[:30], measured))
        if trial < TRIALS // 2:  # Each time among other candidates.
            chosen = best_places(walked(site, []), COUNTS[-1], shuffled[: max(len(shuffled) * 4 // 5, 40)])
            for count in COUNTS[1:]:
                found[f"{count} chosen"].append(score(site, chosen[:count]))
    return found


def scores_left_out(sites: list[Site]) -> list[dict[str, list[Score]]]:
    spreads = {each.building: each for each in sites}
    learnt = {building: likeliest_spreads(others(sites, site)) for building, site in spreads.items()}
    found = []
    for site in sites:
        with learnt_as(learnt[site.building]):
            found.append(scores_of(site))
    return found
