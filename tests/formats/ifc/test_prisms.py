"""The short way to a prism's triangles, against ifcopenshell's geometry kernel."""

import numpy as np
import pytest

from tests.modelling import band, rectangle

geom = pytest.importorskip("ifcopenshell.geom", exc_type=ModuleNotFoundError)
Prisms = pytest.importorskip("planner.formats.ifc.reading.prisms").Prisms


def quick_mesh(model, product):
    return Prisms(model.file, 1 / model.per_m).mesh(product, product.Representation.Representations)


def surface_m2(triangles):
    return np.linalg.norm(np.cross(*np.diff(triangles, axis=1).swapaxes(0, 1)), axis=1).sum() / 2


@pytest.mark.parametrize("unit", ["m", "mm", "ft"])
def test_a_turned_tilted_and_sheared_prism_is_the_kernels(new_model, unit):
    model = new_model(unit=unit, site=(30, -7, 2), turn_deg=25)
    new, solids = (
        model.new,
        [model.prism(each, 0.5, 3) for each in (band((1, 1), (4, 5), 0.2), [(0, 0), (0, 2), (3, 1)])],
    )
    solids.append(odd := model.prism(rectangle(0, 0, 1, 1), 1, 3))
    place = new("IfcAxis2Placement2D", new("IfcCartesianPoint", (3.0, 1.0)), new("IfcDirection", (1.0, 2.0)))
    odd.SweptArea = new("IfcRectangleProfileDef", "AREA", None, place, 4 * model.per_m, 0.3 * model.per_m)
    odd.Position.Axis, odd.ExtrudedDirection = (
        new("IfcDirection", (0.3, 0.0, 2.0)),
        new("IfcDirection", (0.0, 0.5, -1.0)),
    )
    settings = geom.settings()
    settings.set("use-world-coords", True)
    for product in (model.add("IfcWall", each) for each in solids):
        shape = geom.create_shape(settings, product)
        corners_m, own = np.reshape(shape.geometry.verts, (-1, 3)), quick_mesh(model, product)
        apart_m = np.linalg.norm(own.reshape(-1, 1, 3) - corners_m, axis=2)
        assert max(apart_m.min(axis=0).max(), apart_m.min(axis=1).max()) < 1e-6
        assert surface_m2(own) == pytest.approx(surface_m2(corners_m[np.reshape(shape.geometry.faces, (-1, 3))]))


def test_other_shapes_are_left_to_the_kernel(model):
    bent, star = [(0, 0), (4, 0), (4, 1), (1, 1), (1, 3), (0, 3)], [(0, 3), (2, -3), (-3, 1), (3, 1), (-2, -3)]
    square = model.prism(rectangle(0, 0, 1, 1), 0, 3)
    for solids in ([model.prism(bent, 0, 3)], [model.prism(star, 0, 3)], [square, square], [model.box(bent[:4], 0, 3)]):
        assert quick_mesh(model, model.add("IfcWall", *solids)) is None
    assert quick_mesh(model, wall := model.add("IfcWall", square)) is not None
    model.context.WorldCoordinateSystem.Location.Coordinates = (5.0, 0.0, 0.0)
    assert quick_mesh(model, wall) is None
