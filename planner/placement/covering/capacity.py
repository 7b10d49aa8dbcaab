"""Add and move sites until no radio is asked for more airtime than it has."""

import math
from typing import NamedTuple

import numpy as np
from numba import f4, f8, i4, i8

from planner.kernels.declaring import kernel, record
from planner.placement.covering import moves
from planner.placement.covering.cover import COVER, Cover
from planner.placement.covering.search import Search
from planner.propagation.scene import Floats, Indices

_STEPS_PER_SITE = 1500
_MAX_STEPS = 40_000
_STEPS_PER_CALL = 1000
_HEAT = (0.03, 0.0005)  # In access points' worth of airtime or of cells.
_PATIENCE = 4  # Counts in a row that bring no relief.


class Crowd(NamedTuple):
    """A sample of the cells that have users. Each joins its strongest radio."""

    signal_dbm: Floats  # [site, cell]
    airtime: Floats  # [site, cell]: what the cell and those that it stands for would take of that radio.
    kept_signal_dbm: Floats
    kept_airtime: Floats
    kept_server: Indices
    kept_count: int


_CROWD = record(Crowd, f4[:, ::1], f4[:, ::1], f4[::1], f4[::1], i4[::1], i8)


def of_first(crowd: Crowd, sites: int) -> Crowd:
    return crowd._replace(signal_dbm=crowd.signal_dbm[:sites], airtime=crowd.airtime[:sites])


@kernel((_CROWD, i8[::1], f8))
def overload(crowd: Crowd, chosen: Indices, limit: float) -> float:
    best, airtime, server = crowd.kept_signal_dbm.copy(), crowd.kept_airtime.copy(), crowd.kept_server.copy()
    for slot, site in enumerate(chosen):
        signals, costs = crowd.signal_dbm[site], crowd.airtime[site]
        for cell in range(len(best)):
            stronger = signals[cell] > best[cell]
            best[cell] = max(signals[cell], best[cell])
            airtime[cell] = costs[cell] if stronger else airtime[cell]
            server[cell] = crowd.kept_count + slot if stronger else server[cell]
    loads = np.zeros(crowd.kept_count + len(chosen) + 1)
    for cell in range(len(best)):
        loads[server[cell]] += airtime[cell]
    total = 0.0
    for load in loads:
        total += max(load - limit, 0.0)
    return total


@kernel((COVER, moves.STATE, _CROWD, i8[::1], i8[:, ::1], f8, f8, f8[::1], i8))
def _balance(
    cover: Cover,
    state: moves.State,
    crowd: Crowd,
    chosen: Indices,
    neighbours: Indices,
    limit: float,
    cells_each: float,
    temperatures: Floats,
    seed: int,
) -> float:
    """Metropolis steps on the overload plus the shortfall. Stops as soon as both are nothing."""
    np.random.seed(seed)
    energy = overload(crowd, chosen, limit) + moves.cost(state)[0] / cells_each
    for temperature in temperatures:
        slot = np.random.randint(len(chosen))
        site = chosen[slot]
        other = moves.proposal(neighbours, site, np.random.random() < 0.15)
        if energy == 0 or state.taken[other] or state.blocked[other] > 1:
            continue
        moves.toggle(cover, state, site)
        if state.blocked[other]:
            moves.toggle(cover, state, site)
            continue
        moves.toggle(cover, state, other)
        chosen[slot], allowed = other, energy - temperature * math.log(np.random.random() + 1e-300)
        tried = moves.cost(state)[0] / cells_each
        if tried <= allowed:
            tried += overload(crowd, chosen, limit)
        if tried <= allowed:
            energy = tried
        else:
            moves.toggle(cover, state, other)
            moves.toggle(cover, state, site)
            chosen[slot] = site
    return energy


def balance_load(
    search: Search, crowd: Crowd, start: Indices, limit: float, effort: float = 1.0
) -> tuple[Indices, float]:
    """The same number of sites, moved, and what is still wrong with them: 0 when nothing is."""
    chosen, state = start.copy(), search.state_of(start)
    if not len(chosen):
        return chosen, overload(crowd, chosen, limit) + search.cover.short(chosen)
    cells_each = max(search.cover.served(start).sum() / len(start) / 4, 1.0)
    steps = max(int(min(_STEPS_PER_SITE * len(start), _MAX_STEPS) * search.effort * effort), 2)
    temperatures, energy = np.geomspace(*_HEAT, steps), math.inf
    for first in range(0, steps, _STEPS_PER_CALL):
        if energy == 0 or (not search.carry_on(first / steps) and first):
            break
        schedule, seed = temperatures[first : first + _STEPS_PER_CALL], int(search.random.integers(2**31))
        energy = _balance(search.cover, state, crowd, chosen, search.neighbours, limit, cells_each, schedule, seed)
    return chosen, energy


def with_capacity(search: Search, crowd: Crowd, start: Indices, at_least: int, most: int, limit: float) -> Indices:
    chosen, count, least_wrong, stalls = start, max(len(start), at_least), math.inf, 0
    most = min(most, search.cover.site_count)
    while True:
        chosen = _with_more(search, crowd, chosen, min(count, most))
        chosen, wrong = balance_load(search, crowd, chosen, limit)
        stalls, least_wrong = (stalls + 1) * (wrong >= least_wrong), min(wrong, least_wrong)
        if wrong == 0 or len(chosen) >= most or stalls >= _PATIENCE or not search.carry_on(1.0):
            return chosen
        count = len(chosen) + max(int(wrong), 1)


def _with_more(search: Search, crowd: Crowd, start: Indices, count: int) -> Indices:
    """New sites start near the users; the annealing spreads them out."""
    chosen, state = start.tolist(), search.state_of(start)
    nearest = np.argsort(-crowd.signal_dbm.max(axis=1), kind="stable")
    share = max(len(nearest) // 8, count)
    for site in np.concatenate([search.random.permutation(nearest[:share]), nearest[share:]]).tolist():
        if len(chosen) >= count:
            break
        if not state.blocked[site]:
            chosen.append(site)
            moves.toggle(search.cover, state, site)
    return np.array(chosen, np.int64)
