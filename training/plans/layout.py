"""Rooms, corridors and halls, and the walls between them."""

import cmath
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from training.plans.dice import Dice
from training.plans.paper import arc

OUTSIDE_USES = ("outside", "terrace")


@dataclass
class Cell:
    corner: complex
    size: complex
    use: str = "room"  # Or "corridor", "hall", "stairs", "shaft", "terrace", "outside".
    tint: int | None = None

    @property
    def is_inside(self) -> bool:
        return self.use not in OUTSIDE_USES


@dataclass
class Run:
    """A straight stretch of wall."""

    start: complex
    end: complex
    thickness_m: float
    is_outer: bool = False
    door_chance: float = 0.0
    is_glazed: bool = False  # From end to end.


@dataclass
class Layout:
    cells: list[Cell]
    runs: list[Run] = field(default_factory=list)
    rails: list[tuple[complex, complex]] = field(default_factory=list)  # The edges of terraces: no walls.


def lay_out(dice: Dice, span_m: float) -> Layout:
    """It fills a square a little larger than the picture. What lies beyond the building is one of its cells."""
    is_home = dice.chance(0.55)
    least_m, most_m = (
        (dice.uniform(0.8, 1.7), dice.uniform(3.5, 6.5)) if is_home else (dice.uniform(1.3, 3), dice.uniform(4.5, 11))
    )
    reach_m = 0.75 * span_m + 1
    low, high = (complex(*(_edge_m(dice, span_m, reach_m) for _ in range(2))) * way for way in (-1, 1))
    high = complex(max(high.real, low.real + 2.5), max(high.imag, low.imag + 2.5))
    cells = _divided(dice, Cell(low, high - low), least_m, most_m, 0.12 if is_home else 0.45)
    for cell in cells:
        far = cell.corner + cell.size
        at_edge = (
            min(*_parts(cell.corner - low), *_parts(high - far)) < 1e-6 and max(map(abs, _parts(far))) < 2 * reach_m
        )
        if at_edge and len(cells) > 2 and dice.chance(0.17):
            cell.use = dice.one_of("outside", "terrace")
        elif cell.use == "room" and 1 < min(_parts(cell.size)) < 3.5 and dice.chance(0.13):
            cell.use = "stairs"
        elif cell.use == "room" and max(_parts(cell.size)) < 2.8 and dice.chance(0.15):
            cell.use = "shaft"
    wide = 2 * reach_m + 4
    cells += [
        Cell(low - wide * (1 + 1j), complex(wide, 3 * wide), "outside"),
        Cell(complex(high.real, low.imag - wide), complex(wide, 3 * wide), "outside"),
        Cell(low - wide * 1j, complex((high - low).real, wide), "outside"),
        Cell(complex(low.real, high.imag), complex((high - low).real, wide), "outside"),
    ]
    layout = Layout(cells)
    _build_walls(dice, layout, is_home)
    return layout


