"""The search's inner loops: add a site, take one away, and anneal."""

import math
from typing import Any, NamedTuple

import numpy as np
from numba import njit, types
from numba.extending import intrinsic

from planner.placement.cover import Cover, Words
from planner.propagation.scene import Floats, Indices

_COUNT_BITS = 10  # Counts up to the most access points that a search may place.
_SURPLUS_WORTH = 0.2  # A cell beyond a demand's share still helps a little: it leaves room to move.
_PROPOSALS = 8


class State(NamedTuple):
    counts: Words  # [word, bit of the count]: how many chosen sites serve each cell.
    unserved: Words
    short: Indices  # By demand; negative once it has more than it needs.


def empty_state(cover: Cover) -> State:
    counts = np.zeros((len(cover.open_bits), _COUNT_BITS), np.uint64)
    return State(counts, cover.open_bits.copy(), cover.needed.astype(np.int64))


@intrinsic
def _popcount(typing_context: Any, word: Any) -> Any:
    return types.int64(types.uint64), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


@njit(cache=True, nogil=True)
def add(cover: Cover, state: State, site: int) -> None:
    for entry in range(cover.starts[site], cover.starts[site + 1]):
        word, carry = cover.words[entry], cover.bits[entry]
        state.short[cover.word_demand[word]] -= _popcount(carry & state.unserved[word])
        state.unserved[word] &= ~carry
        for bit in range(_COUNT_BITS):
            before = state.counts[word, bit]
            state.counts[word, bit] = before ^ carry
            carry &= before
            if not carry:
                break


@njit(cache=True, nogil=True)
def remove(cover: Cover, state: State, site: int) -> None:
    for entry in range(cover.starts[site], cover.starts[site + 1]):
        word, borrow, served = cover.words[entry], cover.bits[entry], np.uint64(0)
        for bit in range(_COUNT_BITS):
            before = state.counts[word, bit]
            state.counts[word, bit] = before ^ borrow
            served |= before ^ borrow
            borrow &= ~before
        lost = cover.bits[entry] & ~served
        state.unserved[word] |= lost
        state.short[cover.word_demand[word]] += _popcount(lost)


@njit(cache=True, nogil=True)
def worth(cover: Cover, state: State, site: int) -> float:
    """What adding the site would gain, in cells."""
    total, entry, end = 0.0, cover.starts[site], cover.starts[site + 1]
    while entry < end:
        demand, gained = cover.word_demand[cover.words[entry]], 0
        while entry < end and cover.word_demand[cover.words[entry]] == demand:
            gained += _popcount(cover.bits[entry] & state.unserved[cover.words[entry]])
            entry += 1
        useful = min(gained, max(state.short[demand], 0))
        total += useful + _SURPLUS_WORTH * (gained - useful)
    return total


@njit(cache=True, nogil=True)
def worths(cover: Cover, state: State) -> Floats:
    return np.array([worth(cover, state, site) for site in range(len(cover.starts) - 1)])


@njit(cache=True, nogil=True)
def cost(state: State) -> tuple[int, float]:
    """The cells that are short, and the same less the worth of any surplus."""
    short = np.maximum(state.short, 0).sum()
    return short, short + _SURPLUS_WORTH * np.minimum(state.short, 0).sum()


@njit(cache=True, nogil=True)
def anneal(
    cover: Cover,
    state: State,
    chosen: Indices,
    best: Indices,
    best_cost: tuple[int, float],
    neighbours: Indices,
    temperatures: Floats,
    stop_when_met: bool,
    seed: int,
) -> tuple[int, float]:
    """Lift one site at a time and put it down at one of a few proposals, the better the likelier."""
    np.random.seed(seed)
    sites, reach = neighbours.shape
    for temperature in temperatures:
        slot = np.random.randint(len(chosen))
        site = chosen[slot]
        remove(cover, state, site)
        top = -np.inf
        for proposal in range(_PROPOSALS):
            other = site if proposal == 0 else neighbours[site, int(reach * np.random.random() ** 2)]
            if proposal == 1:
                other = np.random.randint(sites)
            score = worth(cover, state, other) - temperature * math.log(-math.log(np.random.random() + 1e-300))
            if score > top:
                top, chosen[slot] = score, other
        add(cover, state, chosen[slot])
        now = cost(state)
        if now < best_cost:
            best_cost = now
            best[:] = chosen
            if stop_when_met and now[0] == 0:
                break
    return best_cost
