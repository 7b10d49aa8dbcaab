"""A search on a coarser grid can fall short on the real one: add what the failing cells need."""

import numpy as np

from planner.coverage.demand import cells_in
from planner.coverage.floor_coverage import FloorCoverage
from planner.placement.problem import Problem
from planner.placement.siting.sites import Sites
from planner.plan.document import Plan
from planner.plan.rooms.labelled import region_of

_SITES_TRIED = 40


def repairs(problem: Problem, lattice: Sites, plan: Plan) -> Sites:
    """For each floor that falls short on the plan's own grid, the nearby free site that mends the most cells."""
    found = []
    for floor in range(len(plan.floors)):
        coverage = FloorCoverage(plan, floor)
        placed_m = np.array([(each.x_m, each.y_m) for each in plan.access_points if each.floor == floor]).reshape(-1, 2)
        apart_m = np.linalg.norm(lattice.points_m[:, None] - placed_m, axis=2).min(axis=1, initial=np.inf)
        sites = np.flatnonzero((lattice.floor == floor) & (apart_m >= plan.mounting.spacing_m))
        band = plan.prediction.band
        heights = [coverage, *(each for case, each in coverage.other_cases.items() if case.band == band)]
        failing = np.any([each.spare_db < 0 for each in heights], axis=0) & ~coverage.meets & coverage.wanted
        if not any(share.cells_short for share in coverage.verdict.shares):
            failing &= cells_in(
                region_of([e.room for e in coverage.verdict.short_rooms if e.cells_short]), coverage.grid
            )
        if not failing.any() or not len(sites):
            continue
        row, column = (axis[:: -(-len(axis) // _SITES_TRIED)] for axis in np.nonzero(failing))
        cells_m = np.column_stack([coverage.grid.x_m[column], coverage.grid.y_m[row]])
        near = np.unique(sites[np.linalg.norm(cells_m[:, None] - lattice.points_m[sites], axis=2).argmin(axis=1)])
        short = [(each, failing & (each.spare_db < 0)) for each in heights]
        needed_db = coverage.by_requirement(problem.service.needed_gain_db)
        mended = [
            sum(
                np.count_nonzero(cells & (problem.reach.map_db(lattice, site, e.grid) >= needed_db))
                for e, cells in short
            )
            for site in near.tolist()
        ]
        if max(mended):
            found.append(near[mended.index(max(mended))])
    return lattice[np.array(found, int)]
