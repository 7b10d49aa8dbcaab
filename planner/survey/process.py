"""Choose the Gaussian process for a fit's residuals, and test it on readings that it has not seen."""

import numpy as np

from planner.coverage.residuals import covariance, spread_db, thinned
from planner.plan.survey import Correction
from planner.propagation.scene import Floats, Mask
from planner.survey.samples import Samples

_LENGTHS_M = (1.5, 3.0, 6.0, 12.0, 24.0)
_NOISE_RATIOS = np.array([0.03, 0.06, 0.12, 0.25, 0.5, 1.0, 2.0, 5.0])
_MOST_POINTS, _MOST_SERIES = 250, 30  # Plenty to choose two numbers by.


def _series(samples: Samples, used: Mask) -> list[Mask]:
    assert samples.series is not None
    return [samples.series == number for number in np.unique(samples.series[used])]


def likeliest(samples: Samples, residuals_db: Floats, used: Mask) -> Correction:
    """By marginal likelihood, with one length, noise ratio and variance for all the radios."""
    assert samples.points_m is not None
    squares, log_determinants, count = *np.zeros((2, len(_LENGTHS_M), len(_NOISE_RATIOS))), 0
    for members in _series(samples, used)[:_MOST_SERIES]:
        points_m, values_db = (
            each[:_MOST_POINTS] for each in thinned(samples.points_m[members & used], residuals_db[members & used])
        )
        count += len(values_db)
        for index, length_m in enumerate(_LENGTHS_M):
            strengths, patterns = np.linalg.eigh(covariance(points_m, points_m, length_m))
            variances = np.maximum(strengths, 0) + _NOISE_RATIOS[:, None]
            squares[index] += ((values_db @ patterns) ** 2 / variances).sum(axis=1)
            log_determinants[index] += np.log(variances).sum(axis=1)
    length, noise = np.unravel_index((count * np.log(squares + 1e-12) + log_determinants).argmin(), squares.shape)
    return Correction(_LENGTHS_M[length], float(_NOISE_RATIOS[noise]))


def held_out_errors_db(samples: Samples, errors_db: Floats, train: Mask, test: Mask) -> Floats:
    """What is left of the errors at `test`, once a process that has seen only `train` has corrected them."""
    assert samples.points_m is not None
    correction, left_db = likeliest(samples, errors_db, train), errors_db.copy()
    for members in _series(samples, train):
        known, asked = members & train, members & test
        left_db[asked] -= spread_db(samples.points_m[known], errors_db[known], correction, samples.points_m[asked])
    return left_db[test]
