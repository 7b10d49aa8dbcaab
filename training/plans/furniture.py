"""What stands in rooms and is no wall. Each piece is a list of outlines, with its back on the x axis."""

import cmath
import math
from collections.abc import Callable

import numpy as np

from training.plans.dice import Dice
from training.plans.paper import arc, box, oval

Piece = list[np.ndarray]


def _chair(at: complex, facing: complex) -> Piece:
    return [at + each * facing for each in (box(-0.21 - 0.21j, 0.42 + 0.42j), box(-0.26 - 0.21j, 0.07 + 0.42j))]


def bed(dice: Dice) -> Piece:
    width_m = dice.one_of(0.9, 1.4, 1.8)
    pillows = [box(complex(x, 0.08), 0.58 + 0.35j) for x in np.arange(0.1, width_m - 0.6, 0.7)]
    fold = np.array([0.55j, 0.5 * width_m + 0.55j, 1.1j])
    piece = [box(0, width_m + 2j), *pillows, box(0.55j, width_m + 1.45j), fold, box(width_m + 0.05, 0.45 + 0.4j)]
    return piece + [part + width_m + 0.55 for part in piece[:-1]] * dice.chance(0.3)


def sofa(dice: Dice) -> Piece:
    seats = dice.randint(1, 4)
    cushions = [box(complex(0.16 + 0.6 * k, 0.2), 0.6 + 0.65j) for k in range(seats)]
    return [box(0, complex(0.32 + 0.6 * seats, 0.82)), *cushions]


def table(dice: Dice) -> Piece:
    length_m, width_m = dice.uniform(0.9, 3.6), dice.uniform(0.7, 1.2)
    places = np.arange(0.35, length_m - 0.2, 0.62)
    chairs = [_chair(x + y, way) for x in places for y, way in ((0.3j, 1j), ((0.6 + width_m) * 1j, -1j))]
    return [*(part for chair in chairs for part in chair), box(0.45j, complex(length_m, width_m))]


def round_table(dice: Dice) -> Piece:
    radius_m, count = dice.uniform(0.4, 0.85), dice.randint(3, 8)
    centre, ways = (radius_m + 0.4) * (1 + 1j), [cmath.rect(1, math.tau * k / count) for k in range(count)]
    return [*(part for way in ways for part in _chair(centre - (radius_m + 0.15) * way, way)), arc(centre, radius_m)]


def desk(dice: Dice) -> Piece:
    size = complex(dice.uniform(1.2, 1.8), dice.uniform(0.6, 0.8))
    return [*_chair(size.real / 2 + (size.imag + 0.2) * 1j, -1j), box(0, size), box(0.4 + 0.12j, 0.5 + 0.08j)]


def counter(dice: Dice) -> Piece:
    length_m = dice.uniform(1.6, 5)
    sink_m, hob_m = dice.sample([0.15, length_m - 0.75], 2)
    piece = [box(0, length_m + 0.6j), box(sink_m + 0.1j, 0.6 + 0.42j), oval(sink_m + 0.08 + 0.15j, 0.34 + 0.32j)]
    piece += [arc(hob_m + at, 0.09) for at in box(0.16 + 0.17j, 0.27 + 0.26j)]
    piece += [box(x, 0.6 + 0.6j) for x in np.arange(0, length_m - 0.6, 0.6) if dice.chance(0.3)]
    return [box(0, complex(0.6, dice.uniform(1.2, 3))), *piece] if dice.chance(0.4) else piece


def cabinet(dice: Dice) -> Piece:
    size = complex(dice.spread(0.5, 3.5), dice.uniform(0.35, 0.65))
    outline = box(0, size)
    hangers = [np.array([x + 0.08j, x + 0.04 + (size.imag - 0.08) * 1j]) for x in np.arange(0.1, size.real - 0.1, 0.13)]
    units = [box(x, complex(0.5, size.imag)) for x in np.arange(0, size.real - 0.5, 0.5)]
    rail = np.array([0, size.real]) + 0.5j * size.imag
    return [outline, *dice.one_of([], [outline[::2]], [outline[::2], outline[1::2]], [*hangers, rail], units)]


def bath(dice: Dice) -> Piece:
    inside = dice.one_of(oval, box)(0.08 + 0.08j, 1.54 + 0.59j)
    return [box(0, 1.7 + 0.75j), inside, arc(0.3 + 0.37j, 0.03)]


