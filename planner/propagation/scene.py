"""A building as the kernels see it, and the cells and transmitter that a map is drawn for."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from planner.errors import InputError
from planner.propagation.foliage import Medium

Floats = NDArray[np.floating]
Indices = NDArray[np.integer]
Mask = NDArray[np.bool_]

MAX_CELLS = 25_000_000
UNBOUNDED_M = 1e9
LEAST_SHARE = 1e-5  # Of a ray within a zone. Less is rounding, which the foliage laws' roots would magnify.
KINDS = ("wall", "door", "window", "floor", "zone")
WALL, DOOR, WINDOW, FLOOR, ZONE = range(len(KINDS))

# Round plans put rays exactly through corners and along walls. Sliding each ray sideways by about ten
# micrometres, in a direction that no drawing favours, settles every such tie the same way for maps and links.
_FACING_SLIDE_M = 1e-5
_GENERIC_SLIDE_M = (1.4142135e-6, 0.5772156e-6, 0.3183098e-6)
_SAME_DIRECTION_RAD = 1e-6


@dataclass(frozen=True)
class Transmitter:
    x_m: float
    y_m: float
    z_m: float  # Above the lowest floor.
    height_m: float  # Above its own floor.
    azimuth_deg: float = 0.0  # On a wall, it stands on the side that this faces.

    @property
    def slide_m(self) -> tuple[float, float, float]:
        azimuth_rad = math.radians(self.azimuth_deg)
        east_m, north_m, up_m = _GENERIC_SLIDE_M
        east_m += _FACING_SLIDE_M * math.sin(azimuth_rad)
        north_m += _FACING_SLIDE_M * math.cos(azimuth_rad)
        return east_m, north_m, up_m

    @property
    def ray_origin_m(self) -> tuple[float, float, float]:
        east_m, north_m, up_m = self.slide_m
        return self.x_m + east_m, self.y_m + north_m, self.z_m + up_m


@dataclass(frozen=True)
class Grid:
    """Square cells at one height. Row 0 is the southernmost."""

    west_m: float
    south_m: float
    cell_m: float
    columns: int
    rows: int
    z_m: float = 0.0  # Above the lowest floor.
    height_m: float = 0.0  # Above its own floor.

    @staticmethod
    def over(bounds_m: tuple[float, ...], cell_m: float, z_m: float = 0.0, height_m: float = 0.0) -> "Grid":
        west_m, south_m, east_m, north_m = bounds_m
        columns = max(math.ceil((east_m - west_m) / cell_m - 1e-6), 1)
        rows = max(math.ceil((north_m - south_m) / cell_m - 1e-6), 1)
        if columns * rows > MAX_CELLS:
            raise InputError(
                f"{east_m - west_m:,.0f} × {north_m - south_m:,.0f} m in cells of {cell_m:g} m is past "
                f"the limit of {MAX_CELLS:,} cells: use larger cells, or check the drawing's unit"
            )
        return Grid(west_m, south_m, cell_m, columns, rows, z_m, height_m)

    def coarsened(self, max_cells: int) -> "Grid":
        """The same ground in cells a whole number of times larger, if there are more than this."""
        factor = math.ceil(math.sqrt(self.rows * self.columns / max_cells))
        return self if factor == 1 else Grid.over(self.bounds_m, self.cell_m * factor, self.z_m, self.height_m)

    def part(self, rows: slice, columns: slice) -> "Grid":
        """The cells that these slices take of a map."""
        north, east = range(self.rows)[rows], range(self.columns)[columns]
        west_m, south_m = self.west_m + east.start * self.cell_m, self.south_m + north.start * self.cell_m
        return replace(self, west_m=west_m, south_m=south_m, columns=len(east), rows=len(north))

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns

    @property
    def x_m(self) -> Floats:
        return self.west_m + (np.arange(self.columns) + 0.5) * self.cell_m

    @property
    def y_m(self) -> Floats:
        return self.south_m + (np.arange(self.rows) + 0.5) * self.cell_m

    @property
    def bounds_m(self) -> tuple[float, float, float, float]:
        east_m, north_m = self.west_m + self.columns * self.cell_m, self.south_m + self.rows * self.cell_m
        return self.west_m, self.south_m, east_m, north_m

    def cell_at(self, x_m: float, y_m: float) -> tuple[int, int] | None:
        row = math.floor((y_m - self.south_m) / self.cell_m)
        column = math.floor((x_m - self.west_m) / self.cell_m)
        return (row, column) if 0 <= row < self.rows and 0 <= column < self.columns else None


@dataclass(frozen=True, eq=False)
class Slab:
    z_m: float
    material: int
    edges_m: Floats  # [n, 4]: its outline and openings. Crossing one changes between solid and open.
    unbounded: bool  # Whether it is solid far away, beyond every edge.


class Plane(NamedTuple):
    """Through one point, rising so much for each metre east and north."""

    x_m: float = 0.0
    y_m: float = 0.0
    z_m: float = 0.0
    east: float = 0.0
    north: float = 0.0

    def z_at(self, x_m: Any, y_m: Any) -> Any:
        return self.z_m + self.east * (x_m - self.x_m) + self.north * (y_m - self.y_m)

    @property
    def slope(self) -> tuple[float, float]:
        return self.east, self.north


@dataclass(frozen=True, eq=False)
class Deck:
    """A raised or raked part of a floor. Receivers stand on it, and what passes through it loses as at a slab."""

    shape: shapely.Geometry
    edges_m: Floats
    plane: Plane
    material: int
    floor_m: float  # The level of the floor that it is a part of.
    highest_m: float  # That anything on it can be, under the next slab.


@dataclass(frozen=True, eq=False)
class Layer:
    """A slice of a thicket, between two heights above its ground."""

    edges_m: Floats  # [n, 4], with the inside on their left.
    bottom_m: float
    top_m: float
    ground: Plane | None = None  # Only on a raked floor. The heights of a level one are above the lowest floor.

    @cached_property
    def directions(self) -> Indices:
        return _directions(self.edges_m)


@dataclass(frozen=True, eq=False)
class Thicket:
    """All the zones of one medium. A path's depths in them add up before the medium's law applies."""

    medium: Medium
    layers: tuple[Layer, ...]


@dataclass(frozen=True, eq=False)
class Scene:
    walls_m: Floats  # [n, 6]: x1, y1, x2, y2, bottom, top.
    wall_material: Indices
    wall_kind: Indices
    material_ids: tuple[str, ...]
    slabs: tuple[Slab, ...] = ()
    thickets: tuple[Thicket, ...] = ()
    decks: tuple[Deck, ...] = ()

    @cached_property
    def wall_direction(self) -> Indices:
        return _directions(self.walls_m)

    @cached_property
    def _height_limits_m(self) -> tuple[Floats, Floats]:
        """The highest top up to each wall, and the lowest bottom from it on. Walls come floor by floor."""
        return np.maximum.accumulate(self.walls_m[:, 5]), np.minimum.accumulate(self.walls_m[::-1, 4])[::-1].copy()

    def walls_between(self, z_m: float, other_z_m: float) -> slice:
        """A run of the walls that holds all those that a ray between these heights can meet."""
        tops_m, bottoms_m = self._height_limits_m
        first = int(tops_m.searchsorted(min(z_m, other_z_m) - _FACING_SLIDE_M))
        return slice(first, int(bottoms_m.searchsorted(max(z_m, other_z_m) + _FACING_SLIDE_M)))

    @property
    def surfaces(self) -> tuple[Slab | Deck, ...]:
        return *self.slabs, *self.decks

    def is_on_deck(self, points_m: Floats) -> Mask:
        """Of [n, 3] points."""
        x_m, y_m, z_m = points_m.T
        on = (shapely.intersects_xy(e.shape, x_m, y_m) & (e.floor_m <= z_m) & (z_m <= e.highest_m) for e in self.decks)
        return np.logical_or.reduce([np.zeros(len(points_m), bool), *on])


def _directions(lines_m: Floats) -> Indices:
    """A label for each line that parallel lines share."""
    along_m = lines_m[:, 2:4] - lines_m[:, 0:2]
    steps = np.round(np.arctan2(along_m[:, 1], along_m[:, 0]) % np.pi / _SAME_DIRECTION_RAD)
    steps[steps == round(np.pi / _SAME_DIRECTION_RAD)] = 0
    return np.unique(steps, return_inverse=True)[1]


def standing_edges(edges_m: Floats, bottom_m: float, top_m: float) -> Floats:
    """An outline's edges as walls, for the kernels."""
    walls_m = np.empty((len(edges_m), 6))
    walls_m[:, :4], walls_m[:, 4:] = edges_m, (bottom_m, top_m)
    return walls_m
