"""The search against greedy, its own bound and the HiGHS optimum; and its time and memory.

python -m benchmarks.placement [FOLDER OF DRAWINGS]
"""

import resource
import sys
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
from msgspec.structs import replace
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import planner
from benchmarks.offices import office
from benchmarks.timing import seconds
from planner.coverage.criteria import criteria_text
from planner.placement.covering.cover import Cover
from planner.placement.request import MAX_SUGGESTED, Request
from planner.placement.solver import Solver
from planner.plan.briefs import with_brief
from planner.plan.document import Plan
from planner.plan.edits import with_prediction
from planner.plan.network import MountingRules, Requirement

HIGHS_LIMIT_S = 10
TRIALS = 20
STRONG = Requirement(0, -62)


def highs_optimum(cover: Cover) -> int | None:
    """The integer program with a row for every cell, or None when HiGHS runs out of time."""
    dense = np.zeros((cover.site_count, len(cover.lacking)), np.uint64)
    dense[np.repeat(np.arange(cover.site_count), np.diff(cover.starts)), cover.words] = cover.bits
    serves = np.unpackbits(dense.view(np.uint8), axis=1).T
    serves, weights = np.unique(serves[serves.any(axis=1)], axis=0, return_counts=True)
    matrix = sparse.block_array(
        [[sparse.csr_array(serves).astype(float), -sparse.eye_array(len(serves))], [None, sparse.csr_array([weights])]]
    )
    is_site = np.arange(matrix.shape[1]) < cover.site_count
    rows = LinearConstraint(matrix, np.append(np.zeros(len(serves)), cover.needed[0]))
    result = milp(
        is_site, constraints=rows, integrality=is_site, bounds=Bounds(0, 1), options={"time_limit": HIGHS_LIMIT_S}
    )
    return round(result.fun) if result.status == 0 else None


def carelessly_met(plan: Plan) -> int:
    """Of `TRIALS`, by the ordinary coverage call."""
    random, met = np.random.default_rng(1), 0
    for _ in range(TRIALS):
        count = len(plan.access_points)
        offsets = plan.mounting.tolerance_m * np.sqrt(random.random(count)) * np.exp(2j * np.pi * random.random(count))
        moved = (
            replace(each, x_m=each.x_m + by.real, y_m=each.y_m + by.imag)
            for each, by in zip(plan.access_points, offsets.tolist(), strict=True)
        )
        met += planner.plan_coverage(replace(plan, access_points=tuple(moved))).met
    return met


def row(name: str, plan: Plan, exact: bool = False, trials: bool = False) -> None:
    start = time.perf_counter()
    solver = Solver(plan, Request())
    found = solver.solve()
    time_s, count = time.perf_counter() - start, len(found.plan.access_points)
    greedy, on_marks = len(solver.search.greedy(MAX_SUGGESTED)), count - (found.costs.tolerance if found.costs else 0)
    optimum = (highs_optimum(solver.search.cover) or "?") if exact else ""
    held = f"{carelessly_met(found.plan)}/{TRIALS}" if trials else ""
    figures = f"{greedy:7}{on_marks:9}{count:7}{found.lower_bound:7}{optimum:>7}{held:>7}"
    figures += f"{found.verdict.area_m2 / max(count, 1):8.0f}{time_s:7.1f}"
    print(
        f"{name:28}{plan.brief or criteria_text(plan.requirement):>10}{figures}{'' if found.met else '  not met'}",
        flush=True,
    )


def real_plans(folder: Path) -> dict[str, Plan]:
    plans = {}
    for path in sorted(folder.rglob("*.dxf")):
        with suppress(planner.InputError):
            if planner.plan_coverage(plan := planner.load(path)).area_m2 > 2000:
                plans[path.stem] = plan
    return plans


def main() -> None:
    planner.suggest(office(20, 12), use="voice", coverage_percent=100)  # Loads the libraries and kernels.
    print(f"{'':38} greedy on marks  found  bound  HiGHS   held m² each      s")
    for width_m, depth_m, seed in ((40, 25, 0), (40, 25, 1), (60, 37.5, 0), (60, 37.5, 1)):
        with patch("planner.placement.problem.SITES_PER_FLOOR", 150):
            small = with_prediction(office(width_m, depth_m, seed=seed), cell_m=1.5)
            rules = MountingRules(spacing_m=0, tolerance_m=0)
            row(f"{width_m} × {depth_m} m, coarse", replace(small, requirement=STRONG, mounting=rules), exact=True)
    plans = {"100 × 62.5 m": office(), **(real_plans(Path(sys.argv[1])) if sys.argv[1:] else {})}
    for name, plan in plans.items():
        row(name, replace(plan, requirement=STRONG), trials=True)
        row(name, with_brief(plan, "office"), trials=True)
    tall = office(floors=5)
    for plan in (tall, replace(tall, requirement=STRONG), with_brief(tall, "office")):
        row("5 floors of 100 × 62.5 m", plan)
    for name, plan in (("100 × 62.5 m", with_brief(office(), "office")), ("5 floors", tall)):
        for limit_s in (2, 5, 10):
            taken_s = seconds(partial(planner.suggest, plan, time_limit_s=limit_s))
            print(f"{name}, limited to {limit_s} s: {taken_s:.1f} s")
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20:.2f} GB")


if __name__ == "__main__":
    main()
