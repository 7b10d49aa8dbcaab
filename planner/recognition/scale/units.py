"""The drawing's true unit. Each kind of evidence gives each unit points; the header is one of them."""

import math

import numpy as np

from planner.geometry.lines import Segments, lengths
from planner.geometry.sections import cut_sections
from planner.geometry.swings import with_leaves
from planner.recognition.findings import Scale, UnitFinding
from planner.recognition.options import UNITS, ImportOptions, unit_named
from planner.recognition.scale.plan_likeness import plan_likeness
from planner.recognition.scale.room_sizes import area_scales
from planner.recognition.sheet import Sheet
from planner.recognition.words.measures import stated_m
from planner.recognition.words.names import OPENING_ROLES, role_of_source

# Metres a unit of paper: millimetres at 1:20 to 1:500, and inches at a quarter to a sixteenth of an inch to the foot.
PRINTED_SCALES = (0.02, 0.05, 0.1, 0.2, 0.5, 1.2192, 2.4384, 4.8768)
_UNIT_WORDS = {"mm": "millimetres", "cm": "centimetres", "m": "metres", "in": "inches", "ft": "feet"}
HEADER_POINTS = 1.8
DOOR_POINTS = 6.0
UNNAMED_DOOR_POINTS = 3.0
THICKNESS_POINTS = 6.0
DIMENSION_POINTS = 5.0
LOOK_POINTS = 4.0
AREA_POINTS = 4.0
AREA_RATIO = 1.45  # Of lengths. No two units are closer than 2.5.
DIMENSION_SLACK = 0.08  # Typed dimensions are rounded, and survey drawings are not exact.
ENOUGH_DIMENSIONS = 2
SURE_LEAD = 1.2
DOOR_RADIUS_M = (0.58, 1.15)
ENOUGH_DOORS = 3
ENOUGH_FACES = 12
BUILDING_SIZE_M = (4.0, 400.0)
STRAY_RATIO = 50
USUAL_SIZE_M = 30.0
TIE_POINTS = 0.2  # For each factor of e away from the usual size.


def given_unit(options: ImportOptions) -> Scale | None:
    if options.metres_per_unit is not None:
        return Scale(UnitFinding("", float(options.metres_per_unit), True, ("The scale was given.",)))
    if options.unit is not None:
        name = unit_named(options.unit)
        return Scale(UnitFinding(name, UNITS[name], True, ("The unit was given.",)))
    return None


