"""The estimates of the plans that were last asked about. The solver's libraries load only when there is one."""

import threading
from collections.abc import Hashable
from typing import TYPE_CHECKING

from planner.coverage.predictor import Predictor
from planner.coverage.residuals import is_corrected
from planner.plan.document import Plan

if TYPE_CHECKING:
    from planner.coverage.estimate.maps import Estimate

_MOST_KEPT = 4
_kept: "dict[Hashable, Estimate]" = {}
_lock = threading.RLock()  # Several threads ask for the same one at once, and should wait for the first.


def estimate_of(plan: Plan) -> "Estimate":
    """From the readings in the plan's band, however few, and whether or not its maps follow them."""
    from planner.coverage.estimate.maps import Estimate

    prediction = plan.prediction
    key = (Predictor.of(plan), plan.survey, prediction.band, prediction.fit_in(prediction.band), plan.client.z_m)
    if (found := _kept.get(key)) is None:
        with _lock:
            found = _kept[key] = _kept.get(key) or Estimate(plan)
            if len(_kept) > _MOST_KEPT:
                del _kept[next(iter(_kept))]
    return found


def correcting_estimate(plan: Plan) -> "Estimate | None":
    """None unless the plan's maps follow its survey."""
    return estimate_of(plan) if is_corrected(plan) else None


def corrected_predictor(plan: Plan, estimate: "Estimate | None") -> Predictor:
    return estimate.predictor(Predictor.of(plan)) if estimate else Predictor.of(plan)
