"""Whether what was traced is a floor plan at all."""

import numpy as np

from planner.geometry.lines import ends_of
from planner.plan.rooms.spaces import spaces_of
from planner.recognition.sheet import Pixels
from planner.recognition.tracing.walls import Traced
from planner.recognition.vision.apparent_size import Sizing, size_px
from planner.recognition.vision.regions import Region

SIDE_PX = 600
FLAT_LEVELS = 6  # Of 255.
MIN_FLAT_SHARE = 0.45  # A drawing is mostly a few even tones.
TONES = 3
MIN_WALLS_M = 8.0
SAME_GRID = 0.2  # Between headings raised to the fourth power: about 3°.
MIN_SQUARE_AND_SURE = 0.46  # The share of the walls on one square grid, times the network's sureness.
MIN_SURENESS = 0.55  # For a building of any other shape, which also needs doors.
MIN_DOORS_PER_M = 0.01
MIN_STRENGTH, MIN_PHOTOGRAPH_STRENGTH = 0.02, 0.06  # Chance doors are not seen again at other sizes.
MIN_OPEN_WALLS_M = 25.0  # Where they enclose no room.


def why_no_plan(pixels: Pixels, seen: Region, traced: Traced, sizing: Sizing) -> str | None:
    x0, y0, x1, y1 = seen.bounds
    grey = pixels.grey(seen.bounds, size_px(seen.bounds, SIDE_PX / max(x1 - x0, y1 - y0)))
    if np.ptp(grey) < 2 * FLAT_LEVELS:
        return "it is blank"
    is_photograph = _flat_share(grey) < MIN_FLAT_SHARE
    if _is_building(traced, sizing, is_photograph):
        return None
    return (
        "it looks like a photograph of something else"
        if is_photograph
        else "nothing on it looks like the walls of rooms"
    )


def _is_building(traced: Traced, sizing: Sizing, is_photograph: bool) -> bool:
    """Edges in a photograph can look like walls, but they are seldom square, and have no doors."""
    steps = np.diff(ends_of(traced.walls))[:, 0]
    sizes_m = np.abs(steps)
    if sizes_m.sum() < (MIN_WALLS_M if len(spaces_of(tuple(traced.walls)).shapes) else MIN_OPEN_WALLS_M):
        return False
    grids = (steps / sizes_m) ** 4
    square_m = max(sizes_m[np.abs(grids - each) < SAME_GRID].sum() for each in grids[np.argsort(-sizes_m)[:200]])
    least = MIN_PHOTOGRAPH_STRENGTH if is_photograph else MIN_STRENGTH
    has_doors = traced.door_count >= MIN_DOORS_PER_M * sizes_m.sum() and sizing.strength >= least
    if has_doors and traced.sureness >= MIN_SURENESS:
        return True
    return not is_photograph and square_m / sizes_m.sum() * traced.sureness >= MIN_SQUARE_AND_SURE


def _flat_share(grey: np.ndarray) -> float:
    counts, total = np.bincount(grey.ravel(), minlength=256), 0
    for _ in range(TONES):
        tone = int(np.convolve(counts, np.ones(2 * FLAT_LEVELS + 1), "same").argmax())
        near = slice(max(tone - FLAT_LEVELS, 0), tone + FLAT_LEVELS + 1)
        total += int(counts[near].sum())
        counts[near] = 0
    return total / grey.size
