"""Draw every stage of recognition over a drawing: python -m devtools.stages DRAWING FOLDER"""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from planner.errors import InputError
from planner.formats.drawings.reading import read_sheet
from planner.formats.files import naming
from planner.geometry.lines import centre_lines, ends_of, xy
from planner.plan.building import Floor
from planner.plan.rooms.labelled import rooms_of
from planner.plan.rooms.spaces import spaces_of
from planner.plan.values import Bounds
from planner.recognition.findings import Scale
from planner.recognition.floors.stack import as_drawn
from planner.recognition.layers.marks import Marks
from planner.recognition.layers.roles import Roles
from planner.recognition.layers.sifting import SEEN
from planner.recognition.parts.storeys import Layout
from planner.recognition.pipeline import recognise
from planner.recognition.rooms.labelling import Labelled
from planner.recognition.sheet import Sheet, bounds_of
from planner.recognition.vision.maps import Maps
from planner.recognition.vision.regions import Region
from planner.recognition.walls.draft import Draft
from planner.render.floor import region_path
from planner.render.headless import ensure_qt
from planner.render.lines import LineBatch
from planner.render.style import faded, font
from planner.render.underlay import image_of
from planner.render.view import View

SIZE_PX = (2000, 1400)
COLOURS = {
    **{"wall": "#000000", "door": "#e02020", "window": "#00a0e0", "opening": "#e08000", "column": "#8040c0"},
    **{"spare": "#20a020", "doorway": "#ff00ff", "plan": "#3060e0", "room": "#f0e060", "corridor": "#f0a040"},
    **{"stairs": "#a060f0", "toilet": "#40a0f0", "shaft": "#f04040", "void": "#606060", "outdoors": "#30c030"},
}


@dataclass(frozen=True)
class Figure:
    """Lines or a region in metres on the sheet, coloured by what they are."""

    kind: str
    shape: np.ndarray | shapely.Geometry
    text: str = ""


class Album:
    """Writes a picture for each value that it is shown."""

    def __init__(self, sheet: Sheet, folder: Path) -> None:
        self._sheet, self._folder = sheet, folder
        self._scale, self._count = 1.0, 0
        self._shown_m = self._lines = sheet.all_segments().view(complex)
        self._picture: tuple[Bounds, QImage] | None = None

    def __call__(self, stage: str, value: object) -> None:
        heading = stage
        if isinstance(value, Maps) and self._sheet.pixels:
            (seen,) = value.regions
            window = self._sheet.window
            self._picture = window, self._tinted(seen)
            self._lines = np.array([[complex(*window[:2]), complex(*window[2:])]]).repeat(2).reshape(2, 2)
            self._shown_m = self._lines
        elif isinstance(value, Scale):
            self._scale = value.finding.metres_per_unit
            self._shown_m = self._lines * self._scale
            heading += f": {self._scale:g} m a unit. {' '.join(value.finding.evidence)}"
        elif isinstance(value, Sheet):  # Prepared, or sifted.
            self._sheet = value
            return
        elif isinstance(value, Marks):  # A floor's first stage.
            self._shown_m = value.faces.segments
        image = QImage(*SIZE_PX, QImage.Format.Format_RGB32)
        image.fill("white")
        view = View.fitting(bounds_of(self._shown_m), QRectF(image.rect()), 50)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(font(14))
            if self._picture:
                x0, y0, x1, y1 = (each * self._scale for each in self._picture[0])
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                painter.drawImage(QRectF(view.to_px((x0, y1)), view.to_px((x1, y0))), self._picture[1])
            for figure in (Figure("", self._lines * self._scale), *self._figures(value)):
                _draw(painter, view, figure)
            painter.setPen("black")
            painter.drawText(QPointF(10, 22), heading)
        self._count += 1
        image.save(str(self._folder / f"{self._count:02}-{stage}.png"))

    def _tinted(self, seen: Region) -> QImage:
        """The sheet, pale, and yellow where the network sees a wall's centre line."""
        assert self._sheet.pixels
        centre = seen.maps["centre"]
        pale = self._sheet.pixels.colours(self._sheet.window, centre.shape[::-1]).min(axis=2) // 2 + 128
        return image_of(np.dstack([pale, pale, np.minimum(pale, 255 - centre)]))

    def _figures(self, value: object) -> Iterator[Figure]:
        match value:
            case Roles():
                yield Figure("wall", self._sheet.of(value.walls).segments * self._scale)
                for role in ("door", "window", "opening", "column"):
                    yield Figure(role, self._sheet.of(value.sources(role)).segments * self._scale)
            case Maps():
                lines_m = self._lines * self._scale
                yield Figure("wall", lines_m[value.along("wall", lines_m) >= SEEN])
                yield from (
                    Figure("door", shapely.Point(at.real, at.imag).buffer(0.07, 1)) for at in value.door_places_m
                )
            case Layout():
                floors = {part: number for number, floor in enumerate(value.floors) for part in floor}
                for part in value.parts:
                    yield Figure(part.kind, part.island.hull, f"{part.kind}, floor {floors.get(part)}: {part.words}")
            case Marks():
                yield from (Figure("wall", value.faces.segments), Figure("door", value.doors))
                yield from (Figure("window", value.glass), Figure("opening", value.either))
                yield from (Figure("doorway", value.swings[:, :2]), Figure("doorway", value.swings[:, ::2]))
            case Draft():
                yield from (Figure("column", solid) for solid in value.solids)
                yield Figure("spare", value.loose.spare_lines)
                for kind in ("wall", "window", "door"):
                    yield Figure(kind, centre_lines(strip for strip in value.strips if strip.kind == kind))
            case Floor():
                for wall in value.walls:
                    line = shapely.LineString([wall.start_m, wall.end_m])
                    yield Figure(wall.kind, line.buffer(wall.thickness_m / 2, cap_style="flat"))
                yield from (Figure("doorway", ends_of(doubt.walls)) for doubt in value.doubts)
            case Labelled():
                floor = as_drawn(value.floor)
                for room in rooms_of(floor):
                    yield Figure(room.kind, room.shape, room.name)
                yield Figure("doorway", spaces_of(floor.walls).doorways)


def _draw(painter: QPainter, view: View, figure: Figure) -> None:
    colour = QColor(COLOURS.get(figure.kind, "#c0c0c0"))
    if isinstance(figure.shape, np.ndarray):
        lines = LineBatch(xy(figure.shape).reshape(-1, 4))
        lines.draw(painter, view, lines.in_view(view), QPen(colour, 2 / view.px_per_m if figure.kind else 0))
        return
    path = region_path(view, figure.shape)
    painter.fillPath(path, faded(colour, 0.4))
    painter.strokePath(path, QPen(colour.darker(), 1))
    if figure.text:
        painter.setPen("black")
        half_px = painter.fontMetrics().horizontalAdvance(figure.text) / 2
        painter.drawText(view.to_px(figure.shape.point_on_surface().coords[0]) - QPointF(half_px, 0), figure.text)


def draw_stages(path: Path, folder: Path) -> None:
    ensure_qt()
    folder.mkdir(parents=True, exist_ok=True)
    with naming(path):
        sheet = read_sheet(path)
        recognise(sheet, path.stem, watch=Album(sheet, folder))


if __name__ == "__main__":
    try:
        draw_stages(*map(Path, sys.argv[1:])) if len(sys.argv) == 3 else sys.exit(__doc__)
    except InputError as error:
        sys.exit(str(error))
