"""The file's storeys and products, sorted by the part that each plays in a floor plan."""

import re
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

import ifcopenshell
import numpy as np
from ifcopenshell.util import element, placement, unit

from planner.children import is_bundled
from planner.errors import InputError
from planner.formats.ifc.model import Element, Model, Role, Storey, Triangles
from planner.formats.ifc.reading.layers import layers_of, name_with_type, part_layers
from planner.formats.ifc.reading.meshes import EXACT, QUICK, flat_mesh, meshes_of, solid_forms
from planner.formats.ifc.reading.prisms import Prisms
from planner.progress import Progress

MAX_LOST_SHARE = 0.1
_ROLES: dict[str, Role] = {
    "IfcWall": "wall",
    "IfcCurtainWall": "panel",
    "IfcDoor": "door",
    "IfcWindow": "window",
    "IfcColumn": "column",
    "IfcSlab": "slab",
    "IfcRoof": "roof",
    "IfcSpace": "space",
}
_JOINERY = ("door", "window")


def model_of(path: Path, quick: bool, progress: Progress) -> Model:
    if is_bundled():  # It would look beside the link to its library that the packager makes.
        ifcopenshell.set_plugin_search_paths([Path(ifcopenshell.__file__).parent])
    try:
        file = ifcopenshell.open(path)
    except ifcopenshell.Error:
        offsets = re.findall(r"offset (\d+)", ifcopenshell.get_log())
        where = f" near byte {int(offsets[-1]):,}" if offsets else ""
        raise InputError(f"the file is damaged: its text breaks the format's syntax{where}") from None
    warnings = _damage(file, path)
    if not any(getattr(each, "UnitType", "") == "LENGTHUNIT" for each in _units(file)):
        warnings.append("It states no unit of length, so metres were assumed.")
    return _Reader(file, QUICK if quick else EXACT, progress).model(warnings)


def _units(file: Any) -> list[Any]:
    return [each for assignment in file.by_type("IfcUnitAssignment") for each in assignment.Units or ()]


def _damage(file: Any, path: Path) -> list[str]:
    """ifcopenshell reads past what it does not understand, so its count is checked against the text's."""
    broken = len(re.findall(r"Instance reference .* not found", ifcopenshell.get_log()))
    stated = sum(1 for _ in re.finditer(rb"#\d+\s*=\s*[A-Za-z]\w*\s*\(", path.read_bytes()))
    lost = max(stated - len(file.entity_names()), 0)
    if lost > MAX_LOST_SHARE * stated:
        raise InputError(f"the file is damaged: {lost:,} of its {stated:,} records cannot be read")
    if not file.by_type("IfcProject"):
        raise InputError("the file is damaged or empty: it has no IfcProject")
    text = (
        f"The file is damaged (unreadable records: {lost:,}; references to nothing: {broken:,}): walls may be missing."
    )
    return [text] if lost or broken else []


def _own_role(product: Any) -> Role | None:
    role = next((role for name, role in _ROLES.items() if product.is_a(name)), None)
    is_roof = (role == "slab" or product.is_a("IfcCovering")) and product.PredefinedType in ("ROOF", "ROOFING")
    return "roof" if is_roof else role


