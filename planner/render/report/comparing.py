"""Two options side by side: their figures, their maps, the difference, and the work from one to the other."""

from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from planner.coverage.comparison import Comparison
from planner.coverage.maps import MAP_KINDS, MapKind, difference_from_option
from planner.plan.options.work import WORK_HEADERS, task_cells
from planner.plan.regions import visible_bounds_m
from planner.progress import Progress
from planner.render.heatmap import Heatmap
from planner.render.report.maps import LOOK, add_map, paint_map
from planner.render.report.pages import Pages
from planner.render.style import LIGHT

_GAP_PX = 26.0
_WIDE = 1.25  # A floor this much wider than deep is shown one above the other.


def comparison_pages(
    pages: Pages, comparison: Comparison, progress: Progress, kind: MapKind = MAP_KINDS["signal"]
) -> None:
    before, after = comparison.before.plan, comparison.after.plan
    pages.new_page()
    pages.text("Options compared", 24, bold=True, after_px=12)
    pages.table(comparison.headers, comparison.rows(), (1, 2.4, 2.4))
    pages.text(" ".join(comparison.warnings()), colour=LIGHT.faint_ink)
    pages.heading("List of work")
    pages.text(comparison.work_sentence())
    rows = [task_cells(after, each) for each in comparison.work]
    has_floors = len(after.floors) > 1
    pages.table(WORK_HEADERS, [(a, b, floor * has_floors, d) for a, b, floor, d in rows], (1.5, 3, 3, 10), size_px=11)
    for floor, storey in enumerate(after.floors):
        progress(floor / len(after.floors), f"Comparing {storey.name}")
        west_m, south_m, east_m, north_m = visible_bounds_m(after, floor)
        pages.new_page(turned=not (is_wide := east_m - west_m > _WIDE * (north_m - south_m)))
        heatmaps = [Heatmap.of(each, floor, kind, LOOK) for each in (before, after)]
        pages.draw(partial(_paint_pair, heatmaps, is_wide), pages.room_px)
        add_map(pages, Heatmap.of(after, floor, difference_from_option(before.option), LOOK), [])


def _paint_pair(heatmaps: list[Heatmap], is_stacked: bool, painter: QPainter, box: QRectF) -> None:
    half = QRectF(box)
    if is_stacked:
        half.setHeight((box.height() - _GAP_PX) / 2)
    else:
        half.setWidth((box.width() - _GAP_PX) / 2)
    for heatmap in heatmaps:
        painter.save()
        paint_map(heatmap, [], painter, half)
        painter.restore()
        half.moveBottomRight(box.bottomRight())
