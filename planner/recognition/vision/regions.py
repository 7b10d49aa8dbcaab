"""What the network sees of one part of a sheet, and where that lies."""

import math
from dataclasses import dataclass

import cv2
import numpy as np
from scipy import ndimage

from planner.plan.values import Bounds
from planner.progress import Progress
from planner.recognition.sheet import Visible, size_px
from planner.recognition.vision.network import M_PER_PX, levelled, maps_of

# Looks, as far as time allows: each at a share of the usual size, and perhaps mirrored.
LOOKS = ((1.0, False), (0.72, True), (1.35, True), (1.15, False), (0.85, True), (1.0, True))
LARGE_LOOKS = ((0.85, False), (0.58, True))  # For about the cost of one.
FAR_SHARE = 0.36  # From so far off it sees whole buildings, and tells best what is indoors.
LOOKING_PIXELS = 10_000_000
MAX_PIXELS = 30_000_000  # A larger building is seen more coarsely.
MAX_ENLARGEMENT = 4.5


@dataclass(frozen=True, eq=False)
class Region:
    """Its maps each cover its bounds, which are in metres, top row first."""

    maps: dict[str, np.ndarray]
    bounds: Bounds

    def cell_m(self, name: str) -> complex:
        rows, columns = self.maps[name].shape
        return complex((self.bounds[2] - self.bounds[0]) / columns, (self.bounds[3] - self.bounds[1]) / rows)

    @property
    def m_per_px(self) -> float:
        return self.cell_m("centre").real

    def middles_m(self, name: str, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        cell_m = self.cell_m(name)
        return self.bounds[0] + (columns + 0.5) * cell_m.real + 1j * (self.bounds[3] - (rows + 0.5) * cell_m.imag)

    def at(self, name: str, points_m: np.ndarray) -> np.ndarray:
        """A map's shares, from 0 to 1."""
        cell_m = self.cell_m(name)
        places = [(self.bounds[3] - points_m.imag) / cell_m.imag, (points_m.real - self.bounds[0]) / cell_m.real]
        return ndimage.map_coordinates(self.maps[name], np.array(places) - 0.5, np.float32, 1, "nearest") / 255

    def places_of(self, name: str) -> np.ndarray:
        """The middles of a map's cells that hold it."""
        return self.middles_m(name, *np.nonzero(self.maps[name] > 127))


def see(
    visible: Visible,
    bounds: Bounds,
    metres_per_unit: float,
    progress: Progress,
    look_count: int = len(LOOKS),
    max_pixels: float = MAX_PIXELS,
) -> Region:
    """The mean of several looks at what lies within some bounds, which are in the sheet's units."""
    area = (bounds[2] - bounds[0]) * (bounds[3] - bounds[1])
    px_per_unit = min(
        metres_per_unit / M_PER_PX, MAX_ENLARGEMENT * visible.finest_px_per_unit, math.sqrt(max_pixels / area)
    )
    costs = np.cumsum([share**2 * area * px_per_unit**2 for share, _ in LOOKS])
    looks = LOOKS[: max(1, int(np.searchsorted(costs, LOOKING_PIXELS)))][:look_count]
    looks = LARGE_LOOKS if len(looks) == 1 and look_count > 2 else looks
    means: dict[str, np.ndarray] = {}
    for number, (share, mirrored) in enumerate((*looks, (FAR_SHARE, False))):
        picture = levelled(visible.colours(bounds, size_px(bounds, px_per_unit * share)))

        def watch(done: float, number: int = number) -> None:
            progress((number + done) / (len(looks) + 1), "Looking for walls")

        for name, shares in maps_of(picture[:, ::-1].copy() if mirrored else picture, watch).items():
            shares = shares[:, ::-1] if mirrored else shares
            weight = 1 / (number + 1) if number < len(looks) else 0.5 * (name == "indoors")
            mean = means.setdefault(name, shares)
            means[name] = cv2.addWeighted(mean, 1 - weight, cv2.resize(shares, mean.shape[::-1]), weight, 0)
    x0, y0, x1, y1 = (each * metres_per_unit for each in bounds)
    return Region(means, (x0, y0, x1, y1))
