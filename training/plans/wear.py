"""What printing, scanning and saving do to a picture; and pictures that are no drawings at all."""

import cv2
import numpy as np

from training.plans.dice import Dice


def _clouds(dice: Dice, side_px: int, cells: int) -> np.ndarray:
    coarse = dice.arrays().standard_normal((cells, cells), np.float32)
    return cv2.resize(coarse, (side_px, side_px), interpolation=cv2.INTER_CUBIC)


def worn(dice: Dice, drawn: np.ndarray, side_px: int) -> np.ndarray:
    """Darkness from 0 to 1, at the final size."""
    if dice.chance(0.1) and drawn.min() < 40 and drawn.mean() > 200:  # A photocopy: lines swell or break up.
        grain = _clouds(dice, len(drawn), len(drawn) // 3) * dice.uniform(3, 16)
        soft = cv2.GaussianBlur(drawn, (0, 0), dice.uniform(0.5, 1.0)) + grain
        drawn = (soft > dice.uniform(165, 205)) * np.uint8(255)
    small_px = round(side_px * dice.uniform(0.45, 0.9)) if dice.chance(0.15) else side_px
    image = cv2.resize(drawn, (small_px, small_px), interpolation=cv2.INTER_AREA)
    if dice.chance(0.3):
        image = cv2.GaussianBlur(image, (0, 0), dice.uniform(0.3, 0.9))
    if dice.chance(0.3):
        saved = cv2.imencode(".jpg", image, [cv2.IMWRITE_JPEG_QUALITY, dice.randint(25, 90)])[1]
        image = np.asarray(cv2.imdecode(saved, cv2.IMREAD_GRAYSCALE))
    dark = 1 - cv2.resize(image, (side_px, side_px), interpolation=cv2.INTER_CUBIC) / np.float32(255)
    dark = dark ** dice.spread(0.7, 1.3) * dice.one_of(1, 1, dice.uniform(0.45, 1), dice.uniform(1, 1.6))
    if dice.chance(0.2):
        dark = dark * (1 + 0.15 * _clouds(dice, side_px, 12)) + dice.uniform(0, 0.06) * (1 + _clouds(dice, side_px, 4))
        dark += _clouds(dice, side_px, side_px // dice.randint(1, 2)) * dice.uniform(0, 0.05)
    return dark.clip(0, 1).astype(np.float32)


def scenery(dice: Dice, side_px: int) -> np.ndarray:
    """Overlapping shaded shapes under texture, whose statistics are a photograph's."""
    image, arrays = np.full((side_px, side_px), dice.randint(0, 255), np.uint8), dice.arrays()
    for _ in range(dice.randint(5, 120)):
        centre, size_px, grey = arrays.integers(0, side_px, 2), dice.spread(4, side_px / 2), dice.randint(0, 255)
        corners = (centre + arrays.normal(0, size_px, (dice.randint(3, 5), 2))).astype(np.int32)
        match dice.randint(0, 3):
            case 0:
                cv2.circle(image, centre.tolist(), int(size_px), grey, -1)
            case 1:
                cv2.rectangle(image, corners[0].tolist(), corners[1].tolist(), grey, -1)
            case 2:
                cv2.line(image, corners[0].tolist(), corners[1].tolist(), grey, dice.randint(1, 12))
            case _:
                cv2.fillPoly(image, [corners], grey)
    texture = sum(_clouds(dice, side_px, cells) * dice.uniform(3, 22) for cells in (4, 12, 40, 150))
    return (cv2.GaussianBlur(image, (0, 0), dice.uniform(0.6, 3)) + texture).clip(0, 255).astype(np.uint8)
