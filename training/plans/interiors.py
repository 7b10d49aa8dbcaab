"""Floor finishes, stairs, lifts and furniture, room by room."""

import math

import numpy as np

from training.plans import furniture
from training.plans.dice import Dice
from training.plans.layout import Cell, Layout
from training.plans.paper import WHITE, Paper, arc, box

MAX_IN_ROWS = 150


def draw_interiors(dice: Dice, paper: Paper, layout: Layout, stairs: np.ndarray) -> None:
    tinted, busy = dice.one_of(0, 0, 0, 0.3, 1), dice.one_of(0, 0.4, 1, 1, 1.8)
    fill = dice.one_of(WHITE, WHITE, None, dice.randint(120, 250))
    plain_tint = dice.one_of(None, None, dice.randint(170, 245))
    for cell in cells_in_view(paper, layout):
        if cell.use != "outside" and dice.chance(tinted):
            paper.fill(box(cell.corner, cell.size), plain_tint or cell.tint or dice.randint(120, 255))
        if cell.use == "stairs":
            _stairs(dice, paper, cell, stairs)
        elif cell.use == "shaft":
            car = (
                box(cell.corner + 0.25 + 0.25j, cell.size - 0.5 - 0.5j)
                if dice.chance(0.5)
                else box(cell.corner, cell.size)
            )
            paper.shape(car)
            paper.lines(np.array([car[::2], car[1::2]]))
        elif cell.use != "outside":
            if dice.chance(0.6 if cell.use == "terrace" else 0.13 * busy):
                _finish(dice, paper, cell)
            if cell.use != "corridor":
                _furnish(dice, paper, cell, busy, fill)
    offsets_m = dice.one_of([0], [0], [0, 0.05], [0, dice.uniform(0.04, 0.1)])
    for start, end in layout.rails:
        paper.lines(np.array([start, end]) + 1j * (end - start) / abs(end - start) * np.array(offsets_m)[:, None])


def cells_in_view(paper: Paper, layout: Layout) -> list[Cell]:
    reach_m = paper.span_m * (0.75 if paper.is_turned else 0.6)
    return [
        cell
        for cell in layout.cells
        if max(cell.corner.real, cell.corner.imag) < reach_m
        and min((cell.corner + cell.size).real, (cell.corner + cell.size).imag) > -reach_m
    ]


def _finish(dice: Dice, paper: Paper, cell: Cell) -> None:
    inside, quarter = paper.mask(), math.pi / 2
    paper.fill(box(cell.corner, cell.size), WHITE, inside)
    if dice.chance(0.15):
        pattern = paper.stipple(dice, dice.spread(0.02, 0.3))
    else:
        angles: list[float] = dice.one_of(
            [0], [quarter], [0, quarter], [0, quarter], [quarter / 2, -quarter / 2], [quarter / 2]
        )
        pattern = paper.hatching(dice, dice.spread(0.1, 0.9), angles, dice.one_of(1, 1, paper.light_px))
    paper.paint(inside & pattern, dice.one_of(paper.faint, dice.randint(paper.faint, 220)))


