"""One DXF entity to segments, in the coordinates of the block or model space that holds it."""

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from ezdxf import path as ezdxf_path
from ezdxf.math import OCS, Z_AXIS, Vec3

from planner.recognition.sheet import Strokes

CHORD_RAD = math.radians(5)  # Under the angle at which two faces still count as parallel.
SWING_RAD = (math.radians(75), math.radians(105))
SPLINE_SAG = 0.002  # Of the curve's size: the unit is not known yet.
STRAIGHT_BULGE = 1e-6


class Pen:
    """Collects the linework of one layer of one block."""

    def __init__(self) -> None:
        self._segments: list[tuple[complex, complex, float]] = []
        self._arcs: list[tuple[complex, complex, complex]] = []
        self._ocs: OCS | None = None
        self._elevation = 0.0

    def __len__(self) -> int:
        return len(self._segments)

    def linework(self) -> Strokes:
        rows = np.array(self._segments, complex).reshape(-1, 3)
        return Strokes(rows[:, :2], rows[:, 2].real, np.array(self._arcs, complex).reshape(-1, 3))

    def draw(self, entity: Any) -> None:
        """Text, dimensions and other entities without linework are passed over."""
        self._ocs = None
        dxf = entity.dxf
        match entity.dxftype():
            case "LINE":
                self._chain([_point(dxf.start), _point(dxf.end)])
            case "ARC":
                self._use_plane(dxf.extrusion, dxf.center.z)
                self._arc_in_degrees(_point(dxf.center), dxf.radius, dxf.start_angle, dxf.end_angle)
            case "CIRCLE":
                self._use_plane(dxf.extrusion, dxf.center.z)
                self._arc_in_degrees(_point(dxf.center), dxf.radius, 0, 360)
            case "LWPOLYLINE":
                self._use_plane(dxf.extrusion, dxf.elevation)
                rows = entity.get_points("xybse")
                width = dxf.const_width or min((min(row[3:]) for row in rows[:-1]), default=0.0)
                self._polyline(rows, entity.closed, width)
            case "POLYLINE":
                self._old_polyline(entity)
            case "ELLIPSE":
                self._ellipse(entity.construction_tool())
            case "SPLINE":
                self._curve(ezdxf_path.make_path(entity))
            case "SOLID" | "TRACE" | "3DFACE":
                self._chain([_point(vertex) for vertex in entity.wcs_vertices(close=True)])
            case "HATCH" | "MPOLYGON":
                self._use_plane(dxf.extrusion, dxf.elevation.z)
                for boundary in entity.paths:
                    self._boundary(boundary)
            case "MLINE":
                for part in entity.virtual_entities():
                    self.draw(part)

    def _use_plane(self, extrusion: Vec3, elevation: float) -> None:
        self._ocs = None if Z_AXIS.isclose(extrusion) or extrusion.is_null else OCS(extrusion)
        self._elevation = elevation

    def _placed(self, points: list[complex]) -> list[complex]:
        if self._ocs is None:
            return points
        return [_point(self._ocs.to_wcs(Vec3(each.real, each.imag, self._elevation))) for each in points]

    def _chain(self, points: list[complex], width: float = 0.0) -> None:
        self._segments += [(start, end, width) for start, end in pairwise(self._placed(points))]

    def _arc_in_degrees(self, centre: complex, radius: float, start_deg: float, end_deg: float) -> None:
        if start_deg != end_deg:
            sweep_rad = math.radians((end_deg - start_deg) % 360 or 360)
            start, end = (centre + cmath.rect(radius, math.radians(a % 360)) for a in (start_deg, end_deg))
            self._arc(centre, start, end, sweep_rad)

    def _arc(self, centre: complex, start: complex, end: complex, sweep_rad: float, width: float = 0) -> None:
        count = max(1, math.ceil(abs(sweep_rad) / CHORD_RAD - 1e-6))
        inner = [centre + (start - centre) * cmath.rect(1, sweep_rad * k / count) for k in range(1, count)]
        self._chain([start, *inner, end], width)
        if SWING_RAD[0] <= abs(sweep_rad) <= SWING_RAD[1]:
            centre, start, end = self._placed([centre, start, end])
            self._arcs.append((centre, start, end))

    def _polyline(self, rows: Iterable[Sequence[float]], closed: bool, width: float = 0.0) -> None:
        vertices = [(complex(row[0], row[1]), float(row[2])) for row in rows]
        for (start, bulge), (end, _) in pairwise(vertices + vertices[:1] if closed else vertices):
            if abs(bulge) < STRAIGHT_BULGE:
                self._chain([start, end], width)
            else:
                centre = (start + end) / 2 + 1j * (end - start) * (1 - bulge**2) / (4 * bulge)
                self._arc(centre, start, end, 4 * math.atan(bulge), width)

    def _old_polyline(self, entity: Any) -> None:
        if entity.is_2d_polyline:
            self._use_plane(entity.dxf.extrusion, entity.dxf.elevation.z)
        elif not entity.is_3d_polyline:
            raise TypeError("a mesh has no plan outline")
        drawn = [each for each in entity.vertices if not each.dxf.flags & each.SPLINE_FRAME_CONTROL_POINT]
        rows = [(each.dxf.location.x, each.dxf.location.y, each.dxf.bulge) for each in drawn]
        self._polyline(rows, entity.is_closed, entity.dxf.default_start_width)

    def _ellipse(self, ellipse: Any) -> None:
        count = max(1, math.ceil(ellipse.param_span / CHORD_RAD - 1e-6))
        params = np.linspace(0, ellipse.param_span, count + 1) + ellipse.start_param
        points = [_point(vertex) for vertex in ellipse.vertices(params)]
        self._chain(points)
        if SWING_RAD[0] <= ellipse.param_span <= SWING_RAD[1] and self._ocs is None:
            self._arcs.append((_point(ellipse.center), points[0], points[-1]))

    def _curve(self, curve: ezdxf_path.Path) -> None:
        size = max((curve.start.distance(vertex) for vertex in curve.control_vertices()), default=0.0)
        if 0 < size < math.inf:
            self._chain([_point(vertex) for vertex in curve.flattening(size * SPLINE_SAG, segments=2)])

    def _boundary(self, boundary: Any) -> None:
        if hasattr(boundary, "vertices"):
            self._polyline(boundary.vertices, closed=True)
            return
        # Edge by edge: joining the edges of a broken boundary would draw lines that are not there.
        for edge in boundary.edges:
            match edge.type.name:
                case "LINE":
                    self._chain([_point(edge.start), _point(edge.end)])
                case "ARC":
                    self._arc_in_degrees(_point(edge.center), edge.radius, edge.start_angle, edge.end_angle)
                case "ELLIPSE":
                    self._ellipse(edge.construction_tool())
                case "SPLINE":
                    curve = ezdxf_path.Path()
                    ezdxf_path.add_spline(curve, edge.construction_tool())
                    self._curve(curve)


def _point(vertex: Any) -> complex:
    return complex(vertex.x, vertex.y)