class _Reader:
    def __init__(self, file: Any, quick_kernel: str, progress: Progress) -> None:
        self._file, self._quick_kernel, self._progress = file, quick_kernel, progress
        self._scale = unit.calculate_unit_scale(file)
        self._storeys = {each.id(): number for number, each in enumerate(file.by_type("IfcBuildingStorey"))}
        self._wholes = self._links("IfcRelAggregates", "RelatedObjects", "RelatingObject")
        self._places = self._links("IfcRelContainedInSpatialStructure", "RelatedElements", "RelatingStructure")
        self._hosts = self._links("IfcRelVoidsElement", "RelatedOpeningElement", "RelatingBuildingElement")
        self._filled = self._links("IfcRelFillsElement", "RelatedBuildingElement", "RelatingOpeningElement")
        self._shut: set[int] = set()  # Openings that one door or window fills whole.
        self._roles: dict[int, Role] = {}
        self._parts: dict[int, list[Any]] = defaultdict(list)
        self._unread: Counter[str] = Counter()
        self._meshes: dict[int, Triangles] = {}
        self._done = 0

    def _links(self, relation: str, source: str, target: str) -> dict[int, Any]:
        found = {}
        for each in self._file.by_type(relation):
            sources, other = getattr(each, source), getattr(each, target)
            if sources is not None and other is not None:
                found.update({one.id(): other for one in (sources if isinstance(sources, tuple) else [sources])})
        return found

    def _above(self, product: Any) -> list[Any]:
        """What it is a part of or stands in, the nearest first."""
        chain = [product]
        while (whole := self._wholes.get(chain[-1].id()) or self._places.get(chain[-1].id())) and whole not in chain:
            chain.append(whole)
        return chain[1:]

    def model(self, warnings: list[str]) -> Model:
        self._sort()
        self._mesh()
        elements, shapeless = {}, Counter[str]()
        assemblies = {whole.id() for whole in self._wholes.values()}
        for number, role in self._roles.items():
            if made := self._element(self._file.by_id(number), role):
                elements[number] = made
            elif number not in assemblies or number in self._parts or role == "space":
                shapeless[self._file.by_id(number).is_a()] += 1
        for part, whole in ((part, whole) for whole, parts in self._parts.items() for part in parts):
            if whole in elements:
                self._hosts |= {k.RelatedOpeningElement.id(): self._file.by_id(whole) for k in part.HasOpenings}
        for opening, host in self._hosts.items():
            if host.id() in elements and opening in self._meshes and opening not in self._shut:
                elements[host.id()].holes.append(self._meshes[opening])
        for filling, opening in self._filled.items():
            if filling in elements and (host := self._hosts.get(opening.id())):
                elements[filling].host = elements.get(host.id())
        storeys = [self._storey(self._file.by_id(number)) for number in self._storeys]
        buildings = len(self._file.by_type("IfcBuilding"))
        return Model(storeys, list(elements.values()), buildings, self._unread, shapeless, warnings)

    def _sort(self) -> None:
        for product in sorted(
            [*self._file.by_type("IfcElement"), *self._file.by_type("IfcSpace")], key=lambda k: k.id()
        ):
            whole = next((each for each in self._above(product) if each.is_a("IfcElement") and _own_role(each)), None)
            role, of_whole = _own_role(product), whole and _own_role(whole)
            if of_whole == "roof" and role not in ("wall", *_JOINERY) and not product.is_a("IfcBeam"):
                self._roles[product.id()] = "roof"
            elif role == "space" and getattr(product, "PredefinedType", None) == "GFA":
                self._unread["IfcSpace of gross area"] += 1
            elif role:
                self._roles[product.id()] = role
            elif of_whole == "panel" and not product.is_a("IfcMember"):
                self._roles[product.id()] = "panel"
            elif whole and not solid_forms(whole):
                self._parts[whole.id()].append(product)
            elif not (of_whole or product.is_a("IfcOpeningElement")):
                self._unread[product.is_a()] += 1
        for number, role in self._roles.items():  # Mullions matter only where a curtain wall has nothing else.
            if role in ("panel", *_JOINERY):
                for whole in self._above(self._file.by_id(number)):
                    if self._roles.get(whole.id()) == "panel":
                        self._parts.pop(whole.id(), None)

    def _mesh(self) -> None:
        def of(*roles: Role) -> list[Any]:
            numbers = [number for number, role in self._roles.items() if role in roles]
            return [each for k in numbers for each in (self._file.by_id(k), *self._parts.get(k, ()))]

        def add(products: list[Any], kernel: str, step: str) -> None:
            def done() -> None:
                self._done += 1
                self._progress(min(self._done / total, 1.0), step)

            self._meshes |= meshes_of(self._file, prisms, products, kernel, done)

        prisms = Prisms(self._file, self._scale)
        openings = [self._file.by_id(number) for number in self._hosts]
        total = len(self._roles) + sum(map(len, self._parts.values())) + len(openings) - len(self._filled) or 1
        add(of("wall", "panel", "slab", "space"), EXACT, "Reading walls, slabs and spaces")
        for space in of("space"):
            if space.id() not in self._meshes and (flat := flat_mesh(space)) is not None:
                self._meshes[space.id()] = flat
        add(openings + of("column", "roof"), self._quick_kernel, "Reading openings")
        fillings = Counter(each.id() for each in self._filled.values())
        for number, opening in ((number, each.id()) for number, each in self._filled.items()):
            # Its own shape may be drawn ajar, or with its trim.
            if fillings[opening] == 1 and opening in self._meshes and self._roles.get(number) in _JOINERY:
                self._meshes[number] = self._meshes[opening]
                self._shut.add(opening)
        add(
            [each for each in of("door", "window") if each.id() not in self._meshes],
            self._quick_kernel,
            "Reading doors",
        )

    def _element(self, product: Any, role: Role) -> Element | None:
        parts = [each for each in self._parts.get(product.id(), ()) if each.id() in self._meshes]
        meshes = [self._meshes[each.id()] for each in ([product] if product.id() in self._meshes else parts)]
        if not meshes:
            return None
        storey = next((self._storeys[k.id()] for k in self._above(product) if k.id() in self._storeys), None)
        made = Element(role, np.concatenate(meshes), storey=storey, is_plate=product.is_a("IfcPlate"))
        if role == "space":
            made.name, made.number = product.LongName or "", product.Name or ""
            side = getattr(product, "PredefinedType", None) or getattr(product, "InteriorOrExteriorSpace", None)
            made.is_external = side == "EXTERNAL" or element.get_pset(product, "Pset_SpaceCommon", "IsExternal") is True
        elif role in ("wall", "panel", *_JOINERY):
            made.name, made.layers = name_with_type(product), layers_of(product, self._scale)
            if role == "wall" and parts and not any(layer.thickness_m for layer in made.layers):
                made.layers = sum((part_layers(k, self._meshes[k.id()], self._scale) for k in parts), ())
        return made

    def _storey(self, storey: Any) -> Storey:
        def level_m(product: Any) -> float:
            placed = product and product.ObjectPlacement and product.ObjectPlacement.is_a("IfcLocalPlacement")
            return float(placement.get_local_placement(product.ObjectPlacement)[2, 3]) * self._scale if placed else 0.0

        building = next((each for each in self._above(storey) if each.is_a("IfcBuilding")), None)
        stated_m = level_m(storey) if storey.Elevation is None else storey.Elevation * self._scale
        return Storey(storey.Name or storey.LongName or "", (level_m(storey), stated_m + level_m(building), stated_m))
