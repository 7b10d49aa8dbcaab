"""Walls as they are drawn: solid, filled, hollow, hatched, layered, or as one line."""

import math

import cv2
import numpy as np

from training.plans import colours
from training.plans.colours import BLACK, WHITE, grey
from training.plans.dice import Dice
from training.plans.layout import Layout, Run
from training.plans.openings import Joiner, Opening, openings_in
from training.plans.paper import OVERSAMPLING, Paper, band, box, oval

DRAUGHTED = (*("solid",) * 4, *("filled",) * 3, *("hollow",) * 9, *("hatched",) * 4, "stippled", "layered", "layered")
SIMPLIFIED = (*("solid",) * 5, "filled", "filled", "hollow", "hollow", "hatched")
CENTRE_PX = 3  # The width of the true centre line.
THIN_M = 0.17


def draw_walls(dice: Dice, paper: Paper, layout: Layout, style: str, is_schematic: bool) -> list[Opening]:
    """`style` is one of `DRAUGHTED`, or "single". A schematic plan may leave out its windows, and its doors."""
    thin_style = (
        style
        if dice.chance(0.62) or style == "single"
        else dice.one_of("hollow", "hollow", "solid", "filled", "hatched", "single")
    )
    thin_style = "hollow" if thin_style == "layered" else thin_style
    runs = layout.runs_on(paper)
    thin = [run for run in runs if not run.is_outer and run.thickness_m < THIN_M] if thin_style != style else []
    thick = [run for run in runs if run not in thin]
    line_px = dice.one_of(2, 2, 3, 3, 4, 5, 6) if style == "single" else paper.light_px + dice.randint(1, 2)
    outer_px = line_px + dice.one_of(0, 0, dice.randint(1, 5))
    lines = runs if style == "single" else thin if thin_style == "single" else []
    for run in lines:
        run.thickness_m, run.is_glazed = ((outer_px if run.is_outer else line_px) - 0.9) / paper.px_per_m, False
    window_chance = dice.one_of(0, 0, 0.7) if is_schematic else dice.one_of(0, 0.3, 0.3, 0.7, 0.7, 0.95, 0.95)
    has_doors = dice.chance(0.4 if style == "single" else 0.8 if is_schematic else 0.96)
    openings = [each for run in runs for each in openings_in(dice, run, window_chance, layout.is_home)]
    openings = [each for each in openings if has_doors or each.kind in ("window", "curtain")]
    mark_walls(paper, runs, openings, are_borders=style == "single")
    uncut = dice.one_of(0.02, 0.02, 0.02, 0.02, 0.02, 1) if style != "solid" and not is_schematic else 0
    cut = [each for each in openings if each.kind != "door" or not dice.chance(uncut)]
    bodies = [_body(paper, each, cut) for each in (thin, thick)]
    columns = _add_columns(dice, paper, layout, thick, bodies[1], cut) if style != "single" else []
    if dice.chance(0.06):
        shadow = np.roll(bodies[0] | bodies[1], (dice.randint(3, 14), dice.randint(3, 14)), (0, 1))
        paper.paint(shadow, BLACK, dice.uniform(0.12, 0.45))
    for body, these, kind in zip(bodies, (thin, thick), (thin_style, style), strict=True):
        if these:
            paper.next_layer(dice)
            _fill(dice, paper, body, these, kind)
    for outline in columns:
        paper.fill(outline, paper.ink)
    paper.next_layer(dice)
    joiner = Joiner(dice, paper, is_schematic)
    for opening in openings:
        joiner.draw(opening)
    return openings


def mark_walls(paper: Paper, runs: list[Run], openings: list[Opening], are_borders: bool) -> None:
    """A border parts two rooms, but shows no thickness of its own."""
    centre_m = (CENTRE_PX * OVERSAMPLING - 1) / paper.px_per_m
    for run in runs:
        paper.mark("centre", band(run.start, run.end, centre_m, centre_m / 2))
        paper.mark("body", band(run.start, run.end, run.thickness_m, run.thickness_m / 2))
        if are_borders:
            paper.mark("border", band(run.start, run.end, 3 * centre_m, centre_m))
    for each in openings:
        wide = band(each.start, each.end, max(each.thickness_m, 3 * centre_m) + 2 / paper.px_per_m)
        if each.kind == "gap":
            for name in ("centre", "body", "border"):
                paper.fill(wide, BLACK, paper.truth[name])
        else:
            paper.mark("window" if each.kind in ("window", "curtain") else "door", wide)


def _body(paper: Paper, runs: list[Run], openings: list[Opening]) -> np.ndarray:
    body = paper.mask()
    for run in runs:
        paper.fill(band(run.start, run.end, run.thickness_m, run.thickness_m / 2), WHITE, body)
    for each in openings if runs else ():
        paper.fill(band(each.start, each.end, each.thickness_m + 3 / paper.px_per_m), BLACK, body)
    return body


