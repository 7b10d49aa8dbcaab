"""Plans as clients send them, against their known answers: python -m benchmarks.received SHARED [OVERLAYS]

It counts as SHARED/as-received/score.py does, by halves, and also measures the doubts and the stated uncertainty of the
scale. OVERLAYS is a folder for a picture of each result.
"""

import json
import re
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import shapely

import planner
from benchmarks.overlays import draw_overlay
from planner.formats.drawings.importer import import_drawing
from planner.formats.imported import Imported
from planner.geometry.lines import ends_of, shapes
from planner.placement.siting.mounting import Mounting, Rule
from planner.plan.document import Plan
from planner.plan.regions import floor_bounds_m, wanted_region
from planner.plan.touch_up.doubts import is_about_floor, open_doubts, shape_of
from planner.recognition.options import ImportOptions
from planner.recognition.photos.perspective import transformed

MEASURES = ("probes", "scales", "stated", "covered", "outside", "service", "names", "doubted", "pointed at", "quiet")
PLACE_MEASURES = {"room": "covered", "outside": "outside", "service": "service"}
SCALE_WITHIN, DOUBT_WITHIN_M, MOST_DOUBTS = 0.05, 3.0, 3
Marks = list[tuple[str, bool, int | None, shapely.Geometry | None]]  # The measure, whether it is right, and where.


def on_floors(plan: Plan, *points: list[float]) -> list[tuple[int, np.ndarray]]:
    """Points of the file, on each floor that lies under their middle."""
    found = []
    for index, floor in enumerate(plan.floors):
        placed = floor.from_drawing(transformed(np.array(floor.homography or np.eye(3)), np.array(points) @ [1, 1j]))
        if shapely.box(*floor_bounds_m(plan, index)).buffer(1).intersects(shapes(placed.mean(keepdims=True))[0]):
            found.append((index, placed))
    return found


def located_marks(entry: dict, plan: Plan) -> Marks:
    marks: Marks = []
    wanted = [wanted_region(floor, floor_bounds_m(plan, index)) for index, floor in enumerate(plan.floors)]
    rules = [Mounting(plan, index) for index in range(len(plan.floors))]
    for probe in entry["probes"]:
        index, ends = next(iter(on_floors(plan, probe["a"], probe["b"])), (None, None))
        ray = None if index is None else shapes(ends[None])[0]
        crossed = -1 if index is None else shapely.intersects(shapes(ends_of(plan.floors[index].walls)), ray).sum()
        marks.append(("probes", crossed == probe["walls"], index, ray))
    for x, y, kind, _ in entry["places"]:
        under = [(index, shapes(placed)[0]) for index, placed in on_floors(plan, [x, y])]
        covered = any(wanted[index].intersects(point) for index, point in under)
        barred = any(Rule.NONE < rules[k].broken(shapely.get_coordinates(at))[0] < Rule.CLEARANCE for k, at in under)
        right = {"room": covered, "outside": not covered, "service": barred}[kind]
        marks.append((PLACE_MEASURES[kind], right, *(under[0] if under else (None, None))))
    return marks


def words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text.casefold()))


def scored(entry: dict, found: Imported | None) -> list[tuple[str, bool]]:
    """ "Doubted" allows a doubt about the whole floor, such as its scale. "Pointed at" needs one at the place."""
    named, true_scale = [words(each[3]) for each in entry["places"] if each[2] == "room"], entry["metres_per_unit"]
    if not found:
        asked = ["probes"] * len(entry["probes"]) + [PLACE_MEASURES[each[2]] for each in entry["places"]]
        return [(each, False) for each in asked + ["scales"] * bool(true_scale) + ["names"] * sum(map(bool, named))]
    plan, doubts = found.plan, open_doubts(found.plan)
    marks, labels = located_marks(entry, plan), [words(each.text) for floor in plan.floors for each in floor.labels]
    results = [(measure, right) for measure, right, _, _ in marks]
    results += [("names", any(name <= label for label in labels)) for name in named if name]
    if true_scale:
        results.append(("scales", abs(found.metres_per_unit / true_scale - 1) < SCALE_WITHIN))
        if percent := found.findings.unit.uncertainty_percent:
            results.append(("stated", abs(np.log(found.metres_per_unit / true_scale)) <= np.log1p(percent / 100)))
    for _, _, index, place in (wrong := [each for each in marks if not each[1]]):
        own = [doubt for k, doubt in doubts if index in (k, None)]
        near = any(not is_about_floor(each) and shapely.dwithin(shape_of(each), place, DOUBT_WITHIN_M) for each in own)
        results += [("pointed at", near), ("doubted", near or any(map(is_about_floor, own)))]
    return results if wrong else [*results, ("quiet", len(doubts) <= MOST_DOUBTS)]


def shown(results: list[tuple[str, bool]]) -> str:
    asked, right = Counter(name for name, _ in results), Counter(name for name, is_right in results if is_right)
    return ", ".join(f"{each} {right[each]}/{asked[each]}" for each in MEASURES if asked[each])


def imported(folder: Path, entry: dict) -> Imported | None:
    try:
        return import_drawing(folder / entry["file"], ImportOptions(page=entry.get("page")))
    except planner.InputError as error:
        print(error)
        return None


def main(folder: Path, overlays: Path | None) -> None:
    """The first file, the third and so on guided the work. The others were kept aside."""
    halves: dict[str, list[tuple[str, bool]]] = {"guided": [], "kept aside": []}
    for number, entry in enumerate(json.loads((folder / "expected.json").read_text(encoding="utf-8"))):
        half, found = list(halves)[number % 2], imported(folder, entry)
        halves[half] += (results := scored(entry, found))
        print(f"{entry['name']:22}{half:12}{shown(results)}", flush=True)
        if overlays and found:
            wrong = [(k, place) for _, right, k, place in located_marks(entry, found.plan) if not right]
            draw_overlay(found.plan, overlays / f"{entry['name']}.png", wrong)
    for half, results in (*halves.items(), ("all", [each for own in halves.values() for each in own])):
        print(f"{half:12}{shown(results)}")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]) / "as-received", Path(sys.argv[2]) if sys.argv[2:] else None)
