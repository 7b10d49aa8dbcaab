"""A fade margin as the chance that a point on the edge of coverage is really served (log-normal shadowing)."""

from statistics import NormalDist

from planner.errors import InputError

CONFIDENCE_PERCENTS = (50.0, 99.99)


def confidence_percent(margin_db: float, sigma_db: float) -> float:
    return 100 * NormalDist(0, sigma_db).cdf(margin_db)


def margin_for_db(percent: float, sigma_db: float) -> float:
    if not CONFIDENCE_PERCENTS[0] <= percent <= CONFIDENCE_PERCENTS[1]:
        raise InputError("a confidence lies from {:g} to {:g}%".format(*CONFIDENCE_PERCENTS))
    return min(round(NormalDist(0, sigma_db).inv_cdf(percent / 100), 2), 60.0)
