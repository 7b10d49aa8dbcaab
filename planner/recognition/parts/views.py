"""Which of a sheet's drawings are floor plans. A drawing stays in unless something speaks against it."""

from collections import defaultdict

import numpy as np

from planner.geometry.lines import Segments
from planner.geometry.stacking import best_fit
from planner.progress import Progress
from planner.recognition.parts.candidates import Candidates
from planner.recognition.parts.islands import Island
from planner.recognition.parts.part import Part
from planner.recognition.parts.splitting import PAIRED_SHARE, STEP

VIEWS = ("elevation", "section", "roof", "detail")
TITLED_DOOR_SHARE = 0.4  # With more of the main plan's doors than this, a view's title is a mere cross-reference.
STRAY_GAP_M = 50.0
STRAY_SIZES = 2.0  # Of the main plan's diagonal.
STRAY_LINE_SHARE = 0.3
UNPAIRED_SHARE = 0.35  # Of the main plan's share of two-faced walls.
GLASS_HOUSE_M = 6.0
MIN_VIEW_LINES = 12
GROUND_REACH_M = 0.5
FOOT_M = 0.7  # A plinth or a footing lies between the walls and the ground.
LEVEL_M = 0.01
ROOF_FIT_SHARE = 0.8
ROOF_LENGTH_SHARE = 0.65
ROOF_SIZE_SHARE = 0.7


def classify(parts: list[Part], visible_m: Segments, candidates: Candidates, progress: Progress) -> None:
    """Sets `kind` on the parts that are no floor plans. At least one with wall lines is left."""
    for part in parts:
        if part.kind == "other" and part.title and part.title.kind in VIEWS:
            part.kind = part.title.kind
    plans = [part for part in parts if part.kind == "plan"]
    main = max(plans, key=_standing)
    level = visible_m[np.abs((visible_m[:, 1] - visible_m[:, 0]).imag) < LEVEL_M]
    by_context = defaultdict(list)
    for part in plans:
        if part.island.door_count:
            by_context[part.context].append(part.island)
    with_doors = [Island.joined(each) for each in by_context.values()]
    for part in plans:
        progress(0.5, STEP)
        if part is not main:
            part.kind = _kind(part, main.island, with_doors, level)
        if (
            part.kind == "plan"
            and part is not main
            and part.level is None
            and candidates.is_no_plan(part.island, main.island)
        ):
            part.kind = "other"


def _standing(part: Part) -> tuple[bool, bool, int, bool, bool, float]:
    island, is_view = part.island, bool(part.title and part.title.kind in VIEWS)
    weight = island.length_m * (0.1 + island.paired_share) if island.has_rooms else len(island.long_lines)
    has_walls, may_be_plan = len(island.wall_lines) > 0, island.has_rooms and (not is_view or island.door_count > 2)
    return has_walls, may_be_plan, island.door_count, part.level is not None, island.has_rooms, weight


def _kind(part: Part, main: Island, with_doors: list[Island], level_lines: Segments) -> str:
    island = part.island
    if part.title and part.title.kind in VIEWS and island.door_count <= max(1, TITLED_DOOR_SHARE * main.door_count):
        return part.title.kind
    if (island.door_count or part.level is not None) and island.has_rooms:
        return "plan"
    gap_m = min(island.gap_m(each) for each in (main, *with_doors) if each is not island)
    few = len(island.lines) <= STRAY_LINE_SHARE * len(main.lines) and not island.has_rooms
    if few and gap_m > max(STRAY_GAP_M, STRAY_SIZES * abs(main.size_m)):
        return "stray"
    if island.door_count or part.level is not None or not main.has_rooms:
        return "plan"
    if len(island.lines) >= 4 and _stands_on_ground(island, level_lines) and not _stands_on_ground(main, level_lines):
        return "elevation"
    if len(island.lines) >= MIN_VIEW_LINES and not len(island.wall_lines):
        return "other" if gap_m > GLASS_HOUSE_M else "plan"  # Or else the window frames of an elevation.
    unlike = main.paired_share > PAIRED_SHARE and island.paired_share < UNPAIRED_SHARE * main.paired_share
    if unlike and len(island.wall_lines) > 4:  # A title block or a diagram: single lines beside two-faced walls.
        return "other"
    return "roof" if any(_is_roof_of(island, each) for each in with_doors[:3]) else "plan"


def _stands_on_ground(island: Island, level_lines: Segments) -> bool:
    """A level line along the foot that runs on past the walls at both ends, with none like it along the top."""
    _, y0, _, y1 = island.bounds
    upright = island.lines[np.abs((island.lines[:, 1] - island.lines[:, 0]).imag) > 2]
    if not len(upright):
        return False
    x0, x1 = upright.real.min() - GROUND_REACH_M, upright.real.max() + GROUND_REACH_M
    heights_m = level_lines[(level_lines.real.min(axis=1) < x0) & (level_lines.real.max(axis=1) > x1), 0].imag
    return bool((np.abs(heights_m - y0) < FOOT_M).any() and not (np.abs(heights_m - y1) < FOOT_M).any())


def _is_roof_of(island: Island, plan: Island) -> bool:
    """Region from above, a building shows some of its walls and none of its doors."""
    if not 0 < island.length_m < ROOF_LENGTH_SHARE * plan.length_m:
        return False
    large = abs(island.size_m) > ROOF_SIZE_SHARE * abs(plan.size_m)
    return large and best_fit(plan.long_lines, island.long_lines).upper_share > ROOF_FIT_SHARE
