"""Each floor's cables, drawn the way that their lengths were worked out."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPen

from planner.plan.document import Plan
from planner.plan.installation.cabling import Cable, cables
from planner.plan.installation.routes import route_corners_m
from planner.plan.lengths import length_text
from planner.plan.naming import short_names
from planner.plan.text import one_line
from planner.render.floor import draw_floor
from planner.render.labels import draw_labels
from planner.render.markers import CABINET_COLOUR, Markers
from planner.render.report.pages import Pages
from planner.render.report.plan_pages import add_drawing
from planner.render.style import LIGHT, Look
from planner.render.view import View

_RISER_PX = 13.0


def cable_routes(pages: Pages, plan: Plan) -> None:
    laid = cables(plan)
    for floor, storey in enumerate(plan.floors):
        if not (here := {index: each for index, each in laid.items() if plan.access_points[index].floor == floor}):
            continue
        key = ["The lengths include the rise, the drop and the slack."]
        key += ["A ring is where cables come from another floor."] * any(e.floor != floor for e in here.values())
        key += ["Red is too long."] * any(each.is_too_long for each in here.values())
        key += ["Dashed leaves the building."] * any(each.outdoors for each in here.values())
        title = f"Cable routes: {one_line(storey.name)[:50]}"
        add_drawing(pages, plan, floor, title, " ".join(key), partial(_paint, plan, floor, here))


def _paint(plan: Plan, floor: int, laid: dict[int, Cable], painter: QPainter, view: View) -> None:
    storey = plan.floors[floor]
    draw_floor(painter, view, plan, floor, None, Look(hidden=frozenset({"access_points", "rooms", "labels"})))
    for index, cable in sorted(laid.items(), key=lambda each: not each[1].is_too_long):
        own, style = plan.access_points[index], Qt.PenStyle.DashLine if cable.outdoors else Qt.PenStyle.SolidLine
        painter.setPen(QPen(QColor(LIGHT.bad if cable.is_too_long else CABINET_COLOUR), 2, style))
        corners_m = route_corners_m(storey.walls, cable.cabinet.point_m, (own.x_m, own.y_m))
        painter.drawPolyline([view.to_px(each) for each in corners_m])
    painter.setPen(QPen(QColor(CABINET_COLOUR), 2))
    for point_m in {each.cabinet.point_m for each in laid.values() if each.floor != floor}:
        painter.drawEllipse(view.to_px(point_m), _RISER_PX, _RISER_PX)
    names = short_names(tuple(plan.access_points[index].name for index in laid))
    labelled = tuple(
        replace(own, name=f"{names[own.name]} · {length_text(cable.length_m, plan.units, 0)}")
        for index, cable in laid.items()
        for own in [plan.access_points[index]]
    )
    taken = Markers(view, replace(plan, access_points=labelled), floor, Look(other_floors=0)).draw(painter)
    draw_labels(painter, view, storey.labels, LIGHT, taken)
