"""The files that the job starts from. Each holds a room whose size is known, under a name that is not ASCII."""

import csv
import shutil
from itertools import pairwise
from pathlib import Path

import ezdwg
import ifcopenshell
import openpyxl
import pypdfium2
from ifcopenshell import api
from PIL import Image

from planner.bundled import bundled_folder

DXF, DWG, PICTURE, PDF, MODEL = "Büro 一层.dxf", "Склад.dwg", "café plan.png", "étage.pdf", "Hütte.ifc"
SVG = "ático.svg"
ROOM_M = (12.0, 8.0)
_WALL_M = 0.2


def write_inputs(folder: Path) -> None:
    samples = shutil.copytree(bundled_folder("sample_plans"), folder / "samples")
    shutil.copy(samples / "office.dxf", folder / DXF)
    shutil.copy(samples / "office.png", folder / PICTURE)
    _write_workbook(samples / "walk-synthetic.csv", folder / "walk.xlsx")
    _write_dwg(folder / DWG)
    _write_pdf(folder / PDF)
    _write_model(folder / MODEL)
    _write_svg(folder / SVG)


def _write_workbook(table: Path, path: Path) -> None:
    workbook = openpyxl.Workbook()
    for row in csv.reader(table.read_text("utf-8").splitlines()):
        workbook.active.append(row)
    workbook.save(path)


def _corners_m(inset_m: float) -> list[tuple[float, float]]:
    east_m, north_m = ROOM_M[0] - inset_m, ROOM_M[1] - inset_m
    return [(inset_m, inset_m), (east_m, inset_m), (east_m, north_m), (inset_m, north_m)]


def _write_dwg(path: Path) -> None:
    document = ezdwg.new()
    document.layers["A-WALL"] = {"color_index": 7}
    for inset_m in (-_WALL_M / 2, _WALL_M / 2):
        document.modelspace().add_lwpolyline(_corners_m(inset_m), closed=True, layer="A-WALL")
    document.save(str(path))


def _write_svg(path: Path) -> None:
    """At 1:100, which is 0.035278 m to the point."""
    room = f'x="2" y="2" width="{ROOM_M[0]}" height="{ROOM_M[1]}" fill="none" stroke="black" stroke-width="{_WALL_M}"'
    page = 'xmlns="http://www.w3.org/2000/svg" width="16cm" height="12cm" viewBox="0 0 16 12"'
    path.write_text(f"<svg {page}><rect {room}/></svg>")


def _write_pdf(path: Path) -> None:
    """The sample picture inside a form, which Planner first tries in a process of its own."""
    source, document = pypdfium2.PdfDocument.new(), pypdfium2.PdfDocument.new()
    picture = pypdfium2.PdfImage.new(source)

    with Image.open(bundled_folder("sample_plans") / "house.png") as opened:
        picture.set_bitmap(pypdfium2.PdfBitmap.from_pil(opened.convert("RGB")))
        size_pt = opened.size
    picture.set_matrix(pypdfium2.PdfMatrix().scale(*size_pt))
    (drawn := source.new_page(*size_pt)).insert_obj(picture)
    drawn.gen_content()
    (page := document.new_page(*size_pt)).insert_obj(source.page_as_xobject(0, document).as_pageobject())
    page.gen_content()
    document.save(path)


def _write_model(path: Path) -> None:
    """In the older schema, which lacks attributes that the reader asks for."""
    model = ifcopenshell.file(schema="IFC2X3")
    person, firm = api.run("owner.add_person", model), api.run("owner.add_organisation", model)
    api.run("owner.add_person_and_organisation", model, person=person, organisation=firm)
    api.run("owner.add_application", model)
    project, storey = (api.run("root.create_entity", model, ifc_class=k) for k in ("IfcProject", "IfcBuildingStorey"))
    api.run("unit.assign_unit", model)
    api.run("aggregate.assign_object", model, relating_object=project, products=[storey])
    space = api.run("context.add_context", model, context_type="Model")
    view = {"context_identifier": "Body", "target_view": "MODEL_VIEW", "parent": space}
    body = api.run("context.add_context", model, context_type="Model", **view)
    brick = api.run("material.add_material", model, name="Brick")
    for start_m, end_m in pairwise([*_corners_m(0), (0.0, 0.0)]):
        wall = api.run("root.create_entity", model, ifc_class="IfcWall")
        api.run("material.assign_material", model, products=[wall], material=brick)
        size = {"p1": start_m, "p2": end_m, "elevation": 0, "height": 3, "thickness": _WALL_M}
        shape = api.run("geometry.create_2pt_wall", model, element=wall, context=body, **size)
        api.run("geometry.assign_representation", model, product=wall, representation=shape)
        api.run("spatial.assign_container", model, products=[wall], relating_structure=storey)
    path.write_text(model.to_string(), "utf-8")
