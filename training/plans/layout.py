"""Rooms, corridors and halls, and the walls between them."""

import cmath
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from training.plans.colours import Colour
from training.plans.dice import Dice
from training.plans.paper import Paper, arc, box

OUTSIDE_USES = ("outside", "terrace")
WING_M = (8.0, 19.0)


@dataclass(eq=False)
class Cell:
    corner: complex
    size: complex
    use: str = "room"  # Or "corridor", "hall", "stairs", "lift", "toilet", "terrace", "outside".
    tint: Colour | None = None
    joined: "Cell | None" = None  # No wall parts it from that one.

    @property
    def is_inside(self) -> bool:
        return self.use not in OUTSIDE_USES

    @property
    def room(self) -> "Cell":
        return self.joined.room if self.joined else self

    @property
    def middle(self) -> complex:
        return self.corner + self.size / 2

    @property
    def outline(self) -> np.ndarray:
        return box(self.corner, self.size)

    @property
    def narrowest_m(self) -> float:
        return min(self.size.real, self.size.imag)


@dataclass(eq=False)
class Run:
    """A straight stretch of wall."""

    start: complex
    end: complex
    thickness_m: float
    is_outer: bool = False
    door_chance: float = 0.0
    is_glazed: bool = False  # From end to end.
    sides: tuple[Cell, ...] = ()  # Empty within a room.


@dataclass
class Layout:
    cells: list[Cell]
    is_home: bool = False
    runs: list[Run] = field(default_factory=list)
    rails: list[tuple[complex, complex]] = field(default_factory=list)  # The edges of terraces: no walls.

    def cells_on(self, paper: Paper) -> list[Cell]:
        return [cell for cell in self.cells if _meets(cell.corner, cell.corner + cell.size, paper.reach_m)]

    def runs_on(self, paper: Paper) -> list[Run]:
        return [run for run in self.runs if _meets(run.start, run.end, paper.reach_m)]


def _meets(one: complex, other: complex, reach_m: float) -> bool:
    return all(min(pair) < reach_m and max(pair) > -reach_m for pair in zip(_parts(one), _parts(other), strict=True))


def lay_out(dice: Dice, span_m: float, is_home: bool, hall_chance: float = 0.1) -> Layout:
    """It fills a square a little larger than the picture, or less. What lies beyond the building are cells too."""
    least_m, most_m = (
        (dice.uniform(0.8, 1.7), dice.uniform(3.5, 7)) if is_home else (dice.uniform(1.4, 3.2), dice.uniform(5, 13))
    )
    reach_m = 0.8 * span_m + 1
    low, high = (complex(*(_edge_m(dice, span_m, reach_m, is_home) for _ in range(2))) * way for way in (-1, 1))
    high = complex(
        *(max(far, near + max(2.5, span_m / 5)) for near, far in zip(_parts(low), _parts(high), strict=True))
    )
    whole = Cell(low, high - low)
    if is_home:
        cells = _divided(dice, whole, least_m, most_m, 0.14, 0.04)
    else:
        cells = [each for wing in _wings(dice, whole) for each in _wing(dice, wing, least_m, most_m, hall_chance)]
    notch_chance = 0.17 if is_home else dice.one_of(0, 0.05, 0.17)
    for cell in (cell for cell in cells if cell.is_inside):
        at_edge = min(*_parts(cell.corner - low), *_parts(high - cell.corner - cell.size)) < 1e-6
        if at_edge and len(cells) > 2 and dice.chance(notch_chance):
            cell.use = dice.one_of("outside", "terrace")
        elif cell.use == "room":
            cell.use = _use_of(dice, cell, is_home)
    wide = 2 * reach_m + 4
    cells += [
        Cell(low - wide * (1 + 1j), complex(wide, 3 * wide), "outside"),
        Cell(complex(high.real, low.imag - wide), complex(wide, 3 * wide), "outside"),
        Cell(low - wide * 1j, complex((high - low).real, wide), "outside"),
        Cell(complex(low.real, high.imag), complex((high - low).real, wide), "outside"),
    ]
    layout = Layout(cells, is_home)
    _build_walls(dice, layout)
    return layout


def _use_of(dice: Dice, cell: Cell, is_home: bool) -> str:
    narrowest_m, longest_m = sorted(_parts(cell.size))
    if 1 < narrowest_m < (3 if is_home else 4.5) and longest_m > 2.2 and dice.chance(0.12):
        return "stairs"
    if longest_m < 3.2 and dice.chance(0.12 if is_home else 0.3):
        return "lift"
    if narrowest_m * longest_m < (7 if is_home else 26) and dice.chance(0.45 if is_home else 0.13):
        return "toilet"
    return "room"


