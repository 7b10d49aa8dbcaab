"""The search's inner loops: add a site, take one away, and anneal."""

import math
from typing import Any, NamedTuple

import numpy as np
from numba import njit, types
from numba.extending import intrinsic

from planner.placement.cover import FIRST, NO_SECOND, ONE_SECOND, Cover, Words
from planner.propagation.scene import Floats, Indices, Mask

_COUNT_BITS = 10  # Counts up to the most access points that a search may place.
_SURPLUS_WORTH = 0.2  # A cell beyond a demand's share still helps a little: it leaves room to move.
_HALFWAY_WORTH = 0.3  # Of a cell that comes nearer to being served, and still needs another access point.
_PROPOSALS = 8


class State(NamedTuple):
    counts: Words  # [word, first or second, bit of the count]: how many chosen sites reach each cell.
    lacking: Words  # As in the cover, after the chosen sites.
    unserved: Words
    short: Indices  # By demand; negative once it has more than it needs.
    taken: Mask


def state_of(cover: Cover, chosen: Indices) -> State:
    counts, taken = np.zeros((len(cover.lacking), 2, _COUNT_BITS), np.uint64), np.zeros(cover.site_count, bool)
    state = State(counts, cover.lacking.copy(), cover.open_bits, cover.needed.astype(np.int64), taken)
    for site in chosen.tolist():
        toggle(cover, state, site)
    return state


@intrinsic
def _popcount(typing_context: Any, word: Any) -> Any:
    return types.int64(types.uint64), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


@njit(cache=True, nogil=True, inline="always")
def _count(counts: Words, word: int, layer: int, cells: Any, borrow: Any) -> tuple[Any, Any]:
    """Add one to each of the cells, or with `borrow` all ones take one. Returns the odd counts, and those past 1."""
    several = np.uint64(0)
    for bit in range(_COUNT_BITS):
        before = counts[word, layer, bit]
        counts[word, layer, bit] = before ^ cells
        several |= (before ^ cells) if bit else np.uint64(0)
        cells &= before ^ borrow
    return counts[word, layer, 0], several


@njit(cache=True, nogil=True)
def toggle(cover: Cover, state: State, site: int) -> None:
    """Add the site, or take it away if it is in."""
    borrow = ~np.uint64(0) if state.taken[site] else np.uint64(0)
    state.taken[site] = not state.taken[site]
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


@njit(cache=True, nogil=True)
def worth(cover: Cover, state: State, site: int) -> float:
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
        total += useful + _SURPLUS_WORTH * max(gained - useful, 0)
    return total


@njit(cache=True, nogil=True)
def worths(cover: Cover, state: State) -> Floats:
    return np.array([-1.0 if state.taken[site] else worth(cover, state, site) for site in range(len(state.taken))])


@njit(cache=True, nogil=True)
def cost(state: State) -> tuple[int, int]:
    """The cells that are short, and then all the cells that are not served."""
    short = 0
    for each in state.short:
        short += max(each, 0)
    return short, state.short.sum()


@njit(cache=True, nogil=True, inline="always")
def proposal(neighbours: Indices, site: int, anywhere: bool) -> int:
    sites, reach = neighbours.shape
    return np.random.randint(sites) if anywhere else neighbours[site, int(reach * np.random.random() ** 2)]


@njit(cache=True, nogil=True)
def anneal(
    cover: Cover,
    state: State,
    chosen: Indices,
    best: Indices,
    best_cost: tuple[int, int],
    neighbours: Indices,
    temperatures: Floats,
    stop_when_met: bool,
    seed: int,
) -> tuple[int, int]:
    """Lift one site at a time and put it down at one of a few proposals, the better the likelier."""
    np.random.seed(seed)
    for temperature in temperatures:
        slot = np.random.randint(len(chosen))
        site, top = chosen[slot], -np.inf
        toggle(cover, state, site)
        for turn in range(_PROPOSALS):
            other = proposal(neighbours, site, turn == 1) if turn else site
            if not state.taken[other]:
                score = worth(cover, state, other) - temperature * math.log(-math.log(np.random.random() + 1e-300))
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
