"""Words on the paper, in the fonts that come with Pillow and OpenCV, stretched, thinned and emboldened."""

import string
from functools import cache

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from training.plans.dice import Dice
from training.plans.paper import Paper

HEIGHT_PX = 40
BANK_SIZE = 400
NAMES = (
    *("Office", "Kitchen", "WC", "Bedroom", "Hall", "Living room", "Store", "Meeting", "Corridor", "Bath", "Lift"),
    *("Salle", "Flur", "Chambre 1", "Cocina", "Terrace", "UP", "Utility", "Level 1", "FLOOR PLAN", "Hotel", "Entry"),
)


def _words(dice: Dice, numeric: bool) -> str:
    a, b = dice.randint(1, 24), dice.randint(0, 99)
    if numeric:
        return dice.one_of(
            f"{a}.{b:02}", f"{a * 100 + b}", f"{a}'-{b % 12}\"", f"{a}.{b} m2", f"{a}'{b % 12} x {b % 20}'1"
        )
    code = "".join(dice.choices(string.ascii_uppercase, k=dice.randint(1, 7)))
    return dice.one_of(dice.choice(NAMES), dice.choice(NAMES).upper(), dice.choice(NAMES).upper(), code)


@cache
def _bank(numeric: bool) -> list[np.ndarray]:
    dice, font, masks = Dice(numeric), ImageFont.load_default(HEIGHT_PX * 1.3), []
    for _ in range(BANK_SIZE):
        words, image = _words(dice, numeric), Image.new("L", (24 * HEIGHT_PX, 3 * HEIGHT_PX))
        if dice.chance(0.5):
            ImageDraw.Draw(image).text((20, 20), words, 255, font, stroke_width=dice.one_of(0, 0, 1, 2, 3))
        mask = np.array(image)
        if not mask.any():
            cv2.putText(mask, words, (20, 2 * HEIGHT_PX), dice.randint(0, 7), 1.7, 255, dice.randint(1, 5))
        if dice.chance(0.25):
            mask = cv2.erode(mask, np.ones((3, 3), np.uint8)) | mask // 3
        x, y, width, height = cv2.boundingRect(mask)
        masks.append(mask[y : y + height, x : x + width])
    return masks


def write(
    dice: Dice,
    paper: Paper,
    at: complex,
    height_m: float,
    numeric: bool = False,
    upright: bool = True,
    grey: int | None = None,
) -> None:
    """Centred on the point."""
    mask, height_px = dice.choice(_bank(numeric)), max(3, round(height_m * paper.px_per_m))
    width_px = max(2, round(mask.shape[1] * height_px / HEIGHT_PX * dice.uniform(0.7, 1.15)))
    size_px = (width_px, max(2, mask.shape[0] * height_px // HEIGHT_PX))
    middle = paper.to_px(at)
    if max(abs(middle.real - paper.side_px / 2), abs(middle.imag - paper.side_px / 2)) > (paper.side_px + width_px) / 2:
        return
    mask = cv2.resize(mask, size_px, interpolation=cv2.INTER_AREA if height_px < HEIGHT_PX else cv2.INTER_LINEAR)
    mask = mask if upright else np.rot90(mask)
    top, left = round(middle.imag - mask.shape[0] / 2), round(middle.real - mask.shape[1] / 2)
    mask = mask[max(-top, 0) :, max(-left, 0) :]
    under = paper.image[max(top, 0) :, max(left, 0) :][: mask.shape[0], : mask.shape[1]]
    share = mask[: under.shape[0], : under.shape[1]] / np.float32(255)
    under[:] = np.minimum(under, 255 - share * (255 - (paper.ink if grey is None else grey))).astype(np.uint8)
