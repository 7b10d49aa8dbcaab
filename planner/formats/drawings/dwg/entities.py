"""One of ezdwg's entities, as the ezdxf entity that draws the same."""

from typing import Any

Fields = dict[str, Any]

_SAME_FIELDS = {
    "LINE": ("start", "end"),
    "ARC": ("center", "radius", "start_angle", "end_angle", "extrusion"),
    "CIRCLE": ("center", "radius", "extrusion"),
}
_INSERT_FIELDS = (
    *("xscale", "yscale", "zscale", "rotation", "extrusion"),
    *("column_count", "row_count", "column_spacing", "row_spacing"),
)
_TEXT_FIELDS = ("insert", "align_point", "height", "rotation", "width", "halign", "valign", "extrusion")
_STRAIGHT_DIMENSIONS = {"LINEAR": 0, "ALIGNED": 1}
_SPLINE_FRAME_POINT = 16


def add_entity(space: Any, kind: str, fields: Fields, common: Fields) -> Any:
    """None for a type that is not read. `fields["block"]` names the block of an insert or a dimension."""

    def with_same(*names: str) -> Fields:
        return common | _present(fields, names)

    match kind:
        case "LINE" | "ARC" | "CIRCLE":
            return space.new_entity(kind, with_same(*_SAME_FIELDS[kind]))
        case "LWPOLYLINE" | "POLYLINE_2D":
            return _polyline(space, fields, with_same("extrusion", "elevation", "const_width"))
        case "POLYLINE_3D":
            return space.add_polyline3d(fields["points"], close=fields["closed"], dxfattribs=common)
        case "ELLIPSE":
            shape = (fields[name] for name in ("center", "major_axis", "axis_ratio", "start_angle", "end_angle"))
            return space.add_ellipse(*shape, dxfattribs=with_same("extrusion"))
        case "SPLINE":
            return _spline(space, fields, common)
        case "SOLID" | "TRACE":
            return space.add_solid(fields["points"], with_same("extrusion"))
        case "3DFACE":
            return space.add_3dface(fields["points"], common)
        case "HATCH":
            return _hatch(space, fields, with_same("extrusion"))
        case "MLINE":
            style = with_same("justification") | {"scale_factor": fields["scale"]}
            return space.add_mline(fields["points"], close=fields["closed"], dxfattribs=style)
        case "INSERT" | "MINSERT":
            return space.add_blockref(fields["block"], fields["insert"], with_same(*_INSERT_FIELDS))
        case "TEXT":
            return space.add_text(fields["text"], dxfattribs=with_same(*_TEXT_FIELDS))
        case "MTEXT":
            layout = with_same("insert", "char_height", "attachment_point", "text_direction")
            return space.add_mtext(fields.get("raw_text") or fields["text"], layout)
        case "DIMENSION" if fields["dimtype"] in _STRAIGHT_DIMENSIONS:
            style = {"dimtype": _STRAIGHT_DIMENSIONS[fields["dimtype"]], "geometry": fields["block"] or ""}
            return space.new_entity(kind, with_same("defpoint2", "defpoint3", "angle", "text") | style)
    return None


def add_text(insert: Any, fields: Fields, common: Fields) -> None:
    """An attribute of a block reference."""
    layout = common | _present(fields, _TEXT_FIELDS) | {"flags": fields.get("attribute_flags", 0)}
    insert.add_attrib(fields.get("tag") or "_", fields["text"], fields["insert"], layout)


def _present(fields: Fields, names: tuple[str, ...]) -> Fields:
    return {name: fields[name] for name in names if fields.get(name) is not None}


def _polyline(space: Any, fields: Fields, attributes: Fields) -> Any:
    flags = fields.get("vertex_flags") or [0] * len(fields["points"])
    vertices = zip(fields["points"], fields["widths"], fields["bulges"], flags, strict=True)
    rows = [(*point[:2], *widths, bulge) for point, widths, bulge, flag in vertices if not flag & _SPLINE_FRAME_POINT]
    return space.add_lwpolyline(rows, "xyseb", close=fields["closed"], dxfattribs=attributes) if rows else None


def _spline(space: Any, fields: Fields, common: Fields) -> Any:
    if not fields["control_points"]:
        return space.add_spline(fields["fit_points"], fields["degree"], common) if fields["fit_points"] else None
    spline = space.add_spline(degree=fields["degree"], dxfattribs=common)
    spline.control_points, spline.knots, spline.weights = fields["control_points"], fields["knots"], fields["weights"]
    return spline


def _hatch(space: Any, fields: Fields, attributes: Fields) -> Any:
    if not fields["paths"]:
        return None
    hatch = space.add_hatch(dxfattribs=attributes)
    for path in fields["paths"]:
        hatch.paths.add_polyline_path([point[:2] for point in path["points"]])
    return hatch
