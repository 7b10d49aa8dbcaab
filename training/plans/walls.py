"""Walls as they are drawn: solid, grey, hollow, hatched, layered, or as one line."""

import math

import cv2
import numpy as np

from training.plans.dice import Dice
from training.plans.layout import Layout, Run
from training.plans.openings import Joiner, Opening, openings_in
from training.plans.paper import OVERSAMPLING, WHITE, Paper, band, box, oval

STYLES = (
    ("solid",) * 5 + ("grey",) * 3 + ("hollow",) * 8 + ("hatched",) * 4 + ("stippled", "layered", "layered", "single")
)
CENTRE_PX = 3  # The width of the true centre line.


def draw_walls(dice: Dice, paper: Paper, layout: Layout, truth: dict[str, np.ndarray]) -> None:
    style = dice.choice(STYLES)
    thin_style = (
        style if dice.chance(0.65) or style == "single" else dice.one_of("hollow", "hollow", "solid", "grey", "hatched")
    )
    thin_style = "hollow" if thin_style == "layered" else thin_style
    if (
        style not in ("solid", "single")
        and min((run.thickness_m for run in layout.runs), default=1) * paper.px_per_m < 3
    ):
        thin_style = "solid"  # Too thin to be drawn any other way.
    reach_m = 0.75 * paper.span_m
    runs = [run for run in layout.runs if _comes_within(run, reach_m)]
    if style == "single":
        for run in runs:
            run.thickness_m = (paper.light_px + 1 + run.is_outer * paper.heavy_px + 1) / paper.px_per_m
    window_chance = dice.one_of(0.3, 0.7, 0.95)
    openings = [each for run in runs for each in openings_in(dice, run, window_chance)]
    _mark(paper, runs, openings, truth)
    thin = [run for run in runs if not run.is_outer and run.thickness_m < 0.17] if thin_style != style else []
    thick = [run for run in runs if run not in thin]
    cut = [each for each in openings if each.kind != "door" or dice.chance(0.97)]
    bodies = [_body(paper, each, cut) for each in (thin, thick)]
    _add_columns(dice, paper, layout, thick, bodies[1], cut)
    if dice.chance(0.05):
        shadow = np.roll(bodies[0] | bodies[1], (dice.randint(3, 14), dice.randint(3, 14)), (0, 1))
        paper.paint(shadow, dice.randint(140, 225))
    for body, these, kind in zip(bodies, (thin, thick), (thin_style, style), strict=True):
        if these:
            _fill(dice, paper, body, these, kind)
    joiner = Joiner(dice, paper)
    for opening in openings:
        joiner.draw(opening)


def _comes_within(run: Run, reach_m: float) -> bool:
    ends = np.array([[run.start.real, run.start.imag], [run.end.real, run.end.imag]])
    return bool((ends.min(axis=0) < reach_m).all() and (ends.max(axis=0) > -reach_m).all())


def _mark(paper: Paper, runs: list[Run], openings: list[Opening], truth: dict[str, np.ndarray]) -> None:
    centre_m = (CENTRE_PX * OVERSAMPLING - 1) / paper.px_per_m
    for run in runs:
        paper.fill(band(run.start, run.end, centre_m, centre_m / 2), WHITE, truth["centre"])
        paper.fill(band(run.start, run.end, run.thickness_m, run.thickness_m / 2), WHITE, truth["body"])
    for each in openings:
        wide = band(each.start, each.end, max(each.thickness_m, 3 * centre_m) + 2 / paper.px_per_m)
        if each.kind == "gap":
            for name in ("centre", "body"):
                paper.fill(wide, 0, truth[name])
        else:
            paper.fill(wide, WHITE, truth["window" if each.kind in ("window", "curtain") else "door"])


def _body(paper: Paper, runs: list[Run], openings: list[Opening]) -> np.ndarray:
    body = paper.mask()
    for run in runs:
        paper.fill(band(run.start, run.end, run.thickness_m, run.thickness_m / 2), WHITE, body)
    for each in openings if runs else ():
        paper.fill(band(each.start, each.end, each.thickness_m + 3 / paper.px_per_m), 0, body)
    return body


