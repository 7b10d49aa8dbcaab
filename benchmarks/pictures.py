"""Walls from real pictures and PDFs, against their known answers: python -m benchmarks.pictures SHARED [OVERLAYS]

SHARED holds pictures/ and pdfs/, each with its expected.json. OVERLAYS is a folder for a picture of each result.
"""

import json
import runpy
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path
from statistics import mean, median

import numpy as np
import shapely

import planner
from benchmarks.overlays import draw_overlay
from planner.formats.drawings.importer import import_drawing
from planner.formats.imported import Imported
from planner.recognition.options import ImportOptions

MEAN_TARGET, STYLE_TARGET, PROBES_TARGET, SCALE_TOLERANCE = 0.9, 0.85, 0.9, 0.03
HALVES = ("guided", "kept aside", "both")


def imported(path: Path, overlays: Path | None) -> Imported | None:
    try:
        found = import_drawing(path, ImportOptions(whole_sheet=True))
    except planner.InputError as error:
        print(error)
        return None
    if overlays:
        draw_overlay(found.plan, overlays / f"{path.stem}.png")
    return found


def score_pictures(folder: Path, overlays: Path | None) -> bool:
    """Within each style, the first, third and so on guided the work. The others were kept aside."""
    share_right = runpy.run_path(str(folder / "score.py"))["share_right"]
    shares: dict[tuple[str, str], list[float]] = defaultdict(list)
    counts: Counter[str] = Counter()
    scale_errors = []
    for entry in json.loads((folder / "expected.json").read_text(encoding="utf-8")):
        counts[entry["style"]] += 1
        half, started_s = "guided" if counts[entry["style"]] % 2 else "kept aside", time.perf_counter()
        found = imported(folder / entry["file"], overlays)
        with tempfile.TemporaryDirectory() as scratch:
            saved = Path(scratch) / "found.plan.json"
            if found:
                planner.save(found.plan, saved)
            share = share_right(saved, entry["probes"])
        for key in ((style, each) for style in (entry["style"], "all") for each in (half, "both")):
            shares[key].append(share)
        if found and entry["metres_per_pixel"]:
            scale_errors.append(f"{entry['name']} {found.metres_per_unit / entry['metres_per_pixel'] - 1:+.0%}")
        walls = len(found.plan.floors[0].walls) if found else 0
        print(f"{entry['name']:<18}{half:<11}{share:5.2f}{walls:6} walls{time.perf_counter() - started_s:6.1f} s")
    print("Estimated scales:", ", ".join(scale_errors))
    for style in (*counts, "all"):
        cells = (f"{half} {mean(each):.3f} ({len(each)})" for half in HALVES if (each := shares[style, half]))
        print(f"{style:<10}", ", ".join(cells))
    return mean(shares["all", "both"]) >= MEAN_TARGET and all(
        mean(shares[each, "both"]) >= STYLE_TARGET for each in counts
    )


def score_pdfs(folder: Path, overlays: Path | None) -> bool:
    right, errors, times_s = [], [], []
    for entry in json.loads((folder / "expected.json").read_text(encoding="utf-8")):
        started_s = time.perf_counter()
        found = imported(folder / entry["file"], overlays)
        times_s.append(time.perf_counter() - started_s)
        floor = found.plan.floors[0] if found else None
        scale = floor.metres_per_unit if floor else np.nan
        lines = (
            shapely.linestrings(np.array([(each.start_m, each.end_m) for each in floor.walls]) / scale) if floor else []
        )
        crossed = [
            int(shapely.intersects(lines, shapely.LineString([each["a"], each["b"]])).sum()) for each in entry["probes"]
        ]
        true = [each["walls"] for each in entry["probes"]]
        right += np.equal(crossed, true).tolist()
        error = [scale / entry["metres_per_unit"] - 1] if entry["metres_per_unit"] else []
        errors += error
        print(f"{entry['name']:<20}{crossed} of {true}, {times_s[-1]:.1f} s", *(f"scale {each:+.1%}" for each in error))
    print(f"{sum(right)} of {len(right)} probes; the median page takes {median(times_s):.1f} s")
    return mean(right) >= PROBES_TARGET and all(abs(each) <= SCALE_TOLERANCE for each in errors)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    shared, drawn = Path(sys.argv[1]), Path(sys.argv[2]) if sys.argv[2:] else None
    sys.exit(0 if score_pictures(shared / "pictures", drawn) & score_pdfs(shared / "pdfs", drawn) else 1)
