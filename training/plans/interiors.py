"""Floor finishes, stairs, lifts and furniture, room by room."""

import math

import numpy as np

from training.plans import colours, furniture
from training.plans.colours import WHITE, Colour, grey
from training.plans.dice import Dice
from training.plans.layout import Cell, Layout
from training.plans.paper import Paper, arc, box

MAX_IN_ROWS = 150


def tint_rooms(dice: Dice, paper: Paper, layout: Layout) -> None:
    share, source = dice.one_of(0.3, 1, 1), dice.one_of(colours.pale, colours.pale, colours.muted, _any_grey)
    plain = dice.one_of(None, None, source(dice))
    for cell in layout.cells_on(paper):
        room = cell.room if dice.chance(0.8) else cell  # A change of flooring is no wall where walls are drawn.
        room.tint = room.tint or ((plain or source(dice)) if dice.chance(share) else paper.white)
        if cell.use != "outside":
            paper.fill(cell.outline, room.tint)


def _any_grey(dice: Dice) -> Colour:
    return grey(dice.one_of(dice.randint(110, 200), dice.randint(200, 250), dice.randint(200, 250)))


def draw_interiors(dice: Dice, paper: Paper, layout: Layout, busy: float) -> None:
    """`busy` is about 1 for a furnished plan."""
    fill = dice.one_of(WHITE, WHITE, WHITE, None, None, grey(dice.randint(120, 250)), colours.muted(dice))
    has_fittings = busy or dice.chance(0.5)
    for cell in layout.cells_on(paper):
        paper.next_layer(dice)
        if cell.use == "stairs":
            draw_stairs(dice, paper, cell)
        elif cell.use == "lift":
            _lift(dice, paper, cell)
        elif cell.use != "outside":
            if dice.chance(0.6 if cell.use == "terrace" else (0.3 if cell.use == "toilet" else 0.1) * busy):
                _finish(dice, paper, cell)
            if cell.use == "toilet" and has_fittings:
                makers = furniture.IN_BATHROOMS if cell.size.real * cell.size.imag < 8 else furniture.IN_WASHROOMS
                if _furnish(dice, paper, cell, [dice.one_of(makers[0], makers[-1]), furniture.toilet, *makers], fill):
                    paper.mark("toilet", cell.outline)
            elif cell.use == "hall" and dice.chance(0.1):  # Open to below.
                paper.dashes(cell.outline[[0, 2]], 0.4)
                paper.dashes(cell.outline[[1, 3]], 0.4)
            elif cell.use != "corridor":
                _furnish_room(dice, paper, cell, busy, fill)
    offsets_m = dice.one_of([0], [0], [0, 0.05], [0, dice.uniform(0.04, 0.1)])
    for start, end in layout.rails:
        paper.lines(np.array([start, end]) + 1j * (end - start) / abs(end - start) * np.array(offsets_m)[:, None])


def _lift(dice: Dice, paper: Paper, cell: Cell) -> None:
    """Or a duct."""
    inset = dice.one_of(0, 0.25, 0.35) * (1 + 1j) * (cell.narrowest_m > 1.2)
    car = box(cell.corner + inset, cell.size - 2 * inset)
    paper.shape(car)
    if inset and dice.chance(0.5):
        paper.shape(box(car[0] + 0.25 - 0.17j, complex(cell.size.real / 2, 0.12)))
        paper.shape(box(car[0] + 0.06 + 0.06j, car[2] - car[0] - 0.12 - 0.12j))
    if not inset or dice.chance(0.75):
        paper.lines(np.array([car[::2], car[1::2]]))
    paper.mark("lift", cell.outline)


def _finish(dice: Dice, paper: Paper, cell: Cell) -> None:
    inside, quarter = paper.mask(), math.pi / 2
    paper.fill(cell.outline, WHITE, inside)
    if dice.chance(0.15):
        pattern = paper.stipple(dice, dice.spread(0.02, 0.3))
    else:
        angles: list[float] = dice.one_of(
            [0], [quarter], [0, quarter], [0, quarter], [quarter / 2, -quarter / 2], [quarter / 2]
        )
        pattern = paper.hatching(dice, dice.spread(0.1, 0.9), angles, dice.one_of(1, 1, paper.light_px))
    paper.paint(inside & pattern, dice.one_of(paper.faint, colours.mixed(paper.faint, WHITE, dice.uniform(0, 0.8))))


