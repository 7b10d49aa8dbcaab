"""What the file says that a product is made of, in whichever of the schema's several ways."""

from typing import Any

import numpy as np
from ifcopenshell.util import element

from planner.formats.ifc.model import Layer, Triangles


def name_with_type(product: Any) -> str:
    """Its name and its type's, which often tell what its materials do not."""
    kind = element.get_type(product)
    return " ".join(dict.fromkeys(filter(None, (product.Name, product.ObjectType, kind and kind.Name))))


def layers_of(product: Any, metres_per_unit: float) -> tuple[Layer, ...]:
    """Empty too where the records are broken: the wall is then reported as of no known material."""
    try:
        return _layers(product, metres_per_unit)
    except (AttributeError, TypeError, AssertionError):
        return ()


def _layers(product: Any, metres_per_unit: float) -> tuple[Layer, ...]:
    made_of = element.get_material(product, should_skip_usage=True)
    if made_of is None:
        return ()
    if made_of.is_a("IfcMaterialLayerSet") or made_of.is_a("IfcMaterialLayer"):
        layers = getattr(made_of, "MaterialLayers", [made_of]) or ()
        return tuple(Layer(_layer_name(each), (each.LayerThickness or 0) * metres_per_unit) for each in layers)
    if made_of.is_a("IfcMaterialConstituentSet"):
        return tuple(Layer(_name(each.Material), 0.0) for each in made_of.MaterialConstituents or ())
    return tuple(Layer(_name(each), 0.0) for each in element.get_materials(product))


def part_layers(part: Any, triangles: Triangles, metres_per_unit: float) -> tuple[Layer, ...]:
    """A part of a wall is one layer, as thick as a plate of its volume and surface would be."""
    layers = layers_of(part, metres_per_unit) or (Layer(part.Name or "", 0.0),)
    if len(layers) > 1:
        return layers
    a, b, c = (triangles - triangles[0, 0]).transpose(1, 0, 2)
    volume_m3, area_m2 = abs((a * np.cross(b, c)).sum()) / 6, np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2
    return (Layer(layers[0].name, float(2 * volume_m3 / max(area_m2, 1e-9))),)


def _layer_name(layer: Any) -> str:
    return _name(layer.Material) or getattr(layer, "Name", None) or ("air" if layer.IsVentilated is True else "")


def _name(material: Any) -> str:
    # IFC4 adds a category, for which it suggests English words whatever the name's language.
    return " ".join(filter(None, (material.Name, getattr(material, "Category", None)))) if material else ""
