"""The maps of the plan's hardware at a site, computed only as far as it could possibly serve."""

import math
from dataclasses import replace

import numpy as np

from planner.coverage.estimate.kept import corrected_predictor, correcting_estimate
from planner.coverage.geometry import altitude_m, transmitter
from planner.placement.covering.cover import TILE
from planner.placement.siting.sites import Sites
from planner.plan.document import Plan
from planner.propagation.link_paths import Crossings, LinkPaths
from planner.propagation.scene import FLOOR, Floats, Grid

Window = tuple[slice, slice]
Gains = dict[int, tuple[Window, Floats]]  # By floor.

_DISTANCES_M = np.geomspace(0.01, 1e5, 1000)


class Reach:
    def __init__(self, plan: Plan, frequency_mhz: float, grids: list[Grid], least_gains_db: list[float]) -> None:
        self._plan, self._frequency_mhz, self._grids = plan, frequency_mhz, grids
        self._estimate = estimate = correcting_estimate(plan)
        self._predictor = corrected_predictor(plan, estimate)
        self._corrections_db = [estimate.correction_db(None, *each) for each in enumerate(grids)] if estimate else []
        most_db = [float(each.max()) for each in self._corrections_db] or [0.0] * len(grids)
        self._least_gains_db = np.subtract(least_gains_db, most_db)
        self._reaches_m: dict[tuple[int, float], list[float]] = {}

    def map_db(self, sites: Sites, site: int, grid: Grid) -> Floats:
        """On the site's own floor."""
        gain_db = self._uncorrected_db(sites, site, sites.points_m[site], grid)
        return gain_db + self._estimate.correction_db(None, int(sites.floor[site]), grid) if self._estimate else gain_db

    def _uncorrected_db(self, sites: Sites, site: int, point_m: Floats, grid: Grid) -> Floats:
        antenna = sites.antenna(self._plan, site)
        tx = transmitter(self._plan, int(sites.floor[site]), (*point_m, sites.z_m[site]), antenna.azimuth_deg)
        return self._predictor.gain_map_db(tx, antenna, grid, self._frequency_mhz)

    def gains(self, sites: Sites, site: int, offset_m: Floats | float = 0.0) -> Gains:
        point_m, hung = sites.points_m[site] + offset_m, (int(sites.floor[site]), float(sites.z_m[site]))
        if hung not in self._reaches_m:
            self._reaches_m[hung] = [self._reach_m(*hung, floor) for floor in range(len(self._grids))]
        found = {}
        for floor, (grid, reach_m) in enumerate(zip(self._grids, self._reaches_m[hung], strict=True)):
            rows = _within(point_m[1] - grid.south_m, reach_m, grid.cell_m, grid.rows)
            columns = _within(point_m[0] - grid.west_m, reach_m, grid.cell_m, grid.columns)
            if reach_m and rows.start < rows.stop and columns.start < columns.stop:
                west_m, south_m = grid.west_m + columns.start * grid.cell_m, grid.south_m + rows.start * grid.cell_m
                part = replace(
                    grid,
                    west_m=west_m,
                    south_m=south_m,
                    columns=columns.stop - columns.start,
                    rows=rows.stop - rows.start,
                )
                gain_db = self._uncorrected_db(sites, site, point_m, part)
                if self._corrections_db:
                    gain_db += self._corrections_db[floor][rows, columns]
                found[floor] = (rows, columns), gain_db
        return found

    def _reach_m(self, site_floor: int, z_m: float, floor: int) -> float:
        """With no walls in the way, only the slabs that have no openings. On raised floors, at any height."""
        grid, predictor = self._grids[floor], self._predictor
        between = predictor.scene.slabs[min(site_floor, floor) : max(site_floor, floor)]
        whole = np.array([slab.material for slab in between if slab.unbounded and not len(slab.edges_m)], int)
        counts, rise_m = (
            np.bincount(whole, minlength=len(predictor.materials)),
            grid.z_m - altitude_m(self._plan, site_floor, z_m),
        )
        rise_m *= not predictor.scene.decks
        slabs = Crossings.square_on(np.tile(counts, (len(_DISTANCES_M), 1)).astype(float), np.full(len(counts), FLOOR))
        ends = (self._frequency_mhz, z_m, grid.height_m, rise_m)
        materials = (predictor.material_loss_db(self._frequency_mhz), predictor.scene.material_ids)
        paths = LinkPaths(np.hypot(_DISTANCES_M, rise_m), *ends, slabs, *materials)
        reach_m = 1.1 * float(_DISTANCES_M[predictor.loss_db(paths) <= -self._least_gains_db[floor]].max(initial=0))
        # Bent paths keep maps that every site shares, but only for the whole grid.
        return float(_DISTANCES_M[-1]) if reach_m and predictor.model.bends and floor == site_floor else reach_m


def _within(offset_m: float, reach_m: float, cell_m: float, cells: int) -> slice:
    """In whole tiles."""
    first, end = math.floor((offset_m - reach_m) / cell_m / TILE), math.ceil((offset_m + reach_m) / cell_m / TILE)
    return slice(max(first, 0) * TILE, min(end * TILE, cells))
