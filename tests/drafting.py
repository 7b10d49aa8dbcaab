"""Drawings made in a test."""

import cmath
import math
from itertools import pairwise

import ezdxf
import shapely

from planner.formats.drawings.importer import import_drawing
from planner.recognition.options import ImportOptions
from tests import flats


class Drafting:
    """A drawing under construction, and questions about what it imports as."""

    def __init__(self, path, insunits=6):
        self.path = path
        self.document = ezdxf.new(units=insunits)
        self.space = self.document.modelspace()

    def lines(self, *points, layer="WALLS"):
        for start, end in pairwise(points):
            self.space.add_line(start, end, dxfattribs={"layer": layer})

    def box(self, x0, y0, x1, y1, layer="WALLS"):
        self.lines((x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0), layer=layer)

    def room(self, x0, y0, x1, y1, thickness=0.2, layer="WALLS"):
        """Two faces about the given centre lines."""
        for half in (thickness / 2, -thickness / 2):
            self.box(x0 - half, y0 - half, x1 + half, y1 + half, layer)

    def flat(self, x=0, y=0, layer="WALLS", symbols="0", title="", turn_deg=0):
        """The flat of `flats`, with its doors and windows."""

        def placed(points):
            turned = (complex(*point) * cmath.rect(1, math.radians(turn_deg)) for point in points)
            return [(x + point.real, y + point.imag) for point in turned]

        for body in flats.bodies():
            self.lines(*placed(body.exterior.coords), layer=layer)
        for symbol in flats.symbols():
            self.space.add_lwpolyline(placed(symbol), dxfattribs={"layer": symbols})
        if title:
            self.space.add_text(title, height=0.4).set_placement(placed([(6, -1.5)])[0])

    @property
    def doubts(self):
        return [doubt for floor in self.imported.plan.floors for doubt in floor.doubts]

    def load(self, **options):
        self.document.saveas(self.path)
        self.imported = import_drawing(self.path, ImportOptions(**options))
        self.walls = self.imported.plan.floors[0].walls
        return self.imported

    def crossed(self, start, end):
        ray = shapely.LineString([start, end])
        return [wall.kind for wall in self.walls if ray.intersects(shapely.LineString([wall.start_m, wall.end_m]))]

    def counts_around(self, x, y, radius):
        """The numbers of walls that 360 rays from a point cross."""
        angles = (math.radians(degrees + 0.37) for degrees in range(360))
        return {len(self.crossed((x, y), (x + radius * math.cos(a), y + radius * math.sin(a)))) for a in angles}
