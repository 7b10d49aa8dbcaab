"""Pictures to trace over: decoding one, and painting it."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QBuffer, QByteArray, QRectF, QSize, Qt
from PySide6.QtGui import QImage, QImageReader, QPainter

from planner.errors import InputError
from planner.plan.building import MAX_PICTURE_PIXELS, Underlay
from planner.render.style import Theme
from planner.render.view import View

_SHOWN_SIDE_PX = 6000  # Larger pictures are stored whole but shown reduced.
_DARK_PAPER = 70
_FILL_SHARE, _FILL_LEVEL = 0.035, 45  # What is broader than that share of the picture is made that pale, of 255.


def image_of(rgb: np.ndarray) -> QImage:
    return QImage(rgb.data, rgb.shape[1], rgb.shape[0], 3 * rgb.shape[1], QImage.Format.Format_RGB888).copy()


def encoded(image: QImage, form: str = "PNG") -> bytes:
    buffer = QBuffer()
    image.save(buffer, form, 92 if form == "JPEG" else -1)  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _reader(data: bytes) -> tuple[QImageReader, QBuffer]:
    """The buffer has to outlive the reader's use."""
    buffer = QBuffer()
    buffer.setData(QByteArray(data))
    QImageReader.setAllocationLimit(8 * MAX_PICTURE_PIXELS // 2**20)
    reader = QImageReader(buffer)
    reader.setAutoTransform(True)  # Photographs of plans are often stored on their side.
    return reader, buffer


@lru_cache(2)
def decoded(data: bytes) -> QImage:
    reader, _buffer = _reader(data)
    size = reader.size()
    if size.width() * size.height() > MAX_PICTURE_PIXELS:
        raise InputError(f"{size.width():,} × {size.height():,} pixels is past the limit of {MAX_PICTURE_PIXELS:,}")
    if max(size.width(), size.height()) > _SHOWN_SIDE_PX or reader.format().data() == b"svg":
        reader.setScaledSize(size.scaled(QSize(_SHOWN_SIDE_PX, _SHOWN_SIDE_PX), Qt.AspectRatioMode.KeepAspectRatio))
    image = reader.read()
    if image.isNull():
        raise InputError("it is damaged, or not a PNG or JPEG picture")
    return image


def _on_white(picture: QImage, form: QImage.Format) -> QImage:
    image = QImage(picture.size(), form)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.drawImage(image.rect(), picture)
    return image


@lru_cache(3)
def ink_levels(data: bytes, dark: bool) -> list[QImage]:
    """The picture with its paper made clear, so that it can lie over the map; then halved, and halved again."""
    try:
        image = _on_white(decoded(data), QImage.Format.Format_ARGB32_Premultiplied)
    except InputError:
        return []
    pixels = np.frombuffer(image.bits(), np.uint8).reshape(-1, 4)
    least = np.minimum(np.minimum(pixels[:, 0], pixels[:, 1]), pixels[:, 2])
    most = np.maximum(np.maximum(pixels[:, 0], pixels[:, 1]), pixels[:, 2])
    # Each pixel is a hue, some paper and some ink. The paper goes, and the ink is black or white by the theme.
    ink = least if np.median(most[::97]) < _DARK_PAPER else 255 - most
    hue_share, ink = _with_pale_fills(*(each.reshape(image.height(), -1) for each in (most - least, ink)))
    pixels[:, 3] = ((most - least) * hue_share >> 8) + ink
    for channel in range(3):
        pixels[:, channel] = ((pixels[:, channel] - least) * hue_share >> 8) + (ink if dark else 0)
    levels = [image]
    while min(levels[-1].width(), levels[-1].height()) > 400:
        levels.append(levels[-1].scaledToWidth(levels[-1].width() // 2, Qt.TransformationMode.SmoothTransformation))
    return levels


def _with_pale_fills(hue: np.ndarray, ink: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each pixel, the 256ths of its hue to keep, and its ink. Broad fills would hide the map; lines stay."""
    import cv2

    side_px = 2 * round(_FILL_SHARE * max(hue.shape) / 2) + 1
    shares = (256 * _FILL_LEVEL / np.arange(256).clip(_FILL_LEVEL)).astype(np.uint16)
    fills = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((side_px, side_px), np.uint8))
    kept = ink - (np.maximum(fills, _FILL_LEVEL) - _FILL_LEVEL)
    return shares[cv2.blur(hue, (side_px, side_px))].ravel(), kept.ravel()


def ink_of(data: bytes, dark: bool) -> np.ndarray | None:
    """[row, column], from 0 for paper to 255. It is a view of the cached picture, so it must not be kept."""
    if not (levels := ink_levels(data, dark)):
        return None
    return np.frombuffer(levels[0].constBits(), np.uint8).reshape(levels[0].height(), -1, 4)[..., 3]


def colours_of(data: bytes) -> np.ndarray:
    return rgb_of(decoded(data))


def rgb_of(picture: QImage) -> np.ndarray:
    """[row, column, red green or blue], on white paper."""
    image = _on_white(picture, QImage.Format.Format_RGBX8888)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4)[..., :3].copy()


def draw_underlay(painter: QPainter, view: View, underlay: Underlay, theme: Theme) -> None:
    levels = ink_levels(underlay.image, theme.dark)
    if not levels:
        return
    width_px, depth_px = underlay.width_m * view.px_per_m, underlay.depth_m * view.px_per_m
    wanted_px = width_px * painter.deviceTransform().m11()
    painter.save()
    painter.setOpacity(underlay.opacity)
    painter.translate(view.to_px(underlay.centre_m))
    painter.rotate(underlay.rotation_deg)
    level = next((each for each in reversed(levels) if each.width() >= wanted_px), levels[0])
    painter.drawImage(QRectF(-width_px / 2, -depth_px / 2, width_px, depth_px), level)
    painter.restore()
