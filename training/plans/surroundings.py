"""What lies beside a plan on its sheet: frames, tables, legends, paving, parking, trees and other views."""

import numpy as np

from training.plans import colours, furniture
from training.plans.annotation import draw_dimensions
from training.plans.colours import WHITE, grey
from training.plans.dice import Dice
from training.plans.layout import Layout
from training.plans.lettering import write
from training.plans.paper import Paper, band, box
from training.plans.pictograms import draw_pictogram
from training.plans.wear import scenery


def draw_surroundings(dice: Dice, paper: Paper, layout: Layout, is_draughted: bool) -> None:
    """All over the paper. The building then covers its own ground."""
    inside = [cell for cell in layout.cells_on(paper) if cell.use != "outside"]
    if dice.chance(0.03):  # A poster.
        paper.image = scenery(dice, paper.side_px) // dice.randint(1, 5)
    printed = (_table, _table, _legend, _legend, _paragraph, _title, _title, _frame, _frame, _scale_bar, _banner)
    drawn = (_paving, _paving, _paving, _boundary, _elevation, _parking, _trees)
    for _ in range(dice.one_of(0, 0, 1, 2, 4) * (1 + int(paper.span_m / 25)) if inside else dice.one_of(1, 1, 2, 4)):
        paper.next_layer(dice)
        dice.choice(printed + drawn * is_draughted)(dice, paper)
    if is_draughted:
        _round_the_walls(dice, paper, layout)
    for cell in inside:
        paper.fill(cell.outline, paper.white)


def _round_the_walls(dice: Dice, paper: Paper, layout: Layout) -> None:
    """Chains of dimensions, and the eaves."""
    chains, eaves_m = dice.one_of(0, 0, 0, 1, 1, 2, 3), dice.one_of(0, 0, 0, dice.uniform(0.4, 0.9))
    first_m, pitch_m, dashed = dice.uniform(0.6, 2), dice.uniform(0.3, 0.9), dice.chance(0.6)
    for run in (run for run in layout.runs_on(paper) if run.is_outer):
        length_m, middle = abs(run.end - run.start), (run.start + run.end) / 2
        heading = (run.end - run.start) / length_m
        outside = next(cell for cell in run.sides if not cell.is_inside)
        side = 1j * heading * np.sign(((outside.middle - middle) / heading).imag)
        for chain in range(chains if length_m > 1.5 else 0):
            draw_dimensions(dice, paper, middle + side * (first_m + chain * pitch_m), heading, length_m / 2)
        if eaves_m:
            edge = np.array([run.start, run.end]) + side * eaves_m
            paper.dashes(edge, 0.2) if dashed else paper.lines(edge)


def _legend(dice: Dice, paper: Paper) -> None:
    row_m, rows = dice.spread(0.5, 1.6), dice.randint(2, 8)
    size = row_m * complex(dice.uniform(5, 12), rows + 1.5)
    corner, edge = paper.anywhere(dice) - size / 2, dice.one_of(paper.ink, paper.ink, colours.vivid(dice), None)
    paper.fill(box(corner, size), dice.one_of(paper.white, paper.white, colours.pale(dice)))
    if edge:
        paper.lines(box(corner, size), edge, dice.randint(1, 5), closed=True)
        paper.lines(corner + np.array([0, size.real]) + 1j * row_m, edge)
    write(dice, paper, corner + complex(size.real / 2, row_m / 2), 0.55 * row_m)
    has_swatches = dice.chance(0.35)
    for at in corner + row_m * (0.9 + 1j * (1.7 + np.arange(rows))):
        if has_swatches:
            paper.shape(box(at - row_m * (0.6 + 0.35j), row_m * (1.2 + 0.7j)), colours.muted(dice))
        else:
            draw_pictogram(dice, paper, at, 0.38 * row_m, dice.one_of("any", "runner", "number"), colours.vivid(dice))
        write(dice, paper, at + size.real / 2.4, 0.4 * row_m, most_m=0.65 * size.real)


def _banner(dice: Dice, paper: Paper) -> None:
    """A band of colour with a title in it, or the edge of a picture frame."""
    at, way, width_m = paper.anywhere(dice), dice.one_of(1, 1, 1j), dice.spread(0.3, 3)
    colour = dice.one_of(colours.safety_green(dice), colours.vivid(dice), grey(dice.randint(0, 220)))
    paper.fill(band(at - paper.span_m * way, at + paper.span_m * way, width_m), colour)
    if width_m > 0.8 and dice.chance(0.7):
        write(dice, paper, at, 0.55 * width_m, "room", way, WHITE)


def _parking(dice: Dice, paper: Paper) -> None:
    at, way = paper.anywhere(dice), dice.one_of(1, 1j)
    stops = 2.5 * np.arange(-dice.randint(1, 6), dice.randint(2, 6))
    paper.lines(at + way * (stops[:, None] + np.array([dice.one_of(0, -5j), 5j])))
    paper.lines(at + way * stops[[0, -1]])
    for part in furniture.car(dice) if dice.chance(0.5) else ():
        paper.lines(at + way * (stops[:-1, None] + 0.35 + 0.3j + part), closed=True)


def _trees(dice: Dice, paper: Paper) -> None:
    fill = dice.one_of(None, colours.mixed(colours.safety_green(dice), WHITE, dice.random()))
    for _ in range(dice.randint(1, 6)):
        paper.shape(paper.anywhere(dice) + 2 * furniture.plant(dice)[0], fill)


