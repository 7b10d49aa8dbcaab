"""A count below which no layout on the candidate sites can meet the requirement."""

import math

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from planner.placement.cover import Cover

_MAX_ROWS = 400


def lower_bound(cover: Cover) -> int:
    """The linear relaxation, with cells pooled into blocks: pooling constraints keeps it valid."""
    if not cover.needed.any():
        return 0
    per_block = -(-len(cover.open_bits) // _MAX_ROWS)
    keys = cover.word_demand.astype(np.int64) << 32 | np.arange(len(cover.open_bits)) // per_block
    blocks, block = np.unique(keys, return_inverse=True)
    sizes = np.bincount(block, np.bitwise_count(cover.open_bits))
    shares = np.bitwise_count(cover.bits) / sizes[block[cover.words]]
    serves = sparse.csr_array((shares, block[cover.words], cover.starts), (cover.site_count, len(sizes)), copy=True)
    serves.sum_duplicates()
    totals = sparse.csr_array((sizes, (blocks >> 32, np.arange(len(sizes)))), (len(cover.needed), len(sizes)))
    matrix = sparse.block_array([[-serves.T, sparse.eye_array(len(sizes))], [None, -totals]])
    costs = np.concatenate([np.ones(cover.site_count), np.zeros(len(sizes))])
    result = linprog(costs, matrix, np.concatenate([np.zeros(len(sizes)), -cover.needed]), bounds=(0, 1))
    return max(math.ceil(result.fun - 1e-6), 1) if result.success else 1
