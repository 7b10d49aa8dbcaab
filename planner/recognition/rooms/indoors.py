"""What is indoors, whether or not the walls close: by the network, the rooms' names, and a drawing's furniture."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
import shapely
from scipy import ndimage

from planner.geometry.clusters import points_along
from planner.geometry.lines import ends_of, points_of, shapes
from planner.plan.building import Area, Floor
from planner.plan.footprint import footprint
from planner.plan.touch_up.painting import areas_of
from planner.recognition.rooms.captions import kind_of_name
from planner.recognition.sheet import Sheet, bounds_of
from planner.recognition.vision.maps import Maps
from planner.recognition.words.names import matches, short_name

MOST_CELLS = 600_000
FINEST_CELL_M = 0.2
AROUND_SHARE = 0.25  # Of the walls' extent: how far beyond them a wing may reach.
SIGN_M = 2.5  # How far a name or a piece of furniture speaks.
SIGN_WEIGHT = 0.4
FAINT_WALL = 0.25
REACH_M = 25.0
OPEN_WEIGHT = 0.2
INDOOR_KINDS = ("room", "corridor", "toilet", "stairs")
INDOORS, OUTDOORS = 0.55, 0.2
SLIVER_M = 0.9  # Half the width of what is only the blur along an outer wall.
MIN_WING_M2 = 8.0
MIN_YARD_M2 = 25.0
TOUCH_M = 0.5
BOUND_M, BOUND_SHARE = 1.0, 0.4


@dataclass(frozen=True)
class Ground:
    """Square cells over a floor, in its own metres, with the network's maps of them."""

    floor: Floor
    maps: Maps
    points_m: np.ndarray  # [row, column], from the south-west.
    cell_m: float

    @staticmethod
    def of(floor: Floor, maps: Maps) -> "Ground":
        x0, y0, x1, y1 = bounds_of(ends_of(floor.walls))
        around_m = AROUND_SHARE * max(x1 - x0, y1 - y0, 10)
        cell_m = max(FINEST_CELL_M, ((x1 - x0 + 2 * around_m) * (y1 - y0 + 2 * around_m) / MOST_CELLS) ** 0.5)
        xs, ys = (np.arange(low - around_m, high + around_m, cell_m) for low, high in ((x0, x1), (y0, y1)))
        return Ground(floor, maps, xs + 1j * ys[:, None], cell_m)

    def shares(self, name: str) -> np.ndarray:
        return self.maps.at(name, self.floor.to_drawing(self.points_m) * self.maps.metres_per_unit)

    def cells_of(self, points_m: np.ndarray) -> np.ndarray:
        """Which hold any of the points."""
        local, held = (points_m - self.points_m[0, 0]) / self.cell_m + 0.5 + 0.5j, np.zeros_like(self.points_m, bool)
        local = local[
            (local.real >= 0) & (local.real < held.shape[1]) & (local.imag >= 0) & (local.imag < held.shape[0])
        ]
        held[local.imag.astype(int), local.real.astype(int)] = True
        return held

    @cached_property
    def barriers(self) -> np.ndarray:
        """The cells that hold a wall, however faint."""
        walls = self.cells_of(points_along(ends_of(self.floor.walls), self.cell_m / 2)[0])
        return walls | (self.shares("centre") > FAINT_WALL) & (self.shares("lettering") < FAINT_WALL)

    def region_of(self, cells: np.ndarray) -> shapely.Geometry:
        rings, nesting = cv2.findContours(cells.astype(np.uint8), cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
        corner_m = self.points_m[0, 0]
        outers: list[shapely.Geometry] = []
        holes: list[shapely.Geometry] = []
        for ring, (*_, parent) in zip(rings, nesting[0] if rings else (), strict=True):
            if len(ring) > 2:
                shape = shapely.Polygon(ring[:, 0] * self.cell_m + (corner_m.real, corner_m.imag)).buffer(0)
                (holes if parent >= 0 else outers).append(shape)
        whole = shapely.union_all(outers).difference(shapely.union_all(holes))
        return whole.simplify(1.5 * self.cell_m).buffer(self.cell_m / 2, join_style="mitre")

    def means_in(self, shares: np.ndarray, regions: np.ndarray) -> list[float]:
        """NaN for one that was not seen."""
        means = []
        for region in regions:
            x0, y0, x1, y1 = (
                np.array(region.bounds) - np.tile([self.points_m[0, 0].real, self.points_m[0, 0].imag], 2)
            ) / self.cell_m
            box = np.s_[max(int(y0), 0) : int(y1) + 2, max(int(x0), 0) : int(x1) + 2]
            own = shares[box][shapely.contains_xy(region, self.points_m[box].real, self.points_m[box].imag)]
            means.append(float(own.mean()) if len(own) else np.nan)
        return means


def signs_of_rooms(ground: Ground, sheet: Sheet) -> np.ndarray:
    """The cells that hold a room's name or furniture."""
    named = [text.point for text in sheet.texts if len(text.words) < 30 and kind_of_name(text.words) in INDOOR_KINDS]
    furniture = [each for each in sheet.linework if not each.hidden and matches("contents", short_name(each.layer))]
    return ground.cells_of(ground.floor.from_drawing(np.append(named, sheet.of(furniture).segments[:, 0])))


def indoor_shares(ground: Ground, signs: np.ndarray) -> np.ndarray:
    """Blank paper looks like a hall, so what lies open to most sides counts for less."""
    near = ndimage.distance_transform_edt(~signs) * ground.cell_m < SIGN_M if signs.any() else signs
    open_sides = _open_sides(ground)
    open_sides[shapely.contains_xy(footprint(ground.floor.walls), ground.points_m.real, ground.points_m.imag)] = 0
    return ground.shares("indoors") + SIGN_WEIGHT * near - OPEN_WEIGHT * np.maximum(open_sides - 1, 0)


def _open_sides(ground: Ground) -> np.ndarray:
    """For each cell, in how many of eight directions no wall stands within reach."""
    walls = cv2.dilate(ground.barriers.view(np.uint8), np.ones((2, 2), np.uint8))
    reach, open_sides = round(REACH_M / ground.cell_m) + 1, np.full(walls.shape, 8)
    for way in np.exp(0.25j * np.pi * np.arange(8)):
        ray = np.zeros((2 * reach + 1, 2 * reach + 1), np.uint8)
        cv2.line(ray, (reach, reach), (round(reach * (1 + way.real)), round(reach * (1 + way.imag))), (1,))
        open_sides -= cv2.dilate(walls, ray)
    return open_sides


def wings_and_yards(
    ground: Ground, indoors: np.ndarray, signs: np.ndarray, foreign: shapely.Geometry, open_parts: shapely.Geometry
) -> list[Area]:
    """What is indoors beyond the walls' outline, and what is outdoors in `open_parts` of it, which no walls close.

    `foreign` is what the sheet's other drawings cover.
    """
    outline, walls = footprint(ground.floor.walls), shapely.STRtree(shapes(ends_of(ground.floor.walls)))
    bounded = ndimage.distance_transform_edt(~ground.barriers) * ground.cell_m < BOUND_M
    wings = _bodies(ground.region_of(indoors > INDOORS).difference(foreign), outline, MIN_WING_M2)
    wings = [each for each in wings if len(walls.query(each, "dwithin", TOUCH_M))]
    wings = [each for each in wings if _is_wing(ground, each, outline, bounded, signs)]
    yards = _bodies(ground.region_of(indoors < OUTDOORS).intersection(open_parts), shapely.Polygon(), MIN_YARD_M2)
    joined = (
        shapely.union_all([outline, *wings]).buffer(TOUCH_M, join_style="mitre").buffer(-TOUCH_M, join_style="mitre")
    )
    wings = shapely.intersection(shapely.buffer(wings, 2 * TOUCH_M, join_style="mitre"), joined).tolist()
    return [
        *areas_of(shapely.union_all(wings).simplify(0.05), "indoors"),
        *areas_of(shapely.union_all(yards), "outdoors"),
    ]


def _is_wing(
    ground: Ground, shape: shapely.Geometry, outline: shapely.Geometry, bounded: np.ndarray, signs: np.ndarray
) -> bool:
    """It holds a name or furniture, or something is drawn along much of its far side."""
    far_side = shapely.segmentize(shape.boundary.difference(outline.buffer(BOUND_M)), ground.cell_m)
    edge = ground.cells_of(points_of(far_side))
    has_sign = shapely.contains_xy(shape, ground.points_m[signs].real, ground.points_m[signs].imag).any()
    return bool(has_sign or (edge & bounded).sum() >= BOUND_SHARE * edge.sum())


def _bodies(region: shapely.Geometry, less: shapely.Geometry, least_m2: float) -> list[shapely.Geometry]:
    region = region.difference(less)
    cores = shapely.get_parts(region.buffer(-SLIVER_M, join_style="mitre").buffer(SLIVER_M, join_style="mitre"))
    return [each.intersection(region).simplify(0.01) for each in cores if each.area >= least_m2]
