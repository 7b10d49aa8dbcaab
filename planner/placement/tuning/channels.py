"""Give each radio the channel, and perhaps the width, with the least co-channel overlap."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace
from numba import f8, i8

from planner.coverage.floor_coverage import plan_verdict
from planner.coverage.geometry import floor_grid
from planner.coverage.mesh import sharing_a_channel
from planner.coverage.nearby import AudibleCoverage
from planner.coverage.neighbours import neighbours_maps, neighbours_spans
from planner.coverage.service import Source, sources_of
from planner.errors import InputError
from planner.kernels.declaring import kernel
from planner.placement.tuning.spares import CELLS_PER_FLOOR
from planner.plan.document import Plan
from planner.plan.legality import channel_choices, legal_dbm
from planner.plan.network import Radio
from planner.progress import Progress, no_progress
from planner.propagation.scene import Floats, Indices
from planner.wifi.bands import band_label, radio_widths_mhz
from planner.wifi.channels import CARRIER_SENSE_DBM, Span, country_name, share_within, span_mhz

WIDEST = 0  # As a width: the widest that adds no overlap and costs no coverage.

_FAINT_WEIGHT = 0.02  # Radios too faint to wait for still add noise, so they break ties.
_FAINT_RANGE_DB = 20
_STEPS_PER_RADIO = 60


def no_channel_text(plan: Plan, radio: Radio) -> str:
    dfs = "" if plan.channels.dfs or radio.band != "5" else " without DFS"
    return (
        f"{country_name(plan.channels.country)} has no {radio.width_mhz} MHz channel at {band_label(radio.band)}{dfs}"
    )


class Conflicts(NamedTuple):
    """By access point, as shares of the area. The columns go on past the access points, to the neighbours' channels."""

    served: Floats
    all_heard: Floats  # [server, other]: where the first serves and the other is heard.
    weights: Floats  # The same, counting a little those that are heard faintly.
    neighbours_mhz: list[Span]

    @property
    def heard(self) -> Floats:
        return self.all_heard[:, : len(self.served)]

    def from_neighbours(self, matrix: Floats, spans: Sequence[Span]) -> Floats:
        """[access point, span]: what it would share with them there."""
        clash = clashes([*self.neighbours_mhz, *spans])[: len(self.neighbours_mhz), len(self.neighbours_mhz) :]
        return matrix[:, len(self.served) :] @ clash


def conflicts(plan: Plan, least_dbm: float = CARRIER_SENSE_DBM - _FAINT_RANGE_DB) -> Conflicts:
    """Floors beyond one from which nothing reaches `least_dbm` are left out."""
    count, neighbours_mhz = len(plan.access_points), neighbours_spans(plan)
    served = np.zeros(count)
    heard, weights = np.zeros((2, count + len(neighbours_mhz), count))  # [other, server], until they are returned.
    total_m2 = 0.0
    for floor in range(len(plan.floors)):
        coverage = AudibleCoverage(plan, floor, floor_grid(plan, floor).coarsened(CELLS_PER_FLOOR), least_dbm)
        cells, grid = coverage.wanted, coverage.grid
        server, cell_m2 = coverage.server[cells].astype(np.intp), grid.cell_m**2
        total_m2 += len(server) * cell_m2
        served += cell_m2 * np.bincount(server[server >= 0], minlength=count)
        for source, gain_db in coverage.gains():
            above_db = gain_db[cells] + (source.service.downlink_dbm - CARRIER_SENSE_DBM)
            if above_db.max(initial=-np.inf) > -_FAINT_RANGE_DB:
                heard[source.index] += cell_m2 * np.bincount(server[above_db >= 0], minlength=count)
                weights[source.index] += cell_m2 * np.bincount(server, _loudness(above_db), count)
        for matrix, effect in ((heard, _is_heard), (weights, _heard_loudness)) if coverage.sources else ():
            for span, values in neighbours_maps(plan, floor, grid, effect):
                matrix[count + neighbours_mhz.index(span)] += cell_m2 * np.bincount(server, values[cells], count)
    weights *= _FAINT_WEIGHT
    weights += heard
    for matrix in (heard, weights):
        np.fill_diagonal(matrix, 0)
        matrix /= max(total_m2, 1e-9)
    return Conflicts(served / max(total_m2, 1e-9), heard.T, weights.T, neighbours_mhz)


def _is_heard(signal_dbm: Floats, _busy: float) -> Floats:
    return (signal_dbm >= CARRIER_SENSE_DBM).astype(np.float32)


def _heard_loudness(signal_dbm: Floats, _busy: float) -> Floats:
    return _loudness(signal_dbm - CARRIER_SENSE_DBM)


def _loudness(above_db: Floats) -> Floats:
    return np.clip(above_db / _FAINT_RANGE_DB + 1, 0, 4)


def mean_overlap(plan: Plan, found: Conflicts | None = None) -> float:
    """How many other radios, neighbours' too, the average place hears on its server's channel."""
    found, sources = found or conflicts(plan), sources_of(plan)
    spans, indices = [each.span_mhz for each in sources], [each.index for each in sources]
    theirs = found.from_neighbours(found.all_heard, spans)[indices].trace()
    return float((found.heard[np.ix_(indices, indices)] * clashes(spans)).sum() + theirs)


def overlap_change_text(was: float, now: float) -> str:
    return f"The average place hears {now:.2f} other radios on its channel; it was {was:.2f}."


