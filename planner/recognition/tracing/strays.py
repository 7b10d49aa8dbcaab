"""Which traced walls belong to the building, by what is indoors, by the words, and by a PDF's layers."""

from dataclasses import dataclass
from itertools import compress

import numpy as np
import shapely

from planner.geometry.clusters import clusters, members
from planner.geometry.faces import drawn_shares
from planner.geometry.lines import Segments, Strip, components, directions, ends_of, lengths, near_pairs, shapes, xy
from planner.plan.building import Wall
from planner.plan.rooms.spaces import closed_spaces
from planner.recognition.sheet import Sheet
from planner.recognition.tracing.walls import share_along
from planner.recognition.vision.regions import Region
from planner.recognition.words.names import OPENING_ROLES, role_of_source

SURE, LIKELY = 0.6, 0.45
UNCLEAR = 0.55
MIN_PLAN_M = 40.0
PLAN_SHARE = 0.15  # Of the longest group of walls.
MIN_ISLAND_M = 1.5
MIN_APART_M = 8.0  # Of wall, for what stands away from the building.
APART_M = 2.0
MIN_DOORS = 3  # With fewer in the main building, having none means nothing.
FEW_DOORS_SHARE = 0.15  # Of the main building's, for each metre of wall.
STRIP_RATIO = 4.0  # Of length to width, as in a title block.
BESIDE_M = 0.3
ENCLOSING_SHARE = 0.75
MAX_KERB_M = 0.16
MIN_KERB_M = 3.0
INDOORS_M = 0.5  # From a wall's face.
INDOORS_SHARE, WITHIN_SHARE = 0.3, 0.85
EDGE_PX = 3
DRAWN_SHARE = 0.5
CLEAR_WORD = 0.85
SQUARE = " 口日目田回曰中一二三十丁工凸凹ロ"
LINE_HEIGHTS = np.array([-0.75, -0.75, 0.75, 0.75])  # From a text's middle to its corners, in capitals.


@dataclass(frozen=True)
class Traced:
    walls: list[Wall]
    left_out: list[Wall]  # They look like walls, but are unclear or belong to no building.
    sureness: float = 0.0  # The network's mean share along the walls.
    indoors: float = 0.0  # The same of indoors, on either side of them.
    border_share: float = 0.0  # Of their length, where only a tint changes or one thin line runs.
    is_unclear: tuple[bool, ...] = ()  # For each wall.

    @property
    def door_count(self) -> int:
        return sum(each.kind == "door" for wall in self.walls for each in wall.stretches())


def building_in(walls: list[Wall], seen: Region, sheet: Sheet, metres_per_unit: float) -> Traced:
    """The walls are in metres at that scale."""
    edge = shapely.box(*seen.bounds).exterior.buffer(EDGE_PX * seen.m_per_px)  # A tint that ends there is no border.
    walls = [each for each in walls if each.thickness_m or not edge.covers(shapes(ends_of([each]))[0])]
    walls = list(compress(walls, ~_is_lettering(ends_of(walls) / metres_per_unit, sheet)))
    on_walls, on_others = _drawn_on_layers(walls, sheet, metres_per_unit)
    walls, on_walls = list(compress(walls, ~on_others)), on_walls[~on_others]
    if not walls:
        return Traced([], [])
    ends = ends_of(walls)
    aside = 1j * directions(ends)[:, None] * (np.array([[each.thickness_m / 2] for each in walls]) + INDOORS_M)
    beside = np.array([share_along(seen, "indoors", ends + way * aside) for way in (1, -1)])
    indoors = beside.max(axis=0)
    sureness = share_along(seen, "centre", ends)
    kept, doubtful = _sort_out_strays(walls, ends, np.maximum(sureness, on_walls), np.maximum(beside, on_walls))
    shares = np.array([sureness, indoors, [not wall.thickness_m for wall in walls]])
    means = shares[:, kept] @ lengths(ends[kept]) / (lengths(ends[kept]).sum() or 1)
    return Traced(
        list(compress(walls, kept)),
        list(compress(walls, doubtful)),
        means[0],
        means[1],
        means[2],
        tuple(np.maximum(sureness, on_walls)[kept] < UNCLEAR),
    )


def _is_lettering(lines: Segments, sheet: Sheet) -> np.ndarray:
    """Rooms in a row can be read as square letters, so it takes a clear word of two different ones."""
    texts = [each for each in sheet.texts if each.confidence > CLEAR_WORD and len({*each.words} - {*SQUARE}) > 1]
    corners = [
        each.point + each.heading * (each.width / 2 * np.array([-1, 1, 1, -1]) + 1j * each.height * LINE_HEIGHTS)
        for each in texts
    ]
    boxes = shapely.STRtree(shapely.polygons(xy(np.array(corners, complex).reshape(-1, 4))))
    return np.isin(np.arange(len(lines)), boxes.query(shapes(lines), "within")[0])


