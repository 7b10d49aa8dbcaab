"""Words on the paper, in the machine's fonts and OpenCV's, stretched, thinned and emboldened."""

import cmath
import string
from functools import cache
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from training.plans.colours import Colour
from training.plans.dice import Dice
from training.plans.paper import Paper

FONT_FOLDER = Path("/usr/share/fonts")
HAN_FONT = "wqy"
HEIGHT_PX = 40
BANK_SIZES = {"room": 500, "number": 400}
SMALL_BANK = 60
WORDS = {
    "room": (
        *("Office", "Kitchen", "Bedroom", "Hall", "Living room", "Store", "Meeting", "Corridor", "Library", "Stage 1"),
        *("Salle", "Flur", "Chambre 1", "Cocina", "Terrace", "Utility", "Level 1", "Floor plan", "Hotel", "Entry"),
        *(
            "Classroom",
            "Exit",
            "Little Hill",
            "Teller",
            "Кабинет",
            "План этажа",
            "Выход",
            "办公室",
            "会议室",
            "门厅",
            "二层平面图",
        ),
    ),
    "toilet": ("WC", "WC", "W.C.", "Toilet", "Toilets", "Bath", "Bathroom", "Restroom", "Men", "Women", "卫生间"),
    "lift": ("Lift", "Elevator", "Elev.", "Aufzug", "电梯"),
    "stairs": ("Up", "Dn", "Stairs", "Stair 1", "楼梯"),
}


@cache
def fonts() -> list[Path]:
    found = sorted(path for path in FONT_FOLDER.rglob("*") if path.suffix in (".ttf", ".otf", ".ttc"))
    return [path for path in found if "Math" not in path.name]


def _words(dice: Dice, kind: str) -> str:
    a, b = dice.randint(1, 24), dice.randint(0, 99)
    if kind == "number":
        return dice.one_of(
            f"{a}.{b:02}", f"{a * 100 + b}", f"{a}", f"{a}'-{b % 12}\"", f"{a}.{b} m²", f"{a}'{b % 12} x {b % 20}'1"
        )
    word, code = dice.choice(WORDS[kind]), "".join(dice.choices(string.ascii_uppercase, k=dice.randint(1, 7)))
    return dice.one_of(word, word.upper(), word.upper(), code if kind == "room" else word)


@cache
def _bank(kind: str) -> list[np.ndarray]:
    dice, masks = Dice(kind), []
    for _ in range(BANK_SIZES.get(kind, SMALL_BANK)):
        words, image = _words(dice, kind), Image.new("L", (24 * HEIGHT_PX, 3 * HEIGHT_PX))
        usable = [path for path in fonts() if max(words) < "\u3000" or HAN_FONT in path.name]
        if usable and (dice.chance(0.8) or not words.isascii()):
            font = ImageFont.truetype(dice.choice(usable), HEIGHT_PX * 1.35)
            ImageDraw.Draw(image).text((20, 20), words, 255, font, stroke_width=dice.one_of(0, 0, 0, 1, 2))
        mask = np.array(image)
        if not mask.any():
            cv2.putText(mask, words, (20, 2 * HEIGHT_PX), dice.randint(0, 7), 1.7, 255, dice.randint(1, 5))
        if dice.chance(0.25):
            mask = cv2.erode(mask, np.ones((3, 3), np.uint8)) | mask // 3
        x, y, width, height = cv2.boundingRect(mask)
        masks += [mask[y : y + height, x : x + width]] * bool(width)
    return masks


def write(
    dice: Dice,
    paper: Paper,
    at: complex,
    height_m: float,
    kind: str = "room",
    heading: complex = 1,
    colour: Colour | None = None,
    opacity: float = 1.0,
    most_m: float = np.inf,
) -> None:
    """Centred on the point. `kind` is a key of `WORDS`, or "number"; it is made smaller to fit within `most_m`."""
    mask, middle = dice.choice(_bank(kind)), paper.to_px(at)
    shrink = min(height_m / HEIGHT_PX, most_m / mask.shape[1]) * paper.px_per_m
    size_px = (max(2, round(mask.shape[1] * shrink * dice.uniform(0.7, 1.1))), max(2, round(mask.shape[0] * shrink)))
    if (
        max(abs(middle.real - paper.side_px / 2), abs(middle.imag - paper.side_px / 2))
        > (paper.side_px + size_px[0]) / 2
    ):
        return
    mask = cv2.resize(mask, size_px, interpolation=cv2.INTER_AREA if shrink < 1 else cv2.INTER_LINEAR)
    block = np.full_like(mask, 255)
    if heading != 1:
        degrees = np.degrees(cmath.phase(heading))
        mask, block = (
            np.asarray(Image.fromarray(each).rotate(degrees, Image.Resampling.BILINEAR, True)) for each in (mask, block)
        )
    top, left = round(middle.imag - mask.shape[0] / 2), round(middle.real - mask.shape[1] / 2)
    mask, block = (each[max(-top, 0) :, max(-left, 0) :] for each in (mask, block))
    place = np.s_[max(top, 0) : max(top, 0) + mask.shape[0], max(left, 0) : max(left, 0) + mask.shape[1]]
    under = paper.image[place]
    within = np.s_[: under.shape[0], : under.shape[1]]
    under[:] = under + mask[within][..., None] * np.float32(opacity / 255) * (
        np.array(colour or paper.ink, np.float32) - under
    )
    paper.truth["lettering"][place] |= block[within]
