"""How much a drawing looks like a floor plan if it is in a given unit."""

import math

import numpy as np

from planner.geometry.lines import Segments, lengths
from planner.recognition.sheet import Sheet
from planner.recognition.vision.apparent_size import Vote, vote_of
from planner.recognition.vision.network import M_PER_PX, run
from planner.recognition.vision.plots import Plot

PATCHES = 6
PATCH_PX = 320
SIZE_SPREAD = 0.35  # In the logarithm of the scale that the network names over the one that it was shown.
ENOUGH_WALL_PX = 3000
CLEAR_SURENESS = 0.7
CLEAR_DOORS = 0.25


def plan_likeness(sheet: Sheet, wall_lines: Segments, scales: list[float]) -> list[float]:
    """From 0 to 1, by the same few places along the walls at each scale."""
    plot = Plot(sheet.of([source for source in sheet.linework if not source.hidden]))
    sizes = lengths(wall_lines)
    reached = np.cumsum(np.minimum(sizes, np.percentile(sizes, 95)))
    places = wall_lines[np.searchsorted(reached, (np.arange(PATCHES) + 0.5) / PATCHES * reached[-1])].mean(axis=1)

    def patch(place: complex, half: float) -> np.ndarray:
        bounds = (place.real - half, place.imag - half, place.real + half, place.imag + half)
        return plot.colours(bounds, (PATCH_PX, PATCH_PX))

    votes = (vote_of([run(patch(place, PATCH_PX / 2 * M_PER_PX / scale)) for place in places]) for scale in scales)
    return [_likeness(vote) if vote else 0.0 for vote in votes]


def _likeness(vote: Vote) -> float:
    agreeing = math.exp(-(((vote.logs[0] - math.log(M_PER_PX)) / SIZE_SPREAD) ** 2) / 2)
    clear = min(1.0, vote.wall_px / ENOUGH_WALL_PX) * min(1.0, vote.sureness / CLEAR_SURENESS)
    return float(agreeing * clear * (1 + min(1.0, vote.door_sureness / CLEAR_DOORS)) / 2)
