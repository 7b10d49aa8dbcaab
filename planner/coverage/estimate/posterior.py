"""What the readings make of the unknowns and the shadowing together."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize, special

from planner.coverage.estimate.prior import Ends, for_site, learnt_spreads
from planner.coverage.estimate.samples import Samples
from planner.coverage.estimate.shadowing import Layout, Scales, Shadowing, Solved
from planner.coverage.estimate.unknowns import Unknowns
from planner.propagation.scene import Floats, Indices, Mask
from planner.workers import serial_blas

PASSES, ROWS_IN_ALL_PASSES = (3, 8), 24_000
SCALES_WORTH = 3.0  # So many independent readings weigh as much as the other buildings.
MOST_IN_SERIES, MOST_WORK = 800, 4e9  # The latter is the sum of the cubes of the series' lengths.
MOST_UNHEARD = 100  # In one series.
NO_EVIDENCE_DB2 = 1e4
MISSED_SHARE, MISSED_WORTH = 0.1, 10.0  # Scans also miss radios that are strong.
# A receiver whose floor is soft drops links for reasons of its own, so its silence says less.
SOFTNESS_DB, LEAST_MISSED_SHARE = (2.0, 8.0), (0.0, 0.85)
FAR_BELOW_DB = 15.0  # A link that is expected so far below the sensitivity says nothing by being unheard.


@dataclass(frozen=True)
class Evidence:
    """Readings as normal observations of losses. One that was not heard has a vague stand-in."""

    rows: Indices  # Of the samples.
    loss_db: Floats
    shadowing: Shadowing


class Posterior:
    """Losses are in dB, so a positive shadow is a weaker signal."""

    def __init__(self, unknowns: Unknowns, evidence: Evidence, scaled: Floats | None = None) -> None:
        """Gauss-Newton steps from `scaled`, within the unknowns' ranges."""
        self.unknowns, self.evidence, self.shadowing = unknowns, evidence, evidence.shadowing
        paths, rows, start, spreads = unknowns.samples.paths, evidence.rows, unknowns.start, unknowns.spreads
        scaled = start if scaled is None else scaled
        for _ in range(8):
            left_db, slopes = (
                evidence.loss_db - unknowns.loss_db(paths, scaled)[rows],
                unknowns.slopes(paths, scaled)[rows],
            )
            slopes[:, unknowns.informed_count :] = 0
            solved = self.shadowing.solve(np.column_stack([left_db, slopes]))
            precision = slopes.T @ solved.strengths[:, 1:] + np.diag(spreads**-2)
            pull, root = (
                slopes.T @ solved.strengths[:, 0] + (start - scaled) / spreads**2,
                np.linalg.cholesky(precision),
            )
            step = optimize.lsq_linear(root.T, np.linalg.solve(root, pull), unknowns.bounds - scaled, "bvls").x
            step[unknowns.informed_count :] = 0
            scaled = scaled + step
            if np.abs(slopes @ step).max(initial=0) < 0.3:
                break
        self.scaled, self.covariance = scaled, np.linalg.inv(precision)
        self._slopes = Solved(solved.weights[:, 1:], solved.strengths[:, 1:])
        self.model_db = unknowns.loss_db(paths, scaled)
        self.solved = self.shadowing.solve((evidence.loss_db - self.model_db[rows])[:, None])

    def shadow_db(self, ends: Ends) -> Floats:
        return self.shadowing.mean(self.solved, ends)[:, 0]

    def spread_db(self, ends: Ends, slopes: Floats) -> Floats:
        """One standard deviation of a new reading. `slopes` are the unknowns', for the same links."""
        left = slopes - self.shadowing.mean(self._slopes, ends)
        of_model = ((left @ self.covariance) * left).sum(axis=1)
        return np.sqrt(np.maximum(self.shadowing.variance(ends), 0) + of_model + self.shadowing.noise_db2)

    def unsurveyed_spread_db(self) -> float:
        """Of links like those that were heard, from another radio and far from every reading."""
        samples = self.unknowns.samples
        assert samples.ends
        ends, slopes = samples.ends.take(samples.heard), self.unknowns.slopes(samples.paths, self.scaled)[samples.heard]
        nowhere = np.full_like(ends.floor, -1)
        ends = replace(ends, floor=nowhere, radio=nowhere, unit=nowhere)
        return float(np.sqrt(np.square(self.spread_db(ends, slopes)).mean()))

    def link_covariance(self, ends: Ends, slopes: Floats) -> Floats:
        """Of the true losses."""
        left = slopes - self.shadowing.mean(self._slopes, ends)
        return self.shadowing.covariance(ends) + left @ self.covariance @ left.T

    def precisions(self) -> Floats:
        """For each reading, one over its variance given all the others."""
        pulls = self._slopes.strengths
        return self.shadowing.precisions() - ((pulls @ self.covariance) * pulls).sum(axis=1)


