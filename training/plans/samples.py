"""One training sample from one seed: python -m training.plans.samples SHEET.png draws a few."""

import sys
from dataclasses import dataclass

import cv2
import numpy as np

from training.plans.annotation import annotate, draw_surroundings
from training.plans.dice import Dice
from training.plans.interiors import draw_interiors
from training.plans.layout import Layout, lay_out
from training.plans.paper import Paper
from training.plans.walls import draw_walls
from training.plans.wear import scenery, worn

SIDE_PX = 224
COARSE_STRIDE = 4
USUAL_M_PER_PX = (0.02, 0.062)
ANY_M_PER_PX = (0.007, 0.2)  # Seen now and then, so that the network can tell when a picture is far off.
FINE_MAPS, COARSE_MAPS = ("centre", "body"), ("door", "window", "stairs")


@dataclass(frozen=True)
class Sample:
    darkness: np.ndarray  # [y, x]
    fine: np.ndarray  # [map, y, x]
    coarse: np.ndarray
    m_per_px: float

    def mirrored(self) -> "Sample":
        darkness, fine, coarse = (each.swapaxes(-1, -2) for each in (self.darkness, self.fine, self.coarse))
        return Sample(darkness, fine, coarse, self.m_per_px)


def sample(seed: int) -> Sample:
    dice = Dice(seed)
    m_per_px = dice.spread(*(USUAL_M_PER_PX if dice.chance(0.76) else ANY_M_PER_PX))
    paper = Paper(dice, SIDE_PX, m_per_px)
    truth = {name: paper.mask() for name in (*FINE_MAPS, *COARSE_MAPS)}
    if dice.chance(0.02):
        paper.image = scenery(dice, paper.side_px)
    else:
        layout = Layout([]) if dice.chance(0.08) else lay_out(dice, paper.span_m)
        draw_surroundings(dice, paper, layout)
        draw_interiors(dice, paper, layout, truth["stairs"])
        draw_walls(dice, paper, layout, truth)
        annotate(dice, paper, layout)

    def maps(names: tuple[str, ...], side_px: int) -> np.ndarray:
        shrunk = [cv2.resize(truth[name], (side_px, side_px), interpolation=cv2.INTER_AREA) for name in names]
        return np.array(shrunk) / np.float32(255)

    arrays = (worn(dice, paper.image, SIDE_PX), maps(FINE_MAPS, SIDE_PX), maps(COARSE_MAPS, SIDE_PX // COARSE_STRIDE))
    turns = dice.one_of(0, 0, 1, 2, 3)
    darkness, fine, coarse = (np.rot90(each, turns, (-2, -1)) for each in arrays)
    return Sample(darkness, fine, coarse, m_per_px)


def contact_sheet(first_seed: int, columns: int = 8, rows: int = 6) -> np.ndarray:
    """With the true centre lines in red."""

    def tile(seed: int) -> np.ndarray:
        made = sample(seed)
        colour = (1 - made.darkness)[..., None] * (1 - made.fine[0][..., None] * np.array([0.3, 0.3, 0]))
        return np.pad(255 * colour, ((2, 2), (2, 2), (0, 0))).astype(np.uint8)

    return np.vstack([np.hstack([tile(first_seed + row * columns + k) for k in range(columns)]) for row in range(rows)])


if __name__ == "__main__":
    cv2.imwrite(sys.argv[1], contact_sheet(0))
