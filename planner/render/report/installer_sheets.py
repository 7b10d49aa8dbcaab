"""The installer's sheet of each floor: where every access point hangs, and how it is set."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from planner.placement.shared_channels import ChannelWarnings
from planner.plan.catalogue import product_name
from planner.plan.document import Plan
from planner.plan.installation.bearings import Offset, offsets
from planner.plan.installation.cabling import Cable, cables, installed
from planner.plan.installation.particulars import POWER_NOTE, cable_text, mount_text, place_lines, room_text
from planner.plan.network import AccessPoint
from planner.plan.regions import visible_bounds_m
from planner.plan.text import natural_order, one_line
from planner.plan.values import Point
from planner.render.floor import draw_floor
from planner.render.labels import draw_labels
from planner.render.markers import Markers
from planner.render.photos import thumbnail
from planner.render.report.pages import Pages, draw_picture, write
from planner.render.report.plan_pages import add_drawing
from planner.render.style import LIGHT, Look
from planner.render.view import View

_TAPE = "#0b9444"
_KEY = "Green lines are the distances in the table. Left, right, top and bottom are as drawn here."
_PHOTOS_A_ROW, _PHOTO_PX = 3, 170.0
_HEADERS = ("Name and room", "Place", "Model and mount", "Channel and transmit power", "Cable", "Note")


def sheets(pages: Pages, plan: Plan, shared: ChannelWarnings) -> None:
    laid = cables(plan)
    for floor, storey in enumerate(plan.floors):
        here = {index: each for index, each in installed(plan).items() if each.floor == floor}
        if not here:
            continue
        order = sorted(here, key=lambda index: natural_order(here[index].name))
        tapes = {index: offsets(storey.walls, (each.x_m, each.y_m)) for index, each in here.items()}
        bounds_m = visible_bounds_m(plan, floor)
        origin_m = bounds_m[:2] if any(len(each) < 2 for each in tapes.values()) else None
        title = f"Installer's sheet: {one_line(storey.name)[:50]}"
        add_drawing(pages, plan, floor, title, _KEY, partial(_paint, plan, floor, tapes, origin_m))
        pages.heading(f"Access points: {storey.name}", 16)
        pages.text(shared.sentence(floor), colour=LIGHT.caution)
        rows = [_cells(plan, index, tapes[index], bounds_m[:2], laid.get(index), shared) for index in order]
        pages.table(_HEADERS, rows, (3.6, 5.4, 3.8, 6, 2.6, 3.3), size_px=10)
        pages.text(f"{POWER_NOTE} Angles are clockwise from the plan's top.", 10, colour=LIGHT.faint_ink)
        photos = [here[index] for index in order if here[index].photo]
        for first in range(0, len(photos), _PHOTOS_A_ROW):
            pages.draw(partial(_paint_photos, photos[first : first + _PHOTOS_A_ROW]), _PHOTO_PX + 32)


def _cells(
    plan: Plan, index: int, tapes: list[Offset], origin_m: Point, cable: Cable | None, shared: ChannelWarnings
) -> tuple[str, ...]:
    own = plan.access_points[index]
    has_several = sum(len(each.cabinets) for each in plan.floors) > 1
    columns = (
        [own.name, room_text(plan, own)],
        place_lines(own, tapes, origin_m, plan.units),
        [product_name(own), mount_text(plan, own)],
        shared.radio_lines(index),
        [
            "None: a mesh node" if own.is_mesh_node else cable_text(cable, plan.units),
            cable.cabinet.name if cable and has_several else "",
        ],
        own.note.splitlines(),
    )
    return tuple("\n".join(filter(None, map(one_line, lines))) for lines in columns)


def _paint(
    plan: Plan, floor: int, tapes: dict[int, list[Offset]], origin_m: Point | None, painter: QPainter, view: View
) -> None:
    draw_floor(painter, view, plan, floor, None, Look(hidden=frozenset({"access_points", "rooms", "labels"})))
    painter.setPen(QPen(QColor(_TAPE), 1.3))
    for index, each in ((index, each) for index, own in tapes.items() for each in own):
        line = QLineF(
            view.to_px(each.wall_m), view.to_px((plan.access_points[index].x_m, plan.access_points[index].y_m))
        )
        tick = line.normalVector().unitVector()
        painter.drawLine(line)
        if line.length():
            painter.drawLine(tick.pointAt(-3), tick.pointAt(3))
    if origin_m:
        at = view.to_px(origin_m)
        painter.setPen(QPen(QColor(_TAPE), 2.5))
        painter.drawLines([QLineF(at - arm, at + arm) for arm in (QPointF(9, 0), QPointF(0, 9))])
    hung = replace(plan, access_points=tuple(installed(plan).values()))
    taken = Markers(view, hung, floor, Look(other_floors=0)).draw(painter)
    draw_labels(painter, view, plan.floors[floor].labels, LIGHT, taken)


def _paint_photos(owners: list[AccessPoint], painter: QPainter, box: QRectF) -> None:
    width_px = box.width() / _PHOTOS_A_ROW
    for number, each in enumerate(owners):
        cell = QRectF(box.left() + number * width_px, box.top() + 6, width_px - 12, _PHOTO_PX)
        write(painter, cell, one_line(each.name)[:34], 11, True)
        if image := thumbnail(each.photo, 800):
            draw_picture(painter, cell.translated(0, 17), image)