def infer_unit(sheet: Sheet, wall_lines: Segments) -> Scale:
    """`wall_lines` is the linework that holds the walls, as far as names can tell."""
    header = sheet.header_metres_per_unit
    said = f"The file says that it is drawn in {unit_label(header)}." if header else "The file names no unit."
    if not len(wall_lines):
        return Scale(_finding(header or 1.0, False, [said]))
    wall_lines = np.unique(np.sort(wall_lines, axis=1), axis=0)
    sections, size = cut_sections(wall_lines), _size(wall_lines)
    radii, door_points = _door_radii(sheet)
    stated = np.array([m / each.length for each in sheet.dimensions if (m := stated_m(each.words)) and each.length > 0])
    by_areas = area_scales(sheet.texts, wall_lines)
    points, evidence = {}, {}
    for scale in dict.fromkeys([*UNITS.values(), header or 1.0, *(PRINTED_SCALES if sheet.on_paper else ())]):
        doors = np.count_nonzero((radii * scale >= DOOR_RADIUS_M[0]) & (radii * scale <= DOOR_RADIUS_M[1]))
        agreeing = np.count_nonzero(np.abs(stated / scale - 1) < DIMENSION_SLACK)
        fitting = np.count_nonzero(np.abs(np.log(by_areas / scale)) < math.log(AREA_RATIO))
        wall_share = sections.wall_share(scale)
        points[scale] = (
            HEADER_POINTS * (scale == header)
            + door_points * doors / max(len(radii), ENOUGH_DOORS)
            + DIMENSION_POINTS * agreeing / max(len(stated), ENOUGH_DIMENSIONS)
            + AREA_POINTS * fitting / max(len(by_areas), ENOUGH_DIMENSIONS)
            + THICKNESS_POINTS * wall_share * min(1, len(wall_lines) / ENOUGH_FACES)
            + _size_points(size * scale)
        )
        evidence[scale] = [
            f"{doors} of {len(radii)} door swings are as wide as a door." if len(radii) else "",
            f"{wall_share:.0%} of the wall lines have a second face a wall's thickness away." if wall_share else "",
            f"{agreeing} of {len(stated)} dimension texts agree." if len(stated) else "",
            f"{fitting} of {len(by_areas)} areas written in rooms agree." if fitting else "",
            f"The walls span about {_rounded(size * scale)} m.",
            said,
        ]
    rivals = [scale for scale in points if points[scale] > max(points.values()) - LOOK_POINTS]
    if len(rivals) > 1:
        likeness = plan_likeness(sheet, wall_lines, rivals)
        for scale, share in zip(rivals, likeness, strict=True):
            points[scale] += LOOK_POINTS * share
            evidence[scale].insert(0, "At this size it looks most like a floor plan." * (0 < share == max(likeness)))
    best, second = sorted(points, key=lambda scale: -points[scale])[:2]
    result = f"read as {unit_label(best)}, which makes the walls span about {_rounded(size * best)} m"
    if points[best] - points[second] < SURE_LEAD and (best != header or points[second] > 1):
        return Scale(
            _finding(best, False, [*evidence[best], f"The next likeliest unit is {unit_label(second)}."]),
            f"The unit is unsure: {result}. It could also be {unit_label(second)}: measure a door with the ruler.",
        )
    overruled = f"The unit that the file names, {unit_label(header or best)}, does not fit the drawing: {result}."
    return Scale(_finding(best, True, evidence[best]), None if header in (None, best) else overruled)


def _finding(metres_per_unit: float, sure: bool, evidence: list[str]) -> UnitFinding:
    name = next((name for name, scale in UNITS.items() if scale == metres_per_unit), "")
    return UnitFinding(name, metres_per_unit, sure, tuple(filter(None, evidence)))


def _rounded(size_m: float) -> str:
    return f"{size_m:,.0f}" if size_m >= 10 else f"{size_m:.2g}"


def unit_label(metres_per_unit: float | None) -> str:
    named = (_UNIT_WORDS[name] for name, scale in UNITS.items() if scale == metres_per_unit)
    return next(named, f"{metres_per_unit:g} m a unit")


def _size(segments: Segments) -> float:
    """Twice the distance from the middle that holds nine tenths of the ends, so strays do not count."""
    ends = segments[lengths(segments) >= np.median(lengths(segments))].ravel()
    middle = complex(np.median(ends.real), np.median(ends.imag))
    distances = np.abs(ends - middle)
    near = distances[distances <= STRAY_RATIO * np.median(distances)]  # Among few lines, one stray is over a tenth.
    return 2 * float(np.percentile(near, 90) or distances.max())


def _size_points(size_m: float) -> float:
    outside = max(0.0, math.log(BUILDING_SIZE_M[0] / size_m), math.log(size_m / BUILDING_SIZE_M[1]))
    # A little outside is an odd building; far outside is no building.
    return -max(0.7 * outside, outside**2 / 2) - TIE_POINTS * abs(math.log(size_m / USUAL_SIZE_M))


def _door_radii(sheet: Sheet) -> tuple[np.ndarray, float]:
    """The radii of what may be door swings, and the points that they are worth."""
    roles = {source: role_of_source(source) for source in sheet.linework}
    for wanted, points in ((OPENING_ROLES, DOOR_POINTS), ((None, "wall"), UNNAMED_DOOR_POINTS)):
        linework = sheet.of([source for source, role in roles.items() if role in wanted])
        arcs = with_leaves(linework.arcs, linework.segments)
        if len(arcs):
            return np.abs(arcs[:, 1] - arcs[:, 0]), points
    return np.empty(0), 0.0
