"""What is laid over a finished plan: escape routes, safety signs, call-outs, colour blocks, services and scribbles."""

import cmath
import math
from itertools import pairwise

import numpy as np

from training.plans import colours
from training.plans.colours import WHITE, Colour
from training.plans.dice import Dice
from training.plans.layout import Layout
from training.plans.lettering import write
from training.plans.openings import Opening
from training.plans.paper import Paper, arc, band, box
from training.plans.pictograms import draw_arrow, draw_pictogram


def tint_escape_ways(dice: Dice, paper: Paper, layout: Layout) -> None:
    """Under the walls, which are drawn afterwards."""
    green = colours.safety_green(dice)
    passage, stairs = (
        colours.mixed(green, WHITE, dice.uniform(0.3, 0.8)),
        colours.mixed(green, WHITE, dice.uniform(0, 0.4)),
    )
    for cell in layout.cells_on(paper):
        if cell.use in ("corridor", "stairs"):
            paper.fill(cell.outline, passage if cell.use == "corridor" else stairs)


def draw_escape_routes(dice: Dice, paper: Paper, layout: Layout, openings: list[Opening]) -> None:
    green, red = colours.safety_green(dice), colours.safety_red(dice)
    colour = dice.one_of(*(green,) * 5, colours.mixed(green, WHITE, 0.35), red, red, colours.vivid(dice))
    width_px = max(2, round(dice.spread(0.03, 0.2) * paper.px_per_m))
    dash_m, half_m = dice.one_of(0, 0, 0, dice.spread(0.15, 0.7)), dice.spread(0.2, 0.65)
    head_m, pitch_m = max(dice.spread(0.15, 0.45), 2 * width_px / paper.px_per_m), dice.spread(2, 14)
    manner = dice.one_of("heads", "heads", "heads", "signs", "signs", "arrows")
    for route in _routes(dice, paper, layout, openings):
        for start, end in pairwise(route):
            if (length_m := abs(end - start)) < 0.05:
                continue
            heading = (end - start) / length_m
            if manner != "arrows":
                paper.dashes([start, end], dash_m, False, width_px, colour) if dash_m else paper.lines(
                    [start, end], colour, width_px
                )
            for at in end - heading * np.arange(dice.uniform(0, 1), length_m, pitch_m):
                if manner == "signs":
                    draw_pictogram(
                        dice, paper, at, 0.7 * half_m, "runner", green, dice.one_of("wide", "wide", "square")
                    )
                else:
                    draw_arrow(paper, at - heading * min(0.7 * pitch_m, 2, length_m), at, head_m, colour, width_px)
    runs = layout.runs_on(paper)
    for run in dice.sample(runs, round(len(runs) * dice.uniform(0.05, 0.4))):
        side = 1j * (run.end - run.start) / abs(run.end - run.start) * dice.one_of(1, -1)
        at = (
            run.start
            + dice.random() * (run.end - run.start)
            + side * half_m * dice.one_of(1.3, 1.3, dice.uniform(0, 2.5))
        )
        sign, form = dice.one_of(
            *((red, "square"),) * 4,
            (green, "square"),
            (green, "wide"),
            ((250, 220, 0), "triangle"),
            ((0, 80, 190), "round"),
            (red, "none"),
        )
        for k in range(dice.one_of(1, 1, 1, 2, 3)):
            draw_pictogram(
                dice,
                paper,
                at + 2.2j * k * half_m * side,
                half_m,
                dice.one_of("any", "any", "runner", "room"),
                sign,
                form,
            )


def _routes(dice: Dice, paper: Paper, layout: Layout, openings: list[Opening]) -> list[list[complex]]:
    """Along each corridor, and out of rooms through their doors."""
    routes, door_chance = [], dice.one_of(0.3, 0.9, 1)
    for cell in layout.cells_on(paper):
        if cell.use in ("corridor", "hall") or (cell.use == "room" and dice.chance(0.15)):
            half = cell.size.real / 2 if cell.size.real > cell.size.imag else 0.5j * cell.size.imag
            half *= 1 if cell.use == "corridor" else 0.7
            routes.append([cell.middle - half, cell.middle + half][:: dice.one_of(1, -1)])
    for each in openings:
        if each.kind not in ("window", "curtain") and dice.chance(door_chance):
            middle, along = (each.start + each.end) / 2, (each.end - each.start) / abs(each.end - each.start)
            out = 1j * along * dice.one_of(1, -1)
            inside = middle - out * dice.uniform(0.7, 2.6)
            routes.append(
                [inside + along * dice.uniform(-3, 3)] * dice.chance(0.4)
                + [inside, middle + out * dice.uniform(0.6, 1.3)]
            )
    return routes


def draw_markup(dice: Dice, paper: Paper, layout: Layout) -> None:
    """What someone added to the plan in another program, or with a pen."""
    for _ in range(dice.randint(1, 3)):
        marks = (_call_outs, _call_outs, _blocks, _blocks, _arrows, _dots, _scribble, _services, _services, _watermark)
        dice.choice(marks)(
            dice, paper, layout, dice.one_of(colours.vivid(dice), colours.vivid(dice), colours.safety_red(dice))
        )


