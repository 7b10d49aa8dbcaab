"""Deriving rooms from new walls, against GEOS finding the bare faces: python -m benchmarks.rooms"""

import statistics
import sys

import shapely

from benchmarks.offices import office_walls
from benchmarks.timing import seconds
from planner.plan.building import Floor
from planner.plan.rooms.labelled import rooms_of

ROUNDS = 9
ALLOWED_MS = 50  # For 1,000 walls.
OFFICES = (("doors", 100, 62.5), ("bare doorways", 133, 62.5), ("doors", 316, 200))


def measure(openings: str, width_m: float, depth_m: float) -> bool:
    """Each round has other walls, so that no cache helps. The time includes the building's outline."""
    own_s, bare_s = [], []
    for seed in range(ROUNDS):
        walls = tuple(
            each for each in office_walls(width_m, depth_m, seed) if openings == "doors" or each.kind == "wall"
        )
        floor, ends_m = Floor(walls=walls), [(wall.start_m, wall.end_m) for wall in walls]
        own_s.append(seconds(lambda floor=floor: rooms_of(floor)))
        bare_s.append(
            seconds(lambda ends_m=ends_m: shapely.polygonize([shapely.union_all(shapely.linestrings(ends_m))]))
        )
    own_ms, bare_ms = (1000 * statistics.median(each) for each in (own_s, bare_s))
    print(f"{openings:<15}{len(walls):>7,}{len(rooms_of(floor)):>7,}{own_ms:8.1f}{own_ms / bare_ms:14.1f}")
    return own_ms <= ALLOWED_MS or len(walls) > 2000


if __name__ == "__main__":
    print(f"{'':<15}{'walls':>7}{'rooms':>7}{'ms':>8}{'× bare faces':>14}")
    sys.exit(0 if all([measure(*office) for office in OFFICES]) else 1)  # noqa: C419
