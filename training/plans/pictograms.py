"""Safety signs and a visitors' map's symbols. Figures are strokes in a square from -1 to 1, with y downwards."""

import numpy as np

from training.plans import colours
from training.plans.colours import WHITE, Colour
from training.plans.dice import Dice
from training.plans.lettering import write
from training.plans.paper import Paper, arc, box

Figure = list[np.ndarray]


def _person(dice: Dice, x: float, has_skirt: bool) -> Figure:
    legs = [np.array([x + side - 0.3j, x + side + 0.75j]) for side in (-0.09, 0.09)]
    trunk = (
        [-0.3j, -0.28 + 0.35j, 0.28 + 0.35j, -0.3j] if has_skirt else [-0.2 + 0.2j, -0.2 - 0.3j, 0.2 - 0.3j, 0.2 + 0.2j]
    )
    return [arc(x - 0.62j, dice.uniform(0.05, 0.12)), x + np.array(trunk), *legs]


def _figure(dice: Dice, meaning: str) -> Figure:
    match meaning:
        case "toilet" if dice.chance(0.6):
            return [*_person(dice, -0.42, dice.chance(0.5)), *_person(dice, 0.42, True), np.array([-0.8j, 0.8j])][
                : dice.one_of(-1, 99)
            ]
        case "toilet":
            return _person(dice, 0, dice.chance(0.5))
        case "lift":
            arrows = [
                np.array([-0.45 - 0.5j, -0.25 - 0.8j, -0.05 - 0.5j]),
                np.array([0.05 - 0.8j, 0.25 - 0.5j, 0.45 - 0.8j]),
            ]
            places: list[float] = [-0.5, 0.5] if dice.chance(0.5) else [0]
            riders = [0.5 * each + 0.25j for x in places for each in _person(dice, x, False)]
            return [box(-0.55 - 0.3j, 1.1 + 1.1j)[[0, 1, 2, 3, 0]], *arrows, *riders]
        case "stairs":
            count = dice.randint(3, 5)
            return [-0.75 + 0.7j + np.cumsum([0, *[1, -1j] * count]) * 1.45 / count]
        case "runner":
            limbs = (
                [-0.5 - 0.1j, -0.2 - 0.35j, 0.15 - 0.3j, 0.5],
                [0.1 - 0.35j, -0.1 + 0.2j, 0.25 + 0.4j, 0.2 + 0.8j],
                [-0.1 + 0.2j, -0.3 + 0.55j, -0.7 + 0.55j],
            )
            return [arc(0.22 - 0.62j, 0.08), *map(np.array, limbs)]
        case "arrow":
            way = dice.one_of(1, 1j, -1, -1j)
            return [way * np.array([-0.7, 0.7]), way * np.array([0.15 - 0.5j, 0.7, 0.15 + 0.5j])]
    scribbles = dice.arrays().uniform(-0.7, 0.7, (dice.randint(1, 3), dice.randint(2, 5), 2)) @ np.array([1, 1j])
    return [*scribbles, arc(0, dice.uniform(0.1, 0.6), dice.uniform(0, 6), dice.uniform(1, 6))]


def draw_pictogram(
    dice: Dice, paper: Paper, at: complex, half_m: float, meaning: str, colour: Colour, form: str = "square"
) -> None:
    """`form` is that of its plate: "square", "round", "wide", "triangle", "outlined" or "none"."""
    plates = {
        "round": arc(0, 1.15),
        "wide": box(-2 - 1j, 4 + 2j),
        "triangle": np.array([-1.4j, 1.4 + 1j, -1.4 + 1j]),
    }
    plate, is_bare = at + half_m * plates.get(form, box(-1 - 1j, 2 + 2j)), form in ("outlined", "none")
    pen, pen_px = colour if is_bare else WHITE, max(1, round(half_m * paper.px_per_m * dice.uniform(0.12, 0.26)))
    if colours.contrast(colour, WHITE) < 90 or form == "triangle":
        pen = paper.ink
    if form != "none":
        paper.fill(plate, WHITE if is_bare else colour)
    if form in ("outlined", "triangle"):
        paper.lines(plate, pen, max(1, pen_px // 2), closed=True)
    if meaning in ("number", "room"):
        write(dice, paper, at, half_m, meaning, colour=pen, most_m=half_m * (3.6 if form == "wide" else 1.7))
        return
    for shift, shown in ((-0.9, meaning), (0.9, "arrow")) if form == "wide" else ((0, meaning),):
        for stroke in _figure(dice, shown):
            paper.lines(at + half_m * (stroke + shift), pen, pen_px)


def draw_arrow(paper: Paper, tail: complex, tip: complex, head_m: float, colour: Colour, width_px: int) -> None:
    heading = (tip - tail) / (abs(tip - tail) or 1)
    paper.lines([tail, tip - head_m * heading], colour, width_px)
    paper.fill(tip + head_m * heading * np.array([0, -1.6 + 0.6j, -1.6 - 0.6j]), colour)
