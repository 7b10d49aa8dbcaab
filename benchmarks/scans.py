"""Time and memory for ever larger scans, each in a process of its own: python -m benchmarks.scans"""

import math
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from PIL import Image

from tests.flats import SHEET_M, flat_picture

# Megapixels, pixels a metre, and the allowed seconds and GB.
SCANS = ((4, 100, 10, 1), (4, 30, 10, 1), (25, 100, math.inf, 2), (100, 100, math.inf, 2), (100, 30, math.inf, 2))
NEAR_LINEAR = 1.5  # Times the first scan's seconds for each megapixel.


def write_scan(path: Path, megapixels: float, px_per_m: int) -> int:
    """Flats side by side, in colour, sharing their outer walls. Gives their number."""
    flat = flat_picture(px_per_m, hollow=True).convert("RGB")
    side_px, step_px = round(math.sqrt(megapixels * 1e6)), (12 * px_per_m, 8 * px_per_m)
    scan, margin_px = Image.new("RGB", (side_px, side_px), "white"), (SHEET_M[0] - 12) * px_per_m
    ink = flat.convert("L").point(lambda level: 255 - level)
    columns, rows = (range(0, side_px - margin_px - step + 1, step) for step in step_px)
    for corner in ((x, y) for x in columns for y in rows):
        scan.paste("black", corner, ink)
    scan.save(path, quality=90)
    return len(columns) * len(rows)


def measure(path: Path) -> tuple[float, float]:
    started_s = time.perf_counter()
    command = [sys.executable, "-m", "planner", "import", str(path), "--whole-sheet", "-o", f"{path}.plan.json"]
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).pid, 0)
    return math.inf if status else time.perf_counter() - started_s, usage.ru_maxrss / 1e6


def main() -> int:
    passed, rates = [], []
    print(f"{'megapixels':>10}{'flats':>7}{'s':>7}{'GB':>6}{'× the first, a megapixel':>26}")
    with tempfile.TemporaryDirectory() as scratch:
        for megapixels, px_per_m, allowed_s, allowed_gb in SCANS:
            # In a child, since a process starts with its parent's peak memory.
            with ProcessPoolExecutor(1) as pool:
                flats = pool.submit(write_scan, path := Path(scratch) / "scan.jpg", megapixels, px_per_m).result()
            taken_s, peak_gb = measure(path)
            rates.append(taken_s / megapixels)
            print(f"{megapixels:10}{flats:7}{taken_s:7.1f}{peak_gb:6.2f}{rates[-1] / rates[0]:26.2f}", flush=True)
            passed.append(taken_s <= allowed_s and peak_gb <= allowed_gb)
    return 0 if all(passed) and rates[-1] <= NEAR_LINEAR * rates[0] else 1


if __name__ == "__main__":
    sys.exit(main())
