"""A PNG, JPEG, HEIC, TIFF or WebP file to a `Sheet` of pixels: upright, on paper, and in eight bits."""

import io
import math
import struct
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import pi_heif
from PIL import Image, ImageOps
from PIL.ExifTags import Base as Tag

from planner.errors import InputError
from planner.formats.orientation import QUARTER_TURNS
from planner.plan.building import MAX_PICTURE_PIXELS
from planner.plan.values import Bounds
from planner.recognition.sheet import Sheet

KEPT_PIXELS = 50_000_000  # A larger picture is reduced as it is read.
STORED_SIDE_PX = 6000
FORMATS = ("PNG", "JPEG", "TIFF", "WEBP", "HEIF")
STRIP_ROWS = 512
LIGHT_INK = 200
_REDUCED_OR_MASK = 0b101
_SQUARE_WITHIN, _MOST_OBLONG = 1.005, 4.5  # Beyond the second, the resolution is taken for a slip.

Image.MAX_IMAGE_PIXELS = MAX_PICTURE_PIXELS
pi_heif.register_heif_opener()


@dataclass(eq=False)
class PicturePixels:
    image: Image.Image  # "L" or "RGB".
    size: complex
    finest_px_per_unit: float
    original: bytes | None  # If it shows the same as `image`.
    is_photograph: bool = False

    def _box_px(self, bounds: Bounds) -> tuple[float, float, float, float]:
        across, down = self.image.width / self.size.real, self.image.height / self.size.imag
        right, bottom = (
            min(bounds[2] * across, self.image.width),
            min((self.size.imag - bounds[1]) * down, self.image.height),
        )
        return bounds[0] * across, (self.size.imag - bounds[3]) * down, right, bottom

    def colours(self, bounds: Bounds, size_px: tuple[int, int]) -> np.ndarray:
        sized = self.image.resize(size_px, Image.Resampling.BICUBIC, self._box_px(bounds), reducing_gap=2)
        return np.asarray(sized.convert("RGB"))

    @staticmethod
    def redrawn(colours: np.ndarray, size: complex) -> "PicturePixels":
        return PicturePixels(Image.fromarray(colours), size, colours.shape[1] / size.real, None, is_photograph=True)

    def picture(self, bounds: Bounds) -> tuple[bytes, tuple[int, int]]:
        width, height = bounds[2] - bounds[0], bounds[3] - bounds[1]
        size_px = max(round(width), 1), max(round(height), 1)
        if self.original and complex(width, height) == self.size:
            return self.original, size_px
        shrink = min(self.finest_px_per_unit, STORED_SIDE_PX / max(size_px))
        stored_px = max(round(width * shrink), 1), max(round(height * shrink), 1)
        stored = self.image.resize(stored_px, Image.Resampling.BICUBIC, self._box_px(bounds))
        return as_file(stored, self.is_photograph), size_px


def as_file(image: Image.Image, is_photograph: bool = False) -> bytes:
    file = io.BytesIO()
    image.save(file, "JPEG" if is_photograph else "PNG", compress_level=3, quality=90)
    return file.getvalue()


def read_picture(data: bytes, page: int = 0) -> Sheet:
    """`page` is for a TIFF file that has several."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return _sheet(_opened(data), data, page)
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise InputError(f"it is past the limit of {MAX_PICTURE_PIXELS:,} pixels") from None
    except (OSError, EOFError, SyntaxError, ValueError, TypeError, RuntimeError, struct.error):
        raise InputError("it is damaged, or not a PNG, JPEG, HEIC, TIFF or WebP picture") from None


def picture_page_count(data: bytes) -> int:
    try:
        with warnings.catch_warnings(action="ignore"):
            image = _opened(data)
            return len(_page_frames(image)) if image.format == "TIFF" else 1
    except (
        OSError,
        EOFError,
        SyntaxError,
        ValueError,
        TypeError,
        RuntimeError,
        struct.error,
        Image.DecompressionBombError,
    ):
        return 1  # Reading it will name the cause.


def _opened(data: bytes) -> Image.Image:
    return Image.open(io.BytesIO(data), formats=FORMATS)


def _page_frames(tiff: Any) -> list[int]:
    """Without those that the file marks as another's reduced copy or mask."""
    pages = []
    for frame in range(tiff.n_frames):
        tiff.seek(frame)
        if not tiff.tag_v2.get(Tag.NewSubfileType, 0) & _REDUCED_OR_MASK and tiff.tag_v2.get(Tag.SubfileType) != 2:
            pages.append(frame)
    return pages or [0]


