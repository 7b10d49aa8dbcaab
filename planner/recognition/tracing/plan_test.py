"""Whether what was traced is a floor plan at all."""

import cv2
import numpy as np

from planner.geometry.lines import directions, ends_of, lengths
from planner.plan.rooms.spaces import spaces_of
from planner.recognition.photos.light import flat_share
from planner.recognition.sheet import Sheet, size_px
from planner.recognition.tracing.strays import Traced

SIDE_PX = 600
TONES, FLAT_LEVELS = 3, 6  # A drawing is mostly a few even tones, of 255.
MIN_FLAT_SHARE = 0.72
MIN_WALLS_M = 8.0
MIN_OPEN_WALLS_M = 25.0  # Where they enclose no room.
MIN_SURENESS = 0.5
MIN_INDOORS = 0.5
SAME_GRID = 0.2  # Between headings raised to the fourth power: about 3°.
MIN_SQUARE_SHARE = 0.45
MIN_DOORS_PER_M = 0.03
MIN_PHOTOGRAPHED_ROOMS = 3
MIN_PHOTOGRAPHED_DOORS = 8  # With so many it is a plan, whatever lies round the sheet.


def why_no_plan(sheet: Sheet, traced: Traced) -> str | None:
    """Only what cannot be one is refused. Any other line drawing may be a plan in a style that is not known."""
    assert sheet.pixels
    x0, y0, x1, y1 = sheet.window
    picture = sheet.pixels.colours(sheet.window, size_px(sheet.window, SIDE_PX / max(x1 - x0, y1 - y0)))
    grey = cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY)
    if np.ptp(picture, axis=(0, 1)).max() < 2 * FLAT_LEVELS:
        return "it is blank"
    if sheet.photo.is_unevenly_lit:
        has_rooms = is_building(traced) and len(spaces_of(tuple(traced.walls)).shapes) >= MIN_PHOTOGRAPHED_ROOMS
        least_flat = MIN_FLAT_SHARE if not has_rooms or traced.door_count < MIN_PHOTOGRAPHED_DOORS else 0.0
        is_drawing = flat_share(grey, TONES, FLAT_LEVELS) >= least_flat and (has_rooms or _has_long_lines(grey))
        return None if is_drawing else "it looks like a photograph of something else"
    is_drawing = is_building(traced) or _has_long_lines(grey)
    return None if is_drawing else "nothing on it looks like the walls of rooms"


def is_building(traced: Traced) -> bool:
    """Edges in any picture can look like walls, but they are seldom square to each other, and have no doors."""
    ends = ends_of(traced.walls)
    total_m = lengths(ends).sum()
    if total_m < (MIN_WALLS_M if len(spaces_of(tuple(traced.walls)).shapes) else MIN_OPEN_WALLS_M):
        return False
    grids, sizes_m = directions(ends) ** 4, lengths(ends)
    square_m = max(sizes_m[np.abs(grids - each) < SAME_GRID].sum() for each in grids[np.argsort(-sizes_m)[:200]])
    is_built = square_m >= MIN_SQUARE_SHARE * total_m or traced.door_count >= MIN_DOORS_PER_M * total_m
    return bool(is_built and traced.sureness >= MIN_SURENESS and traced.indoors >= MIN_INDOORS)


def _has_long_lines(grey: np.ndarray) -> bool:
    """In two directions, which a page of text has not."""
    found = cv2.createLineSegmentDetector().detect(grey)[0]
    steps = np.diff(
        np.empty((0, 4)).view(complex) if found is None else found.reshape(-1, 4).astype(float).view(complex)
    )
    steps = steps[np.abs(steps) > SIDE_PX / 20]
    return len(steps) >= 8 and bool(abs(np.mean((steps / np.abs(steps)) ** 2)) < 0.85)
