"""How weak a signal the survey's receiver heard. Real ones have no sharp floor."""

import numpy as np
from scipy import optimize, special

from planner.propagation.scene import Floats, Mask

_SHARPEST_DB = 0.5
_USUAL_SOFTNESS_DB = 8.0  # The middle of seven real surveys'.
_LEAST_LINKS = 20  # Of each kind.


def sensitivity(expected_dbm: Floats, signal_dbm: Floats, heard: Mask) -> tuple[float, float]:
    """The signal that is heard half the time, and how gradually hearing fails, in dB.

    By maximum likelihood: signals are normal about a line through a rough model's, and each is heard with the chance
    Φ((signal − threshold) / softness).
    """
    measured_dbm = signal_dbm[heard]
    weakest_dbm = float(measured_dbm.min())
    if min(heard.sum(), (~heard).sum()) < _LEAST_LINKS:
        return weakest_dbm, _USUAL_SOFTNESS_DB
    about_db = (expected_dbm - expected_dbm[heard].mean()) / 10

    def cost(unknowns: Floats) -> float:
        level_dbm, slope_db, sigma_db, threshold_dbm, softness_db = unknowns
        mean_dbm = level_dbm + slope_db * about_db
        caught = special.log_ndtr((measured_dbm - threshold_dbm) / softness_db)
        scatter = ((measured_dbm - mean_dbm[heard]) / sigma_db) ** 2 / 2 + np.log(sigma_db)
        missed = special.log_ndtr((threshold_dbm - mean_dbm[~heard]) / np.hypot(sigma_db, softness_db))
        return float((scatter - caught).sum() - missed.sum()) / len(heard)

    start = (measured_dbm.mean(), 10, 8, np.percentile(measured_dbm, 10), 4)
    bounds = [(None, None), (0, 30), (0.5, 30), (weakest_dbm, np.median(measured_dbm)), (_SHARPEST_DB, 30)]
    threshold_dbm, softness_db = optimize.minimize(cost, start, bounds=bounds).x[3:]
    return float(threshold_dbm), float(softness_db)
