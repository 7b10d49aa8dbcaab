"""Where the votes on the scale are split, each candidate is traced, and the best building wins."""

from dataclasses import replace

from planner.plan.values import Bounds
from planner.progress import Progress
from planner.recognition.sheet import Pixels, Strokes
from planner.recognition.tracing.walls import traced_walls
from planner.recognition.vision.apparent_size import SETTLED, Sizing
from planner.recognition.vision.regions import M_PER_PX, see

MAX_TRIED_PIXELS = 10_000_000
MIN_STRENGTH = 0.01  # Below this nothing like a plan was seen.


def best_tried(pixels: Pixels, bounds: Bounds, sizing: Sizing, progress: Progress) -> Sizing:
    area = (bounds[2] - bounds[0]) * (bounds[3] - bounds[1])
    rivals = [each for each in sizing.rivals if area * (each / M_PER_PX) ** 2 <= MAX_TRIED_PIXELS]
    if not rivals or not MIN_STRENGTH < sizing.strength < SETTLED:
        return sizing

    def merit(metres_per_unit: float) -> float:
        seen = see(pixels, bounds, metres_per_unit, sizing.ground, progress, look_count=1)
        traced = traced_walls(seen, Strokes.joined([]))
        kept_m = sum(wall.length_m for wall in traced.walls)
        return traced.sureness * kept_m / (kept_m + traced.left_out_m + 1e-9)

    return replace(sizing, metres_per_unit=max([sizing.metres_per_unit, *rivals], key=merit))
