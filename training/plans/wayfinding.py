"""Visitors' maps: rooms as patches of colour, parted by a thin line or by nothing, among streets and lawns."""

import cmath
import math
from itertools import pairwise

import numpy as np

from training.plans import colours
from training.plans.colours import WHITE, Colour, contrast, grey
from training.plans.dice import Dice
from training.plans.interiors import draw_stairs
from training.plans.layout import Cell, Layout, Run
from training.plans.lettering import WORDS, write
from training.plans.openings import Opening, openings_in
from training.plans.paper import Paper, arc, band, box
from training.plans.pictograms import draw_pictogram
from training.plans.walls import mark_walls

VISIBLE = 14  # Of 255, in any channel.


def draw_map(dice: Dice, paper: Paper, layout: Layout) -> None:
    cells = [cell for cell in layout.cells_on(paper) if cell.is_inside]
    line = _colour_rooms(dice, paper, layout)
    for cell in cells:
        paper.fill(cell.outline, _tint(paper, cell))
    pen_px = dice.one_of(1, 2, 2, 3, 3, 4, 5) if contrast(line or WHITE, WHITE) > 60 else dice.randint(2, 7)
    outer_px, outer_line = dice.one_of(
        (pen_px, line), (pen_px, line), (pen_px + dice.randint(1, 6), line or colours.deep(dice))
    )
    has_doors, has_inner_lines = line and dice.chance(0.3), dice.chance(0.5)
    seen: list[Run] = []
    openings: list[Opening] = []
    for run in layout.runs_on(paper):
        tints = [_tint(paper, each) for each in run.sides]
        pen, width_px = (outer_line, outer_px) if run.is_outer else (line, pen_px)
        if not run.sides and not (has_inner_lines and pen):
            continue
        is_drawn = pen and max((contrast(pen, each) for each in tints), default=255) > VISIBLE
        if not is_drawn and (not tints or contrast(*tints) <= VISIBLE):
            continue
        run.thickness_m, run.is_glazed = width_px / paper.px_per_m * bool(pen), False
        seen.append(run)
        doors = [each for each in openings_in(dice, run, 0, False) if each.kind == "door"] if has_doors else []
        stops = [run.start, *(point for door in doors for point in (door.start, door.end)), run.end]
        if pen:
            paper.lines(np.reshape(stops, (-1, 2)), pen, width_px)
        openings += doors
    mark_walls(paper, seen, openings, are_borders=True)
    _label(dice, paper, cells)


def _tint(paper: Paper, cell: Cell) -> Colour:
    return cell.room.tint or paper.white


def _colour_rooms(dice: Dice, paper: Paper, layout: Layout) -> Colour | None:
    """Gives the colour of the lines between them."""
    scheme = dice.one_of("many", "many", "few", "few", "shades", "one")
    source = dice.one_of(colours.pale, colours.pale, colours.muted, colours.muted, colours.vivid)
    base = dice.one_of(colours.vivid, colours.deep, colours.muted)(dice) if scheme == "one" else source(dice)
    shades = [colours.mixed(base, dice.one_of(WHITE, grey(60)), dice.uniform(0, 0.35)) for _ in range(2)]
    palette = {
        "many": [source(dice) for _ in range(8)],
        "few": [base, base, source(dice), source(dice)],
        "shades": [base, base, *shades],
        "one": [base],
    }[scheme]
    passage = (
        base
        if scheme == "one" and dice.chance(0.6)
        else dice.one_of(WHITE, WHITE, grey(dice.randint(215, 248)), colours.pale(dice))
    )
    services = dice.one_of(None, source(dice), grey(dice.randint(120, 220)))
    for cell in (cell for cell in layout.cells if cell.is_inside):
        is_passage = cell.use == "corridor" or (cell.use == "hall" and dice.chance(0.5))
        cell.tint = (
            passage
            if is_passage
            else services
            if services and cell.use in WORDS and cell.use != "room"
            else dice.choice(palette)
        )
    darker = colours.mixed(base, grey(0), dice.uniform(0.2, 0.6))
    if scheme == "one":
        return dice.one_of(WHITE, WHITE, darker)
    return dice.one_of(
        WHITE,
        WHITE,
        darker,
        darker,
        grey(dice.randint(0, 170)),
        grey(dice.randint(0, 170)),
        colours.vivid(dice),
        None,
        None,
    )


