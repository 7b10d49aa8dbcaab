"""The search's inner loops: add a site, take one away, and anneal."""

import math
from typing import Any, NamedTuple

import numpy as np
from numba import b1, f8, i4, i8, types, u8
from numba.extending import intrinsic

from planner.kernels.declaring import kernel, record
from planner.placement.covering.cover import COVER, FIRST, NO_SECOND, ONE_SECOND, Cover, Words
from planner.propagation.scene import Floats, Indices, Mask

_COUNT_BITS = 10  # Counts up to the most access points that a search may place.
_SURPLUS_WORTH = 0.2  # A cell beyond a demand's share still helps a little: it leaves room to move.
_HALFWAY_WORTH = 0.3  # Of a cell that comes nearer to being served, and still needs another access point.
_PROPOSALS = 8
_URGENCY_STEP, _URGENCY_DECAY = 6.0, 0.02
_HELPERS = 12
_NEAREST_OF = 12  # Slots drawn, when one near a short room is wanted.


class Spacing(NamedTuple):
    """Site s is too close to those from starts[s] to starts[s + 1], which include itself."""

    starts: Indices
    sites: Indices

    @staticmethod
    def none(count: int) -> "Spacing":
        return Spacing(np.arange(count + 1), np.arange(count, dtype=np.int32))


class Guide(NamedTuple):
    """Where moves are worth trying."""

    sites_m: Floats
    neighbours: Indices  # By site, nearest first.
    is_room: Mask  # By demand: whether it is a small part of another.
    helpers: Indices  # By demand: the sites that serve the most of it.


class State(NamedTuple):
    counts: Words  # [word, first or second, bit of the count]: how many chosen sites reach each cell.
    lacking: Words  # As in the cover, after the chosen sites.
    unserved: Words
    short: Indices  # By demand; negative once it has more than it needs.
    urgency: Floats  # By demand: what a cell that it is short of is worth.
    taken: Mask
    blocked: Indices  # By site: how many chosen ones are too close.
    close_starts: Indices
    close_sites: Indices


_GUIDE = record(Guide, f8[:, ::1], i8[:, ::1], b1[::1], i8[:, ::1])
STATE = record(State, u8[:, :, ::1], u8[:, ::1], u8[::1], i8[::1], f8[::1], b1[::1], i4[::1], i8[::1], i4[::1])


def state_of(cover: Cover, chosen: Indices, spacing: Spacing) -> State:
    counts, demands = np.zeros((len(cover.lacking), 2, _COUNT_BITS), np.uint64), len(cover.needed)
    by_site = np.zeros(cover.site_count, bool), np.zeros(cover.site_count, np.int32)
    by_demand = cover.needed.astype(np.int64), np.ones(demands)
    state = State(counts, cover.lacking.copy(), cover.open_bits, *by_demand, *by_site, *spacing)
    for site in chosen.tolist():
        toggle(cover, state, site)
    return state


@intrinsic
def _popcount(typing_context: Any, word: Any) -> Any:
    return types.int64(types.uint64), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


@kernel(inline="always")
def _count(counts: Words, word: int, layer: int, cells: Any, borrow: Any) -> tuple[Any, Any]:
    """Add one to each of the cells, or with `borrow` all ones take one. Returns the odd counts, and those past 1."""
    several = np.uint64(0)
    for bit in range(_COUNT_BITS):
        before = counts[word, layer, bit]
        counts[word, layer, bit] = before ^ cells
        several |= (before ^ cells) if bit else np.uint64(0)
        cells &= before ^ borrow
    return counts[word, layer, 0], several


@kernel((COVER, STATE, i8))
def toggle(cover: Cover, state: State, site: int) -> None:
    """Add the site, or take it away if it is in."""
    borrow = ~np.uint64(0) if state.taken[site] else np.uint64(0)
    state.taken[site] = not state.taken[site]
    for entry in range(state.close_starts[site], state.close_starts[site + 1]):
        state.blocked[state.close_sites[entry]] += 1 if state.taken[site] else -1
    counts, lacking, at_first = state.counts, state.lacking, cover.lacking
    for entry in range(cover.starts[site], cover.starts[site + 1]):
        word = cover.words[entry]
        odd, several = _count(counts, word, 0, cover.bits[entry], borrow)
        lacking[word, FIRST] = at_first[word, FIRST] & ~(odd | several)
        if len(cover.second_bits):
            odd, several = _count(counts, word, 1, cover.second_bits[entry], borrow)
            lacking[word, NO_SECOND] = at_first[word, NO_SECOND] & ~(odd | several)
            lacking[word, ONE_SECOND] = ~several & (
                (at_first[word, NO_SECOND] & odd) | (at_first[word, ONE_SECOND] & ~odd)
            )
        unserved = lacking[word, FIRST] | lacking[word, NO_SECOND] | lacking[word, ONE_SECOND]
        state.short[cover.word_demand[word]] += _popcount(unserved) - _popcount(state.unserved[word])
        state.unserved[word] = unserved


