"""The files that the installers offer Planner for. It becomes the default only for its own."""

from planner.formats.project import CLICKABLE_SUFFIX, SUFFIX

PROJECT_TYPE = "application/x-planner-wifi-project"
PROJECT_GLOBS = (f"*{CLICKABLE_SUFFIX}", f"*{SUFFIX}")
# By media type, the endings that get Planner under "Open with".
OTHER_TYPES = {
    "application/json": (".json",),
    "application/pdf": (".pdf",),
    "application/x-ekahau-project": (".esx",),
    "application/x-ifc": (".ifc", ".ifczip"),
    "image/heif": (".heic", ".heif"),
    "image/jpeg": (".jpg", ".jpeg"),
    "image/png": (".png",),
    "image/svg+xml": (".svg",),
    "image/tiff": (".tif", ".tiff"),
    "image/vnd.dwg": (".dwg",),
    "image/vnd.dxf": (".dxf",),
    "image/webp": (".webp",),
}
OTHER_SUFFIXES = tuple(suffix for suffixes in OTHER_TYPES.values() for suffix in suffixes)
