"""Each floor's maps, and the rooms that fall short."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from planner.coverage.criteria import criteria_of
from planner.coverage.demand import cells_in
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.map_names import CHANNEL_MAPS, CRITERIA_BY_MAP
from planner.coverage.maps import MapKind, find_map_kind
from planner.coverage.measured import measured_places
from planner.coverage.verdict import ShortRoom, Verdict, percent_text
from planner.placement.shared_channels import ChannelWarnings
from planner.plan.document import Plan
from planner.plan.edits import with_prediction
from planner.plan.lengths import area_text
from planner.plan.regions import visible_bounds_m
from planner.plan.rooms.kinds import ROOM_KINDS
from planner.plan.values import Point
from planner.progress import Progress
from planner.render.heatmap import Heatmap
from planner.render.report.pages import Pages
from planner.render.report.plan_pages import whole_page
from planner.render.sheet import MARGIN_PX, Sheet
from planner.render.solid.building import Building
from planner.render.solid.painting import draw_building
from planner.render.style import LIGHT, Look
from planner.wifi.bands import Band

LOOK = Look(mark_failing=False, other_floors=0, hidden=frozenset({"rooms"}))
_NUMBERED_LOOK = Look(hidden=frozenset({"rooms", "labels", "access_points"}))
_TRIMMINGS_PX, _CAUTION_PX = 135.0, 40.0
_MOST_ROOMS_A_FLOOR = 40


def floor_maps(pages: Pages, plan: Plan, shared: ChannelWarnings, progress: Progress) -> None:
    pages.new_page()
    for floor, storey in enumerate(plan.floors):
        progress(floor / len(plan.floors), f"Drawing {storey.name}")
        for band, kind in wanted_maps(plan, floor):
            caution = shared.sentence(floor, band) * (kind.id in CHANNEL_MAPS)
            add_map(pages, Heatmap.of(with_prediction(plan, band=band), floor, kind, LOOK), [], caution)


def whole_building(pages: Pages, plan: Plan) -> None:
    viewpoint = plan.report.viewpoint
    building = Building.of(plan, find_map_kind("signal"), LIGHT, viewpoint.is_cut)
    pages.new_page(turned=len(plan.floors) < 2)
    pages.draw(lambda painter, box: draw_building(building, viewpoint, painter, box, LIGHT), pages.room_px)


def wanted_maps(plan: Plan, floor: int) -> list[tuple[Band, MapKind]]:
    band, chosen, wanted = plan.prediction.band, plan.report.sections, []
    for each in plan.required_bands() if "maps" in chosen else ():
        asked = {name for own in plan.requirements() if each in (band, *own.bands) for name in criteria_of(own)}
        wanted += [(each, kind_id) for kind_id, name in CRITERIA_BY_MAP.items() if name in {*asked, "signal"}]
        wanted.append((each, "channel"))
    wanted += [(band, "worst-signal")] * ("maps" in chosen and any(each.heights_m for each in plan.requirements()))
    wanted += [(band, each) for each in plan.report.maps]
    if "survey" in chosen and len(measured_places(plan, floor)[1]):
        wanted += [(band, "measured"), *[(band, "residuals")] * any(e.floor == floor for e in plan.survey.readings)]
    return list(dict.fromkeys((each, find_map_kind(kind_id)) for each, kind_id in wanted))


def add_map(pages: Pages, heatmap: Heatmap, numbered: list[tuple[int, Point]], caution: str = "") -> None:
    height_px = whole_page(pages, visible_bounds_m(heatmap.coverage.plan, heatmap.coverage.floor), _TRIMMINGS_PX)
    pages.draw(partial(paint_map, heatmap, numbered), height_px - _CAUTION_PX * bool(caution))
    pages.text(caution, 12, colour=LIGHT.caution, after_px=0)


def paint_map(heatmap: Heatmap, numbered: list[tuple[int, Point]], painter: QPainter, box: QRectF) -> None:
    painter.translate(box.topLeft() - QPointF(MARGIN_PX, MARGIN_PX))
    sheet = Sheet(heatmap, _NUMBERED_LOOK if numbered else LOOK, box.width() + 2 * MARGIN_PX, in_report=True)
    sheet.draw(painter, box.height() + 2 * MARGIN_PX, numbered)


def short_rooms(pages: Pages, plan: Plan, verdict: Verdict) -> None:
    """Numbered on a map, since many have no name."""
    for floor, storey in enumerate(plan.floors):
        if short := [each for each in verdict.worst_rooms if each.floor == floor]:
            shown = list(enumerate(short[:_MOST_ROOMS_A_FLOOR], start=1))
            heatmap = Heatmap.of(plan, floor, find_map_kind("requirement"), LOOK)
            add_map(pages, heatmap, [(number, each.room.middle_m) for number, each in shown])
            pages.heading("Rooms that fall short" + f": {storey.name}" * (len(plan.floors) > 1))
            rows = [_room_cells(number, each, heatmap.coverage) for number, each in shown]
            pages.table(("On the map", "Room", "Mostly lacks", "Area", "Served"), rows, (2.4, 6, 7, 2.1, 2), (3, 4), 11)
            more = len(short) - len(shown)
            pages.text(f"And {more:,} more, each with less that is not served." * bool(more))


def _room_cells(number: int, short: ShortRoom, coverage: FloorCoverage) -> tuple[str, ...]:
    room, cells = short.room, cells_in(short.room.shape, coverage.grid)
    lacking = [
        (int((cells & demand.cells & ~in_band.holds(name)).sum()), text)
        for demand in coverage.demands
        for name, text, in_band in coverage.criteria(demand)
    ]
    size = area_text(room.area_m2, coverage.plan.units)
    return (
        str(number),
        room.name or ROOM_KINDS[room.kind].name,
        max(lacking)[1],
        size,
        percent_text(short.coverage_percent),
    )