def _stairs(dice: Dice, paper: Paper, cell: Cell, truth: np.ndarray) -> None:
    width_m, length_m = sorted((cell.size.real, cell.size.imag))
    going_m, is_upright = dice.uniform(0.24, 0.31), cell.size.real < cell.size.imag

    def placed(points: np.ndarray) -> np.ndarray:
        return cell.corner + (points if is_upright else 1j * points.conj())

    if width_m > 1.7 and dice.chance(0.15):
        centre, radius_m = width_m / 2 * (1 + 1j), min(width_m / 2 - 0.1, 1.1)
        rim = arc(centre, radius_m)
        paper.lines(placed(np.stack([rim, np.full_like(rim, centre)], axis=1)))
        paper.lines(placed(np.array([rim, arc(centre, radius_m - 0.05)])))
        paper.fill(placed(rim), WHITE, truth)
        return
    flights = 2 if width_m > 1.9 and dice.chance(0.8) else 1
    flight_m = (width_m - dice.uniform(0.05, 0.25)) / 2 if flights == 2 else min(width_m, dice.uniform(0.9, 1.6))
    first_m = dice.one_of(0, flight_m) if length_m > 3 else 0
    steps_m = np.arange(first_m, max(min(length_m - dice.uniform(0, 1), first_m + 4.5), first_m + 1), going_m)
    for left_m, rail_m in ((0, flight_m), (width_m - flight_m, width_m - flight_m))[:flights]:
        treads = left_m + np.array([0, flight_m]) + 1j * steps_m[:, None]
        paper.lines(placed(treads))
        if dice.chance(0.15):
            paper.lines(placed(treads + 0.04j), width_px=1)
        rails_m = rail_m + np.array(dice.one_of([0], [0, -0.05]))[:, None]
        paper.lines(placed(rails_m + 1j * steps_m[[0, -1]]))
        if dice.chance(0.6):
            arrow = np.array([1j * steps_m[0], 0, -0.1 - 0.2j, 0, 0.1 - 0.2j]) + 1j * steps_m[-1] * np.array(
                [0, 1, 1, 1, 1]
            )
            paper.lines(placed(left_m + flight_m / 2 + arrow))
        if dice.chance(0.3):
            paper.lines(placed(treads[len(treads) // 2] + np.array([[0, 0.5j], [0.08j, 0.58j]])))
        paper.fill(placed(box(treads[0, 0], treads[-1, 1] - treads[0, 0])), WHITE, truth)
    if first_m and dice.chance(0.4):  # Winders.
        fan = np.array([0.4j * first_m, 0, width_m / 3, 2 * width_m / 3, width_m, width_m + 0.4j * first_m])
        paper.lines(placed(np.stack([fan, np.full_like(fan, complex(flight_m, first_m))], axis=1)))


def _furnish(dice: Dice, paper: Paper, cell: Cell, busy: float, fill: int | None) -> None:
    area_m2, taken = cell.size.real * cell.size.imag, list[tuple[complex, complex]]()
    if area_m2 > 20 and dice.chance(busy * (0.5 if cell.use == "hall" else 0.15)):
        _rows(dice, paper, cell)
        return
    for _ in range(round(min(2 + area_m2 / 4, 8) * busy * dice.uniform(0.3, 1.3))):
        in_the_open = area_m2 > 9 and (dice.chance(0.3) or not cell.is_inside)
        makers = (
            furniture.IN_THE_OPEN if in_the_open else furniture.ALONG_WALLS if area_m2 > 7 else furniture.IN_SMALL_ROOMS
        )
        facing = dice.one_of(1, 1j, -1, -1j)
        piece = [part * facing for part in dice.choice(makers)(dice)]
        low, high = _bounds(piece)
        spare = cell.size - (high - low) - 0.14 - 0.14j
        if min(spare.real, spare.imag) < 0:
            continue
        east, north = (dice.random() if in_the_open else dice.one_of(0, 1, dice.random()) for _ in range(2))
        if not in_the_open:
            east, north = {1: (east, 0), 1j: (1, north), -1: (east, 1), -1j: (0, north)}[facing]
        at = cell.corner + 0.07 + 0.07j + complex(east * spare.real, north * spare.imag)
        far = at + high - low
        if all(far.real < a.real or at.real > b.real or far.imag < a.imag or at.imag > b.imag for a, b in taken):
            taken.append((at, far))
            is_dashed = dice.chance(0.06)
            for part in piece:
                outline = part + at - low
                paper.dashes(np.append(outline, outline[0]), 0.1) if is_dashed and len(part) < 6 else paper.shape(
                    outline, fill
                )


def _rows(dice: Dice, paper: Paper, cell: Cell) -> None:
    facing = dice.one_of(1, 1j)
    piece = dice.choice(furniture.IN_ROWS)(dice)
    gap = complex(dice.one_of(0.03, 0.08, 0.6), dice.uniform(0.35, 1.3))
    piece, gap = [part * facing for part in piece], gap if facing == 1 else 1j * gap.conjugate()
    low, high = _bounds(piece)
    pitch, room = high - low + gap, cell.size - (high - low) - 0.6 - 0.6j
    places = np.add.outer(np.arange(0.7, room.real, pitch.real), 1j * np.arange(0.7, room.imag, pitch.imag)).ravel()
    places = places + cell.corner - low
    for part in piece:
        paper.lines(places[np.argsort(np.abs(places))[:MAX_IN_ROWS], None] + part, closed=True)


def _bounds(piece: furniture.Piece) -> tuple[complex, complex]:
    points = np.concatenate(piece)
    return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())
