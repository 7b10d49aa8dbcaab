"""Meshes the commonest solid, an extruded convex outline, far more quickly than the geometry kernel does."""

import math
from functools import cache
from typing import Any

import numpy as np

from planner.formats.ifc.model import Triangles

_Vector = tuple[float, float, float]
_LEAST_M = 0.001


class NotPlain(Exception):
    """The kernel has to mesh it."""


class Prisms:
    """Attributes are read by position, which is the same in every schema."""

    def __init__(self, file: Any, metres_per_unit: float) -> None:
        self._metres_per_unit, self._placements = metres_per_unit, dict[int, np.ndarray]()
        try:
            worlds = (each[4] for each in file.by_type("IfcGeometricRepresentationContext", include_subtypes=False))
            self._is_plain = all(np.array_equal(_axes(each), np.eye(4)) for each in worlds)
        except (NotPlain, AttributeError, TypeError, ValueError):
            self._is_plain = False

    def mesh(self, product: Any, forms: list[Any]) -> Triangles | None:
        """In world metres. None for any other shape, and for whatever is damaged."""
        try:
            return self._mesh(product, *forms) if self._is_plain else None
        except (NotPlain, AttributeError, IndexError, RecursionError, TypeError, ValueError):
            return None

    def _mesh(self, product: Any, form: Any) -> Triangles:
        (solid,) = form[3]
        if solid.is_a() != "IfcExtrudedAreaSolid":
            raise NotPlain
        outline, direction, depth = _outline(solid[0]), _unit(solid[2][0]), solid[3]
        if abs(direction[2] * depth) * self._metres_per_unit < _LEAST_M or depth < 0:
            raise NotPlain
        east, north, up = (each * depth for each in direction)
        corners = [(x, y, 0.0, 1.0) for x, y in outline] + [(x + east, y + north, up, 1.0) for x, y in outline]
        world = (self._placement(product[5]) @ _axes(solid[1]))[:3] * self._metres_per_unit
        return (np.array(corners) @ world.T)[_faces(len(outline))]

    def _placement(self, placement: Any) -> np.ndarray:
        if (found := self._placements.get(placement.id())) is None:
            if placement.is_a() != "IfcLocalPlacement":
                raise NotPlain
            parent, own = placement[0], _axes(placement[1])
            found = self._placements[placement.id()] = own if parent is None else self._placement(parent) @ own
        return found


def _unit(ratios: tuple[float, ...]) -> _Vector:
    x, y, z = (*ratios, 0.0)[:3]
    if (length := math.hypot(x, y, z)) < 1e-9:
        raise NotPlain
    return x / length, y / length, z / length


def _axes(placement: Any) -> np.ndarray:
    """4 × 4, of a placement in two or three dimensions."""
    if placement is None:
        return np.eye(4)
    axis, reference = (
        (placement[1], placement[2]) if placement.is_a() == "IfcAxis2Placement3D" else (None, placement[1])
    )
    if axis is not None and reference is None and tuple(axis[0]) != (0, 0, 1):
        raise NotPlain
    zx, zy, zz = (0.0, 0.0, 1.0) if axis is None else _unit(axis[0])
    rx, ry, rz = (1.0, 0.0, 0.0) if reference is None else _unit(reference[0])
    along = rx * zx + ry * zy + rz * zz
    xx, xy, xz = _unit((rx - along * zx, ry - along * zy, rz - along * zz))
    x, y, z = (*placement[0][0], 0.0)[:3]
    yx, yy, yz = zy * xz - zz * xy, zz * xx - zx * xz, zx * xy - zy * xx
    return np.array([(xx, yx, zx, x), (xy, yy, zy, y), (xz, yz, zz, z), (0.0, 0.0, 0.0, 1.0)])


def _outline(profile: Any) -> list[tuple[float, float]]:
    """Convex, and anticlockwise."""
    kind = profile.is_a() if profile[0] == "AREA" else ""
    if kind == "IfcRectangleProfileDef":
        x, y = profile[3] / 2, profile[4] / 2
        points = (
            np.array([(-x, -y, 0, 1), (x, -y, 0, 1), (x, y, 0, 1), (-x, y, 0, 1)]) @ _axes(profile[2])[:2].T
        ).tolist()
    elif kind == "IfcArbitraryClosedProfileDef":
        points = _corners(profile[2])
    else:
        raise NotPlain
    corners = [complex(*each) for each in points]
    sides = [b - a for a, b in zip(corners, corners[1:] + corners[:1], strict=True)]
    turns = [b * a.conjugate() for a, b in zip(sides, sides[1:] + sides[:1], strict=True)]
    goes_round = sum(math.atan2(each.imag, each.real) for each in turns) / math.tau
    if abs(abs(goes_round) - 1) > 0.01 or not all(each.imag * goes_round > 0 for each in turns):
        raise NotPlain
    return points if goes_round > 0 else points[::-1]


def _corners(curve: Any) -> list[Any]:
    if curve.is_a() == "IfcPolyline":
        points = [each[0] for each in curve[0]]
    elif curve.is_a() == "IfcIndexedPolyCurve" and curve[1] is None:
        points = list(curve[0][0])
    else:
        raise NotPlain
    if points[0] != points[-1]:
        raise NotPlain
    return points[:-1]


@cache
def _faces(corners: int) -> np.ndarray:
    """The lower corners come first, and the upper ones after them."""
    caps = [face for k in range(1, corners - 1) for face in ((0, k + 1, k), (corners, corners + k, corners + k + 1))]
    pairs = [(k, (k + 1) % corners) for k in range(corners)]
    return np.array(caps + [face for a, b in pairs for face in ((a, b, corners + b), (a, corners + b, corners + a))])