def _call_outs(dice: Dice, paper: Paper, layout: Layout, colour: Colour) -> None:
    height_m, pen_px = dice.spread(0.25, 1.1), dice.randint(1, 5)
    fill, edge = dice.one_of(WHITE, colours.pale(dice), colour), dice.one_of(colour, colour, paper.ink, None)
    for _ in range(dice.randint(1, 3)):
        at, lines = paper.anywhere(dice), dice.randint(1, 3)
        size = height_m * complex(dice.uniform(4, 9), 1.6 * lines + 0.6)
        tip = at + cmath.rect(abs(size) * dice.uniform(0.6, 1.6), dice.uniform(0, math.tau))
        if dice.chance(0.7):
            draw_arrow(paper, at, tip, 0.4 * height_m, edge or colour, pen_px)
        paper.glaze(box(at - size / 2, size), fill, dice.one_of(1, 1, 0.7))
        if edge:
            paper.lines(box(at - size / 2, size), edge, pen_px, closed=True)
        for line in range(lines):
            middle = at + 1.6j * height_m * (line - (lines - 1) / 2)
            write(dice, paper, middle, height_m, colour=WHITE if fill == colour else None, most_m=0.9 * size.real)


def _blocks(dice: Dice, paper: Paper, layout: Layout, colour: Colour) -> None:
    cells = [cell for cell in layout.cells_on(paper) if cell.is_inside]
    for cell in dice.sample(cells, min(len(cells), dice.randint(1, 4))):
        inset = complex(dice.gauss(0, 0.5), dice.gauss(0, 0.5)) * dice.chance(0.6)
        outline = box(cell.corner + inset, cell.size * dice.one_of(1, 1, dice.uniform(0.4, 1.6)) - 2 * inset)
        if dice.chance(0.8):
            paper.glaze(outline, dice.one_of(colour, colours.vivid(dice)), dice.uniform(0.15, 0.65))
        if dice.chance(0.35):
            paper.lines(outline, colour, dice.randint(2, 6), closed=True)


def _arrows(dice: Dice, paper: Paper, layout: Layout, colour: Colour) -> None:
    width_px = dice.randint(2, 12)
    for _ in range(dice.randint(1, 4)):
        tail, heading = paper.anywhere(dice), dice.one_of(1, 1j, -1, -1j, cmath.rect(1, dice.uniform(0, math.tau)))
        tip = tail + heading * dice.uniform(1, 0.6 * paper.span_m + 1)
        paper.lines([tail + 1j * heading * dice.uniform(-4, 4) * dice.chance(0.4), tail], colour, width_px)
        draw_arrow(paper, tail, tip, (4 + 1.8 * width_px) / paper.px_per_m, colour, width_px)


def _dots(dice: Dice, paper: Paper, layout: Layout, colour: Colour) -> None:
    half_m, meaning = dice.spread(0.12, 0.7), dice.one_of("number", "number", "any")
    form = dice.one_of("round", "round", "square", "outlined", "none")
    for _ in range(dice.randint(2, 14)):
        draw_pictogram(dice, paper, paper.anywhere(dice), half_m, meaning, colour, form)


def _scribble(dice: Dice, paper: Paper, layout: Layout, colour: Colour) -> None:
    for _ in range(dice.randint(1, 4)):
        turns = np.cumsum(dice.arrays().normal(dice.gauss(0, 0.15), dice.spread(0.05, 0.9), dice.randint(10, 60)))
        points = paper.anywhere(dice) + np.cumsum(np.exp(1j * (turns + dice.uniform(0, 6)))) * dice.spread(0.06, 0.25)
        paper.lines(points, dice.one_of(colour, (30, 40, 140), paper.ink), dice.randint(1, 4))


def _services(dice: Dice, paper: Paper, layout: Layout, colour: Colour) -> None:
    """Cables, pipes and ducts, which take no notice of the walls."""
    width_m, pen_px = dice.one_of(0, 0, dice.uniform(0.25, 0.7)), dice.randint(1, 4)
    for _ in range(dice.randint(1, 5)):
        way = dice.one_of(1, 1j)
        steps = [way * 1j**k * dice.uniform(1, 7) * dice.one_of(1, -1) for k in range(dice.randint(1, 4))]
        points = paper.anywhere(dice) + np.cumsum([0, *steps])
        for start, end in pairwise(points):
            paper.lines(band(start, end, width_m), colour, pen_px, closed=True)
        paper.lines(arc(points[-1], 0.25)[:: dice.one_of(1, 5)], colour, pen_px)


def _watermark(dice: Dice, paper: Paper, layout: Layout, colour: Colour) -> None:
    heading, height_m = cmath.rect(1, dice.one_of(0, dice.uniform(0.3, 0.9))), dice.spread(0.6, 3.5)
    colour = dice.one_of(colour, paper.ink, paper.ink)
    for _ in range(1 if height_m > 1.2 else 3):
        write(dice, paper, paper.anywhere(dice), height_m, "room", heading, colour, dice.uniform(0.1, 0.4))
