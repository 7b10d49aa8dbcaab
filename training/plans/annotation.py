"""What is written and ruled over a plan and beside it: names, dimensions, grids, tables and other views."""

import cmath
import math

import numpy as np

from training.plans.dice import Dice
from training.plans.interiors import cells_in_view
from training.plans.layout import Layout
from training.plans.lettering import write
from training.plans.paper import WHITE, Paper, arc, band, box
from training.plans.wear import scenery


def annotate(dice: Dice, paper: Paper, layout: Layout) -> None:
    height_m, upright, named = (
        dice.spread(0.13, 0.42 if dice.chance(0.9) else 1.0),
        dice.chance(0.85),
        dice.one_of(0, 0.7, 1, 1),
    )
    down, lines, boxed = 1.5 * height_m * (1j if upright else 1), dice.randint(1, 3), dice.chance(0.12)
    for cell in cells_in_view(paper, layout):
        if cell.use != "outside" and dice.chance(named):
            at = cell.corner + complex(dice.gauss(0.5, 0.08) * cell.size.real, dice.gauss(0.45, 0.1) * cell.size.imag)
            if boxed:
                paper.shape(box(at - height_m * (2.5 + 0.8j), height_m * (5 + 1.6j)), WHITE)
            for line in range(lines):
                write(dice, paper, at + line * down, height_m, numeric=line > 0, upright=upright)
    for _ in range(dice.one_of(0, 0, 0, 1, 3, 6)):
        _dimensions(dice, paper, _anywhere(dice, paper), dice.one_of(1, 1j), dice.uniform(1, paper.span_m))
    for _ in range(dice.one_of(0, 0, 0, 0, 1, 4)):
        _axis(
            dice, paper, dice.choice(layout.runs).start if layout.runs and dice.chance(0.5) else _anywhere(dice, paper)
        )
    for _ in range(dice.one_of(0, 0, 1, 3, 8)):
        _mark(dice, paper, _anywhere(dice, paper))
    if dice.chance(0.05):
        write(dice, paper, _anywhere(dice, paper), dice.uniform(1, 3), grey=dice.randint(170, 235))


def draw_surroundings(dice: Dice, paper: Paper, layout: Layout) -> None:
    """All over the paper. The building then covers its own ground."""
    inside = [cell for cell in layout.cells if cell.use != "outside"]
    if dice.chance(0.04):  # A poster.
        paper.image = scenery(dice, paper.side_px) // dice.randint(1, 5)
    for _ in range(dice.one_of(0, 1, 2, 4) if inside else dice.randint(2, 5)):
        dice.one_of(
            _table,
            _table,
            _paragraph,
            _title,
            _title,
            _frame,
            _frame,
            _paving,
            _paving,
            _paving,
            _boundary,
            _elevation,
            _scale_bar,
        )(dice, paper)
    outer = [run for run in layout.runs if run.is_outer and abs(run.start + run.end) < 1.4 * paper.span_m]
    chains, eaves_m = dice.one_of(0, 0, 0, 1, 1, 2, 3), dice.one_of(0, 0, 0, dice.uniform(0.4, 0.9))
    first_m, pitch_m, dashed = dice.uniform(0.6, 1.6), dice.uniform(0.3, 0.7), dice.chance(0.6)
    for run in outer if chains or eaves_m else ():
        length_m = abs(run.end - run.start)
        heading = (run.end - run.start) / length_m
        for side in (1j * heading, -1j * heading):
            for chain in range(chains if length_m > 1.5 else 0):
                _dimensions(
                    dice, paper, (run.start + run.end) / 2 + side * (first_m + chain * pitch_m), heading, length_m / 2
                )
            if eaves_m:
                edge = np.array([run.start, run.end]) + side * eaves_m
                paper.dashes(edge, 0.2) if dashed else paper.lines(edge)
    for cell in inside:
        paper.fill(box(cell.corner, cell.size), paper.white)


def _anywhere(dice: Dice, paper: Paper) -> complex:
    return complex(dice.uniform(-0.5, 0.5), dice.uniform(-0.5, 0.5)) * paper.span_m


