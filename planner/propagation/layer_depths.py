"""How far the rays to a grid's cells run within one level layer of a thicket."""

import math
from collections.abc import Callable

import numpy as np
from numba import f8, types

from planner.kernels.declaring import kernel
from planner.propagation import incidence, shadows, slants
from planner.propagation.scene import UNBOUNDED_M, Floats, Grid, Indices, Layer, standing_edges

Cast = Callable[[Floats], tuple[Floats, Indices]]

_MANY_EDGES = 100
_EDGE_ON_M = 0.1  # An edge whose line passes nearer than this would lose its precision in a sum with others.


@kernel((f8[:, ::1], f8, f8, types.UniTuple(f8, 4)))
def _edges_in_the_way(
    edges_m: Floats, x_m: float, y_m: float, bounds_m: tuple[float, float, float, float]
) -> tuple[Indices, Floats, bool]:
    """Those that rays to a box can cross; their distances, positive where rays enter; and whether they start inside."""
    west_m, south_m = min(bounds_m[0] - x_m, 0.0), min(bounds_m[1] - y_m, 0.0)
    east_m, north_m = max(bounds_m[2] - x_m, 0.0), max(bounds_m[3] - y_m, 0.0)
    near, away_m, count = np.empty(len(edges_m), np.int64), np.empty(len(edges_m)), 0
    for edge in range(len(edges_m)):
        ax, ay, bx, by = edges_m[edge, 0] - x_m, edges_m[edge, 1] - y_m, edges_m[edge, 2] - x_m, edges_m[edge, 3] - y_m
        if max(ax, bx) >= west_m and min(ax, bx) <= east_m and max(ay, by) >= south_m and min(ay, by) <= north_m:
            near[count], away_m[count] = edge, (ay * bx - ax * by) / max(math.hypot(bx - ax, by - ay), 1e-300)
            count += 1
    return near[:count], away_m[:count], slants.encloses(edges_m, x_m, y_m)


class LayerDepths:
    """Each edge that a ray crosses adds or takes the rest of the ray's way through the layer.

    That is a constant less the edge's distance over cos θ. So rows of racks are summed as parallel walls are.
    """

    def __init__(
        self, layer: Layer, origin_m: tuple[float, float, float], grid: Grid, rise_m: float, cast: Cast
    ) -> None:
        x_m, y_m, z_m = origin_m
        self._enter, self._leave = enter, leave = shadows.ray_span(layer.bottom_m - z_m, layer.top_m - z_m, rise_m)
        self.is_met = enter < leave
        if not self.is_met:
            return
        west_m, south_m, east_m, north_m = map(float, grid.bounds_m)
        near, away_m, starts_inside = _edges_in_the_way(layer.edges_m, x_m, y_m, (west_m, south_m, east_m, north_m))
        is_summed = (np.abs(away_m) > _EDGE_ON_M) & (len(away_m) >= _MANY_EDGES)
        self._level = (leave - enter) * starts_inside
        self._singly, owners = cast(standing_edges(layer.edges_m[near[~is_summed]], -UNBOUNDED_M, UNBOUNDED_M))
        self._singly_away_m, self._has_sums = away_m[~is_summed][owners], is_summed.any()
        if self._has_sums:
            edges_m, away_m = layer.edges_m[near[is_summed]], away_m[is_summed]
            self._within, within = cast(standing_edges(edges_m, layer.bottom_m, layer.top_m))
            early_m = (layer.top_m, UNBOUNDED_M) if rise_m < 0 else (-UNBOUNDED_M, layer.bottom_m)
            early, before = cast(standing_edges(edges_m[: len(edges_m) * (enter > 0)], *early_m))
            self._flat = np.concatenate([self._within, early])
            self._weights = np.concatenate([leave * np.sign(away_m[within]), (leave - enter) * np.sign(away_m[before])])
            self._slanted = (-away_m[within], 0.0, layer.directions[near[is_summed][within]], UNBOUNDED_M)

    def depth_m(self, east_m: Floats, north_m: Floats, range_m: Floats, first_row: int) -> Floats:
        found = np.full(range_m.shape, self._level, np.float32 if self._has_sums else np.float64)
        span = (self._enter, self._leave)
        shadows.add_shares(self._singly, self._singly_away_m, *span, east_m, north_m, first_row, found)
        if not self._has_sums:
            return (found * range_m).astype(np.float32)
        shadows.add_flat(self._flat, self._weights, 0.0, first_row, found)
        found *= range_m
        incidence.add_slanted(self._within, *self._slanted, east_m, north_m, range_m, first_row, found)
        return found
