"""One training sample from one seed: python -m training.plans.samples SHEET.png [SEED] draws a few."""

import sys
from dataclasses import dataclass, replace

import cv2
import numpy as np

from training.plans.dice import Dice
from training.plans.manners import BENT_CHANCES, SHARES
from training.plans.paper import COARSE_MAPS, FINE_MAPS, Paper
from training.plans.wear import reduced, worn

SIDE_PX = 256
COARSE_STRIDE = 4
USUAL_M_PER_PX = (0.025, 0.062)
FAR_M_PER_PX = (0.062, 0.2)  # Whole buildings, from which it learns what is indoors.
NEAR_M_PER_PX = (0.008, 0.025)  # Seen now and then, so that the network can tell when a picture is far off.


@dataclass(frozen=True)
class Sample:
    """Arrays of bytes, by row, column and channel or map."""

    image: np.ndarray
    fine: np.ndarray
    coarse: np.ndarray
    drawn_m_per_px: float  # If its rooms were of the usual sizes.
    m_per_px: float

    def varied(self, seed: int) -> "Sample":
        """Turned or mirrored, and worn."""
        dice = Dice(seed)
        turns, is_mirrored = dice.one_of(0, 0, 1, 2, 3), dice.chance(0.3)
        image, fine, coarse = (
            np.ascontiguousarray(np.rot90(each[:, ::-1] if is_mirrored else each, turns))
            for each in (self.image, self.fine, self.coarse)
        )
        least_share = min(max(self.drawn_m_per_px / 0.11, 0.3), 0.85)
        return replace(self, image=worn(dice, image, least_share), fine=fine, coarse=coarse)


def sample(seed: int) -> Sample:
    dice = Dice(seed)
    m_per_px = dice.spread(*dice.choices((USUAL_M_PER_PX, FAR_M_PER_PX, NEAR_M_PER_PX), (0.79, 0.16, 0.05))[0])
    (manner,) = dice.choices(list(SHARES), list(SHARES.values()))
    paper = Paper(dice, SIDE_PX, m_per_px, BENT_CHANCES[manner])
    enlargement = manner(dice, paper)

    def maps(names: tuple[str, ...], side_px: int) -> np.ndarray:
        return np.dstack(
            [cv2.resize(paper.truth[each], (side_px, side_px), interpolation=cv2.INTER_AREA) for each in names]
        )

    fine, coarse = maps(FINE_MAPS, SIDE_PX), maps(COARSE_MAPS, SIDE_PX // COARSE_STRIDE)
    return Sample(reduced(dice, paper.image, SIDE_PX), fine, coarse, m_per_px, m_per_px * enlargement)


def contact_sheet(first_seed: int, columns: int = 5, rows: int = 4) -> np.ndarray:
    """Each with its true centre lines and indoors in its corner."""

    def tile(seed: int) -> np.ndarray:
        made, side_px = sample(seed).varied(seed), SIDE_PX // COARSE_STRIDE
        centre = cv2.resize(made.fine[..., 0], (side_px, side_px), interpolation=cv2.INTER_AREA)
        image = made.image.copy()
        image[:side_px, :side_px] = np.dstack([centre, centre, made.coarse[..., COARSE_MAPS.index("indoors")]])
        return np.pad(image, ((2, 2), (2, 2), (0, 0)))

    return np.vstack([np.hstack([tile(first_seed + row * columns + k) for k in range(columns)]) for row in range(rows)])


if __name__ == "__main__":
    cv2.imwrite(sys.argv[1], contact_sheet(int(sys.argv[2]) if sys.argv[2:] else 0)[..., ::-1])
