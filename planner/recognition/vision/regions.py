"""What the network sees of a sheet, and where on the sheet that lies."""

import math
from dataclasses import dataclass

import numpy as np
from PIL import Image
from scipy import ndimage

from planner.plan.values import Bounds
from planner.progress import Progress
from planner.recognition.sheet import Greys
from planner.recognition.vision.apparent_size import MAX_ENLARGEMENT, Ground, darkness_of, size_px
from planner.recognition.vision.network import COARSE_PX, maps_of

M_PER_PX = 0.033
# Further looks, as far as time allows: each at a share of that size, and perhaps mirrored.
LOOKS = ((1.0, False), (0.75, True), (1.3, True), (1.0, True), (0.85, False), (1.15, False))
LOOKING_PIXELS = 14_000_000
MAX_PIXELS = 40_000_000  # A larger building is seen more coarsely.
MAP_NAMES = ("centre", "body", "door", "window", "stairs")


@dataclass(frozen=True, eq=False)
class Region:
    """Its points are complex, in pixels: the column, and the row counted downwards, from the first pixel's middle."""

    maps: dict[str, np.ndarray]
    bounds: Bounds  # On the sheet.
    m_per_px: float

    @property
    def _units_per_px(self) -> complex:
        rows, columns = self.maps["centre"].shape
        return complex((self.bounds[2] - self.bounds[0]) / columns, (self.bounds[3] - self.bounds[1]) / rows)

    @property
    def metres_per_unit(self) -> float:
        return self.m_per_px / self._units_per_px.real

    def on_sheet(self, points_px: np.ndarray) -> np.ndarray:
        step = self._units_per_px
        across, down = (points_px.real + 0.5) * step.real, (points_px.imag + 0.5) * step.imag
        return self.bounds[0] + across + 1j * (self.bounds[3] - down)

    def at(self, name: str, points: np.ndarray) -> np.ndarray:
        """A map's shares at points of the sheet."""
        step, cell_px = self._units_per_px, 1 if name in MAP_NAMES[:2] else COARSE_PX
        places = [(self.bounds[3] - points.imag) / step.imag, (points.real - self.bounds[0]) / step.real]
        return (
            ndimage.map_coordinates(self.maps[name], np.array(places) / cell_px - 0.5, np.float32, 1, "nearest") / 255
        )

    def places_of(self, name: str) -> np.ndarray:
        """The middles, on the sheet, of a coarse map's cells that hold it."""
        rows, columns = np.nonzero(self.maps[name] > 127)
        return self.on_sheet((columns + 1j * rows) * COARSE_PX + (COARSE_PX - 1) / 2 * (1 + 1j))


def see(
    pixels: Greys,
    bounds: Bounds,
    metres_per_unit: float,
    ground: Ground,
    progress: Progress,
    look_count: int = len(LOOKS),
    max_pixels: float = MAX_PIXELS,
) -> Region:
    area = (bounds[2] - bounds[0]) * (bounds[3] - bounds[1])
    most = min(1.5 * MAX_ENLARGEMENT * pixels.finest_px_per_unit, math.sqrt(max_pixels / area))
    px_per_unit = min(metres_per_unit / M_PER_PX, most)
    width_px, height_px = size_px(bounds, px_per_unit)
    costs = np.cumsum([share**2 * width_px * height_px for share, _ in LOOKS])
    looks = LOOKS[: max(1, int(np.searchsorted(costs, LOOKING_PIXELS)))][:look_count]
    totals: dict[str, np.ndarray] = {}
    for number, (share, mirrored) in enumerate(looks):
        darkness = darkness_of(pixels.grey(bounds, size_px(bounds, px_per_unit * share)), ground)

        def watch(done: float, number: int = number) -> None:
            progress((number + done) / len(looks), "Looking for walls")

        found = maps_of(darkness.T if mirrored else darkness, watch)
        for name, shares in zip(MAP_NAMES, (*found.fine, *found.coarse), strict=True):
            cell_px = 1 if name in MAP_NAMES[:2] else COARSE_PX
            image = Image.fromarray(
                np.multiply(shares.T if mirrored else shares, 255, dtype=np.float32).astype(np.uint8)
            )
            sized = image.resize((-(-width_px // cell_px), -(-height_px // cell_px)), Image.Resampling.BILINEAR)
            totals[name] = totals.get(name, 0) + np.asarray(sized, np.uint16)
    maps = {name: (total // len(looks)).astype(np.uint8) for name, total in totals.items()}
    return Region(maps, bounds, metres_per_unit * (bounds[2] - bounds[0]) / width_px)
