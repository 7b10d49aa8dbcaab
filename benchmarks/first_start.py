"""A first start against a second, for a wheel's or a bundle's program: `python -m benchmarks.first_start PROGRAM`.

It needs a display, such as Xvfb. Run it on a program that was just installed: only the first row can show what that
does on its very first launch. The other rows each start as a new user, with no settings or caches.
"""

import shutil
import sys
import tempfile
from pathlib import Path

from benchmarks.timing import seconds
from devtools.main_job.program import Program
from planner.bundled import bundled_folder


def main(path: Path) -> None:
    jobs = {
        "the window, until a map is on screen": lambda program: program.seconds_to_a_map("--sample", "office")[0],
        "planner heatmap": lambda program: seconds(lambda: program.answer("heatmap office.plan.json -o map.png")),
    }
    rows = []
    for name, job in [*jobs.items()] * 3:
        with tempfile.TemporaryDirectory() as folder:
            shutil.copy(bundled_folder("sample_plans") / "office.plan.json", folder)
            first_s, second_s = (job(Program(path.resolve(), Path(folder))) for _ in range(2))
        rows.append(f"{name:40}{first_s:8.2f}{second_s:10.2f}{first_s / second_s:8.2f}")
    print(f"{'':40}{'first, s':>8}{'second, s':>10}{'ratio':>8}", *rows, sep="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
