"""What is written and ruled over a plan: names, dimensions, grid lines and tags."""

import cmath
import math

import numpy as np

from training.plans.colours import WHITE, grey
from training.plans.dice import Dice
from training.plans.layout import Layout
from training.plans.lettering import WORDS, write
from training.plans.paper import Paper, arc, box
from training.plans.pictograms import draw_arrow, draw_pictogram


def name_rooms(dice: Dice, paper: Paper, layout: Layout, is_schematic: bool) -> None:
    height_m = dice.spread(0.2, 0.8) if is_schematic or dice.chance(0.07) else dice.spread(0.12, 0.36)
    heading, named = dice.one_of(*(1,) * 6, 1j), dice.one_of(0, 0.7, 1, 1)
    lines, is_boxed, has_signs = dice.randint(1, 3), dice.chance(0.12), dice.chance(0.4 if is_schematic else 0.06)
    paper.next_layer(dice)
    for cell in layout.cells_on(paper):
        at = cell.corner + complex(dice.gauss(0.5, 0.08) * cell.size.real, dice.gauss(0.45, 0.1) * cell.size.imag)
        if has_signs and cell.use in ("toilet", "lift"):
            half_m = min(dice.uniform(0.3, 0.7), 0.4 * cell.narrowest_m)
            draw_pictogram(dice, paper, at, half_m, cell.use, paper.ink, dice.one_of("square", "none", "outlined"))
            paper.mark(cell.use, cell.outline)
        elif cell.use != "outside" and dice.chance(named):
            if is_boxed:
                paper.shape(box(at - height_m * (2.5 + 0.8j), height_m * (5 + 1.6j)), WHITE)
            most_m = max(cell.size.real, 1.2) * dice.one_of(0.9, 0.9, 2.5)
            for line in range(lines):
                kind = "number" if line else cell.use if cell.use in WORDS else dice.one_of("room", "room", "number")
                write(dice, paper, at + 1.5j * line * height_m / heading, height_m, kind, heading, most_m=most_m)


def annotate(dice: Dice, paper: Paper, layout: Layout) -> None:
    paper.next_layer(dice)
    for _ in range(dice.one_of(0, 0, 0, 1, 3, 6)):
        draw_dimensions(dice, paper, paper.anywhere(dice), dice.one_of(1, 1j), dice.uniform(1, paper.span_m))
    paper.next_layer(dice)
    runs = layout.runs_on(paper)
    for _ in range(dice.one_of(0, 0, 0, 0, 1, 4, 8)):
        _axis(dice, paper, dice.choice(runs).start if runs and dice.chance(0.6) else paper.anywhere(dice))
    paper.next_layer(dice)
    for _ in range(dice.one_of(0, 0, 1, 3, 8, 16)):
        _mark(dice, paper, paper.anywhere(dice))


def draw_dimensions(dice: Dice, paper: Paper, middle: complex, heading: complex, half_m: float) -> None:
    stops_m = np.append(np.arange(-half_m, half_m - 0.3, dice.spread(0.9, 7)), half_m)
    stops, reach_m = middle + stops_m * heading, dice.spread(0.1, 1.2)
    paper.lines(stops[[0, -1]])
    paper.lines(stops[:, None] + 1j * heading * np.array([-0.12, reach_m]))
    paper.lines(stops[:, None] + heading * np.array([-1, 1]) * (0.07 + 0.07j), paper.ink, paper.heavy_px)
    height_m = dice.spread(0.12, 0.28)
    for at in (stops[1:] + stops[:-1]) / 2:
        write(dice, paper, at - 1j * height_m * heading, height_m, "number", 1 if abs(heading.real) > 0.5 else 1j)


def draw_sketched_things(dice: Dice, paper: Paper, layout: Layout) -> None:
    """What a sketch shows in its larger rooms: boxes, curtains, marked-out areas and measuring arrows."""
    for cell in layout.cells_on(paper):
        if not cell.is_inside or cell.narrowest_m < 3.5 or dice.chance(0.5):
            continue
        for _ in range(dice.randint(1, 4)):
            at = cell.corner + complex(dice.uniform(0.1, 0.8) * cell.size.real, dice.uniform(0.1, 0.8) * cell.size.imag)
            way, pen_px = dice.one_of(1, 1j), dice.randint(1, 3)
            match dice.one_of("boxes", "boxes", "boxes", "curtain", "area", "arrow"):
                case "boxes":
                    size = complex(dice.uniform(0.3, 0.9), dice.uniform(0.3, 1.5))
                    for k in range(dice.randint(1, 3)):
                        paper.lines(at + way * box(1.3 * k * size.real, size), paper.ink, pen_px, closed=True)
                case "curtain":
                    along_m = np.arange(0, 0.8 * cell.narrowest_m, 0.05)
                    waves = 1j * dice.uniform(0.04, 0.12) * np.sin(along_m * dice.uniform(6, 16))
                    paper.lines(at + way * (along_m - along_m.mean() + waves), paper.ink, pen_px)
                case "area":
                    outline = box(cell.middle - 0.3 * cell.size, 0.6 * cell.size)
                    paper.glaze(outline, grey(150), dice.uniform(0.03, 0.2))
                    paper.dashes(outline[[0, 1, 2, 3, 0]], dice.one_of(0.2, 99), False, 1, grey(dice.randint(90, 190)))
                case _:
                    for side in (1, -1):
                        draw_arrow(
                            paper, cell.middle, cell.middle + side * way * cell.narrowest_m / 2, 0.2, paper.ink, pen_px
                        )


def _axis(dice: Dice, paper: Paper, through: complex) -> None:
    heading = dice.one_of(1, 1j, -1, -1j)
    start, end = through - paper.span_m * heading, through + dice.uniform(0.1, 1) * paper.span_m * heading
    if dice.chance(0.75):
        paper.dashes(
            [start, end], dice.spread(0.2, 1.5), dice.chance(0.7), dice.one_of(1, paper.light_px, paper.heavy_px)
        )
    else:
        paper.lines([start, end], width_px=1)
    paper.shape(arc(end, dice.uniform(0.25, 0.55)), WHITE)


def _mark(dice: Dice, paper: Paper, at: complex) -> None:
    """A tag, a leader, an arrow, a cable or a pictogram."""
    size_m, heading = dice.spread(0.12, 0.45), cmath.rect(1, dice.one_of(0, math.pi / 2, dice.uniform(0, math.tau)))
    match dice.one_of("tag", "leader", "arrow", "cable", "pictogram"):
        case "tag":
            paper.shape(arc(at, size_m)[:: dice.one_of(1, 3, 5)], dice.one_of(WHITE, None))
        case "leader":
            elbow = at + heading * dice.uniform(0.6, 3)
            paper.lines([at, elbow, elbow + 0.4])
            write(dice, paper, elbow + 1.1, 0.18)
        case "arrow":
            draw_arrow(paper, at - 4 * size_m * heading, at, size_m, paper.ink, paper.heavy_px)
        case "cable":
            paper.lines(arc(at, dice.uniform(1, 5), dice.uniform(0, math.tau), dice.uniform(0.4, 1.5)))
        case _:
            draw_pictogram(dice, paper, at, size_m, "any", grey(dice.randint(0, 150)), dice.one_of("square", "none"))