def _label(dice: Dice, paper: Paper, cells: list[Cell]) -> None:
    height_m, named, half_m = dice.spread(0.2, 0.9), dice.one_of(0.2, 0.6, 1), dice.spread(0.3, 0.9)
    form = dice.one_of("square", "square", "round", "outlined", "none")
    sign, has_leaders = dice.one_of(colours.vivid(dice), colours.deep(dice), paper.ink, WHITE), dice.chance(0.2)
    has_treads = dice.chance(0.5)
    for cell in cells:
        ink = WHITE if sum(_tint(paper, cell)) < 380 else paper.ink
        at = cell.middle + complex(dice.gauss(0, 0.1) * cell.size.real, dice.gauss(0, 0.1) * cell.size.imag)
        if cell.use == "stairs" and has_treads:
            paper.faint = ink
            draw_stairs(dice, paper, cell)
        elif cell.use in ("toilet", "lift", "stairs"):
            paper.mark(cell.use, cell.outline)
            if cell.use != "stairs" and dice.chance(0.2):
                write(dice, paper, at, height_m, cell.use, colour=ink, most_m=cell.size.real)
            else:
                draw_pictogram(
                    dice,
                    paper,
                    at,
                    min(half_m, 0.5 * cell.narrowest_m),
                    cell.use,
                    ink if form == "none" else sign,
                    form,
                )
        elif dice.chance(0.15):
            draw_pictogram(
                dice,
                paper,
                at,
                half_m,
                dice.one_of("any", "number", "number", "arrow"),
                dice.one_of(sign, colours.vivid(dice)),
                form,
            )
        elif not cell.joined and dice.chance(named):
            heading = 1j if cell.size.imag > 1.6 * cell.size.real and dice.chance(0.5) else 1
            most_m = (cell.size.real if heading == 1 else cell.size.imag) * dice.one_of(0.9, 0.9, 1.6)
            for line in range(dice.one_of(1, 1, 2, 3)):
                write(dice, paper, at + 1.4j * height_m * line / heading, height_m, "room", heading, ink, most_m=most_m)
            if has_leaders:
                tip = at + dice.one_of(1j, -1j, 1, -1) * dice.uniform(1.5, 4)
                paper.lines([at + 0.4 * (tip - at), tip], paper.ink, 2)
                paper.fill(arc(tip, 0.15), paper.ink)


def draw_neighbourhood(dice: Dice, paper: Paper) -> None:
    """Streets, lawns and other people's buildings, all quieter than the one that the map is of."""
    paper.white = colours.mixed(grey(dice.randint(205, 245)), colours.pale(dice), dice.uniform(0, 0.3))
    paper.image[:] = paper.white
    kerb = colours.mixed(paper.white, grey(0), dice.one_of(0, dice.uniform(0.1, 0.4)))
    lawn = colours.of_hue(dice.uniform(0.22, 0.36), dice.uniform(0.12, 0.5), dice.uniform(0.7, 0.92))
    block, way = colours.mixed(paper.white, grey(0), dice.uniform(0.04, 0.16)), cmath.rect(1, dice.gauss(0, 0.15))
    for _ in range(dice.randint(2, 6 + int(paper.span_m / 2))):
        at, size = paper.anywhere(dice), complex(dice.spread(1.5, 12), dice.spread(1.5, 12))
        is_lawn = dice.chance(0.35)
        blob = arc(0, abs(size) / 3) * (1 + 0.3 * np.sin(np.linspace(0, 2 * math.tau, 16) + dice.uniform(0, 6)))
        outline = at + way * (blob if is_lawn and dice.chance(0.6) else box(-size / 2, size))
        paper.fill(outline, lawn if is_lawn else block)
        paper.lines(outline, kerb, 1, closed=True)
    for _ in range(dice.one_of(0, 1, 2)):  # Terraces of houses.
        at, depth_m = paper.anywhere(dice), dice.spread(1.5, 6)
        for start_m, end_m in pairwise(np.cumsum([dice.spread(0.8, 3) for _ in range(dice.randint(3, 9))])):
            outline = at + way * box(start_m, complex(end_m - start_m, depth_m * dice.uniform(0.7, 1)))
            paper.fill(outline, block)
            paper.lines(outline, kerb, dice.randint(1, 2), closed=True)
    street, streets = dice.one_of(WHITE, WHITE, WHITE, grey(dice.randint(150, 250))), []
    for _ in range(dice.randint(1, 4)):
        at, heading = paper.anywhere(dice), way * dice.one_of(1, 1j, cmath.rect(1, dice.uniform(0, 3)))
        streets.append(
            (at, heading, band(at - paper.span_m * heading, at + paper.span_m * heading, dice.spread(0.4, 3)))
        )
        paper.lines(streets[-1][2], kerb, dice.randint(2, 5), closed=True)
    for at, heading, outline in streets:
        paper.fill(outline, street)
        write(dice, paper, at, dice.spread(0.25, 0.7), "room", heading.conjugate(), grey(dice.randint(0, 150)))
