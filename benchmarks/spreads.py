"""Learn how the model's errors vary, by the likelihood of real surveys: python -m benchmarks.spreads FOLDER"""

import sys
from pathlib import Path

import msgspec
import numpy as np
from scipy import linalg, optimize

from benchmarks.surveys import Site, more_sites_in, sites_in, weights
from planner.coverage.estimate.prior import Ends, Spreads, own_covariance, place_covariance
from planner.coverage.estimate.unknowns import Unknowns
from planner.propagation.models.saturating import SATURATING_WALL

GUESS = Spreads(2, 2, 2, 3, 8, 3, 5, 3, 0.5, 2, 3)
GUESS_SPREAD = 0.7  # In the logarithm.
RADIOS, LINKS = (8, 8, 2, 1), 140  # In each draw. With fewer radios the places lie closer.
Draw = tuple[Ends, np.ndarray, np.ndarray]  # Links, their errors, and what the unknowns add to the covariance.


def draws_of(site: Site) -> list[Draw]:
    """Each is all that a few radios gave at a few places."""
    links, random, draws = site.links, np.random.default_rng(0), []
    assert links.ends
    unknowns, place = Unknowns(SATURATING_WALL, {}, links), site.places
    errors_db = links.loss_db - unknowns.loss_db(links.paths, unknowns.start)
    effects_db = unknowns.slopes(links.paths, unknowns.start) * unknowns.spreads
    for count in RADIOS:
        radios = random.permutation(np.unique(links.ends.radio[links.heard]))[:count]
        rows = np.flatnonzero(links.heard & np.isin(links.ends.radio, radios))
        rows = rows[np.argsort(random.permutation(place.max() + 1)[place[rows]], kind="stable")][:LINKS]
        draws.append((links.ends.take(rows), errors_db[rows], effects_db[rows] @ effects_db[rows].T))
    return draws


def misfit(spreads: Spreads, draw: Draw) -> float:
    """Minus the logarithm of the likelihood."""
    ends, errors_db, of_model = draw
    same_floor, same_radio = (np.equal.outer(each, each) for each in (ends.floor, ends.radio))
    own = same_radio * own_covariance(spreads, ends, ends)
    covariance = of_model + same_floor * (place_covariance(spreads, ends.points_m, ends.points_m) + own)
    covariance += same_radio * spreads.unit_db**2 + spreads.noise_db**2 * np.eye(len(errors_db))
    root = linalg.cholesky(covariance, lower=True)
    return np.square(linalg.solve_triangular(root, errors_db, lower=True)).sum() / 2 + np.log(root.diagonal()).sum()


def likeliest_spreads(sites: list[Site]) -> Spreads:
    shares = weights(sites) * len({each.building for each in sites})
    draws = [(share, draw) for share, site in zip(shares, sites, strict=True) for draw in draws_of(site)]
    guess = np.log(msgspec.structs.astuple(GUESS))

    def cost(logs: np.ndarray) -> float:
        doubt = np.square((logs - guess) / GUESS_SPREAD).sum() / 2
        return (doubt + sum(share * misfit(Spreads(*np.exp(logs)), draw) for share, draw in draws)) / 100

    found = optimize.minimize(cost, guess, method="L-BFGS-B", options={"maxiter": 15})
    return Spreads(*np.exp(found.x).round(2).tolist())


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    learnt = likeliest_spreads([each for each in sites_in(folder) + more_sites_in(folder) if each.is_wi_fi])
    print("\n".join(f"{name} = {value}" for name, value in msgspec.structs.asdict(learnt).items()))
