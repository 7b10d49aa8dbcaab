"""Plan powers with the channels: turn down, or at 2.4 GHz switch off, the radios that only interfere."""

import math
from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from planner.coverage.floor_coverage import plan_verdict
from planner.coverage.mesh import hops
from planner.coverage.service import sources_of
from planner.placement.tuning.channels import assign_channels, clashes, conflicts
from planner.placement.tuning.spares import Spares
from planner.plan.document import Plan
from planner.plan.edits import with_access_point, with_prediction
from planner.plan.legality import channel_choices, legal_dbm
from planner.wifi.bands import BANDS, band_label
from planner.wording import counted

_DROPS_DB = (12.0, 9.0, 6.0, 3.0)
_LEAST_DBM = 6.0


def tune_radios(plan: Plan, fixed: Sequence[int]) -> tuple[Plan, tuple[str, ...]]:
    """Channels in every band, at their present widths, and what was done to the powers.

    A required band keeps the powers that the layout was found for, unless the requirement limits sharing.
    """
    prediction, required, notes = plan.prediction, plan.required_bands(), []
    is_limited = any(each.max_co_channel is not None for each in plan.requirements())
    is_limited |= any(each.kind == "seats" for floor in plan.floors for each in floor.areas)
    for band in BANDS:
        in_band = with_prediction(plan, band=band)
        if all(channel_choices(plan, source.radio) for source in sources_of(in_band) if source.index not in fixed):
            assigned = in_band = assign_channels(in_band, fixed=fixed)
            if band not in required or is_limited:
                in_band = with_planned_powers(assigned, fixed, band in required)
            notes.append(power_change_text(assigned, in_band))
            plan = replace(in_band, prediction=prediction)
    return plan, tuple(filter(None, notes))


def with_planned_powers(plan: Plan, fixed: Sequence[int] = (), is_required: bool = True) -> Plan:
    """In the plan's band, whose channels are assigned. No place that was served is lost, and no power is illegal."""
    band, sources = plan.prediction.band, sources_of(plan)
    free = [each for each in sources if not each.access_point.locked and each.index not in fixed]
    for each in free:
        if (excess_db := each.radio.eirp_dbm - legal_dbm(plan.channels, each.access_point, each.radio)) > 0:
            plan = _lowered(plan, each.index, excess_db)
    if not free or any(hop.radio.band == band for hop in hops(plan).values()):  # A mesh needs its power between nodes.
        return plan
    heard, indices = np.zeros((len(plan.access_points),) * 2), [each.index for each in sources]
    among = np.ix_(indices, indices)
    heard[among] = conflicts(plan).heard[among] * clashes([each.span_mhz for each in sources])
    if not heard.any():
        return plan
    spares, quieter, waiting = Spares(plan), plan, sorted(free, key=lambda each: -heard[:, each.index].sum())
    for drops_db in [(math.inf,)] * (band == "2.4") + [_DROPS_DB]:
        for each in (each for each in waiting if heard[:, each.index].any()):
            radio = quieter.access_points[each.index].radio(band)
            room_db = radio.eirp_dbm - _LEAST_DBM if radio else -math.inf
            possible = (d for d in drops_db if d <= room_db or (d == math.inf and len(each.access_point.radios) > 1))
            if drop_db := next((d for d in possible if spares.can_lose(each.index, d)), 0):
                spares.lose(each.index, drop_db)
                quieter = _lowered(quieter, each.index, drop_db)
                heard[:, each.index] *= drop_db < math.inf
    if quieter is plan:
        return plan
    quieter = assign_channels(quieter, fixed=fixed)
    return plan if is_required and plan_verdict(quieter).cells_short > plan_verdict(plan).cells_short else quieter


def _lowered(plan: Plan, index: int, drop_db: float) -> Plan:
    radios = (
        replace(each, eirp_dbm=round(each.eirp_dbm - drop_db, 6)) if each.band == plan.prediction.band else each
        for each in plan.access_points[index].radios
    )
    return with_access_point(plan, index, radios=tuple(each for each in radios if math.isfinite(each.eirp_dbm)))


def power_change_text(before: Plan, after: Plan) -> str:
    band = before.prediction.band
    pairs = [(each.radio, after.access_points[each.index].radio(band)) for each in sources_of(before)]
    off, lower = sum(not new for _, new in pairs), sum(new.eirp_dbm < old.eirp_dbm for old, new in pairs if new)
    done = [f"{counted(n, 'radio')} {what}" for n, what in ((off, "switched off"), (lower, "turned down")) if n]
    return f"At {band_label(band)}: {' and '.join(done)}." if done else ""
