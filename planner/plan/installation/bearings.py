"""The way that a floor's walls run, and a place as its distances from two of them."""

import cmath
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from planner.plan.building import Wall
from planner.plan.rooms.spaces import divides
from planner.plan.values import Point

_TAPE_M = 30.0  # Nobody measures farther.
_HANDY_M, _ASIDE_M = 8.0, 2.5  # Along a corridor, a wall that meets it is of more use than the far end.
_SIDES = ("right", "top", "left", "bottom")


@dataclass(frozen=True)
class Offset:
    side: str  # Of the plan as it is drawn, on which the wall lies.
    distance_m: float  # To the wall's face.
    wall_m: Point
    in_line: bool = False  # The wall stops short of the tape, so its line counts.


@lru_cache(16)
def _lines(walls: tuple[Wall, ...]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Complex starts and spans, and half thicknesses. Furniture is no use to measure from."""
    rows = [(complex(*e.start_m), complex(*e.end_m), e.thickness_m) for e in walls if divides(e) and e.length_m > 0.05]
    starts, ends, thicknesses = np.array(rows, complex).reshape(-1, 3).T
    return starts, ends - starts, thicknesses.real / 2


def main_direction(walls: tuple[Wall, ...]) -> complex:
    """A unit vector within 45° of east, along or across most of the walls."""
    _, spans, _ = _lines(walls)
    degrees = np.degrees(np.angle(spans)) % 90
    commonest = np.bincount(degrees.round().astype(int) % 90, np.abs(spans), 90).argmax()
    near = spans[np.abs((degrees - commonest + 45) % 90 - 45) <= 1]
    return cmath.rect(1, cmath.phase((near**4 / np.abs(near) ** 3).sum()) / 4)


def offsets(walls: tuple[Wall, ...], point_m: Point) -> list[Offset]:
    """Along and across the nearest wall, to the first wall on the nearer side. Fewer than two where there is none."""
    starts, spans, halves_m = _lines(walls)
    if not len(starts):
        return []
    towards = starts - complex(*point_m)
    along = np.clip((-towards / spans).real, 0, 1)
    nearest = spans[np.abs(towards + along * spans).argmin()]
    found = []
    for way in (1j * nearest / abs(nearest), nearest / abs(nearest)):
        start, span = towards / way, spans / way  # Now the tape lies along the real axis.
        with np.errstate(all="ignore"):
            share = -start.imag / span.imag
            reach_m = (start + share * span).real
            aside_m = np.maximum(np.maximum(-share, share - 1), 0) * np.abs(span)
        crosses = (np.abs(span.imag) > np.abs(span.real)) & (np.abs(reach_m) <= _TAPE_M)
        hits = np.flatnonzero(crosses & (aside_m < 1e-6))
        if not (np.abs(reach_m[hits]) <= _HANDY_M).any():
            hits = np.flatnonzero(crosses & (aside_m <= _ASIDE_M))
        if len(hits):
            hit = hits[np.abs(reach_m[hits]).argmin()]
            heading, distance_m = way * (1 if reach_m[hit] >= 0 else -1), max(abs(reach_m[hit]) - halves_m[hit], 0)
            face = complex(*point_m) + heading * distance_m
            side = _SIDES[round(cmath.phase(heading) / (cmath.pi / 2)) % 4]
            found.append(Offset(side, float(distance_m), (face.real, face.imag), bool(aside_m[hit] >= 1e-6)))
    return found
