"""The models' errors on real surveys: python -m benchmarks.accuracy FOLDER

Each survey is a folder in FOLDER with walls.csv, aps.csv and points.csv.
"""

import sys
import time
from pathlib import Path

import planner
from planner.formats.access_point_table import add_access_point_table

SHOWN = ("multi-wall", "cheung-sau-murch", "dominant-path", "log-distance")


def main() -> None:
    for points in sorted(Path(sys.argv[1]).glob("*/points.csv")):
        plan, _ = add_access_point_table(planner.load(points.with_name("walls.csv")), points.with_name("aps.csv"))
        start = time.perf_counter()
        fits = planner.calibrate(plan, points).models
        corrected_db = fits[0].corrected_cv_rmse_db
        print(f"\n{points.parent.name}: {len(fits)} models in {time.perf_counter() - start:.1f} s")
        print(f"{'dB':18}{'mean':>8}{'RMSE':>8}{'offset':>8}{'fitted':>8}")
        for fit in (each for each in fits if each.id in SHOWN):
            before = fit.before
            print(
                f"{fit.id:18}{before.mean_db:8.1f}{before.rmse_db:8.1f}{before.deviation_db:8.2f}{fit.cv_rmse_db:8.2f}"
            )
        print(f"{fits[0].id}, corrected by the survey: {corrected_db:.2f}")


if __name__ == "__main__":
    main()