@kernel((COVER, STATE, i8, f8))
def worth(cover: Cover, state: State, site: int, surplus: float) -> float:
    """What adding the site would gain, in cells."""
    total, entry, end, lacking = 0.0, cover.starts[site], cover.starts[site + 1], state.lacking
    while entry < end:
        demand, gained, halfway = cover.word_demand[cover.words[entry]], 0, 0
        while entry < end and cover.word_demand[cover.words[entry]] == demand:
            word, served = cover.words[entry], cover.bits[entry]
            if len(cover.second_bits):
                heard = cover.second_bits[entry]
                nearer = (lacking[word, FIRST] & served) | (
                    (lacking[word, NO_SECOND] | lacking[word, ONE_SECOND]) & heard
                )
                served = ~(
                    (lacking[word, FIRST] & ~served) | lacking[word, NO_SECOND] | (lacking[word, ONE_SECOND] & ~heard)
                )
                halfway += _popcount(nearer & ~served)
            gained += _popcount(served & state.unserved[word])
            entry += 1
        useful = min(gained + _HALFWAY_WORTH * halfway, max(state.short[demand], 0))
        total += useful * state.urgency[demand] + surplus * max(gained - useful, 0)
    return total


@kernel((COVER, STATE, b1))
def most_useful(cover: Cover, state: State, must_help: bool) -> int:
    """Of the free sites, or −1. With `must_help`, cells beyond what a demand needs do not count."""
    best, most = -1, 0.0 if must_help else -1.0
    for site in range(len(state.taken)):
        if not state.blocked[site]:
            gain = worth(cover, state, site, _SURPLUS_WORTH)
            if gain > most and (not must_help or worth(cover, state, site, 0.0) > 0):
                best, most = site, gain
    return best


@kernel((STATE,))
def cost(state: State) -> tuple[int, int]:
    """The cells that are short, and then all the cells that are not served."""
    short = 0
    for each in state.short:
        short += max(each, 0)
    return short, state.short.sum()


@kernel(inline="always")
def proposal(neighbours: Indices, site: int, anywhere: bool) -> int:
    sites, reach = neighbours.shape
    return np.random.randint(sites) if anywhere else neighbours[site, int(reach * np.random.random() ** 2)]


@kernel()
def _urge(state: State, is_room: Mask) -> None:
    """A small room's last cells weigh nothing beside a floor, so their worth grows for as long as they are short."""
    for demand in range(len(is_room)):
        if state.short[demand] > 0 and is_room[demand]:
            state.urgency[demand] += _URGENCY_STEP
        else:
            state.urgency[demand] += (1 - state.urgency[demand]) * _URGENCY_DECAY


@kernel((COVER,))
def helpers_of(cover: Cover) -> Indices:
    helpers, cells = np.zeros((len(cover.needed), _HELPERS), np.int64), np.full((len(cover.needed), _HELPERS), -1.0)
    np.random.seed(0)
    for site in range(len(cover.starts) - 1):
        entry, end = cover.starts[site], cover.starts[site + 1]
        while entry < end:
            demand, served = cover.word_demand[cover.words[entry]], np.random.random()  # Ties fall at random.
            while entry < end and cover.word_demand[cover.words[entry]] == demand:
                served += _popcount(cover.bits[entry])
                entry += 1
            least = cells[demand].argmin()
            if served > cells[demand, least]:
                helpers[demand, least], cells[demand, least] = site, served
    return helpers


@kernel()
def _helper_of_a_short_room(state: State, guide: Guide) -> int:
    """−1 if no room is short."""
    demands, first = len(state.short), np.random.randint(len(state.short))
    for each in range(demands):
        demand = first + each - demands * (first + each >= demands)
        if state.short[demand] > 0 and guide.is_room[demand]:
            return guide.helpers[demand, np.random.randint(_HELPERS)]
    return -1


@kernel()
def _slot_near(chosen: Indices, sites_m: Floats, site: int) -> int:
    best, least = 0, np.inf
    for _ in range(max(_NEAREST_OF, len(chosen) // 4)):
        slot, apart = np.random.randint(len(chosen)), 0.0
        for axis in range(sites_m.shape[1]):
            apart += (sites_m[chosen[slot], axis] - sites_m[site, axis]) ** 2
        if apart < least:
            best, least = slot, apart
    return best


@kernel((COVER, STATE, i8[::1], i8[::1], types.UniTuple(i8, 2), _GUIDE, f8[::1], b1, i8))
def anneal(
    cover: Cover,
    state: State,
    chosen: Indices,
    best: Indices,
    best_cost: tuple[int, int],
    guide: Guide,
    temperatures: Floats,
    stop_when_met: bool,
    seed: int,
) -> tuple[int, int]:
    """Lift one site at a time and put it down at one of a few proposals, the better the likelier.

    While rooms are short, half the sites lifted are near one, and one proposal is always within it.
    """
    np.random.seed(seed)
    has_rooms = guide.is_room.any()
    for step, temperature in enumerate(temperatures):
        if step % len(chosen) == 0:
            _urge(state, guide.is_room)
        helper = _helper_of_a_short_room(state, guide) if has_rooms else -1
        slot = _slot_near(chosen, guide.sites_m, helper) if helper >= 0 and step % 2 else np.random.randint(len(chosen))
        site, top = chosen[slot], -np.inf
        toggle(cover, state, site)
        for turn in range(_PROPOSALS):
            other = proposal(guide.neighbours, site, turn == 1) if turn else site
            if turn == 1 and helper >= 0:
                other = helper
            if not state.blocked[other] or not turn:
                luck = -temperature * math.log(-math.log(np.random.random() + 1e-300))
                score = worth(cover, state, other, _SURPLUS_WORTH) + luck
                if score > top:
                    top, chosen[slot] = score, other
        toggle(cover, state, chosen[slot])
        now = cost(state)
        if now < best_cost:
            best_cost = now
            for index in range(len(chosen)):
                best[index] = chosen[index]
            if stop_when_met and now[0] == 0:
                break
    return best_cost
