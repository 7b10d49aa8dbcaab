"""Numbers and pictures as text that is small enough to send."""

import base64
import io
import math
import zlib
from dataclasses import dataclass

import numpy as np
from PIL import Image

NO_VALUE = -32768
_FINEST_STEP = 1 / 16
_LEAST_SIDE_PX = 240
_QUALITY = 72


def deflated(data: bytes) -> str:
    return base64.b64encode(zlib.compress(data)).decode()


class Arrays:
    """Grids that the page unpacks when it needs them. Equal ones are kept once."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    @property
    def texts(self) -> list[str]:
        return list(self._numbers)

    def whole(self, values: np.ndarray) -> dict[str, float]:
        """Each is stored as its difference from the one before, which deflates far better."""
        differences = np.diff(values.astype("<i2").ravel(), prepend=np.int16(0))
        return {"array": self._numbers.setdefault(deflated(differences.tobytes()), len(self._numbers)), "step": 1}

    def real(self, values: np.ndarray) -> dict[str, float]:
        """Rounded down to steps that halves fall on, so that rounding them again to whole numbers is exact."""
        is_known = np.isfinite(values)
        largest = float(np.abs(values[is_known]).max(initial=1))
        step = max(_FINEST_STEP, 2.0 ** math.ceil(math.log2(largest / 32000)))
        return self.whole(np.where(is_known, np.floor(values / step), NO_VALUE)) | {"step": step}


@dataclass(frozen=True)
class Picture:
    url: str
    width_px: int
    height_px: int


def picture_within(rgb: np.ndarray, most_bytes: float) -> Picture:
    """Reduced until it fits, but never past the point of being useless."""
    whole = image = Image.fromarray(rgb)
    while True:
        image.save(data := io.BytesIO(), "WEBP", quality=_QUALITY, method=2)
        url = f"data:image/webp;base64,{base64.b64encode(data.getvalue()).decode()}"
        if len(url) <= most_bytes or max(image.size) <= _LEAST_SIDE_PX:
            return Picture(url, *image.size)
        side_px = max(int(max(image.size) * min(math.sqrt(most_bytes / len(url)), 0.9)), _LEAST_SIDE_PX)
        image = whole.copy()
        image.thumbnail((side_px, side_px))
