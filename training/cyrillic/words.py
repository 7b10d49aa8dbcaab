"""Pictures of words as they are cut from a plan, each with what should be read in it."""

import string
from functools import cache

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from training.plans.dice import Dice
from training.plans.lettering import HAN_FONT, WORDS, fonts

HEIGHT_PX = 48
SMALL = "абвгдежзийклмнопрстуфхцчшщъыьэюяёіїєґўјљњћђџ"
COMMON = "оооееаааиииннттссррввллккммддппууяыьгзбчйхжшюцщэф"
FOREIGN = "?"  # Stands for any letter that Cyrillic has not.
ALPHABET = SMALL + SMALL.upper() + string.digits + " .,-№/()" + FOREIGN
_TWINS = dict(zip("ABCEHIJKMOPTXaceijopxy", "АВСЕНІЈКМОРТХасеіјорху", strict=True))
_PLAN_WORDS = (
    "кабинет коридор кухня спальня гостиная санузел туалет лестница лифт склад офис зал холл тамбур этаж план выход "
    "эвакуации комната ванная приёмная гардероб столовая помещение серверная переговорная балкон касса поверх кімната"
)


def _words(dice: Dice) -> str:
    count, number = dice.randint(2, 9), str(dice.randint(1, 10 ** dice.randint(1, 4)))
    if dice.chance(0.72):
        word = dice.one_of(
            *("".join(dice.choices(each, k=count)) for each in (COMMON, COMMON, COMMON, SMALL)),
            dice.choice(_PLAN_WORDS.split()),
        )
    else:
        letters = (string.ascii_lowercase, string.ascii_lowercase + "éüñöç", "αβγδελμπρσω", string.digits + ".")
        word = dice.one_of(*("".join(dice.choices(each, k=count)) for each in letters), *dice.sample(WORDS["room"], 2))
    word = dice.one_of(word, word.capitalize(), word.upper(), word.upper())
    return dice.one_of(
        *(word,) * 7,
        f"{word} {number}",
        f"{number} {word}",
        f"№{number}",
        f"{word[:3]}{dice.choice('.,-/ ')}{word[3:]}",
        f"({word})",
    ).strip()


@cache
def _font(number: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(fonts()[number], 44)


def sample(seed: int) -> tuple[np.ndarray, str]:
    """The picture is grey, and `HEIGHT_PX` high."""
    dice = Dice(seed)
    words = _words(dice)
    usable = [
        k
        for k, path in enumerate(fonts())
        if (HAN_FONT in path.name) or (max(words) < "\u3000" and "Comic" not in path.name)
    ]
    image = Image.new("L", (60 * len(words) + 100, 130))
    ImageDraw.Draw(image).text((40, 35), words, 255, _font(dice.choice(usable)), stroke_width=dice.one_of(0, 0, 0, 1))
    mask = np.array(image)
    if dice.chance(0.2):
        mask = cv2.erode(mask, np.ones((2, 2), np.uint8))
    slant = dice.uniform(-0.28, 0) * dice.chance(0.2)
    mask = cv2.warpAffine(mask, np.array([[1, slant, -60 * slant], [dice.gauss(0, 0.008), 1, 0]]), mask.shape[::-1])
    x, y, width, height = cv2.boundingRect(mask)
    left, right, top, bottom = (dice.randint(1, 14) for _ in range(4))
    mask = mask[max(y - top, 0) : y + height + bottom, max(x - left, 0) : x + width + right]
    aspect, small_px = mask.shape[1] / mask.shape[0] * dice.spread(0.65, 1.35), round(dice.spread(11, HEIGHT_PX))
    mask = cv2.resize(mask, (max(4, round(aspect * small_px)), small_px), interpolation=cv2.INTER_AREA)
    paper, ink = dice.one_of(255, 255, dice.randint(170, 255)), dice.one_of(0, dice.randint(0, 110))
    paper, ink = (ink, paper) if dice.chance(0.12) else (paper, ink)
    grey = (
        paper
        + (ink - paper) * (mask / 255)
        + dice.arrays().normal(0, dice.uniform(0, 9) * dice.chance(0.4), mask.shape)
    )
    saved = cv2.imencode(".jpg", grey.clip(0, 255).astype(np.uint8), [cv2.IMWRITE_JPEG_QUALITY, dice.randint(40, 100)])[
        1
    ]
    size_px = (max(16, round(aspect * HEIGHT_PX)), HEIGHT_PX)
    picture = cv2.resize(cv2.imdecode(saved, cv2.IMREAD_GRAYSCALE), size_px, interpolation=cv2.INTER_CUBIC)
    return picture, "".join(each if each in ALPHABET else _TWINS.get(each, FOREIGN) for each in words)
