"""Where the rules and the network disagree about a wall."""

from collections.abc import Sequence
from itertools import compress

import shapely

from planner.geometry.lines import ends_of, shapes
from planner.plan.building import Doubt, Wall
from planner.recognition.checking.denied import doubted
from planner.recognition.checking.gaps import seen_gaps, seen_lone_lines, unused_links
from planner.recognition.doubts.builders import about_each_run
from planner.recognition.floors.finishes import wall_of
from planner.recognition.openings.infill import each_once, outside
from planner.recognition.walls.draft import Draft

MIN_RUN_M = 1.8
MIN_GAP_M = 0.6
_LEFT_OUT = "These lines may be a wall, but were left out."


def disagreements(draft: Draft, walls: Sequence[Wall], is_guessed: bool) -> list[Doubt]:
    """`walls` are the draft's strips, finished."""
    left_out = each_once(outside(draft.left_out + unused_links(draft) + seen_lone_lines(draft), draft.strips))
    gaps = outside(seen_gaps(draft), left_out)
    return [
        *about_each_run("missing", list(map(wall_of, left_out)), MIN_RUN_M, _LEFT_OUT),
        *about_each_run(
            "missing", list(map(wall_of, gaps)), MIN_GAP_M, "A room leaks here: the wall stops, but seems to go on."
        ),
        *about_each_run(
            "extra",
            list(compress(walls, doubted(draft, is_guessed))),
            MIN_RUN_M,
            "This was taken for a wall, but does not look like one.",
        ),
    ]


def unclear_walls(left_out: Sequence[Wall], walls: Sequence[Wall]) -> list[Doubt]:
    """In a picture. What lies outside the building is mostly the sheet's frame and tables."""
    hull = shapely.convex_hull(shapely.multilinestrings(shapes(ends_of(walls))))
    within = list(compress(left_out, shapely.covers(hull.buffer(MIN_GAP_M), shapes(ends_of(left_out)))))
    return about_each_run("missing", within, MIN_RUN_M, _LEFT_OUT)