def _add_columns(
    dice: Dice, paper: Paper, layout: Layout, runs: list[Run], body: np.ndarray, openings: list[Opening]
) -> None:
    """Those in a wall leave its centre line as it is, and those that stand free are no walls."""
    if not dice.chance(0.4):
        return
    size, is_black = complex(dice.uniform(0.28, 0.6), dice.uniform(0.28, 0.7)), dice.chance(0.3)
    places = [dice.one_of(run.start, run.end, (run.start + run.end) / 2) for run in runs if dice.chance(0.35)]
    places = [each + dice.one_of(0, 0, 0.12 + 0.12j) for each in places]
    places = [
        at for at in places if all(abs(at - (o.start + o.end) / 2) > abs(o.end - o.start) / 2 + 0.3 for o in openings)
    ]
    for cell in (cell for cell in layout.cells if cell.use in ("hall", "terrace")):
        pitch_m = dice.uniform(3, 6)
        steps_m = [np.arange(dice.uniform(1, 3), side_m - 1, pitch_m) for side_m in (cell.size.real, cell.size.imag)]
        places += (cell.corner + np.add.outer(steps_m[0], 1j * steps_m[1])).ravel().tolist()
    form = dice.one_of(box, box, box, oval)
    for at in places:
        paper.fill(form(at - size / 2, size), paper.ink if is_black else WHITE, None if is_black else body)


def _fill(dice: Dice, paper: Paper, body: np.ndarray, runs: list[Run], style: str) -> None:
    if style in ("solid", "single"):
        paper.paint(body, paper.ink)
        return
    paper.paint(body, dice.randint(60, 215) if style == "grey" else dice.one_of(WHITE, WHITE, paper.white, 235))
    if style == "hatched":
        angles = dice.one_of([math.pi / 4], [math.pi / 4], [-math.pi / 4], [math.pi / 4, -math.pi / 4], [1.0, -1.0])
        pattern = paper.hatching(dice, dice.spread(0.04, 0.2), angles, dice.one_of(1, paper.light_px))
        paper.paint(body & pattern, dice.one_of(paper.ink, paper.faint))
    elif style == "stippled":
        paper.paint(body & paper.stipple(dice, dice.spread(0.05, 0.5)), paper.ink)
    elif style == "layered":
        _layer(dice, paper, body, runs)
    elif style == "hollow" and dice.chance(0.12):  # Fire ratings, or axes.
        dash_m = dice.spread(0.1, 0.5)
        for run in (run for run in runs if run.thickness_m > 0.15 and dice.chance(0.6)):
            paper.dashes([run.start, run.end], dash_m, True, paper.heavy_px)
    if style != "grey" or dice.chance(0.65):
        contours = cv2.findContours(body, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]
        cv2.drawContours(paper.image, contours, -1, paper.ink, paper.heavy_px)
        if style == "hollow" and dice.chance(0.15):  # Each wall is a box of its own.
            seams = paper.mask()
            paper.lines([band(r.start, r.end, r.thickness_m) for r in runs], WHITE, paper.light_px, True, seams)  # type: ignore[misc]
            paper.paint(seams & body, paper.ink)


def _layer(dice: Dice, paper: Paper, body: np.ndarray, runs: list[Run]) -> None:
    """Leaves, cladding and insulation within the thicker walls."""
    marks = paper.mask()
    offsets: list[float] = dice.one_of([0], [0.2], [-0.17, 0.17], [-0.3, 0.1], [-0.35, 0.35])
    zigzags = dice.chance(0.5)
    for run in (run for run in runs if run.thickness_m > 0.17):
        length_m = abs(run.end - run.start)
        heading = (run.end - run.start) / length_m
        rows = np.array([run.start, run.end]) + 1j * heading * run.thickness_m * np.array(offsets)[:, None]
        paper.lines(rows, WHITE, on=marks)
        if zigzags:
            along_m = np.arange(0, length_m, 0.06)
            across_m = run.thickness_m * np.where(np.arange(len(along_m)) % 2, offsets[-1], -0.4)
            paper.lines(run.start + heading * (along_m + 1j * across_m), WHITE, 1, on=marks)
    paper.paint(marks & body, paper.faint)
