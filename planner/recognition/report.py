"""Stage: what the user is told about an import."""

from collections import Counter
from functools import partial

from planner.plan.building import Floor
from planner.plan.lengths import area_text
from planner.plan.regions import building_region
from planner.plan.rooms.kinds import ROOM_KINDS
from planner.plan.rooms.labelled import rooms_of
from planner.progress import Progress
from planner.recognition.assembly import Storey
from planner.recognition.doubts.builders import with_doubts
from planner.recognition.doubts.drawings import with_drawing_doubts
from planner.recognition.doubts.sizes import impossible_sizes, scale_doubts
from planner.recognition.finders.protocol import WallFinder
from planner.recognition.findings import Findings, PartFinding
from planner.recognition.layers.racks import rack_warnings
from planner.recognition.options import ImportOptions
from planner.recognition.parts.part import Part
from planner.recognition.parts.storeys import Layout
from planner.recognition.sheet import Sheet
from planner.wording import listing

MIN_BUILDING_WALLS = 8
KIND_NAMES = {
    "plan": "Plan",
    "elevation": "Elevation",
    "section": "Section",
    "roof": "Roof plan",
    "detail": "Detail",
    "frame": "Frame",
    "stray": "Stray lines",
    "copy": "Copy of a plan",
    "other": "Other drawing",
}


def write_report(
    sheet: Sheet, finder: WallFinder, layout: Layout, storeys: list[Storey], options: ImportOptions, progress: Progress
) -> tuple[Findings, tuple[Floor, ...], tuple[str, ...], tuple[str, ...]]:
    """The findings, the floors with the doubts about whole drawings, the warnings and the notes."""
    floors, built = [each.floor for each in storeys], [each.parts for each in storeys]
    parts = part_table(layout, built, finder.candidates.metres_per_unit)
    findings = Findings(finder.scale.finding, finder.layers(), parts, sheet.photo.corners, finder.is_plan)
    if refusal := finder.no_walls([str(k) for k in options.parts if parts[k].floor is None], findings):
        raise refusal
    warnings = [*filter(None, [finder.scale.warning]), *finder.warnings(findings)]
    if not options.parts and not options.whole_sheet:
        floors = with_drawing_doubts(floors, built, layout, partial(finder.walls_left_out, layout, progress))
        warnings += layout_warnings(layout, parts)
    floors = [with_doubts(each, scale_doubts(each, finder.scale)) for each in finder.whole_floor_doubts(floors)]
    warnings += [f"At this scale {sizes}: check a length." for sizes in filter(None, map(impossible_sizes, floors))][:1]
    warnings += outdoors_warnings([area_m2 for each in storeys for area_m2 in each.guessed_m2])
    warnings += rack_warnings(floors)
    first, *details = finder.notes(findings)
    notes = (first, *part_notes(parts), *turning_notes(floors), *sheet.notes, *details, *room_notes(floors))
    return findings, tuple(floors), (*warnings, *open_floor_warnings(floors), *sheet.warnings), notes


def part_table(layout: Layout, floors: list[list[Part]], metres_per_unit: float) -> tuple[PartFinding, ...]:
    numbers = {part: number for number, floor in enumerate(floors) for part in floor}
    rows = []
    for part in layout.parts:
        x0, y0, x1, y1 = (each / metres_per_unit for each in part.island.bounds)
        fitting = part.title is not None and part.kind in ("plan", "copy", part.title.kind)
        name = (part.heading if fitting else "") or KIND_NAMES[part.kind]
        rows.append(PartFinding(name, (x0, y0, x1, y1), part.kind == "plan", numbers.get(part)))
    return tuple(rows)


def layout_warnings(layout: Layout, parts: tuple[PartFinding, ...]) -> list[str]:
    warnings = []
    if len(layout.floors) > 1 and not layout.by_titles:
        warnings.append(
            f"{len(layout.floors)} like plans with no titles were stacked as floors, from the bottom left. "
            "Check their order, or import the whole sheet if they are separate buildings."
        )
    elif len(layout.floors) == 1 and len(layout.floors[0]) > 1:
        warnings.append(
            f"{len(layout.floors[0])} separate plans were kept on one floor, as drawn. "
            "If they are floors of one building, choose them as parts."
        )
    if spare := [f"{k} ({part.name})" for k, part in enumerate(parts) if part.is_floor_plan and part.floor is None]:
        warnings.append(f"Some plans became no floor: part {listing(spare)}.")
    return warnings


def outdoors_warnings(areas_m2: list[float]) -> list[str]:
    sizes = listing([area_text(each, "m") for each in sorted(areas_m2, reverse=True)], 6)
    warning = f"Unnamed spaces ({sizes}) were taken for outdoors, and get no coverage."
    return [f"{warning} Click one to change its kind."] if areas_m2 else []


def open_floor_warnings(floors: list[Floor]) -> list[str]:
    names = [
        floor.name for floor in floors if len(floor.walls) >= MIN_BUILDING_WALLS and building_region(floor).is_empty
    ]
    warning = (
        f"The walls enclose no building ({listing(names)}), so the whole box round them counts: draw a coverage area."
    )
    return [warning] if names else []


def room_notes(floors: list[Floor]) -> list[str]:
    rooms = [room for floor in floors for room in rooms_of(floor)]
    if not rooms:
        return []
    kinds = Counter(ROOM_KINDS[room.kind].name.lower() for room in rooms)
    counts = ", ".join(f"{name} {count:,}" for name, count in kinds.most_common())
    notes = [f"Rooms: {len(rooms):,}, of which {sum(bool(room.name) for room in rooms):,} have names. Kinds: {counts}."]
    if spared := sorted((room for room in rooms if not room.needs_coverage), key=lambda room: -room.shape.area):
        sizes = [f"{room.name or ROOM_KINDS[room.kind].name} ({area_text(room.shape.area, 'm')})" for room in spared]
        notes.append(f"No coverage is asked in: {listing(sizes, 12)}.")
    return notes


def part_notes(parts: tuple[PartFinding, ...]) -> list[str]:
    if len(parts) == 1:
        return []
    used = [f"{k} ({part.name}) on floor {part.floor}" for k, part in enumerate(parts) if part.floor is not None]
    left = [f"{k} ({part.name})" for k, part in enumerate(parts) if part.floor is None]
    notes = [f"The sheet has {len(parts)} parts. Imported: {listing(used)}."]
    return [*notes, f"Parts left out: {listing(left)}."] if left else notes


def turning_notes(floors: list[Floor]) -> list[str]:
    turned = [f"{floor.name} by {floor.turn_deg:.4g}°" for floor in floors if floor.turn_deg]
    return [f"Turned anticlockwise to fit the floor below: {listing(turned)}."] if turned else []