def draw_stairs(dice: Dice, paper: Paper, cell: Cell) -> None:
    width_m, length_m = sorted((cell.size.real, cell.size.imag))
    going_m, is_upright = dice.uniform(0.24, 0.31), cell.size.real < cell.size.imag

    def placed(points: np.ndarray) -> np.ndarray:
        return cell.corner + (points if is_upright else 1j * points.conj())

    if width_m > 1.7 and dice.chance(0.15):
        centre, radius_m = width_m / 2 * (1 + 1j), min(width_m / 2 - 0.1, 1.1)
        rim = arc(centre, radius_m)
        paper.lines(placed(np.stack([rim, np.full_like(rim, centre)], axis=1)))
        paper.lines(placed(np.array([rim, arc(centre, radius_m - 0.05)])))
        paper.mark("stairs", placed(rim))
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
        paper.mark("stairs", placed(box(treads[0, 0], treads[-1, 1] - treads[0, 0])))
    if first_m and dice.chance(0.4):  # Winders.
        fan = np.array([0.4j * first_m, 0, width_m / 3, 2 * width_m / 3, width_m, width_m + 0.4j * first_m])
        paper.lines(placed(np.stack([fan, np.full_like(fan, complex(flight_m, first_m))], axis=1)))


def _furnish_room(dice: Dice, paper: Paper, cell: Cell, busy: float, fill: Colour | None) -> None:
    area_m2 = cell.size.real * cell.size.imag
    if area_m2 > 20 and dice.chance(busy * (0.6 if cell.use == "hall" else 0.18)):
        _rows(dice, paper, cell, fill if fill != WHITE else None)
        return
    count = round(min(2 + area_m2 / 4, 8) * busy * dice.uniform(0.3, 1.3))
    in_the_open = sum(dice.chance(0.3) or not cell.is_inside for _ in range(count)) * (area_m2 > 9)
    along_walls = furniture.ALONG_WALLS if area_m2 > 7 else furniture.IN_SMALL_ROOMS
    makers = dice.choices(along_walls, k=count - in_the_open) + dice.choices(furniture.IN_THE_OPEN, k=in_the_open)
    _furnish(dice, paper, cell, makers, fill, in_the_open)


def _furnish(
    dice: Dice, paper: Paper, cell: Cell, makers: list[furniture.Maker], fill: Colour | None, in_the_open: int = 0
) -> int:
    """The last few stand in the open. Gives how many fitted."""
    taken: list[tuple[complex, complex]] = []
    for number, maker in enumerate(makers):
        facing = dice.one_of(1, 1j, -1, -1j)
        piece = [part * facing for part in maker(dice)]
        low, high = _bounds(piece)
        spare = cell.size - (high - low) - 0.14 - 0.14j
        if min(spare.real, spare.imag) < 0:
            continue
        east, north = dice.random(), dice.random()
        if number < len(makers) - in_the_open:
            along = dice.one_of(0, 1, east)
            east, north = {1: (along, 0), 1j: (1, along), -1: (along, 1), -1j: (0, along)}[facing]
        at = cell.corner + 0.07 + 0.07j + complex(east * spare.real, north * spare.imag)
        far = at + high - low
        if all(far.real < a.real or at.real > b.real or far.imag < a.imag or at.imag > b.imag for a, b in taken):
            taken.append((at, far))
            is_dashed = dice.chance(0.06)
            for outline in (part + at - low for part in piece):
                if is_dashed and len(outline) < 6:
                    paper.dashes(np.append(outline, outline[0]), 0.1)
                else:
                    paper.shape(outline, fill)
    return len(taken)


def _rows(dice: Dice, paper: Paper, cell: Cell, fill: Colour | None) -> None:
    facing = dice.one_of(1, 1j)
    piece = dice.choice(furniture.IN_ROWS)(dice)
    gap = complex(dice.one_of(0.03, 0.08, 0.6), dice.uniform(0.35, 1.3) * dice.one_of(1, 1, 2.3))
    piece, gap = [part * facing for part in piece], gap if facing == 1 else 1j * gap.conjugate()
    low, high = _bounds(piece)
    pitch, room = high - low + gap, cell.size - (high - low) - 0.6 - 0.6j
    places = np.add.outer(np.arange(0.7, room.real, pitch.real), 1j * np.arange(0.7, room.imag, pitch.imag)).ravel()
    places = places + cell.corner - low
    places = places[np.argsort(np.abs(places))[:MAX_IN_ROWS], None]
    for part in piece:
        if fill and len(places) * len(piece) < MAX_IN_ROWS:
            for outline in places + part:
                paper.fill(outline, fill)
        paper.lines(places + part, closed=True)


def _bounds(piece: furniture.Piece) -> tuple[complex, complex]:
    points = np.concatenate(piece)
    return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())
