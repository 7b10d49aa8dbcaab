"""The map of centre lines as a graph of straight edges."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np
import shapely
from scipy import ndimage
from skimage.morphology import skeletonize

from planner.errors import InputError
from planner.geometry.lines import components, points_of, xy
from planner.recognition.vision.regions import Region

SURE, TRACE = 170, 60  # Of 255.
FAINT_SHARE = 0.5  # Of the sheet's usual line. A faint line counts where it leads on from a sure one.
USUAL_PERCENTILE, RIDGE_LEVELS = 35, 12
CAVITY_M = 0.2
MIN_HOLE_M2 = 0.16
SPUR_M = 0.3
MIN_EDGE_M = 0.17
STRAIGHT_M = 0.085
MAX_NODES = 15_000  # A scan of a thousand flats has under 10,000.


@dataclass(frozen=True)
class Graph:
    """In metres on the sheet. Walls that meet share a node, so that no later step can open a joint."""

    nodes: np.ndarray  # Complex.
    edges: np.ndarray  # [n, 2]
    middles: np.ndarray  # Of the pixels along each edge, which are truer than its ends.

    @property
    def lines(self) -> np.ndarray:
        return self.nodes[self.edges]


def trace(seen: Region) -> Graph:
    rows, columns = np.nonzero(skeletonize(_mask(seen)))
    points = seen.middles_m("centre", rows, columns)
    chains = _chains(rows, columns, points)
    for _ in range(2):
        chains = _without_spurs(chains)
    ends, middles = [], []
    for chain in chains:
        along = points_of(chain)
        corners = np.flatnonzero(np.isin(along, points_of(chain.simplify(STRAIGHT_M, preserve_topology=False))))
        for first, last in pairwise(corners.tolist()):
            trim = (last - first) // 6
            ends.append(along[[first, last]])
            middles.append(along[first + trim : last + 1 - trim].mean())
    nodes, edges = np.unique(np.array(ends, complex), return_inverse=True)
    return _contracted(Graph(nodes, edges.reshape(-1, 2), np.array(middles, complex)))


def _mask(seen: Region) -> np.ndarray:
    centre = seen.maps["centre"]
    # On a clear drawing what is faint is furniture. On a sketch every wall is faint.
    highest = cv2.dilate(centre, np.ones((3, 3), np.uint8))
    ridges = centre[(highest - centre <= RIDGE_LEVELS) & (centre > TRACE)]
    faint = FAINT_SHARE * (np.percentile(ridges, USUAL_PERCENTILE) if len(ridges) else SURE)
    labels, count = ndimage.label(centre > faint, np.ones((3, 3)))
    kept = np.zeros(count + 1, bool)
    kept[labels[centre > SURE]] = True
    # The two leaves of one wall can each get a line.
    side_px = 2 * round(CAVITY_M / 2 / seen.m_per_px) + 1
    mask = ndimage.minimum_filter(ndimage.maximum_filter(kept[labels], side_px), side_px)
    labels = ndimage.label(~mask)[0]
    sizes = sum(np.bincount(strip.ravel(), minlength=labels.max() + 1) for strip in np.array_split(labels, 8))
    return mask | (np.asarray(sizes) * seen.m_per_px**2 < MIN_HOLE_M2)[labels]


def _chains(rows: np.ndarray, columns: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Lines from junction to junction. A diagonal step is left out where two square ones go round it."""
    width = int(columns.max(initial=0)) + 3
    keys = rows * width + columns

    def neighbour(down: int, right: int) -> np.ndarray:
        found = np.searchsorted(keys, keys + down * width + right).clip(0, len(keys) - 1)
        return np.where(keys[found] == keys + down * width + right, found, -1)

    below, steps = neighbour(1, 0), [neighbour(0, 1)]
    steps += [below, *(np.where((below < 0) & (neighbour(0, way) < 0), neighbour(1, way), -1) for way in (1, -1))]
    pairs = np.concatenate([np.stack([np.flatnonzero(each >= 0), each[each >= 0]], axis=1) for each in steps])
    if (nodes := np.count_nonzero(np.bincount(pairs.ravel()) != 2)) > MAX_NODES:
        raise InputError(
            f"what looks like walls in it has about {round(nodes, -3):,} ends and junctions, past the limit of "
            f"{MAX_NODES:,}: if it is a floor plan, crop it"
        )
    return _merged(shapely.linestrings(xy(points[pairs])))


def _merged(lines: np.ndarray) -> np.ndarray:
    return shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines))) if len(lines) else lines


def _without_spurs(chains: np.ndarray) -> np.ndarray:
    if not len(chains):
        return chains
    ends = np.array([points_of(shapely.multipoints(shapely.get_point(chains, end))) for end in (0, -1)])
    _, place, uses = np.unique(ends, return_inverse=True, return_counts=True)
    is_loose = (uses[place.reshape(ends.shape)] == 1).any(axis=0)
    return _merged(chains[~is_loose | (shapely.length(chains) > SPUR_M)])


def _contracted(graph: Graph) -> Graph:
    """A very short edge is a rounded corner, or part of one junction."""
    short = np.abs(np.diff(graph.lines)[:, 0]) < MIN_EDGE_M
    labels = components(len(graph.nodes), *graph.edges[short].T)
    places = defaultdict(list)
    for label, node in zip(labels.tolist(), graph.nodes.tolist(), strict=True):
        places[label].append(node)
    edges = np.sort(labels[graph.edges], axis=1)
    kept = np.sort(np.unique(edges, axis=0, return_index=True)[1])
    kept = kept[edges[kept, 0] != edges[kept, 1]]
    return Graph(
        np.array([np.mean(places[label]) for label in sorted(places)], complex), edges[kept], graph.middles[kept]
    )
