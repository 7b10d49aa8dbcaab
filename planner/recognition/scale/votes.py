"""The scale on which the most of a sheet's written measures agree."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

ARROW_SHARE = 0.1
FEW = 4
PLENTY = 8  # So many different values agree by no chance, however many others do not.


class Quorum(NamedTuple):
    texts_name: str
    same_share: float  # Two scales this close are one.
    rough_ratio: float  # How far off the first estimate may be.
    least_values: int
    least_share: float  # Of the different values that allow any scale.
    least_spread: float = 1.0  # From the smallest value to the largest.


@dataclass(frozen=True)
class Measured:
    metres_per_unit: float
    agreeing: int  # Texts.
    tried: int
    quorum: Quorum
    rival_ratio: float = 1.0  # To the scale of a long length that disagrees, where few agree.


def count_votes(
    votes: list[np.ndarray], values: Sequence[float], rough_m_per_unit: float, quorum: Quorum
) -> Measured | None:
    """Each text has a value, and votes for the scales that it allows. Texts of one value count once."""
    voter = np.repeat(np.arange(len(votes)), [len(each) for each in votes])
    scales = np.concatenate([np.empty(0), *votes])
    plausible = (scales > rough_m_per_unit / quorum.rough_ratio) & (scales < rough_m_per_unit * quorum.rough_ratio)
    scales, voter, value = scales[plausible], voter[plausible], np.array(values)[voter[plausible]]
    supports = np.array([len(np.unique(value[np.abs(scales / each - 1) < quorum.same_share])) for each in scales])
    if supports.max(initial=0) < max(quorum.least_values, min(quorum.least_share * len(set(value)), PLENTY)):
        return None
    # The backs of arrowheads agree as well as their tips do, on a shorter span.
    best = scales[supports == supports.max()]
    nearest = best[np.abs(np.log(best / rough_m_per_unit)).argmin()]
    agrees = np.abs(scales / best[best > nearest * (1 - ARROW_SHARE)].min() - 1) < quorum.same_share
    if value[agrees].max() < quorum.least_spread * value[agrees].min():
        return None
    scale, ratios = float(np.median(scales[agrees])), [1.0]
    for each in set(voter[value >= value[agrees].max()]) - set(voter[agrees]) if len(set(value[agrees])) < FEW else ():
        ratios.append(float(np.exp(abs(np.log(np.median(scales[voter == each]) / scale)))))
    return Measured(scale, len(set(voter[agrees])), len(votes), quorum, max(ratios))
