"""What printing, scanning, photographing and saving do to a picture; and pictures that are no drawings at all."""

import cv2
import numpy as np

from training.plans.dice import Dice


def _clouds(dice: Dice, side_px: int, cells: int) -> np.ndarray:
    coarse = dice.arrays().standard_normal((cells, cells), np.float32)
    return cv2.resize(coarse, (side_px, side_px), interpolation=cv2.INTER_CUBIC)[..., None]


def _as_grey(image: np.ndarray) -> np.ndarray:
    return cv2.cvtColor(cv2.cvtColor(image, cv2.COLOR_RGB2GRAY), cv2.COLOR_GRAY2RGB)


def reduced(dice: Dice, drawn: np.ndarray, side_px: int) -> np.ndarray:
    """To the final size, perhaps by way of a photocopier or a screenshot that drops pixels."""
    if dice.chance(0.08) and drawn.min() < 40 and drawn.mean() > 215:  # Lines swell or break up.
        grain = _clouds(dice, len(drawn), len(drawn) // 3)[..., 0] * dice.uniform(3, 16)
        soft = cv2.GaussianBlur(cv2.cvtColor(drawn, cv2.COLOR_RGB2GRAY), (0, 0), dice.uniform(0.5, 1.0)) + grain
        drawn = cv2.cvtColor((soft > dice.uniform(175, 210)) * np.uint8(255), cv2.COLOR_GRAY2RGB)
    return cv2.resize(drawn, (side_px, side_px), interpolation=cv2.INTER_AREA)


def worn(dice: Dice, image: np.ndarray, least_share: float) -> np.ndarray:
    """It may have been kept at as little as `least_share` of its size."""
    side_px = len(image)
    if dice.chance(0.1):
        image = _as_grey(image)
    elif dice.chance(0.06):
        image = np.ascontiguousarray(image[..., dice.sample(range(3), 3)])
    if dice.chance(0.25):
        small_px = round(side_px * dice.uniform(least_share, 0.9))
        image = cv2.resize(image, (small_px, small_px), interpolation=cv2.INTER_AREA)
    if dice.chance(0.22):
        image = cv2.GaussianBlur(image, (0, 0), dice.uniform(0.3, 0.9))
    if dice.chance(0.3):
        saved = cv2.imencode(".jpg", image, [cv2.IMWRITE_JPEG_QUALITY, dice.randint(25, 90)])[1]
        image = np.asarray(cv2.imdecode(saved, cv2.IMREAD_COLOR))
    image = cv2.resize(image, (side_px, side_px), interpolation=cv2.INTER_CUBIC)
    dark = np.linspace(1, 0, 256) ** dice.spread(0.7, 1.3) * dice.one_of(
        1, 1, dice.uniform(0.45, 1), dice.uniform(1, 1.7)
    )
    levels = (255 - 255 * dark).clip(0, 255)
    if dice.chance(0.04):  # Light lines on a dark ground.
        levels = 255 - levels * dice.uniform(0.75, 1)
    image = cv2.LUT(image, levels.astype(np.uint8))
    return _lit(dice, image) if dice.chance(0.14) else image


def _lit(dice: Dice, image: np.ndarray) -> np.ndarray:
    """Uneven light of some colour, shadows, glare and grain."""
    side_px, cast = len(image), dice.arrays().uniform(0.9, 1, 3).astype(np.float32)
    light = dice.uniform(0.75, 1) + dice.uniform(0, 0.1) * _clouds(dice, side_px, dice.randint(2, 5))
    if dice.chance(0.3):
        light *= 1 - dice.uniform(0.05, 0.3) * (dice.spread(1, 12) * _clouds(dice, side_px, 3)).clip(0, 1)
    lit = image * (light * cast)
    if dice.chance(0.25):
        lit += (255 - lit) * (0.5 * _clouds(dice, side_px, 4)).clip(0, 0.7)
    lit += _clouds(dice, side_px, side_px // dice.randint(1, 2)) * dice.uniform(0, 10)
    return lit.clip(0, 255).astype(np.uint8)


def scenery(dice: Dice, side_px: int) -> np.ndarray:
    """Overlapping shaded shapes under texture, whose statistics are a photograph's."""
    arrays, spread = dice.arrays(), dice.uniform(0, 50)

    def colour() -> list[float]:
        return arrays.normal(dice.randint(0, 255), spread, 3).clip(0, 255).tolist()

    image = np.full((side_px, side_px, 3), colour(), np.uint8)
    for _ in range(dice.randint(5, 120)):
        centre, size_px = arrays.integers(0, side_px, 2), dice.spread(4, side_px / 2)
        corners = (centre + arrays.normal(0, size_px, (dice.randint(3, 5), 2))).astype(np.int32)
        match dice.randint(0, 3):
            case 0:
                cv2.circle(image, centre.tolist(), int(size_px), colour(), -1)
            case 1:
                cv2.rectangle(image, corners[0].tolist(), corners[1].tolist(), colour(), -1)
            case 2:
                cv2.line(image, corners[0].tolist(), corners[1].tolist(), colour(), dice.randint(1, 12))
            case _:
                cv2.fillPoly(image, [corners], colour())
    texture = sum(_clouds(dice, side_px, cells) * dice.uniform(3, 22) for cells in (4, 12, 40, 150))
    return (cv2.GaussianBlur(image, (0, 0), dice.uniform(0.6, 3)) + texture).clip(0, 255).astype(np.uint8)
