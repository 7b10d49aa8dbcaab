"""Stage: the network looks at a sheet, be it pixels or plotted strokes."""

import numpy as np
import shapely

from planner.geometry.clusters import clusters, members
from planner.geometry.faces import alongside
from planner.geometry.lines import MAX_THICKNESS_M, Segments, components, lengths
from planner.plan.values import Bounds
from planner.progress import Progress
from planner.recognition.cache import cached
from planner.recognition.findings import Apparent, Scale
from planner.recognition.sheet import Sheet, bounds_of
from planner.recognition.vision.maps import Maps, shown_sources
from planner.recognition.vision.network import M_PER_PX
from planner.recognition.vision.plots import Plot
from planner.recognition.vision.regions import LOOKS, MAX_PIXELS, see

CLOSE_RATIO, FAR_RATIO = 1.3, 3.0
FAINT_STRENGTH, FAINT_PIXELS = 0.01, 1_500_000  # A picture in which next to no walls were seen gets one small look.
BUDGET_PIXELS = 12_000_000
SECOND_LOOK_PIXELS = 5_000_000  # A smaller sheet is also seen from further off, which shows thick masonry.
COARSEST_M_PER_PX = 0.06
MIN_LINE_M = 0.3
FRAME_LINE_M = 25.0  # A longer line with no partner is a frame or an axis, which would tie all drawings together.
GAP_M = 6.0
MARGIN_M = 1.5
MIN_DRAWN_M = 15.0
MAX_REGIONS = 200


def look_at(sheet: Sheet, scale: Scale, progress: Progress) -> Maps:
    metres_per_unit = scale.finding.metres_per_unit
    if not (pixels := sheet.pixels):
        return cached(sheet, "maps", metres_per_unit, lambda: _plotted_maps(sheet, metres_per_unit, progress))
    assert scale.apparent
    how = (sheet.window, _viewing_scale(scale.apparent, metres_per_unit))
    limits = (len(LOOKS), MAX_PIXELS) if scale.apparent.strength > FAINT_STRENGTH else (1, FAINT_PIXELS)
    return cached(pixels, "maps", how, lambda: Maps((see(pixels, *how, progress, *limits),), (), how[1]))


def _viewing_scale(apparent: Apparent, true_m_per_unit: float) -> float:
    """The network's own if the true one is close, so that one look does for both; or if the plan is schematic."""
    ratio = true_m_per_unit / apparent.metres_per_unit
    is_schematic = apparent.metres_per_unit > CLOSE_RATIO * apparent.drawn_m_per_unit
    if is_schematic or 1 / CLOSE_RATIO < ratio < CLOSE_RATIO:
        return apparent.drawn_m_per_unit
    return apparent.drawn_m_per_unit * min(max(ratio, 1 / FAR_RATIO), FAR_RATIO)


def _plotted_maps(sheet: Sheet, metres_per_unit: float, progress: Progress) -> Maps:
    plot = Plot(sheet.of(shown_sources(sheet)).scaled(metres_per_unit))
    regions: list[Bounds] = []
    unseen, area_m2 = [], 0.0
    for bounds in _regions(plot.strokes.segments):
        if area_m2 + _area_m2(bounds) <= BUDGET_PIXELS * COARSEST_M_PER_PX**2 and len(regions) < MAX_REGIONS:
            regions.append(bounds)
            area_m2 += _area_m2(bounds)
        else:
            unseen.append(bounds)
    look_count = 2 if area_m2 / M_PER_PX**2 <= SECOND_LOOK_PIXELS else 1
    seen, done = [], 0.0
    for bounds in regions:
        share = _area_m2(bounds) / area_m2

        def report(part: float, step: str, done: float = done, share: float = share) -> None:
            progress(done + share * part, step)

        seen.append(see(plot, bounds, 1.0, report, look_count, share * BUDGET_PIXELS))
        done += share
    return Maps(tuple(seen), tuple(unseen), metres_per_unit)


def _area_m2(bounds: Bounds) -> float:
    return (bounds[2] - bounds[0]) * (bounds[3] - bounds[1])


def _regions(lines_m: Segments) -> list[Bounds]:
    """Boxes round the drawings, which do not overlap. The busiest come first."""
    lines_m = lines_m[lengths(lines_m) >= MIN_LINE_M]
    long = np.flatnonzero(lengths(lines_m) > FRAME_LINE_M)
    lines_m = np.delete(lines_m, np.delete(long, alongside(lines_m[long], MAX_THICKNESS_M).line), axis=0)
    groups = [lines_m[each] for each in members(clusters(lines_m, GAP_M))] if len(lines_m) else []
    groups = [each for each in groups if lengths(each).sum() >= MIN_DRAWN_M]
    while groups:
        groups.sort(key=lambda each: -lengths(each).sum())
        bounds = np.array([bounds_of(each) for each in groups]) + MARGIN_M * np.array([-1, -1, 1, 1])
        boxes = shapely.box(*bounds.T)
        joined = members(components(len(boxes), *shapely.STRtree(boxes).query(boxes)))
        if len(joined) == len(groups):
            return list(map(tuple, bounds.tolist()))
        groups = [np.concatenate([groups[index] for index in each]) for each in joined]
    return []
