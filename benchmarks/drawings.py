"""Real drawings against their labels, and with their layers' names hidden: python -m benchmarks.drawings FOLDER"""

import json
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from planner.formats.drawings.reading import read_sheet
from planner.geometry.lines import ends_of, shapes
from planner.plan.document import Plan
from planner.recognition.pipeline import recognise
from planner.recognition.sheet import Sheet, Source

SAME_WALL_M = 0.25
NO_NAMES = "The layer names do not tell"


def as_drawn(plan: Plan) -> np.ndarray:
    """Every floor's walls, in drawing coordinates."""
    return shapes(np.concatenate([floor.to_drawing(ends_of(floor.walls)) for floor in plan.floors]))


def crossings(plan: Plan, probes: list[dict]) -> list[int]:
    walls = as_drawn(plan)
    return [int(shapely.intersects(walls, shapely.LineString([each["a"], each["b"]])).sum()) for each in probes]


def share_on(plan: Plan, other: Plan) -> float:
    """Of one plan's wall length, that which lies on the other's walls."""
    walls, reach = as_drawn(plan), SAME_WALL_M / plan.floors[0].metres_per_unit
    near = shapely.union_all(shapely.buffer(as_drawn(other), reach, quad_segs=2))
    return float(1 - shapely.length(shapely.difference(walls, near)).sum() / shapely.length(walls).sum())


def on_one_layer(sheet: Sheet) -> Sheet:
    return replace(sheet, linework={Source("0"): sheet.of([each for each in sheet.linework if not each.hidden])})


def score(folder: Path, flatten: bool) -> None:
    print(
        f"{folder.name:<18}{'unit':>6}{'floors':>8}{'probes':>8}{'doubts':>8}" + "  on one layer: found, true" * flatten
    )
    totals: Counter[str] = Counter()
    for label in json.loads((folder / "expected.json").read_text(encoding="utf-8")):
        sheet = read_sheet(folder / label.get("file", f"{label['name']}.dxf"))
        found = recognise(sheet, label["name"])
        plan, floors = found.plan, label.get("floors")
        unit = plan.floors[0].metres_per_unit == label["metres_per_unit"]
        right = sum(a == b["walls"] for a, b in zip(crossings(plan, label["probes"]), label["probes"], strict=True))
        totals.update(units=unit, files=1, probes=right, tried=len(label["probes"]))
        totals.update(floors=len(plan.floors) == floors, counted=floors is not None)
        row = f"{label['name']:<18}{'right' if unit else 'wrong':>6}{len(plan.floors):>8}"
        row += f"{right:>6}/{len(label['probes'])}{sum(len(floor.doubts) for floor in plan.floors):>8}"
        if flatten and not any(each.startswith(NO_NAMES) for each in found.warnings):
            flat = recognise(on_one_layer(sheet), "").plan
            row += f"{share_on(plan, flat):>21.2f}{share_on(flat, plan):>6.2f}"
        print(row, flush=True)
    floor_counts = "; floor counts {floors} of {counted}" * bool(totals["counted"])
    print(("Units {units} of {files}; probes {probes} of {tried}" + floor_counts + "\n").format_map(totals))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    score(Path(sys.argv[1]) / "harder", flatten=False)
    score(Path(sys.argv[1]), flatten=True)