def _parts(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def _edge_m(dice: Dice, span_m: float, reach_m: float) -> float:
    return dice.uniform(-0.15, 0.45) * span_m if dice.chance(0.26) else reach_m + dice.uniform(0, 2)


def _divided(dice: Dice, cell: Cell, least_m: float, most_m: float, corridor_chance: float) -> list[Cell]:
    width_m, depth_m = _parts(cell.size)
    way = 1 if width_m > depth_m * dice.spread(0.6, 1.6) else 1j
    length_m, longest_m = (cell.size / way).real if way == 1 else depth_m, max(width_m, depth_m)
    if length_m < 2 * least_m or (longest_m < most_m and dice.chance(0.55)):
        return [cell]
    if 7 < longest_m < 26 and dice.chance(0.09):
        return [Cell(cell.corner, cell.size, "hall")]
    across = cell.size - length_m * way
    passage_m = dice.uniform(1, 2.8)
    passage_m *= length_m > 2 * least_m + passage_m and abs(across) > 4 and dice.chance(corridor_chance)
    count = int(length_m / dice.uniform(2.6, 4.2))
    if not passage_m and 2 < count < 9 and abs(across) < 7 and dice.chance(0.3):  # A row of like offices.
        return [Cell(cell.corner + k * length_m / count * way, across + length_m / count * way) for k in range(count)]
    at_m = dice.uniform(least_m, length_m - least_m - passage_m)
    halves = (
        Cell(cell.corner, across + at_m * way),
        Cell(cell.corner + (at_m + passage_m) * way, cell.size - (at_m + passage_m) * way),
    )
    passages = [Cell(cell.corner + at_m * way, across + passage_m * way, "corridor")] * bool(passage_m)
    return passages + [each for half in halves for each in _divided(dice, half, least_m, most_m, corridor_chance)]


def _shared_edges(cells: list[Cell]) -> list[tuple[Cell, Cell, complex, complex]]:
    lows = np.array([_parts(cell.corner) for cell in cells])
    highs = lows + np.array([_parts(cell.size) for cell in cells])
    starts, ends = np.maximum(lows[:, None], lows), np.minimum(highs[:, None], highs)
    touching = ((ends - starts).min(axis=2) > -1e-6) & ((ends - starts).max(axis=2) > 0.02)
    pairs = np.argwhere(np.triu(touching, 1)).tolist()
    return [(cells[i], cells[j], complex(*starts[i, j]), complex(*ends[i, j])) for i, j in pairs]


def _build_walls(dice: Dice, layout: Layout, is_home: bool) -> None:
    inner_m = dice.spread(0.045, 0.14) if dice.chance(0.68) else dice.uniform(0.14, 0.26)
    outer_m = dice.one_of(
        max(inner_m, 0.09),
        dice.uniform(0.15, 0.32),
        dice.uniform(0.2, 0.45),
        dice.uniform(0.25, 0.55),
        dice.uniform(0.3, 0.45),
    )
    if dice.chance(0.05):  # Old masonry.
        inner_m, outer_m = dice.uniform(0.15, 0.5), dice.uniform(0.5, 0.95)
    glazed_chance = 0 if is_home else dice.one_of(0, 0, 0.15, 0.6)
    by_line: dict[tuple[bool, float], float] = {}
    for one, other, start, end in _shared_edges(layout.cells):
        uses = {one.use, other.use}
        if not (one.is_inside or other.is_inside):
            layout.rails += [(start, end)] * (len(uses) > 1)
            continue
        is_outer = not (one.is_inside and other.is_inside)
        if (
            not is_outer
            and "shaft" not in uses
            and dice.chance(0.8 if uses == {"corridor"} else 0.2 if is_home else 0.1)
        ):
            other.tint = one.tint = one.tint or dice.randint(150, 255)
            if abs(end - start) > 2.6 and dice.chance(0.3):  # A nib is left.
                layout.runs.append(Run(start, start + (end - start) * dice.uniform(0.1, 0.4), inner_m))
            continue
        is_level = abs((end - start).imag) < 1e-3
        usual_m = dice.one_of(inner_m, inner_m, inner_m, dice.uniform(0.07, max(outer_m, 0.25)))
        thickness_m = by_line.setdefault((is_level, round(start.imag if is_level else start.real, 3)), usual_m)
        doors = 0.6 if "terrace" in uses else 0.12 if is_outer else 0.9 if uses & {"corridor", "hall"} else 0.5
        is_glazed = dice.chance(glazed_chance / (1 if is_outer else 3)) and abs(end - start) > 1.5
        layout.runs.append(Run(start, end, outer_m if is_outer else thickness_m, is_outer, doors, is_glazed))
    for cell in layout.cells:
        if cell.use in ("room", "hall") and min(_parts(cell.size)) > 2.2 and dice.chance(0.14):
            layout.runs += _corner_walls(dice, cell, inner_m if dice.chance(0.7) else outer_m)


def _corner_walls(dice: Dice, cell: Cell, thickness_m: float) -> list[Run]:
    """A slanting or curved wall across one corner, or a cupboard or duct in it."""
    east, north = dice.one_of(1, -1), dice.one_of(1, -1)
    corner = cell.corner + complex(cell.size.real * (east < 0), cell.size.imag * (north < 0))
    width_m, depth_m = (dice.uniform(0.3, 0.9) * each for each in _parts(cell.size))
    match dice.one_of("slant", "slant", "curve", "cupboard", "cupboard"):
        case "slant":
            points = np.array([width_m, 1j * depth_m])
        case "curve":
            points = arc(0, min(width_m, depth_m), 0, cmath.pi / 2)
        case _:
            width_m, depth_m = dice.uniform(0.5, 2), dice.uniform(0.45, 1.1)
            points = np.array([width_m, complex(width_m, depth_m), 1j * depth_m])
    placed = (corner + points.real * east + 1j * points.imag * north).tolist()
    return [Run(start, end, thickness_m, door_chance=0.5) for start, end in pairwise(placed)]
