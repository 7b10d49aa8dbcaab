"""A file that Planner cannot read is told what it is, and what to export instead."""

import re
from pathlib import Path

from planner.errors import InputError
from planner.formats.files import naming

_OPENS = "Planner opens DXF, DWG, IFC, PDF, SVG, PNG, JPEG, HEIC, TIFF, WebP, Ekahau and OpenIntent files"
_AS_DRAWING, _AS_MODEL = "export the floor plan as DXF or PDF", "export it as IFC, or a floor plan as DWG or PDF"
_AS_PDF = "save it as PDF"
_KINDS = {
    ".rvt .rfa .rte": ("a Revit model", _AS_MODEL),
    ".pln .pla .bimx": ("an Archicad model", _AS_MODEL),
    ".vwx": ("a Vectorworks model", _AS_MODEL),
    ".skp .layout": ("a SketchUp model", _AS_MODEL),
    ".3dm": ("a Rhino model", _AS_DRAWING),
    ".fcstd": ("a FreeCAD model", _AS_MODEL),
    ".nwd .nwc .nwf": ("a Navisworks model", "ask for the IFC models that it was made from"),
    ".dgn": ("a MicroStation drawing", _AS_DRAWING),
    ".dwf .dwfx": ("a published DWF drawing", "print it to PDF, or ask for the DWG file"),
    ".dwt .bak .sv$": ("a template or a backup", "save it as DXF or DWG in its own program"),
    ".sh3d .sh3x": ("a Sweet Home 3D project", "export the plan as SVG, or print it to PDF"),
    ".vsd .vsdx .vsdm .vdx": ("a Visio drawing", "save it as PDF or SVG"),
    ".drawio": ("a draw.io diagram", "export it as PDF"),
    ".ai .eps .ps .cdr .odg .emf .wmf .xps .oxps .plt .hpgl": ("a vector picture", "export it as PDF or SVG"),
    ".doc .docx .odt .rtf .pages": ("a text document", _AS_PDF),
    ".ppt .pptx .odp .key": ("a presentation", _AS_PDF),
    ".xls .xlsb .ods .numbers": ("a spreadsheet", "save it as XLSX or CSV"),
    ".bmp .gif .avif .jp2 .jxl .psd .xcf .tga .dng": ("a picture of another format", "save it as PNG or JPEG"),
    ".obj .fbx .stl .dae .3ds .glb .gltf .usdz .blend .step .stp": ("a 3D shape with no storeys", _AS_MODEL),
    ".e57 .las .laz .ply .rcp .rcs": ("a laser scan", "ask for a floor plan that was drawn from it"),
    ".geojson .shp .kml .kmz .osm .gpkg": ("map data", _AS_DRAWING),
    ".ibw .ibx .ibwc": ("an iBwave project", _AS_DRAWING),
    ".netspot .netspu .amp .wss .sspf": (
        "another Wi-Fi tool's project",
        "export its picture, and its readings as CSV",
    ),
    ".rar .7z .tar .gz .tgz": ("an archive", "unpack it, and open the plan inside"),
    ".eml .msg": ("an e-mail", "save its attachment, and open that"),
    ".htm .html .mht": ("a web page", "print it to PDF, or save the plan's picture"),
}
_BY_SUFFIX = {suffix: kind for suffixes, kind in _KINDS.items() for suffix in suffixes.split()}
# By its first bytes, what Planner does read, and the ending that it needs.
_READABLE = (
    (rb"%PDF-", "a PDF", ".pdf"),
    (rb"\x89PNG", "a PNG picture", ".png"),
    (rb"\xff\xd8\xff", "a JPEG picture", ".jpg"),
    (rb"II\*\0|MM\0\*", "a TIFF picture", ".tif"),
    (rb"RIFF....WEBP", "a WebP picture", ".webp"),
    (rb"....ftyphei", "a HEIC picture", ".heic"),
    (rb"AC10\d\d", "a DWG drawing", ".dwg"),
    (rb"AutoCAD Binary DXF|\s*(999\s[^\n]*\n[^\n]*\n)?\s*0\s+SECTION", "a DXF drawing", ".dxf"),
    (rb"\s*ISO-10303-21;.*FILE_SCHEMA\s*\(\s*\(\s*'IFC", "an IFC model", ".ifc"),
    (rb"(\xef\xbb\xbf)?\s*(<[?!][^>]*>\s*)*<svg", "an SVG drawing", ".svg"),
)
_JSON = re.compile(rb"(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*(\{(?!\\rtf)|\Z)")
_HEAD_BYTES = 4096


def check_may_be_project(path: Path, has_its_ending: bool) -> None:
    """A project opens under any ending, so only the content can rule one out."""
    with naming(path):
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
        if _JSON.match(head) and path.suffix.lower() not in (".geojson", ".gltf"):
            return
        for start, kind, suffix in _READABLE:
            if re.match(start, head, re.DOTALL):
                raise InputError(f"it is {kind} under another name: change its name to end in {suffix}")
        if known := _BY_SUFFIX.get(path.suffix.lower()):
            raise InputError(f"it is {known[0]}, which Planner cannot read: {known[1]}. {_OPENS}")
        if not has_its_ending:
            raise InputError(f"Planner does not know this kind of file: {_AS_DRAWING}. {_OPENS}")