def shower(dice: Dice) -> Piece:
    tray = box(0, dice.uniform(0.8, 1.1) + 0.9j)
    return [tray, *dice.one_of([tray[::2], tray[1::2]], [box(0.06 + 0.06j, tray[2] - 0.12 - 0.12j)])]


def toilet(dice: Dice) -> Piece:
    basin = [dice.one_of(oval, box)(0.75, 0.55 + 0.42j), oval(0.82 + 0.08j, 0.41 + 0.28j)]
    return [oval(0.03 + 0.15j, 0.36 + 0.52j), box(0, 0.42 + 0.19j), *basin[: dice.one_of(0, 2)]]


def cubicles(dice: Dice) -> Piece:
    swing = np.append(arc(0.1 + 1.4j, 0.6, 0, -math.pi / 2), 0.1 + 1.4j)
    one = [box(0, 0.9 + 1.4j), swing, oval(0.27 + 0.15j, 0.36 + 0.52j), box(0.24, 0.42 + 0.19j)]
    return [part + 0.9 * k for k in range(dice.randint(1, 5)) for part in one]


def basins(dice: Dice) -> Piece:
    count = dice.randint(2, 4)
    return [box(0, complex(0.7 * count, 0.55)), *(oval(0.7 * k + 0.13 + 0.12j, 0.44 + 0.33j) for k in range(count))]


def workstations(dice: Dice) -> Piece:
    """Four corner desks back to back."""
    side_m = dice.uniform(1.5, 2.1)
    top = np.array([0, side_m, side_m + 0.65j, 0.65 + 0.65j, 0.65 + side_m * 1j, side_m * 1j]) + 0.03 + 0.03j
    one = [*_chair(1.05 + 1.05j, -0.7 - 0.7j), top]
    return [part * way + side_m * (1 + 1j) for way in (1, 1j, -1, -1j) for part in one]


def rack(dice: Dice) -> Piece:
    """Shelving or pallet racking, single or back to back."""
    bay = complex(dice.uniform(0.9, 2.8), dice.uniform(0.35, 1.15))
    bays = [box(k * bay.real + 1j * row * bay.imag, bay) for k in range(dice.randint(2, 6)) for row in range(2)]
    bays = bays[:: dice.one_of(1, 2)]
    return bays + [each[way::2] for each in bays for way in (0, 1)] * dice.chance(0.3)


def car(dice: Dice) -> Piece:
    half = np.array([0.5, 0.85 + 0.3j, 0.9 + 2j, 0.85 + 4.1j, 0.5 + 4.4j])
    body = np.concatenate([half, -half[::-1].conj()]) + 0.9
    return [body, box(0.15 + 1j, 1.5 + 2.3j), box(0.25 + 1.5j, 1.3 + 1.2j)]


def plant(dice: Dice) -> Piece:
    radius_m, count = dice.spread(0.25, 1.3), 2 * dice.randint(8, 25)
    radii_m = radius_m * np.where(np.arange(count) % 2, 1, dice.uniform(0.1, 0.9))
    return [radius_m * (1 + 1j) + radii_m * np.exp(1j * np.linspace(0, math.tau, count))]


def block(dice: Dice) -> Piece:
    return [dice.one_of(box, box, oval)(0, complex(dice.spread(0.3, 2.5), dice.spread(0.35, 1.6)))]


def seat(dice: Dice) -> Piece:
    return _chair(0.21 + 0.26j, 1j)


Maker = Callable[[Dice], Piece]
ALONG_WALLS: tuple[Maker, ...] = (bed, sofa, desk, counter, counter, cabinet, cabinet, cabinet, block)
IN_THE_OPEN: tuple[Maker, ...] = (table, round_table, sofa, plant, block, car, counter)
IN_SMALL_ROOMS: tuple[Maker, ...] = (cabinet, cabinet, block, desk)
IN_BATHROOMS: tuple[Maker, ...] = (bath, shower, toilet)
IN_WASHROOMS: tuple[Maker, ...] = (cubicles, basins, toilet)
IN_ROWS: tuple[Maker, ...] = (seat, seat, desk, desk, table, round_table, cabinet, car, block, rack, rack, workstations)