def assign_channels(
    plan: Plan, width_mhz: int | None = None, fixed: Sequence[int] = (), progress: Progress = no_progress
) -> Plan:
    """In the plan's band. Locked access points, and those in `fixed`, keep theirs. None keeps the widths."""
    free = [each for each in sources_of(plan) if not each.access_point.locked and each.index not in fixed]
    if not free:
        return plan
    found = conflicts(plan)
    if width_mhz != WIDEST:
        return _coloured(plan, free, found, width_mhz)
    band = plan.prediction.band
    widths_mhz = sorted({width for each in free for width in radio_widths_mhz(band, each.radio.standard)})
    best = _coloured(plan, free, found, widths_mhz[0])
    overlap, short = mean_overlap(best, found), plan_verdict(best).cells_short
    for step, wider_mhz in enumerate(widths_mhz[1:] if band != "2.4" else (), start=1):
        progress(step / len(widths_mhz), f"Trying {wider_mhz} MHz")
        if wider_mhz > plan.client.max_width_mhz or not channel_choices(
            plan, replace(free[0].radio, width_mhz=wider_mhz)
        ):
            break
        wider = _coloured(plan, free, found, wider_mhz)
        if mean_overlap(wider, found) <= overlap + 0.01 and plan_verdict(wider).cells_short <= short:
            best = wider
    return best


def clashes(spans: Sequence[Span]) -> Floats:
    distinct = {span: number for number, span in enumerate(set(spans))}
    table = np.array([[share_within(a, b) > 0 for b in distinct] for a in distinct], float).reshape(
        len(distinct), len(distinct)
    )
    numbers = [distinct[span] for span in spans]
    return table[np.ix_(numbers, numbers)]


def _coloured(plan: Plan, free: list[Source], found: Conflicts, width_mhz: int | None) -> Plan:
    """Weighted graph colouring. An option is a channel at a width."""
    band, sources = plan.prediction.band, sources_of(plan)
    radios = {each.index: each.radio for each in sources}
    choices = {index: [(radio.channel, radio.width_mhz)] for index, radio in radios.items()}
    for each in free:
        fitting = [
            width
            for width in radio_widths_mhz(band, each.radio.standard)
            if width <= (width_mhz or each.radio.width_mhz)
        ]
        if not fitting:
            raise InputError(f"there are no channels of {width_mhz} MHz at {band_label(band)}")
        radio = replace(each.radio, width_mhz=fitting[-1])
        channels = channel_choices(plan, radio)
        legal = [
            c
            for c in channels
            if radio.eirp_dbm <= legal_dbm(plan.channels, each.access_point, replace(radio, channel=c))
        ]
        choices[each.index] = [(channel, radio.width_mhz) for channel in legal or channels]
        if not choices[each.index]:
            raise InputError(no_channel_text(plan, radio))
    options = sorted({option for each in choices.values() for option in each})
    barred = np.array([[0.0 if option in each else np.inf for option in options] for each in choices.values()])
    weights, spans = found.weights[np.ix_(list(radios), list(radios))], [span_mhz(band, *each) for each in options]
    barred += found.from_neighbours(found.weights, spans)[list(radios)]
    # A mesh on one channel is coloured as one radio, which may have only what each of its parts may.
    leaders = sharing_a_channel(plan)
    groups = np.unique([leaders.get(index, index) for index in radios], return_inverse=True)[1]
    between, group_barred = np.zeros((groups.max() + 1,) * 2), np.zeros((groups.max() + 1, len(options)))
    np.add.at(between, np.ix_(groups, groups), weights + weights.T)
    np.fill_diagonal(between, 0)
    np.add.at(group_barred, groups, barred)
    picked = least_conflict(between, clashes(spans), group_barred)[groups]
    picked = np.where(np.isfinite(barred[np.arange(len(picked)), picked]), picked, barred.argmin(axis=1))
    access_points = list(plan.access_points)
    for index, option in zip(radios, picked.tolist(), strict=True):
        tuned = replace(radios[index], channel=options[option][0], width_mhz=options[option][1])
        access_points[index] = replace(
            access_points[index], radios=tuple(tuned if r.band == band else r for r in access_points[index].radios)
        )
    return replace(plan, access_points=tuple(access_points))


def least_conflict(between: Floats, clash: Floats, barred: Floats) -> Indices:
    """Tabu search: an option for each radio that minimises the weight between those whose options clash."""
    picked = barred.argmin(axis=1)
    tenures = np.random.default_rng(0).integers(3, 8 + len(picked) // 2, _STEPS_PER_RADIO * len(picked))
    return _tabu_search(between, clash, between @ clash[picked] + barred, picked, tenures)


@kernel((f8[:, ::1], f8[:, ::1], f8[:, ::1], i8[::1], i8[::1]))
def _tabu_search(between: Floats, clash: Floats, costs: Floats, picked: Indices, tenures: Indices) -> Indices:
    """`costs` is [radio, option], with the others as they are."""
    best, excess, least, tabu_until = picked.copy(), 0.0, 0.0, np.zeros(costs.shape, np.int64)
    for step, tenure in enumerate(tenures):
        radio, option, change, total = 0, 0, np.inf, 0.0
        for each in range(len(picked)):
            total += costs[each, picked[each]]
            for other in range(costs.shape[1]):
                delta = costs[each, other] - costs[each, picked[each]]
                is_free = tabu_until[each, other] <= step or excess + delta < least - 1e-12
                if delta < change and other != picked[each] and is_free:
                    radio, option, change = each, other, delta
        if total <= 1e-12:
            break
        if change < np.inf:
            excess += change
            for each in range(len(picked)):
                for other in range(costs.shape[1]):
                    costs[each, other] += between[radio, each] * (clash[option, other] - clash[picked[radio], other])
            tabu_until[radio, picked[radio]], picked[radio] = step + tenure, option
            if excess < least - 1e-12:
                best, least = picked.copy(), excess
    return best
