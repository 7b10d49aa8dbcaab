"""Racks, from the lines of the layers and blocks that hold them."""

from contextlib import suppress

import shapely

from planner.errors import InputError
from planner.geometry.lines import shapes
from planner.plan.building import Area, Floor, Zone
from planner.plan.racks import HEADROOM_M, USUAL_CONTENTS, USUAL_HEIGHT_M, rack_contents, with_contents
from planner.plan.touch_up.painting import areas_of
from planner.recognition.layers.roles import layers_named
from planner.recognition.options import ImportOptions
from planner.recognition.sheet import Sheet, Source
from planner.recognition.words.names import role_of_source
from planner.wording import counted

_FLUE_M = 0.45  # The widest gap between racks that stand back to back.
_WIDEST_BAY_M = 3.0  # A wider space within their lines is an aisle or a yard.
_LEAST_DEPTH_M, _LEAST_M2 = 0.5, 2.0
_LEAST_TOTAL_M2 = 30.0  # By name alone, less is an office's shelves or servers.
_BOXY_SHARE = 0.85


def rack_sources(sheet: Sheet, options: ImportOptions) -> dict[Source, bool]:
    """Each with whether the user chose it."""
    given: dict[str, str] = {}
    for name, role in (*((each, "wall") for each in options.wall_layers), *options.layer_roles):
        with suppress(InputError):  # A crop may have left none of its lines.
            given |= dict.fromkeys(layers_named(sheet, name), role)
    return {
        each: each.layer in given
        for each in sheet.linework
        if given.get(each.layer, not each.hidden and role_of_source(each)) == "rack"
    }


def racks_on(floor: Floor, piece: Sheet, sources: dict[Source, bool]) -> list[Area]:
    """`piece` is the floor's part of the sheet."""
    own = [each for each in sources if each in piece.linework]
    if not own:
        return []
    lines = shapes(floor.from_drawing(piece.of(own).segments))
    drawn = shapely.union_all(shapely.buffer(lines, _FLUE_M / 2, cap_style="square"))
    solid = shapely.union_all([_filled(each) for each in shapely.get_parts(drawn)])
    cores = solid.buffer(-(_FLUE_M + _LEAST_DEPTH_M) / 2, join_style="mitre")
    racks = [_tidied(each) for each in shapely.get_parts(cores.buffer(_LEAST_DEPTH_M / 2, join_style="mitre"))]
    racks = [each for each in racks if each.area >= _LEAST_M2]
    if not any(sources[each] for each in own) and sum(each.area for each in racks) < _LEAST_TOTAL_M2:
        return []
    zone = with_contents(Zone(USUAL_HEIGHT_M), USUAL_CONTENTS)
    return [Area("clutter", area.outline_m, zone=zone) for each in racks for area in areas_of(each, "clutter", "")]


def _filled(shape: shapely.Polygon) -> shapely.Polygon:
    is_wide = (not shapely.Polygon(hole).buffer((_FLUE_M - _WIDEST_BAY_M) / 2).is_empty for hole in shape.interiors)
    return shapely.Polygon(shape.exterior, [hole for hole, kept in zip(shape.interiors, is_wide, strict=True) if kept])


def _tidied(shape: shapely.Polygon) -> shapely.Polygon:
    box = shapely.oriented_envelope(shape)
    return box if shape.area >= _BOXY_SHARE * box.area else shape.simplify(0.05)


def rack_warnings(floors: list[Floor]) -> list[str]:
    count, contents = sum(each.is_rack for floor in floors for each in floor.areas), rack_contents()[USUAL_CONTENTS]
    return [
        f"The drawing has {counted(count, 'row')} of racks, but not their height or contents. They were taken to be "
        f"{USUAL_HEIGHT_M:g} m high under a roof at {USUAL_HEIGHT_M + HEADROOM_M:g} m, with {contents.name.lower()}: "
        "click one to change them all."
    ] * bool(count)
