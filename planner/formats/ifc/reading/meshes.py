"""Products to triangles in world metres."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

import numpy as np
import shapely
from ifcopenshell import geom, ifcopenshell_wrapper

from planner.formats.ifc.model import Triangles
from planner.formats.ifc.reading.prisms import Prisms
from planner.plan.values import MAX_COORDINATE_M

CHORD_ERROR_M = 0.005
CHORD_TURN_RAD = 0.3
MAX_THREADS = 8
EXACT = "opencascade"
QUICK = "hybrid-cgal-simple-opencascade"  # Ten times as fast on joinery, but coarse on wide curves.
_NOT_SOLID = ("Axis", "FootPrint", "Annotation", "Profile", "Clearance", "Lighting", "Box")


def meshes_of(
    file: Any, prisms: Prisms, products: Iterable[Any], kernel: str, done: Callable[[], None]
) -> dict[int, Triangles]:
    """By id. Cutting openings out would take ten times as long, and close-set ones defeat it."""
    settings = geom.settings()
    settings.set("disable-opening-subtractions", True)
    settings.set("no-normals", True)
    settings.set("mesher-linear-deflection", CHORD_ERROR_M)
    settings.set("mesher-angular-deflection", CHORD_TURN_RAD)
    wanted, found = {}, {}
    for product, forms in ((each, solid_forms(each)) for each in products):
        if (prism := prisms.mesh(product, forms)) is not None and (np.abs(prism) < MAX_COORDINATE_M).all():
            found[product.id()] = prism
            done()
        elif forms:
            wanted[product.id()] = product
    threads = min(os.cpu_count() or 1, MAX_THREADS)
    with suppress(RuntimeError):
        for shape in geom.iterator(settings, file, threads, [*wanted.values()], None, kernel) if wanted else ():
            _keep(found, shape.id, shape)
            done()
    for number, product in wanted.items():  # The iterator passes over forms in an unusual context.
        for form in solid_forms(product):
            if number not in found:
                with suppress(RuntimeError):
                    _keep(found, number, geom.create_shape(settings, product, form))
                done()
    return found


def solid_forms(product: Any) -> list[Any]:
    forms = product.Representation.Representations if product.Representation else ()
    return [form for form in forms or () if form.RepresentationIdentifier not in _NOT_SOLID]


def flat_mesh(product: Any) -> Triangles | None:
    """Of a space that has only its outline."""
    settings = geom.settings()
    settings.set("dimensionality", ifcopenshell_wrapper.CURVES_SURFACES_AND_SOLIDS)
    for form in product.Representation.Representations if product.Representation else ():
        with suppress(RuntimeError):
            shape = geom.create_shape(settings, product, form)
            edges_m = _corners_m(shape)[np.array(shape.geometry.edges, int).reshape(-1, 2)]
            if form.RepresentationIdentifier == "FootPrint" and len(edges_m):
                region = shapely.build_area(shapely.union_all(shapely.linestrings(edges_m[..., :2].round(4))))
                corners_m = shapely.get_coordinates(shapely.constrained_delaunay_triangles(region)).reshape(-1, 4, 2)
                return np.insert(corners_m[:, :3], 2, edges_m[0, 0, 2], axis=2) if len(corners_m) else None
    return None


def _corners_m(shape: Any) -> np.ndarray:
    # Placed here, not by ifcopenshell, which can then reuse the mesh of a repeated window.
    placement = np.array(shape.transformation.matrix).reshape(4, 4)
    return np.frombuffer(shape.geometry.verts_buffer).reshape(-1, 3) @ placement[:3, :3] + placement[3, :3]


def _keep(found: dict[int, Triangles], number: int, shape: Any) -> None:
    corners_m = _corners_m(shape)
    faces = np.frombuffer(shape.geometry.faces_buffer, np.int32).reshape(-1, 3)
    if len(faces) and (np.abs(corners_m) < MAX_COORDINATE_M).all():
        found[number] = corners_m[faces]