def _dimensions(dice: Dice, paper: Paper, middle: complex, heading: complex, half_m: float) -> None:
    stops_m = np.append(np.arange(-half_m, half_m - 0.3, dice.spread(0.9, 7)), half_m)
    stops, reach_m = middle + stops_m * heading, dice.spread(0.1, 1.2)
    paper.lines(stops[[0, -1]])
    paper.lines(stops[:, None] + 1j * heading * np.array([-0.12, reach_m]))
    paper.lines(stops[:, None] + heading * np.array([-1, 1]) * (0.07 + 0.07j), paper.ink, paper.heavy_px)
    for at in (stops[1:] + stops[:-1]) / 2:
        write(dice, paper, at - 0.17j * heading, dice.uniform(0.13, 0.22), True, abs(heading.real) > 0.5)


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
            paper.fill(at + size_m * heading * np.array([1, -0.6 + 0.6j, -0.6 - 0.6j]), paper.ink)
            paper.lines([at, at - 3 * size_m * heading], paper.ink, paper.heavy_px)
        case "cable":
            paper.lines(arc(at, dice.uniform(1, 5), dice.uniform(0, math.tau), dice.uniform(0.4, 1.5)))
        case _:
            paper.fill(box(at, size_m * (2 + 2j)), dice.randint(0, 150))
            paper.fill(arc(at + size_m * (1 + 1j), size_m / 2), WHITE)


def _table(dice: Dice, paper: Paper) -> None:
    row_m, widths_m = dice.spread(0.3, 1.6), [dice.spread(0.8, 6) for _ in range(dice.randint(1, 5))]
    xs, ys = np.cumsum([0, *widths_m]), row_m * np.arange(dice.randint(2, 11))
    corner, pen_px = _anywhere(dice, paper) - complex(xs[-1], ys[-1]) / 2, dice.one_of(paper.light_px, paper.heavy_px)
    paper.fill(box(corner, complex(xs[-1], ys[-1])), paper.white)
    paper.lines(corner + xs[[0, -1]] + 1j * ys[:, None], paper.ink, pen_px)
    paper.lines(corner + xs[:, None] + 1j * ys[[0, -1]], paper.ink, pen_px)
    paper.lines(box(corner, complex(xs[-1], ys[-1])), paper.ink, pen_px + dice.randint(0, 3), closed=True)
    height_m = min(row_m * dice.uniform(0.3, 0.6), 0.5)
    for at in (corner + np.add.outer((xs[1:] + xs[:-1]) / 2, 1j * (ys[1:] - row_m / 2))).ravel():
        if dice.chance(0.7):
            write(dice, paper, at, height_m, dice.chance(0.4))


def _paragraph(dice: Dice, paper: Paper) -> None:
    corner, height_m = _anywhere(dice, paper), dice.spread(0.12, 0.4)
    for at in np.add.outer(5 * np.arange(dice.randint(2, 5)), 1.6j * np.arange(dice.randint(1, 7))).ravel():
        write(dice, paper, corner + at * height_m, height_m, dice.chance(0.2))


def _title(dice: Dice, paper: Paper) -> None:
    at, height_m = _anywhere(dice, paper), dice.spread(0.3, 1.8)
    write(dice, paper, at, height_m)
    if dice.chance(0.4):
        paper.lines(at + height_m * (np.array([-4, 4]) + 0.9j), paper.ink, dice.randint(1, 6))


def _frame(dice: Dice, paper: Paper) -> None:
    corner, way = _anywhere(dice, paper), dice.one_of(1, 1j, -1, -1j)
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
    corner, gap = _anywhere(dice, paper) - size * dice.random(), dice.spread(0.03, 0.2) * (1 + 1j)
    for k in range(dice.one_of(1, 1, 2, 2, 3)):
        paper.lines(box(corner + k * gap, size - 2 * k * gap), closed=dice.chance(0.7))


def _boundary(dice: Dice, paper: Paper) -> None:
    points = [2 * _anywhere(dice, paper) for _ in range(dice.randint(2, 5))]
    paper.dashes(points, dice.spread(0.2, 1), dice.chance(0.5)) if dice.chance(0.5) else paper.lines(points)


def _elevation(dice: Dice, paper: Paper) -> None:
    storeys, width_m = dice.randint(1, 3), dice.uniform(6, 16)
    foot = _anywhere(dice, paper) - width_m / 2 + 1.5j * storeys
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
    start, step_m, width_m = _anywhere(dice, paper), dice.one_of(0.5, 1), dice.uniform(0.08, 0.25)
    for k in range(5):
        paper.shape(band(start + k * step_m, start + (k + 1) * step_m, width_m), paper.ink if k % 2 else WHITE)
        write(dice, paper, start + k * step_m - 0.35j, 0.15, numeric=True)
