"""Sheets as image files: PNG, JPEG, SVG and PDF."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated

from msgspec import Meta
from msgspec.structs import replace
from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from planner.coverage.maps import MapKind
from planner.errors import InputError
from planner.formats.data_out import floor_paths
from planner.formats.files import check_writable, write_bytes
from planner.plan.document import Plan
from planner.plan.edits import with_floor
from planner.plan.text import one_line
from planner.plan.values import Bounds, Value, checked
from planner.progress import Progress, no_progress
from planner.render.floor import draw_floor
from planner.render.headless import ensure_qt
from planner.render.heatmap import Heatmap
from planner.render.sheet import Sheet
from planner.render.style import Look
from planner.render.underlay import encoded
from planner.render.view import View

IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".svg", ".pdf")
PDF_DPI = 600
_INCH_M = 0.0254

Side = Annotated[int, Meta(ge=400, le=10_000)]


class ImageSize(Value, frozen=True):
    width_px: Side = 2000
    height_px: Side | None = None  # None fits the plan.
    dpi: Annotated[int, Meta(ge=30, le=2400)] = 200  # With the width, it sets the size on paper.


def write_images(
    plan: Plan,
    floors: Sequence[int],
    kind: MapKind,
    path: Path,
    size: ImageSize,
    look: Look | None = None,
    progress: Progress = no_progress,
) -> list[Path]:
    """A PDF has a page for each floor. In the other formats several floors get a file each, named after them."""
    suffix, size = path.suffix.lower(), checked(size)
    if suffix not in IMAGE_SUFFIXES:
        raise InputError(f"{path}: an image's name ends in {', '.join(IMAGE_SUFFIXES)}")
    check_writable(path)

    def sheets() -> Iterator[Sheet]:
        for done, floor in enumerate(floors):
            progress(done / len(floors), f"Drawing {plan.floor(floor).name}")
            yield sheet_of(plan, floor, kind, look or Look())

    if suffix == ".pdf":
        write_bytes(path, _pdf(plan, sheets(), size))
        return [path]
    # All are drawn before any is written, so that a failure replaces none.
    files = [
        _svg(sheet, size)
        if suffix == ".svg"
        else encoded(image_of_sheet(sheet, size), "PNG" if suffix == ".png" else "JPEG")
        for sheet in sheets()
    ]
    paths = floor_paths(plan, floors, path)
    for each, data in zip(paths, files, strict=True):
        write_bytes(each, data)
    return paths


def sheet_of(plan: Plan, floor: int, kind: MapKind, look: Look, width_px: float = 1000.0) -> Sheet:
    ensure_qt()
    return Sheet(Heatmap.of(plan, floor, kind, look), look, width_px)


def _pixels(sheet: Sheet, size: ImageSize) -> QSize:
    zoom = size.width_px / sheet.width_px
    if size.height_px and size.height_px < sheet.least_height_px * zoom:
        raise InputError(
            f"at this width an image needs a height of {sheet.least_height_px * zoom + 1:.0f} pixels or more"
        )
    return QSize(size.width_px, size.height_px or round(sheet.natural_height_px * zoom))


def _paint(painter: QPainter, sheet: Sheet, width: float, height: float) -> None:
    painter.save()
    painter.scale(width / sheet.width_px, width / sheet.width_px)
    sheet.draw(painter, height * sheet.width_px / width)
    painter.restore()


def image_of_sheet(sheet: Sheet, size: ImageSize) -> QImage:
    image = QImage(_pixels(sheet, size), QImage.Format.Format_RGB32)
    if image.isNull():
        raise MemoryError
    with QPainter(image) as painter:
        _paint(painter, sheet, image.width(), image.height())
    image.setDotsPerMeterX(round(size.dpi / _INCH_M))
    image.setDotsPerMeterY(round(size.dpi / _INCH_M))
    return image


def _svg(sheet: Sheet, size: ImageSize) -> bytes:
    buffer, generator, pixels = QBuffer(), QSvgGenerator(QSvgGenerator.SvgVersion.Svg11), _pixels(sheet, size)
    generator.setOutputDevice(buffer)
    generator.setResolution(size.dpi)
    generator.setSize(pixels)
    generator.setViewBox(QRectF(0, 0, pixels.width(), pixels.height()))
    generator.setTitle(sheet.heatmap.kind.name)
    with QPainter(generator) as painter:
        _paint(painter, sheet, pixels.width(), pixels.height())
    return bytes(buffer.data().data())


class Pdf:
    """A PDF in memory, a page at a time."""

    def __init__(self, title: str) -> None:
        ensure_qt()
        self._buffer, self.painter = QBuffer(), QPainter()
        self._buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        self.writer = QPdfWriter(self._buffer)
        self.writer.setTitle(one_line(title))
        self.writer.setCreator("Planner")
        self.writer.setResolution(PDF_DPI)

    def new_page(
        self, size: QPageSize, orientation: QPageLayout.Orientation = QPageLayout.Orientation.Portrait
    ) -> None:
        self.writer.setPageSize(size)
        self.writer.setPageOrientation(orientation)
        self.writer.setPageMargins(QMarginsF())
        if self.painter.isActive():
            self.writer.newPage()
        else:
            self.painter.begin(self.writer)

    def __enter__(self) -> "Pdf":
        return self

    def __exit__(self, *error: object) -> None:
        if self.painter.isActive():
            self.painter.end()

    @property
    def data(self) -> bytes:
        return bytes(self._buffer.data().data())


def _pdf(plan: Plan, sheets: Iterator[Sheet], size: ImageSize) -> bytes:
    with Pdf(plan.name) as pdf:
        for sheet in sheets:
            inches = QSizeF(_pixels(sheet, size)) / size.dpi
            pdf.new_page(QPageSize(inches, QPageSize.Unit.Inch, matchPolicy=QPageSize.SizeMatchPolicy.ExactMatch))
            _paint(pdf.painter, sheet, pdf.writer.width(), pdf.writer.height())
    return pdf.data


def plain_picture(plan: Plan, floor: int, bounds_m: Bounds, width_px: int, height_px: int) -> bytes:
    """A floor with no map or access points, as a PNG that exactly spans the bounds."""
    bare = with_floor(replace(plan, access_points=()), floor, areas=())
    return encoded(plain_image(bare, floor, bounds_m, width_px, height_px, Look()))


def plain_image(
    plan: Plan, floor: int, bounds_m: Bounds, width_px: int, height_px: int, look: Look, heatmap: Heatmap | None = None
) -> QImage:
    ensure_qt()
    image = QImage(width_px, height_px, QImage.Format.Format_RGB32)
    image.fill(look.theme.paper)
    centre_m = ((bounds_m[0] + bounds_m[2]) / 2, (bounds_m[1] + bounds_m[3]) / 2)
    with QPainter(image) as painter:
        painter.scale(3, 3)
        view = View(centre_m, width_px / 3 / (bounds_m[2] - bounds_m[0]), QRectF(0, 0, width_px / 3, height_px / 3))
        draw_floor(painter, view, plan, floor, heatmap, look)
    return image
