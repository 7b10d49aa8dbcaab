"""One model's fitted values with their intervals, for maps that use the model alone."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special
from scipy.optimize import least_squares

from planner.coverage.estimate.posterior import Posterior
from planner.coverage.estimate.unknowns import Unknowns
from planner.propagation.scene import Floats, Mask

_FIRST_SIGMA_DB = 8.0
_MIN_SIGMA_DB = 0.5
_HALF_WAY_PLACES = 25
_TO_95_PERCENT = 1.96
_LOOSE = 1e4  # Widens the pull until it only settles what the readings leave open.


@dataclass(frozen=True)
class FittedValue:
    name: str  # A parameter's name, or a material's id.
    label: str
    unit: str
    is_material: bool
    default: float
    value: float
    low: float  # The 95% interval.
    high: float


@dataclass(frozen=True)
class Fitted:
    """The unknowns, on the scale on which they are fitted."""

    scaled: Floats
    half_widths: Floats


def fitted_values(unknowns: Unknowns, fitted: Fitted) -> tuple[FittedValue, ...]:
    informed = unknowns.listed[: unknowns.informed_count]
    return tuple(
        FittedValue(
            each.parameter.name,
            each.parameter.label,
            each.parameter.unit,
            each.material is not None,
            *(each.value(number) for number in (each.start, found, found - min(half, 200), found + min(half, 200))),
        )
        for each, found, half in zip(informed, fitted.scaled.tolist(), fitted.half_widths.tolist(), strict=False)
    )


def model_alone(unknowns: Unknowns, used: Mask, posterior: Posterior | None) -> Fitted:
    """Without the survey's corrections, the parameters have to stand in for the shadowing too.

    They can do so only as far as the places span the building. So the estimate's values give way to those of plain
    least squares as the places grow many.
    """
    plain = _least_squares(unknowns, used)
    if not posterior:
        return plain
    share, count = 1 / (1 + (_HALF_WAY_PLACES / max(unknowns.samples.places or 0, 1)) ** 2), unknowns.informed_count
    variances = _TO_95_PERCENT**2 * posterior.covariance.diagonal()[:count]
    return Fitted(
        share * plain.scaled + (1 - share) * posterior.scaled[:count],
        np.sqrt(share * plain.half_widths**2 + (1 - share) * variances),
    )


def _least_squares(unknowns: Unknowns, used: Mask) -> Fitted:
    """Pulled towards the defaults. The noise's size weighs the two, so it is found in turns.

    Neighbours err alike, so each interval is the wider of the usual one and one that takes whole blocks as samples.
    """
    samples, count, sigma_db = unknowns.samples, unknowns.informed_count, _FIRST_SIGMA_DB
    scaled = start = unknowns.start[:count]
    heard = samples.heard[used]
    spreads = unknowns.spreads[:count] * (1 if samples.loss_at_1m_db is None else _LOOSE)

    def errors_db(trial: Floats) -> Floats:
        return (unknowns.loss_db(samples.paths, trial) - samples.loss_db)[used]

    def misfit(trial: Floats) -> Floats:
        excess = errors_db(trial) / sigma_db
        # What was not heard is a bound: it costs by the chance that the real loss was less.
        excess[~heard] = np.sqrt(-2 * special.log_ndtr(excess[~heard] / math.hypot(1, samples.softness_db / sigma_db)))
        return np.concatenate([excess, (trial - start) / spreads])

    for _ in range(2):
        result = least_squares(misfit, scaled, bounds=unknowns.bounds[:, :count], x_scale="jac", ftol=1e-7, max_nfev=40)
        scaled = result.x
        sigma_db = max(
            math.sqrt(np.square(errors_db(scaled)[heard]).sum() / max(heard.sum() - count, 1)), _MIN_SIGMA_DB
        )
    inverse, by_block = np.linalg.pinv(result.jac.T @ result.jac), np.zeros((samples.block.max() + 1, count))
    np.add.at(by_block, samples.block[used], result.jac[:-count] * result.fun[:-count, None])
    clustered = inverse @ by_block.T @ by_block @ inverse
    reach = special.stdtrit(max(len(by_block) - count, 1), 0.975)
    return Fitted(scaled, reach * np.sqrt(np.maximum(inverse.diagonal(), clustered.diagonal())))