def _add_columns(
    dice: Dice, paper: Paper, layout: Layout, runs: list[Run], body: np.ndarray, openings: list[Opening]
) -> list[np.ndarray]:
    """Those in a wall leave its centre line as it is, and those that stand free are no walls. Gives the black ones."""
    if not dice.chance(0.45):
        return []
    size = complex(dice.uniform(0.28, 0.7), dice.uniform(0.28, 0.8))
    places = [dice.one_of(run.start, run.end, (run.start + run.end) / 2) for run in runs if dice.chance(0.35)]
    places = [each + dice.one_of(0, 0, 0.12 + 0.12j, -0.2 - 0.2j) for each in places]
    middles, halves = (
        np.array([(o.start + o.end) / 2 for o in openings]),
        np.array([abs(o.end - o.start) / 2 for o in openings]),
    )
    places = [at for at in places if (np.abs(at - middles) > halves + 0.3).all()]
    for cell in (cell for cell in layout.cells_on(paper) if cell.use in ("hall", "terrace")):
        pitch_m = dice.uniform(3, 7)
        steps_m = [np.arange(dice.uniform(1, 3), side_m - 1, pitch_m) for side_m in (cell.size.real, cell.size.imag)]
        places += (cell.corner + np.add.outer(steps_m[0], 1j * steps_m[1])).ravel().tolist()
    form = dice.one_of(box, box, box, oval)
    outlines = [form(at - size / 2, size) for at in places]
    if dice.chance(0.35):
        return outlines
    for outline in outlines:
        paper.fill(outline, WHITE, body)
    return []


def _fill(dice: Dice, paper: Paper, body: np.ndarray, runs: list[Run], style: str) -> None:
    if style in ("solid", "single"):
        paper.paint(body, paper.ink if dice.chance(0.85) else dice.one_of(colours.vivid, colours.deep)(dice))
        return
    if style == "filled":
        paper.paint(body, dice.one_of(*(grey(dice.randint(60, 215)),) * 4, colours.muted(dice), colours.vivid(dice)))
    else:
        paper.paint(body, dice.one_of(WHITE, WHITE, paper.white, grey(235)))
    if style == "hatched":
        angles = dice.one_of([math.pi / 4], [math.pi / 4], [-math.pi / 4], [math.pi / 4, -math.pi / 4], [1.0, -1.0])
        pattern = paper.hatching(dice, dice.spread(0.04, 0.28), angles, dice.one_of(1, paper.light_px))
        paper.paint(body & pattern, dice.one_of(paper.ink, paper.faint))
    elif style == "stippled":
        paper.paint(body & paper.stipple(dice, dice.spread(0.05, 0.5)), paper.ink)
    elif style == "layered":
        _layer(dice, paper, body, runs)
    elif style == "hollow" and dice.chance(0.12):  # Fire ratings, or axes.
        dash_m = dice.spread(0.1, 0.5)
        for run in (run for run in runs if run.thickness_m > 0.15 and dice.chance(0.6)):
            paper.dashes([run.start, run.end], dash_m, True, paper.heavy_px)
    if style != "filled" or dice.chance(0.65):
        contours = cv2.findContours(body, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]
        cv2.drawContours(paper.image, contours, -1, paper.ink, paper.heavy_px)
        if style == "hollow" and dice.chance(0.15):  # Each wall is a box of its own.
            seams = paper.mask()
            paper.lines(
                np.array([band(r.start, r.end, r.thickness_m) for r in runs]), WHITE, paper.light_px, True, seams
            )
            paper.paint(seams & body, paper.ink)


def _layer(dice: Dice, paper: Paper, body: np.ndarray, runs: list[Run]) -> None:
    """Leaves, cladding and insulation within the thicker walls."""
    marks = paper.mask()
    offsets: list[float] = dice.one_of([0], [0.2], [-0.17, 0.17], [-0.3, 0.1], [-0.35, 0.35], [-0.38, -0.25, 0.1, 0.4])
    zigzags, leaf = dice.chance(0.5), dice.one_of(0, 0, dice.uniform(0.2, 0.45))
    for run in (run for run in runs if run.thickness_m > THIN_M):
        length_m = abs(run.end - run.start)
        heading = (run.end - run.start) / length_m
        ends, across = np.array([run.start, run.end]), 1j * heading * run.thickness_m
        paper.lines(ends + across * np.array(offsets)[:, None], WHITE, on=marks)
        if leaf:  # One leaf is solid.
            start, end = ends + across * (1 - leaf) / 2
            paper.fill(band(start, end, leaf * run.thickness_m), WHITE, marks)
        if zigzags:
            along_m = np.arange(0, length_m, max(0.06, 1.5 * paper.m_per_px))
            shares = np.where(np.arange(len(along_m)) % 2, offsets[-1], -0.4)
            paper.lines(run.start + heading * along_m + across * shares, WHITE, 1, on=marks)
    paper.paint(marks & body, paper.faint)
