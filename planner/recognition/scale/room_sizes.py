"""What the sizes and areas written in rooms say about the scale."""

from collections.abc import Iterable

import numpy as np
import shapely

from planner.geometry.lines import Segments, ends_of, lengths, shapes
from planner.plan.building import Wall
from planner.plan.rooms.spaces import closed_spaces
from planner.recognition.scale.votes import Measured, Quorum, count_votes
from planner.recognition.sheet import Text
from planner.recognition.words.measures import stated_m2, stated_sides_m

MAX_TEXTS = 16
MAX_LINES = 5000
RAYS = 24
SIZES = Quorum("sizes of rooms", 0.04, 2.8, 2, 0.25)
AREAS = Quorum("areas of rooms", 0.03, 2.8, 2, 0.45, 1.3)


def by_rooms(
    texts: Iterable[Text], walls: list[Wall], traced_m_per_unit: float, rough_m_per_unit: float
) -> Measured | None:
    """From the sizes or else the areas that are written within walls, which were traced at some scale."""
    lines, thicknesses = (
        ends_of(walls) / traced_m_per_unit,
        np.array([each.thickness_m for each in walls]) / traced_m_per_unit,
    )
    sizes, areas = [], []
    spaces, bodies = (
        closed_spaces(tuple(walls)),
        shapely.STRtree(shapely.buffer(shapes(lines), thicknesses / 2, cap_style="square")),
    )
    for text in texts:
        if sides_m := stated_sides_m(text.words):  # The clear width and depth, in either order.
            ways = (text.heading, 1j * text.heading)
            clear = np.array(
                [sum(_reach(text.point, side * way, lines, thicknesses) for side in (1, -1)) for way in ways]
            )
            scales = np.concatenate([sides_m / clear, sides_m / clear[::-1]])
            alike = np.abs(scales[:, 0] - scales[:, 1]) < 2 * SIZES.same_share * scales[:, 0]
            sizes.append((scales.mean(axis=1)[alike], sides_m[0][0] * sides_m[0][1]))
        elif (area_m2 := stated_m2(text.words)) and (
            held := spaces.holding(np.array([text.point * traced_m_per_unit]))[0]
        ) >= 0:
            room = shapely.transform(spaces.shapes[held], lambda points: points / traced_m_per_unit)
            clear_area = room.difference(shapely.union_all(bodies.geometries[bodies.query(room)])).area
            areas.append((np.sqrt([area_m2 / (clear_area or np.inf)]), area_m2))
    found = (
        count_votes([votes for votes, _ in each], [value for _, value in each], rough_m_per_unit, quorum)
        for each, quorum in ((sizes, SIZES), (areas, AREAS))
    )
    return next(filter(None, found), None)


def area_scales(texts: Iterable[Text], wall_lines: Segments) -> np.ndarray:
    """Rough metres per drawing unit, by each such text that has walls all round it."""
    stated = [(text.point, area_m2) for text in texts if (area_m2 := stated_m2(text.words))][:MAX_TEXTS]
    lines = wall_lines[np.argsort(-lengths(wall_lines), kind="stable")[:MAX_LINES]]
    scales = np.sqrt([area_m2 / _visible_area(point, lines) for point, area_m2 in stated])
    return scales[scales > 0]


def _visible_area(point: complex, lines: Segments) -> float:
    """The rays that go furthest have left by a door, so they are cut short."""
    ways = np.exp(2j * np.pi * (np.arange(RAYS) + 0.3) / RAYS)
    reaches = [_reach(point, way, lines, np.zeros(len(lines))) for way in ways]
    return float(np.pi * np.mean(np.minimum(reaches, np.sort(reaches)[-RAYS // 6]) ** 2))


def _reach(point: complex, way: complex, walls: Segments, thicknesses: np.ndarray) -> float:
    """To the face of the first wall that way."""
    local = (walls - point) / way
    met = local.imag.prod(axis=1) < 0
    start, end = local[met].T
    ahead = start.real - start.imag * (end - start).real / (end - start).imag
    return float((ahead - thicknesses[met] / 2)[ahead > 0].min(initial=np.inf))
