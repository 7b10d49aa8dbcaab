"""The kinds of sheet that clients send. Each draws one, and says how many metres each of the layout's stands for.

A schematic plan is drawn with rooms of about an office's size, whether they are offices, shops or hospital wings.
"""

from collections.abc import Callable

import numpy as np

from training.plans import overlays, walls
from training.plans.annotation import annotate, draw_sketched_things, name_rooms
from training.plans.dice import Dice
from training.plans.interiors import draw_interiors, tint_rooms
from training.plans.layout import Layout, lay_out
from training.plans.paper import Paper
from training.plans.surroundings import draw_surroundings
from training.plans.wayfinding import draw_map, draw_neighbourhood
from training.plans.wear import scenery

FINE_DETAIL_M_PER_PX = 0.09


def _laid_out(dice: Dice, paper: Paper, home_chance: float, hall_chance: float = 0.07) -> Layout:
    layout = lay_out(dice, paper.span_m, dice.chance(home_chance * min(1, 14 / paper.span_m)), hall_chance)
    for cell in layout.cells_on(paper):
        if cell.is_inside:
            paper.mark("indoors", cell.outline)
    return layout


def architects(dice: Dice, paper: Paper) -> float:
    paper.has_layer_colours = dice.chance(0.14)
    layout = _laid_out(dice, paper, 0.5)
    draw_surroundings(dice, paper, layout, is_draughted=True)
    if dice.chance(0.28):
        tint_rooms(dice, paper, layout)
    busy = dice.one_of(0, 0.4, 1, 1, 1.5, 2) * (1 if paper.m_per_px < FINE_DETAIL_M_PER_PX else 0.4)
    draw_interiors(dice, paper, layout, busy)
    openings = walls.draw_walls(dice, paper, layout, dice.choice(walls.DRAUGHTED), is_schematic=False)
    if not paper.has_layer_colours and dice.chance(0.05):
        overlays.draw_escape_routes(dice, paper, layout, openings)
    name_rooms(dice, paper, layout, is_schematic=False)
    annotate(dice, paper, layout)
    if dice.chance(0.25):
        overlays.draw_markup(dice, paper, layout)
    return 1.0


def plotted(dice: Dice, paper: Paper) -> float:
    """Black lines on white and little else, as most drawings are."""
    layout = _laid_out(dice, paper, 0.55, dice.one_of(0.07, 0.07, 0.5))
    if dice.chance(0.5):
        draw_surroundings(dice, paper, layout, is_draughted=True)
    draw_interiors(dice, paper, layout, dice.one_of(0, 0.4, 1, 1.5))
    for run in layout.runs if dice.chance(0.12) else ():
        run.door_chance = 0
    walls.draw_walls(dice, paper, layout, dice.choice((*walls.DRAUGHTED, *("hollow",) * 6, "layered")), False)
    if dice.chance(0.6):
        name_rooms(dice, paper, layout, is_schematic=False)
        annotate(dice, paper, layout)
    paper.image = np.repeat(paper.image.min(axis=2, keepdims=True), 3, axis=2)
    return 1.0


def escape(dice: Dice, paper: Paper) -> float:
    layout = _laid_out(dice, paper, 0.15)
    draw_surroundings(dice, paper, layout, is_draughted=False)
    if dice.chance(0.2):
        tint_rooms(dice, paper, layout)
    if dice.chance(0.3):
        overlays.tint_escape_ways(dice, paper, layout)
    draw_interiors(dice, paper, layout, dice.one_of(0, 0, 0, 0.4))
    openings = walls.draw_walls(dice, paper, layout, dice.choice((*walls.SIMPLIFIED, "single")), is_schematic=True)
    name_rooms(dice, paper, layout, is_schematic=dice.chance(0.5))
    overlays.draw_escape_routes(dice, paper, layout, openings)
    return dice.spread(0.9, 1.25)


def sketch(dice: Dice, paper: Paper) -> float:
    layout = _laid_out(dice, paper, 0.15, dice.one_of(0.1, 0.35))
    draw_surroundings(dice, paper, layout, is_draughted=False)
    if dice.chance(0.45):
        tint_rooms(dice, paper, layout)
    draw_interiors(dice, paper, layout, dice.one_of(0, 0, 0, 0.5))
    draw_sketched_things(dice, paper, layout)
    style = "single" if dice.chance(0.7) else dice.choice((*walls.SIMPLIFIED, "hollow", "hollow"))
    walls.draw_walls(dice, paper, layout, style, is_schematic=True)
    name_rooms(dice, paper, layout, is_schematic=True)
    if dice.chance(0.4):
        overlays.draw_markup(dice, paper, layout)
    return dice.spread(0.85, 2.0 if style == "single" else 1.3)


def visitors(dice: Dice, paper: Paper) -> float:
    layout = _laid_out(dice, paper, 0.05, dice.one_of(0.1, 0.25))
    if dice.chance(0.3):
        draw_neighbourhood(dice, paper)
    else:
        draw_surroundings(dice, paper, layout, is_draughted=False)
    draw_map(dice, paper, layout)
    if dice.chance(0.15):
        overlays.draw_markup(dice, paper, layout)
    return dice.spread(0.9, 4.0)


def no_plan(dice: Dice, paper: Paper) -> float:
    """Blank paper among them, or it would pass for a hall."""
    if dice.chance(0.2):
        paper.image = scenery(dice, paper.side_px)
    elif dice.chance(0.25):
        draw_neighbourhood(dice, paper)
    elif dice.chance(0.75):
        draw_surroundings(dice, paper, Layout([]), is_draughted=True)
        if dice.chance(0.4):
            annotate(dice, paper, Layout([]))
    return 1.0


Manner = Callable[[Dice, Paper], float]
SHARES: dict[Manner, float] = {
    architects: 0.29,
    plotted: 0.28,
    escape: 0.11,
    sketch: 0.12,
    visitors: 0.13,
    no_plan: 0.07,
}
BENT_CHANCES: dict[Manner, float] = dict.fromkeys(SHARES, 0.1) | {escape: 0.06, visitors: 0.45, no_plan: 0.0}
