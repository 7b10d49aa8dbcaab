"""The options that say how a drawing is read, which `import` and `revise` share."""

from typing import Annotated, Any

from typer import Option

from planner.cli.common import names, numbers, pairs
from planner.errors import InputError
from planner.recognition.options import ImportOptions

Unit = Annotated[str | None, Option(help="The drawing's unit: mm, cm, m, in or ft.")]
Scale = Annotated[float | None, Option(metavar="M", help="Metres per drawing unit, picture's pixel or PDF's point.")]
WallLayers = Annotated[str, Option(metavar="A,B", help="The layers that hold the walls.")]
LayerRoles = Annotated[
    list[str] | None, Option(metavar="NAME=ROLE", help="wall, door, window, opening, column, rack or ignore.")
]
LayerMaterials = Annotated[list[str] | None, Option(metavar="NAME=ID", help="One layer's material.")]
WallMaterial = Annotated[str | None, Option(metavar="ID", help="The material of every imported wall.")]
OuterMaterial = Annotated[str | None, Option(metavar="ID", help="The material of the outer walls.")]
InnerMaterial = Annotated[str | None, Option(metavar="ID", help="The material of the inner walls.")]
Page = Annotated[int | None, Option(metavar="N", help="A PDF's page, from 1. By default, all are read.")]
Crop = Annotated[str | None, Option(metavar="X0,Y0,X1,Y1", help="The part to read, in drawing coordinates.")]
Corners = Annotated[
    str | None, Option(metavar="X,Y,X,Y,X,Y,X,Y", help="A photograph's four corners of a rectangle, in its pixels.")
]
Straighten = Annotated[bool, Option(help="Take the perspective out of a photograph.")]
Words = Annotated[bool, Option(help="Read the words in a picture.")]
Parts = Annotated[str, Option(metavar="N,N", help="The drawings on the sheet that become floors, lowest first.")]
WholeSheet = Annotated[bool, Option("--whole-sheet", help="Keep the whole sheet on one floor.")]
KeepLines = Annotated[bool, Option(help="Keep the drawing's own lines behind the walls.")]
CodePage = Annotated[
    str | None, Option(metavar="NAME", help="Of the drawing's names, if they come out garbled: gbk, cp1251…")
]


def drawing_options(
    wall_layers: str,
    layer: list[str] | None,
    layer_material: list[str] | None,
    crop: str | None,
    corners: str | None,
    parts: str,
    **plain: Any,
) -> ImportOptions:
    """`plain` are the fields that need no parsing."""
    if not all(part.strip().isdecimal() for part in filter(None, parts.split(","))):
        raise InputError(f"--parts takes numbers such as 0,2,1, not {parts!r}")
    box: Any = numbers(crop, "--crop", "X0,Y0,X1,Y1", 4) if crop else None
    quad = numbers(corners, "--corners", "X,Y,X,Y,X,Y,X,Y", 8) if corners else ()
    roles: Any = tuple(pairs(layer, "--layer").items())
    return ImportOptions(
        wall_layers=names(wall_layers),
        layer_roles=roles,
        layer_materials=tuple(pairs(layer_material, "--layer-material").items()),
        crop=box,
        parts=tuple(map(int, filter(None, parts.split(",")))),
        corners=tuple(zip(quad[::2], quad[1::2], strict=True)) or None,
        **plain,
    )
