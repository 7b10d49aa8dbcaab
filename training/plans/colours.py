"""Colours, as red, green and blue from 0 to 255."""

import colorsys

from training.plans.dice import Dice

Colour = tuple[int, int, int]

WHITE: Colour = (255, 255, 255)
BLACK: Colour = (0, 0, 0)
CAD_PENS: tuple[Colour, ...] = (
    *((255, 0, 0), (235, 215, 0), (0, 220, 0), (0, 220, 230), (0, 0, 255), (255, 0, 255), (255, 127, 0)),
    *(BLACK, BLACK, BLACK, (128, 128, 128), (170, 170, 170)),
)


def grey(level: int) -> Colour:
    return level, level, level


def of_hue(hue: float, saturation: float, value: float) -> Colour:
    red, green, blue = (round(255 * each) for each in colorsys.hsv_to_rgb(hue % 1, saturation, value))
    return red, green, blue


def pale(dice: Dice) -> Colour:
    return of_hue(dice.random(), dice.uniform(0.04, 0.38), dice.uniform(0.8, 1))


def vivid(dice: Dice) -> Colour:
    return of_hue(dice.random(), dice.uniform(0.55, 1), dice.uniform(0.6, 1))


def deep(dice: Dice) -> Colour:
    return of_hue(dice.random(), dice.uniform(0.3, 1), dice.uniform(0.2, 0.65))


def muted(dice: Dice) -> Colour:
    return of_hue(dice.random(), dice.uniform(0.15, 0.6), dice.uniform(0.55, 0.95))


def safety_green(dice: Dice) -> Colour:
    return of_hue(dice.uniform(0.27, 0.44), dice.uniform(0.7, 1), dice.uniform(0.5, 0.85))


def safety_red(dice: Dice) -> Colour:
    return of_hue(dice.uniform(-0.03, 0.04), dice.uniform(0.75, 1), dice.uniform(0.75, 1))


def mixed(one: Colour, other: Colour, share: float) -> Colour:
    red, green, blue = (round(a + share * (b - a)) for a, b in zip(one, other, strict=True))
    return red, green, blue


def contrast(one: Colour, other: Colour) -> int:
    return max(abs(a - b) for a, b in zip(one, other, strict=True))
