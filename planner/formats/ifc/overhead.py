"""The slabs and roofs of a model, asked what lies over a point."""

import numpy as np
import shapely

from planner.formats.ifc.model import Element
from planner.formats.ifc.solids import normals
from planner.geometry.lines import shapes, xy

MIN_RISE = 0.1  # Of a unit normal. A steeper face shelters nothing.


class Overhead:
    def __init__(self, elements: list[Element]) -> None:
        triangles = np.concatenate([np.zeros((0, 3, 3)), *(each.triangles for each in elements)])
        is_roof = np.repeat([each.role != "slab" for each in elements], [len(each.triangles) for each in elements] or 0)
        vectors = normals(triangles)
        flat = np.abs(vectors[:, 2]) > MIN_RISE * np.linalg.norm(vectors, axis=1)
        self._corners, self._is_roof = triangles[flat, 0], is_roof[flat].astype(bool)
        self._slopes = -vectors[flat, :2] / vectors[flat, 2:]
        self._tree = shapely.STRtree(shapely.polygons(triangles[flat, :, :2]))

    def is_sheltered(self, points_m: np.ndarray, above_m: float) -> np.ndarray:
        point, z_m, _ = self.surfaces_m(points_m)
        return np.isin(np.arange(len(points_m)), point[z_m > above_m])

    def surfaces_m(self, points_m: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For every face above or below these complex points: the point's index, the height, and if it is a roof."""
        point, face = self._tree.query(shapes(points_m), "intersects")
        steps_m = xy(points_m)[point] - self._corners[face, :2]
        return point, self._corners[face, 2] + (steps_m * self._slopes[face]).sum(axis=1), self._is_roof[face]