def _parts(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def _edge_m(dice: Dice, span_m: float, reach_m: float, is_home: bool) -> float:
    if is_home and span_m > 16:
        return dice.uniform(2.5, 9)
    if dice.chance(0.33 if span_m < 20 else 0.6):
        return dice.uniform(-0.1 if dice.chance(0.3) else 0.15, 0.47) * span_m
    return reach_m + dice.uniform(0, 4)


def _wings(dice: Dice, whole: Cell) -> list[Cell]:
    """A large building is a few blocks, of which some are yards."""
    blocks, pending = [], [whole]
    while pending:
        cell = pending.pop()
        way, length_m = (1, cell.size.real) if cell.size.real < cell.size.imag else (1j, cell.size.imag)
        if length_m < WING_M[1] or dice.chance(0.3):
            way, length_m = (1j, cell.size.imag) if way == 1 else (1, cell.size.real)
            if length_m < 2 * WING_M[1] or (cell.narrowest_m < WING_M[1] and dice.chance(0.5)):
                blocks.append(cell)
                continue
        at_m = dice.uniform(WING_M[0], min(length_m - WING_M[0], 1.5 * WING_M[1]))
        at_m = dice.one_of(at_m, length_m - at_m)
        pending += [
            Cell(cell.corner, cell.size + (at_m - length_m) * way),
            Cell(cell.corner + at_m * way, cell.size - at_m * way),
        ]
    for block in dice.sample(blocks, len(blocks) // dice.one_of(3, 3, 4, 99)):
        block.use = "outside"
    return blocks


def _wing(dice: Dice, cell: Cell, least_m: float, most_m: float, hall_chance: float) -> list[Cell]:
    if not cell.is_inside:
        return [cell]
    if not 7 < cell.narrowest_m < WING_M[1] or dice.chance(0.55):
        return _divided(dice, cell, least_m, most_m, 0.45, hall_chance)
    along, across = (1, 1j) if cell.size.real > cell.size.imag else (1j, 1)
    length_m, passage_m = max(_parts(cell.size)), dice.uniform(1.4, 3)
    depth_m = (cell.narrowest_m - passage_m) * dice.uniform(0.38, 0.62)
    cells = [Cell(cell.corner + depth_m * across, length_m * along + passage_m * across, "corridor")]
    bay_m, has_bathrooms = dice.uniform(2.6, 5), dice.chance(0.15)
    for first_m, deep_m in ((0, depth_m), (depth_m + passage_m, cell.narrowest_m - depth_m - passage_m)):
        count = max(1, round(length_m / bay_m))
        stops = [k for k in range(count + 1) if k in (0, count) or dice.chance(0.78)]
        for near, far in pairwise(np.array(stops) * length_m / count):
            room = Cell(cell.corner + first_m * across + near * along, (far - near) * along + deep_m * across)
            if has_bathrooms and deep_m > 4.2 and far - near > 3:
                cells += _with_bathroom(room, along, across, at_start=first_m > 0)
            else:
                cells += _divided(dice, room, 1.3, 3.5, 0, 0) if dice.chance(0.12) else [room]
    return cells


def _with_bathroom(room: Cell, along: complex, across: complex, at_start: bool) -> list[Cell]:
    width = (room.size.real if along == 1 else room.size.imag) * along
    main = Cell(room.corner + 2.1 * across * at_start, room.size - 2.1 * across)
    corner = room.corner + (room.size - width - 2.1 * across) * (not at_start)
    lobby = Cell(corner + 1.8 * along, width - 1.8 * along + 2.1 * across, joined=main)
    return [main, lobby, Cell(corner, 1.8 * along + 2.1 * across, "toilet")]


def _divided(
    dice: Dice, cell: Cell, least_m: float, most_m: float, corridor_chance: float, hall_chance: float
) -> list[Cell]:
    width_m, depth_m = _parts(cell.size)
    way = 1 if width_m > depth_m * dice.spread(0.6, 1.6) else 1j
    length_m, longest_m = width_m if way == 1 else depth_m, max(width_m, depth_m)
    if longest_m < 2 * least_m or (longest_m < most_m and dice.chance(0.55)):
        return [cell]
    if length_m < 2 * least_m:
        way, length_m = 1j if way == 1 else 1, longest_m
    if 7 < longest_m < 40 and cell.narrowest_m > 5 and dice.chance(hall_chance):
        return [Cell(cell.corner, cell.size, "hall")]
    across = cell.size - length_m * way
    passage_m = dice.uniform(1, 3)
    passage_m *= length_m > 2 * least_m + passage_m and abs(across) > 4 and dice.chance(corridor_chance)
    count = int(length_m / dice.uniform(2.6, 4.5))
    if not passage_m and 2 < count < 9 and abs(across) < 7 and dice.chance(0.3):  # A row of like offices.
        return [Cell(cell.corner + k * length_m / count * way, across + length_m / count * way) for k in range(count)]
    at_m = dice.uniform(least_m, length_m - least_m - passage_m)
    halves = (
        Cell(cell.corner, across + at_m * way),
        Cell(cell.corner + (at_m + passage_m) * way, cell.size - (at_m + passage_m) * way),
    )
    passages = [Cell(cell.corner + at_m * way, across + passage_m * way, "corridor")] * bool(passage_m)
    return passages + [
        each for half in halves for each in _divided(dice, half, least_m, most_m, corridor_chance, hall_chance)
    ]


def _shared_edges(cells: list[Cell]) -> list[tuple[Cell, Cell, complex, complex]]:
    lows = np.array([_parts(cell.corner) for cell in cells])
    highs = lows + np.array([_parts(cell.size) for cell in cells])
    starts, ends = np.maximum(lows[:, None], lows), np.minimum(highs[:, None], highs)
    touching = ((ends - starts).min(axis=2) > -1e-6) & ((ends - starts).max(axis=2) > 0.02)
    pairs = np.argwhere(np.triu(touching, 1)).tolist()
    return [(cells[i], cells[j], complex(*starts[i, j]), complex(*ends[i, j])) for i, j in pairs]


def _thicknesses_m(dice: Dice, is_home: bool) -> tuple[float, float]:
    """Of the inner walls and of the outer."""
    if dice.chance(0.07):  # Old masonry.
        return dice.uniform(0.15, 0.55), dice.uniform(0.5, 1.05)
    inner_m = dice.spread(0.05 if is_home else 0.08, 0.15) if dice.chance(0.65) else dice.uniform(0.15, 0.3)
    return inner_m, dice.one_of(max(inner_m, 0.1), dice.uniform(0.15, 0.32), *(dice.uniform(0.22, 0.55),) * 3)


def _build_walls(dice: Dice, layout: Layout) -> None:
    inner_m, outer_m = _thicknesses_m(dice, layout.is_home)
    glazed_chance = 0 if layout.is_home else dice.one_of(0, 0, 0.15, 0.6)
    by_line: dict[tuple[bool, float], float] = {}
    edges = _shared_edges(layout.cells)
    for one, other, *_ in edges:
        uses = {one.use, other.use}
        open_chance = (
            0.9 if uses == {"corridor"} else 0.3 if uses == {"corridor", "hall"} else 0.17 if layout.is_home else 0.07
        )
        if uses <= {"room", "corridor", "hall"} and one.room is not other.room and dice.chance(open_chance):
            lesser, greater = sorted((one.room, other.room), key=lambda each: each.use == "corridor")
            lesser.joined = greater
    for one, other, start, end in edges:
        uses = {one.use, other.use}
        if not (one.is_inside or other.is_inside):
            layout.rails += [(start, end)] * (len(uses) > 1)
        elif one.room is other.room:
            if abs(end - start) > 2.6 and dice.chance(0.25):  # A nib is left.
                layout.runs.append(Run(start, start + (end - start) * dice.uniform(0.1, 0.4), inner_m))
        else:
            is_outer, is_level = not (one.is_inside and other.is_inside), abs((end - start).imag) < 1e-3
            usual_m = dice.one_of(inner_m, inner_m, inner_m, dice.uniform(0.07, max(outer_m, 0.25)))
            line_m = by_line.setdefault((is_level, round(start.imag if is_level else start.real, 3)), usual_m)
            to_passage = uses & {"corridor", "hall"}
            doors = (
                0.6
                if "terrace" in uses
                else 0.12
                if is_outer
                else 0.9
                if to_passage
                else 0.5
                if layout.is_home
                else 0.25
            )
            is_glazed = dice.chance(glazed_chance / (1 if is_outer else 3)) and abs(end - start) > 1.5
            layout.runs.append(
                Run(start, end, outer_m if is_outer else line_m, is_outer, doors, is_glazed, (one, other))
            )
    for cell in layout.cells:
        if cell.use in ("room", "hall") and cell.narrowest_m > 2.2 and dice.chance(0.12):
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