def _table(dice: Dice, paper: Paper) -> None:
    row_m, widths_m = dice.spread(0.3, 1.6), [dice.spread(0.8, 6) for _ in range(dice.randint(1, 5))]
    xs, ys = np.cumsum([0, *widths_m]), row_m * np.arange(dice.randint(2, 11))
    corner, pen_px = paper.anywhere(dice) - complex(xs[-1], ys[-1]) / 2, dice.one_of(paper.light_px, paper.heavy_px)
    paper.fill(box(corner, complex(xs[-1], ys[-1])), paper.white)
    paper.lines(corner + xs[[0, -1]] + 1j * ys[:, None], paper.ink, pen_px)
    paper.lines(corner + xs[:, None] + 1j * ys[[0, -1]], paper.ink, pen_px)
    paper.lines(box(corner, complex(xs[-1], ys[-1])), paper.ink, pen_px + dice.randint(0, 3), closed=True)
    height_m = min(row_m * dice.uniform(0.3, 0.6), 0.5)
    for at in (corner + np.add.outer((xs[1:] + xs[:-1]) / 2, 1j * (ys[1:] - row_m / 2))).ravel():
        if dice.chance(0.7):
            write(dice, paper, at, height_m, dice.one_of("room", "number"))


def _paragraph(dice: Dice, paper: Paper) -> None:
    corner, height_m = paper.anywhere(dice), dice.spread(0.12, 0.4)
    for at in np.add.outer(5 * np.arange(dice.randint(2, 5)), 1.6j * np.arange(dice.randint(1, 7))).ravel():
        write(dice, paper, corner + at * height_m, height_m)


def _title(dice: Dice, paper: Paper) -> None:
    at, height_m = paper.anywhere(dice), dice.spread(0.3, 1.8)
    write(dice, paper, at, height_m)
    if dice.chance(0.4):
        paper.lines(at + height_m * (np.array([-4, 4]) + 0.9j), paper.ink, dice.randint(1, 6))


def _frame(dice: Dice, paper: Paper) -> None:
    corner, way = paper.anywhere(dice), dice.one_of(1, 1j, -1, -1j)
    for inset_m in np.arange(dice.randint(1, 3)) * dice.spread(0.08, 1.2):
        edges = np.array([2j, 0, 2]) * paper.span_m + inset_m * (1 + 1j)
        paper.lines(
            corner + way * edges,
            paper.ink,
            dice.one_of(paper.light_px, paper.heavy_px, paper.heavy_px + dice.randint(1, 4)),
        )
    if dice.chance(0.5):  # A title block.
        depth_m, pen_px = dice.spread(1.5, 8), paper.heavy_px + dice.randint(0, 3)
        paper.lines(corner + way * (np.array([0, 2 * paper.span_m]) + 1j * depth_m), paper.ink, pen_px)
        for at_m in np.arange(0, paper.span_m, dice.spread(1.2, 9)):
            paper.lines(corner + way * (at_m + np.array([0, 1j * depth_m])), paper.ink, pen_px)
            write(dice, paper, corner + way * complex(at_m + 0.8, depth_m / 2), dice.spread(0.2, 0.6))


def _paving(dice: Dice, paper: Paper) -> None:
    """Kerbs, ramps, planters and the outlines of roofs: long light lines, often in pairs, with no door or window."""
    size = complex(dice.spread(1, 30), dice.spread(1, 30))
    corner, gap = paper.anywhere(dice) - size * dice.random(), dice.spread(0.03, 0.13) * (1 + 1j)
    for k in range(dice.one_of(1, 1, 2, 2, 3)):
        paper.lines(box(corner + k * gap, size - 2 * k * gap), closed=dice.chance(0.7))


def _boundary(dice: Dice, paper: Paper) -> None:
    points = [2 * paper.anywhere(dice) for _ in range(dice.randint(2, 5))]
    paper.dashes(points, dice.spread(0.2, 1), dice.chance(0.5)) if dice.chance(0.5) else paper.lines(points)


def _elevation(dice: Dice, paper: Paper) -> None:
    storeys, width_m = dice.randint(1, 3), dice.uniform(6, 16)
    foot = paper.anywhere(dice) - width_m / 2 + 1.5j * storeys
    paper.shape(box(foot, complex(width_m, -2.9 * storeys)), paper.white)
    paper.shape(foot - 2.9j * storeys + np.array([-0.4, width_m / 2 - dice.uniform(0.2, 3) * 1j, width_m + 0.4]))
    paper.lines([foot - 2, foot + width_m + 2], paper.ink, paper.heavy_px)
    size = complex(dice.uniform(0.8, 1.8), -dice.uniform(1, 1.6))
    for at in np.add.outer(
        np.arange(0.7, width_m - 2, dice.uniform(2, 3.5)), -0.9j - 2.9j * np.arange(storeys)
    ).ravel():
        half = complex(size.real / 2 - 0.09, size.imag + 0.12)
        panes = [box(foot + at + 0.06 - 0.06j + k * (half.real + 0.06), half) for k in (0, 1)]
        paper.lines(np.array([box(foot + at, size), *panes]), closed=True)


def _scale_bar(dice: Dice, paper: Paper) -> None:
    start, step_m, width_m = paper.anywhere(dice), dice.one_of(0.5, 1), dice.uniform(0.08, 0.25)
    for k in range(5):
        paper.shape(band(start + k * step_m, start + (k + 1) * step_m, width_m), paper.ink if k % 2 else WHITE)
        write(dice, paper, start + k * step_m - 0.35j, 0.15, "number")
