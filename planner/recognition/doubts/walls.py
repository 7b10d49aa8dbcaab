"""Where the rules and the network disagree about a wall."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import compress

import shapely

from planner.geometry.lines import ends_of, lengths, shapes
from planner.plan.building import Doubt, Wall
from planner.recognition.checking.denied import find_kept_though_denied
from planner.recognition.checking.gaps import seen_gaps, seen_lone_lines, unused_links
from planner.recognition.doubts.builders import about_each_run, doubt_about_walls
from planner.recognition.floors.finishes import wall_of
from planner.recognition.floors.looks import HUES_DEG
from planner.recognition.openings.infill import each_once, parts_off_walls
from planner.recognition.walls.draft import Draft

MIN_RUN_M = 1.8
MIN_GAP_M = 0.6
_LEFT_OUT = "These lines may be a wall, but were left out."
_UNLIKE = "This was taken for a wall, but does not look like one."
MIN_ODD_M = 4.0
ODD_SHARE = 0.3
MIN_ALIKE, ALIKE_RATIO = 3, 3.0


def disagreements(draft: Draft, walls: Sequence[Wall], is_guessed: bool) -> list[Doubt]:
    """`walls` are the draft's strips, finished."""
    left_out = each_once(parts_off_walls(draft.left_out + unused_links(draft) + seen_lone_lines(draft), draft.strips))
    gaps = parts_off_walls(seen_gaps(draft), left_out)
    return [
        *about_each_run("missing", list(map(wall_of, left_out)), MIN_RUN_M, _LEFT_OUT),
        *about_each_run(
            "missing", list(map(wall_of, gaps)), MIN_GAP_M, "A room leaks here: the wall stops, but seems to go on."
        ),
        *about_each_run(
            "extra",
            list(compress(walls, find_kept_though_denied(draft, is_guessed))),
            MIN_RUN_M,
            _UNLIKE,
        ),
    ]


def traced_doubts(walls: list[Wall], unclear: list[Wall], left_out: list[Wall]) -> list[Doubt]:
    """In a picture. What was left out beyond the building is mostly the sheet's frame and tables."""
    hull = shapely.convex_hull(shapely.multilinestrings(shapes(ends_of(walls))))
    within = list(compress(left_out, shapely.covers(hull.buffer(MIN_GAP_M), shapes(ends_of(left_out)))))
    odd = _oddly_drawn(walls)
    asked = {wall for doubt in odd for wall in doubt.walls}
    unclear = [wall for wall in unclear if wall not in asked]
    return [
        *odd,
        *_alike_as_one(about_each_run("missing", within, MIN_RUN_M, _LEFT_OUT)),
        *_alike_as_one(about_each_run("extra", unclear, MIN_RUN_M, _UNLIKE)),
    ]


def _alike_as_one(doubts: list[Doubt]) -> list[Doubt]:
    """Lines that are drawn alike, and are of about one length, are likely to have one answer."""
    groups = defaultdict(list)
    for doubt in doubts:
        sizes_m = lengths(ends_of(doubt.walls))
        groups[doubt.walls[sizes_m.argmax()].drawn_as, round(math.log(sizes_m.sum(), ALIKE_RATIO))].append(doubt)
    asked = []
    for (drawn_as, _), group in groups.items():
        walls, reason = [wall for each in group for wall in each.walls], group[0].reason
        many = f"{reason} The same goes for {len(group) - 1:,} more places, all {drawn_as}."
        asked += [doubt_about_walls(group[0].kind, walls, many)] if len(group) >= MIN_ALIKE and drawn_as else group
    return asked


def _oddly_drawn(walls: list[Wall]) -> list[Doubt]:
    """One question for all the walls of a colour that few have, and that have no doors: routes, pipes or furniture."""
    groups = defaultdict(list)
    for wall in walls:
        groups[wall.drawn_as].append(wall)
    total_m, doubts = lengths(ends_of(walls)).sum(), []
    for drawn_as, group in groups.items():
        own_m, has_doors = (
            lengths(ends_of(group)).sum(),
            sum(e.kind == "door" for w in group for e in w.stretches()) > 1,
        )
        if (
            {*drawn_as.split()} & {*HUES_DEG}
            and len(group) > 1
            and MIN_ODD_M < own_m < ODD_SHARE * total_m
            and not has_doors
        ):
            doubts.append(
                doubt_about_walls(
                    "extra",
                    group,
                    f"{len(group):,} walls are {drawn_as}, unlike the rest. They may be routes or furniture.",
                )
            )
    return doubts
