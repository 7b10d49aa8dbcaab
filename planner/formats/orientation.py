"""A camera's note that its picture is to be turned. Some programs place their walls on the picture as it is stored."""

import io
import struct
from contextlib import suppress

from PIL import ExifTags, Image

QUARTER_TURNS = (5, 6, 7, 8)
_EXIF_SEGMENT, _START_OF_SCAN = 0xE1, 0xDA


def as_stored(data: bytes) -> bytes:
    """The same pixels without that note. What is no picture comes back as it is."""
    with suppress(OSError, ValueError, SyntaxError, IndexError, struct.error, Image.DecompressionBombError):
        image = Image.open(io.BytesIO(data), formats=("JPEG", "PNG"))
        if image.getexif().get(ExifTags.Base.Orientation, 1) != 1:
            if image.format != "PNG":
                return _without_exif(data)
            image.save(plain := io.BytesIO(), "PNG", exif=b"")
            return plain.getvalue()
    return data


def to_fit(data: bytes, width: float, height: float) -> bytes:
    """For a format that does not say which it means: as stored, if only that has the stated shape."""
    with suppress(OSError, ValueError, SyntaxError, struct.error, Image.DecompressionBombError):
        image = Image.open(io.BytesIO(data), formats=("JPEG", "PNG"))
        is_turned = image.getexif().get(ExifTags.Base.Orientation) in QUARTER_TURNS
        if is_turned and (image.width - image.height) * (width - height) > 0:
            return as_stored(data)
    return data


def _without_exif(jpeg: bytes) -> bytes:
    kept, at = [jpeg[:2]], 2
    while jpeg[at + 1] != _START_OF_SCAN:
        end = at + 2 + struct.unpack_from(">H", jpeg, at + 2)[0]
        kept += [jpeg[at:end]] * (jpeg[at + 1] != _EXIF_SEGMENT)
        at = end
    return b"".join([*kept, jpeg[at:]])
