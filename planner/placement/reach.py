"""The maps of the plan's hardware at a site, computed only as far as it could possibly serve."""

import math
from functools import cache

import numpy as np
from msgspec import structs

from planner.coverage.estimate.cache import corrected_predictor, correcting_estimate
from planner.coverage.geometry import altitude_m, transmitter
from planner.coverage.predictor import pattern_db
from planner.placement.covering.cover import TILE
from planner.placement.siting.sites import Sites
from planner.plan.document import Plan
from planner.propagation.link_paths import Crossings, LinkPaths
from planner.propagation.scene import FLOOR, Floats, Grid

Window = tuple[slice, slice]
Gains = dict[int, tuple[Window, Floats]]  # By floor.

_DISTANCES_M = np.geomspace(0.01, 1e5, 1000)
_BEARINGS_RAD = np.radians(np.arange(0, 360, 2))
_BETWEEN_SAMPLES = 1.1


class Reach:
    def __init__(self, plan: Plan, frequency_mhz: float, grids: list[Grid], least_gains_db: list[float]) -> None:
        self._plan, self._frequency_mhz, self._grids = plan, frequency_mhz, grids
        self._estimate = estimate = correcting_estimate(plan)
        self._predictor = corrected_predictor(plan, estimate)
        self._corrections_db = [estimate.correction_db(None, *each) for each in enumerate(grids)] if estimate else []
        most_db = [float(each.max()) for each in self._corrections_db] or [0.0] * len(grids)
        self._least_gains_db = np.subtract(least_gains_db, most_db)
        self._outlines_m = cache(self._outline_m)

    def map_db(self, sites: Sites, site: int, grid: Grid) -> Floats:
        """On the site's own floor."""
        gain_db = self._uncorrected_db(sites, site, sites.points_m[site], grid)
        return gain_db + self._estimate.correction_db(None, int(sites.floor[site]), grid) if self._estimate else gain_db

    def _uncorrected_db(self, sites: Sites, site: int, point_m: Floats, grid: Grid) -> Floats:
        antenna = sites.antenna(self._plan, site)
        tx = transmitter(self._plan, int(sites.floor[site]), (*point_m, sites.z_m[site]), antenna.azimuth_deg)
        return self._predictor.gain_map_db(tx, antenna, grid, self._frequency_mhz)

    def gains(
        self, sites: Sites, site: int, offset_m: Floats | float = 0.0, only: dict[int, Window] | None = None
    ) -> Gains:
        point_m, hung = sites.points_m[site] + offset_m, (int(sites.floor[site]), float(sites.z_m[site]))
        cosine, sine = (each(math.radians(sites.azimuth_deg[site])) for each in (math.cos, math.sin))
        found = {}
        for floor in range(len(self._grids)) if only is None else only:
            grid, (right_m, ahead_m) = self._grids[floor], self._outlines_m(*hung, float(sites.tilt_deg[site]), floor)
            if not len(right_m):
                continue
            rows = _tiles(point_m[1] - grid.south_m + ahead_m * cosine - right_m * sine, grid.cell_m, grid.rows)
            columns = _tiles(point_m[0] - grid.west_m + ahead_m * sine + right_m * cosine, grid.cell_m, grid.columns)
            if only is not None:
                rows, columns = map(_common, (rows, columns), only[floor])
            if rows.start < rows.stop and columns.start < columns.stop:
                gain_db = self._uncorrected_db(sites, site, point_m, grid.part(rows, columns))
                if self._corrections_db:
                    gain_db += self._corrections_db[floor][rows, columns]
                found[floor] = (rows, columns), gain_db
        return found

    def _outline_m(self, site_floor: int, z_m: float, tilt_deg: float, floor: int) -> Floats:
        """[to the right or ahead, corner]: how far it serves through no walls, only the slabs that have no openings.

        On raised floors, that is at any height.
        """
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
        spare_db = -self._least_gains_db[floor] - np.asarray(predictor.loss_db(paths))
        distances_m, spare_db = _DISTANCES_M[spare_db >= 0], spare_db[spare_db >= 0]
        if not len(distances_m):
            return np.zeros((2, 0))
        headings = np.array([np.sin(_BEARINGS_RAD), np.cos(_BEARINGS_RAD)])
        if predictor.model.bends and floor == site_floor:  # Its maps are shared by every site, but only whole ones.
            return headings * _DISTANCES_M[-1]
        antenna = structs.replace(self._plan.hardware.antenna, azimuth_deg=0.0, tilt_deg=tilt_deg)
        if predictor.scene.decks or not antenna.is_directional:
            return headings * (_BETWEEN_SAMPLES * distances_m[-1])
        east_m, north_m = headings[..., None] * distances_m
        serves = spare_db + pattern_db(antenna, east_m, north_m, rise_m) >= 0
        return headings * (_BETWEEN_SAMPLES * (serves * distances_m).max(axis=1))


def served_windows(gains: Gains, least_gains_db: list[float]) -> dict[int, Window]:
    """By floor, the whole tiles round the cells that have at least its gain."""
    found = {}
    for floor, ((rows, columns), gain_db) in gains.items():
        if (is_served := gain_db >= least_gains_db[floor]).any():
            north, east = (np.flatnonzero(is_served.any(axis=each)) + 0.5 for each in (1, 0))
            found[floor] = _tiles(rows.start + north, 1, rows.stop), _tiles(columns.start + east, 1, columns.stop)
    return found


def _tiles(offsets_m: Floats, cell_m: float, cells: int) -> slice:
    """The cells of the whole tiles that hold them all."""
    first, end = math.floor(offsets_m.min() / cell_m / TILE), math.ceil(offsets_m.max() / cell_m / TILE)
    return slice(max(first, 0) * TILE, min(end * TILE, cells))


def _common(first: slice, second: slice) -> slice:
    return slice(max(first.start, second.start), min(first.stop, second.stop))