def _pixel_depth(image: Any) -> float:
    """A pixel's height over its width, as the picture is stored. A fax's is about 2."""
    if image.format == "TIFF":
        across, down = (image.tag_v2.get(each, 0) for each in (Tag.XResolution, Tag.YResolution))
    else:
        stated = (image.info.get(each) for each in ("dpi", "jfif_density", "aspect"))
        across, down = next(filter(None, stated), (0, 0))
    depth = float(across) / float(down) if across and down else 1.0
    return depth if _SQUARE_WITHIN < max(depth, 1 / depth) <= _MOST_OBLONG else 1.0


def _sheet(image: Image.Image, data: bytes, page: int) -> Sheet:
    if image.format == "TIFF":
        image.seek(_page_frames(image)[page])
    if image.width * image.height > MAX_PICTURE_PIXELS:
        raise InputError(f"{image.width:,} × {image.height:,} pixels is past the limit of {MAX_PICTURE_PIXELS:,}")
    kind, mode = image.format, image.mode
    orientation = image.getexif().get(Tag.Orientation, 1)
    is_turned, depth = orientation != 1, _pixel_depth(image) ** (-1 if orientation in QUARTER_TURNS else 1)
    ImageOps.exif_transpose(image, in_place=True)
    paper = "black" if image.has_transparency_data and _has_light_ink(image) else "white"
    size = complex(round(image.width * max(1, 1 / depth)), round(image.height * max(1, depth)))
    shrink = math.ceil(math.sqrt(size.real * size.imag / KEPT_PIXELS))
    plain = _on_paper(image, paper, shrink)
    as_it_is = (
        paper == "white" and not mode.startswith(("I", "F")) and (kind == "JPEG" or (kind == "PNG" and not is_turned))
    )
    notes = [f"Read a {kind} picture of {image.width:,} × {image.height:,} pixels."]
    if depth != 1:
        plain = plain.resize((math.ceil(size.real / shrink), math.ceil(size.imag / shrink)), Image.Resampling.BICUBIC)
        notes.append(f"Its pixels are not square, so it was stretched to {size.real:,.0f} × {size.imag:,.0f}.")
    pixels = PicturePixels(plain, size, 1 / shrink, data if as_it_is and depth == 1 else None, kind == "HEIF")
    return Sheet({}, pixels=pixels, notes=tuple(notes))


def _has_light_ink(image: Image.Image) -> bool:
    """White lines on nothing would vanish on white paper."""
    sampled = np.asarray(image.resize((512, 512), Image.Resampling.NEAREST).convert("RGBA").convert("LA"))
    drawn = sampled[sampled[..., 1] > 127, 0]
    return 0 < len(drawn) < sampled[..., 0].size / 2 and np.percentile(drawn, 2) > LIGHT_INK


def _on_paper(image: Image.Image, paper: str, shrink: int) -> Image.Image:
    """Strip by strip, so that no second copy of a large scan is made."""
    is_deep = image.mode.startswith(("I", "F"))
    mode = "L" if is_deep or image.mode in ("1", "L", "LA") else "RGB"
    result = Image.new(mode, (-(-image.width // shrink), -(-image.height // shrink)))
    tops = range(0, image.height, STRIP_ROWS * shrink)

    def strip_at(top: int) -> Image.Image:
        return image.crop((0, top, image.width, min(top + STRIP_ROWS * shrink, image.height)))

    lightest = max(float(np.asarray(strip_at(top)).max()) for top in tops) or 1.0 if is_deep else 255.0
    for top in tops:
        strip = strip_at(top)
        if is_deep:
            strip = Image.fromarray(np.nan_to_num(np.asarray(strip) * (255 / lightest)).clip(0, 255).astype(np.uint8))
        elif strip.has_transparency_data:
            strip = Image.alpha_composite(Image.new("RGBA", strip.size, paper), strip.convert("RGBA"))
        result.paste(strip.convert(mode).reduce(shrink), (0, top // shrink))
    return result
