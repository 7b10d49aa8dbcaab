"""Names that stand outside the building, with a line that leads to their room."""

from dataclasses import replace

import numpy as np

from planner.geometry.lines import Segments, directions, ends_of, lengths, near_pairs
from planner.plan.building import Floor
from planner.plan.rooms.spaces import Spaces
from planner.recognition.photos.perspective import straight_lines
from planner.recognition.sheet import Sheet, Text, size_px

MAX_TEXTS = 200
START_HEIGHTS = 1.3  # From a text's box to its leader.
MIN_HEIGHTS = 2.0
MAX_BENDS = 3
SIDE_PX = 2400
DEPTH_M = 0.4  # Within the room. A line that stops at a wall is a dimension's, or names the wall.


def led_inside(texts: list[Text], sheet: Sheet, floor: Floor, spaces: Spaces) -> list[Text]:
    """The texts are in the floor's metres. Those with a leader move to its end."""
    holders = spaces.holding(np.array([text.point for text in texts], complex))
    outside = [k for k in np.flatnonzero(holders < 0).tolist() if sum(map(str.isalpha, texts[k].words)) > 1][:MAX_TEXTS]
    if not outside:
        return texts
    lines, walls, texts = floor.from_drawing(_lines_of(sheet)), ends_of(floor.walls), list(texts)
    on_walls = np.intersect1d(near_pairs(lines[:, 0], walls, DEPTH_M)[0], near_pairs(lines[:, 1], walls, DEPTH_M)[0])
    lines = np.delete(lines, on_walls, axis=0)
    lines = np.concatenate([lines, lines[:, ::-1]])
    for k in outside:
        if (
            (end := _followed(texts[k], lines)) is not None
            and spaces.holding(end)[0] >= 0
            and not len(near_pairs(end, walls, DEPTH_M)[0])
        ):
            texts[k] = replace(texts[k], point=complex(end[0]))
    return texts


def _lines_of(sheet: Sheet) -> Segments:
    if sheet.linework or not sheet.pixels:
        return sheet.all_segments().view(complex)
    x0, y0, x1, y1 = sheet.window
    px_per_unit = min(sheet.pixels.finest_px_per_unit, SIDE_PX / max(x1 - x0, y1 - y0))
    picture = sheet.pixels.colours(sheet.window, size_px(sheet.window, px_per_unit))
    return straight_lines(picture, SIDE_PX, 0.005, 4000) / px_per_unit + complex(x0, y0)


def _followed(text: Text, lines: Segments) -> np.ndarray | None:
    """From the text outwards, round a bend or two and across the gaps that a wall cuts in it."""
    half = (text.width or 0.8 * text.height * len(text.words)) / 2
    local = (lines - text.point) / text.heading
    away = np.abs(local - local.real.clip(-half, half)) / text.height
    leading = np.flatnonzero((away[:, 0] < START_HEIGHTS + 0.5) & (away[:, 1] - away[:, 0] > MIN_HEIGHTS))
    if not len(leading):
        return None
    line = lines[leading[away[leading, 0].argmin()]]
    for _ in range(MAX_BENDS):
        turns = directions(lines) / directions(line[None])
        gap = np.where(turns.real > 0.995, 1.5, 0.3) * text.height
        onward = np.flatnonzero(
            (np.abs(lines[:, 0] - line[1]) < gap) & (turns.real > -0.1) & (lengths(lines) > text.height)
        )
        if not len(onward):
            break
        line = lines[onward[turns.real[onward].argmax()]]
    return line[1:]
