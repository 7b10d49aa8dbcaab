"""The Gaussian process of all that the model cannot know, given where the readings are.

Each radio's readings on a floor are one block. What blocks share, the units' offsets and the shadowing at some knots,
is a short vector of weights, so the work grows only in step with the number of radios.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import linalg

from planner.coverage.estimate.prior import Ends, Spreads, own_covariance, own_variance, place_covariance
from planner.propagation.scene import Floats, Indices

MOST_KNOTS, LEAST_KNOTS_A_FLOOR = 450, 20


class Scales(NamedTuple):
    """This building's variances, over the usual ones."""

    place: float = 1.0
    own: float = 1.0
    noise: float = 1.0


class Layout:
    """What depends only on where the readings are."""

    def __init__(self, spreads: Spreads, ends: Ends) -> None:
        self.spreads, self.ends, self.series = spreads, ends, ends.series()
        self.units = {unit: column for column, unit in enumerate(np.unique(ends.unit).tolist())}
        self._knots: dict[int, tuple[Floats, Floats, Indices]] = {}
        self.weight_count, floors = len(self.units), np.unique(ends.floor).tolist()
        for floor in floors:
            points_m = ends.points_m[ends.floor == floor]
            knots_m = _far_apart(np.unique(points_m, axis=0), max(MOST_KNOTS // len(floors), LEAST_KNOTS_A_FLOOR))
            root = linalg.cholesky(place_covariance(spreads, knots_m, knots_m) + 1e-8 * np.eye(len(knots_m)))
            self._knots[floor] = knots_m, linalg.inv(root), self.weight_count + np.arange(len(knots_m))
            self.weight_count += len(knots_m)
        self.is_place = np.arange(self.weight_count) >= len(self.units)
        parts = {key: ends.take(rows) for key, rows in self.series.items()}
        self.own = {key: own_covariance(spreads, each, each) for key, each in parts.items()}
        self.shared = {key: self.features(each) for key, each in parts.items()}

    def features(self, ends: Ends) -> tuple[Indices, Floats]:
        """For links of one radio to one floor: which weights they depend on, and by how much."""
        columns, values = self.place_features(int(ends.floor[0]), ends.points_m)
        if (unit := self.units.get(int(ends.unit[0]))) is None:
            return columns, values
        return np.append(columns, unit), np.column_stack([values, np.full(len(values), self.spreads.unit_db)])

    def place_features(self, floor: int, points_m: Floats) -> tuple[Indices, Floats]:
        if floor not in self._knots:
            return np.zeros(0, int), np.zeros((len(points_m), 0))
        knots_m, whitening, columns = self._knots[floor]
        return columns, place_covariance(self.spreads, points_m, knots_m) @ whitening

    def place_mean(self, weights: Floats, floor: int, points_m: Floats) -> Floats:
        if floor not in self._knots:
            return np.zeros((len(points_m), weights.shape[1]))
        knots_m, whitening, columns = self._knots[floor]
        return place_covariance(self.spreads, points_m, knots_m) @ (whitening @ weights[columns])


def _far_apart(points_m: Floats, most: int) -> Floats:
    if len(points_m) <= most:
        return points_m
    chosen, away_m = [0], np.full(len(points_m), np.inf)
    while len(chosen) < most:
        away_m = np.minimum(away_m, np.linalg.norm(points_m - points_m[chosen[-1]], axis=1))
        chosen.append(int(away_m.argmax()))
    return points_m[chosen]


@dataclass(frozen=True)
class Solved:
    """Some values at the readings, explained. Each has a column for each column of the values."""

    weights: Floats
    strengths: Floats  # The values times the inverse of their covariance.


class Shadowing:
    def __init__(self, layout: Layout, scales: Scales, vagueness_db2: Floats) -> None:
        """`vagueness_db2` is each reading's variance beyond the noise, as where it is only a bound."""
        self.layout, self.scales, self.noise_db2 = layout, scales, scales.noise * layout.spreads.noise_db**2
        self._vagueness_db2, self._prior = vagueness_db2, np.where(layout.is_place, scales.place, 1.0)
        self._inverses: dict[tuple[int, int], Floats] = {}
        self._pulls: dict[tuple[int, int], Floats] = {}
        precision = np.diag(1 / self._prior)
        for key, rows in layout.series.items():
            block, (columns, features) = scales.own * layout.own[key], layout.shared[key]
            block[np.diag_indices(len(rows))] += self.noise_db2 + vagueness_db2[rows]
            self._inverses[key] = _inverse(block)
            self._pulls[key] = self._inverses[key] @ features
            precision[np.ix_(columns, columns)] += features.T @ self._pulls[key]
        self._weight_covariance = _inverse(precision)

    def solve(self, values: Floats) -> Solved:
        """`values` is [reading, column]."""
        layout, strengths = self.layout, np.empty_like(values)
        evidence = np.zeros((layout.weight_count, values.shape[1]))
        for key, rows in layout.series.items():
            evidence[layout.shared[key][0]] += self._pulls[key].T @ values[rows]
        weights = self._weight_covariance @ evidence
        for key, rows in layout.series.items():
            strengths[rows] = self._inverses[key] @ values[rows] - self._pulls[key] @ weights[layout.shared[key][0]]
        return Solved(weights, strengths)

    def precisions(self) -> Floats:
        """The diagonal of the inverse of the readings' covariance."""
        found = np.empty(len(self._vagueness_db2))
        for key, rows in self.layout.series.items():
            columns, pulls = self.layout.shared[key][0], self._pulls[key]
            shared = ((pulls @ self._weight_covariance[np.ix_(columns, columns)]) * pulls).sum(axis=1)
            found[rows] = self._inverses[key].diagonal() - shared
        return found

    def likelier_scales(self, solved: Solved, precisions: Floats, prior_worth: float) -> Scales:
        """One step of MacKay's: each part's sum of squares over its degrees of freedom, drawn towards the usual."""
        layout, scales, strengths, place = self.layout, self.scales, solved.strengths[:, 0], self.layout.is_place
        learnt = 1 - self._weight_covariance.diagonal() / self._prior
        own_freedom = len(strengths) - precisions @ (self.noise_db2 + self._vagueness_db2) - learnt.sum()
        own_squares = sum(strengths[rows] @ layout.own[key] @ strengths[rows] for key, rows in layout.series.items())
        parts = (
            (np.square(solved.weights[place, 0]).sum(), learnt[place].sum()),
            (scales.own**2 * own_squares, max(own_freedom, 0)),
            (scales.noise * self.noise_db2 * strengths @ strengths, self.noise_db2 * precisions.sum()),
        )
        return Scales(*(float((prior_worth + squares) / (prior_worth + freedom)) for squares, freedom in parts))

    def mean(self, solved: Solved, ends: Ends) -> Floats:
        """[link, column]."""
        found = self.own_mean(solved, ends)
        for floor in np.unique(ends.floor).tolist():
            found[ends.floor == floor] += self.layout.place_mean(
                solved.weights, floor, ends.points_m[ends.floor == floor]
            )
        return found

    def own_mean(self, solved: Solved, ends: Ends) -> Floats:
        """Without what all radios share."""
        layout, found = self.layout, np.zeros((len(ends.floor), solved.weights.shape[1]))
        for key, rows in ends.series().items():
            if (unit := layout.units.get(int(ends.unit[rows[0]]))) is not None:
                found[rows] += layout.spreads.unit_db * solved.weights[unit]
            if key in layout.series:
                found[rows] += self._with_readings(key, ends.take(rows)) @ solved.strengths[layout.series[key]]
        return found

    def variance(self, ends: Ends) -> Floats:
        """Of the true signal, so with no noise."""
        spreads, found = self.layout.spreads, np.empty(len(ends.floor))
        for key, rows in ends.series().items():
            columns, features, left, across, explained = self._parts(key, part := ends.take(rows))
            is_place = self.layout.is_place[columns]
            found[rows] = (
                ((left @ self._weight_covariance[np.ix_(columns, columns)]) * left).sum(axis=1)
                + self.scales.place * (spreads.place_db**2 - np.square(features[:, is_place]).sum(axis=1))
                + spreads.unit_db**2 * is_place.all()
                + self.scales.own * own_variance(spreads, part)
                - (across * explained).sum(axis=1)
            )
        return found

    def covariance(self, ends: Ends) -> Floats:
        layout, count = self.layout, len(ends.floor)
        found, weighted = np.zeros((count, count)), np.zeros((count, layout.weight_count))
        for key, rows in ends.series().items():
            columns, _, left, across, explained = self._parts(key, part := ends.take(rows))
            weighted[np.ix_(rows, columns)] = left
            found[np.ix_(rows, rows)] = (
                self.scales.own * own_covariance(layout.spreads, part, part)
                - across @ explained.T
                + layout.spreads.unit_db**2 * layout.is_place[columns].all()
            )
        for floor in np.unique(ends.floor).tolist():  # What lies between the knots.
            rows = np.flatnonzero(ends.floor == floor)
            points_m, place = np.unique(ends.points_m[rows], axis=0, return_inverse=True)
            features = layout.place_features(floor, points_m)[1]
            between = place_covariance(layout.spreads, points_m, points_m) - features @ features.T
            found[np.ix_(rows, rows)] += self.scales.place * between[np.ix_(place, place)]
        return found + weighted @ self._weight_covariance @ weighted.T

    def _with_readings(self, key: tuple[int, int], ends: Ends) -> Floats:
        layout = self.layout
        return self.scales.own * own_covariance(layout.spreads, ends, layout.ends.take(layout.series[key]))

    def _parts(self, key: tuple[int, int], ends: Ends) -> tuple[Indices, Floats, Floats, Floats, Floats]:
        """The weights that matter and their features; those again, less what the block's own readings settle; and
        the covariance with those readings, bare and times the block's inverse."""
        columns, features = self.layout.features(ends)
        if key not in self.layout.series:
            return columns, features, features, features[:, :0], features[:, :0]
        across = self._with_readings(key, ends)
        return columns, features, features - across @ self._pulls[key], across, across @ self._inverses[key]


def _inverse(matrix: Floats) -> Floats:
    if not len(matrix):
        return matrix
    upper = linalg.lapack.dpotri(linalg.cholesky(matrix, check_finite=False))[0]
    return upper + np.triu(upper, 1).T