def _drawn_on_layers(walls: list[Wall], sheet: Sheet, metres_per_unit: float) -> tuple[np.ndarray, np.ndarray]:
    """Which lie on layers named for walls, and which only on layers named for furniture, text and the like."""
    strips = [Strip(ends, wall.thickness_m) for ends, wall in zip(ends_of(walls).tolist(), walls, strict=True)]

    def drawn(*roles: str | None) -> np.ndarray:
        lines = sheet.of([each for each in sheet.linework if role_of_source(each) in roles]).segments
        return drawn_shares(strips, lines * metres_per_unit) > DRAWN_SHARE

    on_walls = drawn("wall")
    if not on_walls.any():
        return on_walls, on_walls
    return on_walls, drawn("ignore") & ~drawn("wall", "column", None, *OPENING_ROLES)


def _sort_out_strays(
    walls: list[Wall], ends: Segments, sureness: np.ndarray, beside: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Which are kept, and which are left out although they are long. `beside` is the share of indoors on each side."""
    labels = components(len(ends), *near_pairs(ends, ends, 1e-3))
    totals_m = np.bincount(labels, lengths(ends))
    means, within = (np.bincount(labels, lengths(ends) * each) / totals_m for each in (sureness, beside.max(axis=0)))
    clear = (totals_m >= MIN_ISLAND_M) & (means >= SURE) | (totals_m >= MIN_PLAN_M) & (means >= LIKELY)
    is_plan = (totals_m >= max(MIN_PLAN_M, PLAN_SHARE * totals_m.max())) & (means >= SURE)
    main = totals_m * within == (totals_m * within).max()
    kept = (clear & (within >= INDOORS_SHARE) | main)[labels] & ~_is_frame(walls, ends, labels, is_plan)
    kept[kept] = ~_is_kerb(list(compress(walls, kept)), ends[kept]) | (beside.min(axis=0)[kept] > WITHIN_SHARE)
    doubtful = ~kept & (totals_m >= MIN_APART_M)[labels]
    if kept.any():
        groups = clusters(ends[kept], APART_M)
        group_m = np.bincount(groups, lengths(ends[kept]))
        kept[kept] = (group_m >= min(MIN_APART_M, group_m.max()))[groups]
    return kept, doubtful


def _is_frame(walls: list[Wall], ends: Segments, labels: np.ndarray, is_plan: np.ndarray) -> np.ndarray:
    """The sheet's frame, tables and title block: all but doorless, and round the building or small beside it."""
    doors = np.bincount(labels, [sum(each.kind == "door" for each in wall.stretches()) for wall in walls])
    rates = doors / np.bincount(labels, lengths(ends))
    if doors.max() < MIN_DOORS:
        return np.zeros(len(ends), bool)
    is_built = rates >= FEW_DOORS_SHARE * rates[doors.argmax()]
    hulls = np.array([shapely.convex_hull(shapely.multipoints(xy(ends[each].ravel()))) for each in members(labels)])
    building = shapely.convex_hull(shapely.union_all(hulls[is_built & (doors > 1)])).buffer(APART_M)
    beside = is_plan & ~shapely.intersects(hulls, hulls[doors.argmax()].centroid) & ~_is_strip(hulls)
    return ~(is_built & (doors > 1) | beside | shapely.covers(building, hulls))[labels]


def _is_strip(hulls: np.ndarray) -> np.ndarray:
    return shapely.length(hulls) ** 2 > 4 * (STRIP_RATIO + 1) ** 2 / STRIP_RATIO * shapely.area(hulls)


def _is_kerb(walls: list[Wall], ends: Segments) -> np.ndarray:
    """A long, thin, blank line that bounds no room, where nearly all the rest do."""
    rooms, sizes_m = shapely.STRtree(closed_spaces(tuple(walls)).shapes), lengths(ends)
    samples = ends[:, :1] + np.array([0.2, 0.5, 0.8]) * np.diff(ends)
    beside = np.unique(rooms.query(shapes(samples.ravel()), "dwithin", BESIDE_M)[0])
    bounding = np.bincount(beside // samples.shape[1], minlength=len(ends)) > 1
    blank = np.array(
        [wall.kind == "wall" and not wall.openings and wall.thickness_m <= MAX_KERB_M for wall in walls], bool
    )
    return ~bounding & blank & (sizes_m >= MIN_KERB_M) & (sizes_m[bounding].sum() >= ENCLOSING_SHARE * sizes_m.sum())