@serial_blas()
def posterior_of(unknowns: Unknowns, used: Mask | None = None) -> Posterior:
    """In turns with the building's own scales, and with what the unheard links say (expectation propagation)."""
    samples = unknowns.samples
    assert samples.ends
    rows, loss_db = _chosen(samples, unknowns, np.ones_like(samples.heard) if used is None else used)
    ends, unheard = samples.ends.take(rows), ~samples.heard[rows]
    layout = Layout(for_site(learnt_spreads(), ends), ends)
    vagueness_db2, scales, scaled, missed = NO_EVIDENCE_DB2 * unheard, Scales(), None, MISSED_SHARE
    least_missed = float(np.interp(samples.softness_db, SOFTNESS_DB, LEAST_MISSED_SHARE))
    passes = int(np.clip(ROWS_IN_ALL_PASSES / max(len(rows), 1), *PASSES))
    for number in range(passes):
        found = Posterior(unknowns, Evidence(rows, loss_db, Shadowing(layout, scales, vagueness_db2)), scaled)
        if number == passes - 1 or not len(rows):
            break
        precisions, scaled, loss_db = found.precisions(), found.scaled, loss_db.copy()
        scales = found.shadowing.likelier_scales(found.solved, precisions, SCALES_WORTH)
        mean_db = (loss_db - found.solved.strengths[:, 0] / precisions)[unheard]
        variance_db2 = np.maximum(1 / precisions - vagueness_db2, 0.1)[unheard]
        bounds = (samples.loss_db[rows][unheard], samples.softness_db, max(missed, least_missed))
        vagueness_db2 = vagueness_db2.copy()
        loss_db[unheard], vagueness_db2[unheard], were_missed = _stand_ins(mean_db, variance_db2, *bounds)
        missed = (were_missed + MISSED_SHARE * MISSED_WORTH) / (were_missed + (~unheard).sum() + MISSED_WORTH)
    return found


def _stand_ins(
    mean_db: Floats, variance_db2: Floats, least_db: Floats, softness_db: float, missed: float
) -> tuple[Floats, Floats, float]:
    """The normal observations that would move each loss as "not heard" does, and how many were missed by chance."""
    width_db = np.sqrt(variance_db2 + softness_db**2)
    beyond = (mean_db - least_db) / width_db
    chance = missed + (1 - missed) * special.ndtr(beyond)
    push = (1 - missed) * np.exp(-(beyond**2) / 2) / np.sqrt(2 * np.pi) / chance / width_db
    # Where the doubt would grow instead, the mean still moves, with the least certainty that can move it.
    narrowing = np.maximum(push * (push + beyond / width_db), push / (3 * width_db)) + 1e-12
    vagueness_db2 = np.clip(1 / narrowing - variance_db2, 1, NO_EVIDENCE_DB2)
    were_missed = float((missed * special.ndtr(-beyond) / chance).sum())
    return mean_db + push * (variance_db2 + vagueness_db2), vagueness_db2, were_missed


def _chosen(samples: Samples, unknowns: Unknowns, used: Mask) -> tuple[Indices, Floats]:
    """One row for each radio and place, with the mean of its readings, thinned until the work is bounded."""
    assert samples.ends
    ends, heard, expected_db = samples.ends, samples.heard, unknowns.loss_db(samples.paths, unknowns.start)
    level_db = np.mean((samples.loss_db - expected_db)[heard & used]) if (heard & used).any() else 0.0
    rows = np.flatnonzero(used & (heard | (expected_db + level_db < samples.loss_db + FAR_BELOW_DB)))
    rows = rows[np.argsort(~heard[rows], kind="stable")]
    keys = np.column_stack([ends.radio, ends.floor, ends.points_m.round(2)])[rows]
    _, first, place = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    counts = np.bincount(place, heard[rows])
    means_db = np.bincount(place, heard[rows] * samples.loss_db[rows]) / np.maximum(counts, 1)
    rows = rows[first]
    loss_db, series = np.where(counts, means_db, expected_db[rows] + level_db), ends.take(rows).series().values()
    sizes = np.array([min(len(each), int(np.count_nonzero(counts[each])) + MOST_UNHEARD) for each in series], float)
    most = MOST_IN_SERIES
    while (np.minimum(sizes, most) ** 3).sum() > MOST_WORK:
        most = most * 9 // 10
    kept = [np.zeros(0, int)]
    for each in series:
        own, silent = each[counts[each] > 0], each[counts[each] == 0]
        kept += [_some(own, most), _some(silent, max(min(most - len(own), MOST_UNHEARD), most // 8))]
    return rows[chosen := np.concatenate(kept)], loss_db[chosen]


def _some(rows: Indices, most: int) -> Indices:
    return rows[np.linspace(0, len(rows) - 1, min(len(rows), most)).round().astype(int)]
