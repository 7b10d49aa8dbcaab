"""One option's maps of one floor, as grids that the page colours at any zoom."""

import math
from typing import Any

import numpy as np
import shapely
from PySide6.QtGui import QColor

from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.geometry import shown_grid
from planner.coverage.maps import MAP_KINDS, MapKind
from planner.plan.document import Plan
from planner.plan.edits import with_prediction
from planner.plan.text import one_line
from planner.render.browser.packing import Arrays
from planner.render.heatmap import Heatmap
from planner.render.legend import legend_title
from planner.render.report.maps import LOOK, wanted_maps
from planner.render.sheet import map_caption
from planner.wifi.bands import Band, band_label

_ALWAYS = ("signal", "throughput", "best-server", "requirement")
_OUTLINE_M = 0.02


def offered_maps(plan: Plan, floor: int) -> list[tuple[Band, MapKind]]:
    """The usual ones, those of the report, and the signal in every band that is in use."""
    band, in_use = plan.prediction.band, sorted({radio.band for each in plan.access_points for radio in each.radios})
    usual = [(band, MAP_KINDS[each]) for each in _ALWAYS]
    maps = [usual[0], *((each, MAP_KINDS["signal"]) for each in in_use), *usual, *wanted_maps(plan, floor)]
    return list(dict.fromkeys(maps))


def floor_maps(plan: Plan, floor: int, arrays: Arrays, most_cells: float) -> dict[str, Any]:
    """Past `most_cells` in a map, only every second or third cell goes, and so on. Its value is still exact."""
    grid, offered = shown_grid(plan, floor), offered_maps(plan, floor)
    stride = math.ceil(math.sqrt(grid.rows * grid.columns / most_cells))
    kept = (slice(None, None, stride),) * 2
    coverages = {band: FloorCoverage(with_prediction(plan, band=band), floor, grid) for band, _ in offered}
    readings = {
        band: {
            "signal": arrays.real(each.signal_dbm[kept]),
            "server": arrays.whole(each.server[kept]),
            "throughput": arrays.real(each.throughput_mbps()[kept]),
        }
        for band, each in coverages.items()
    }
    maps = []
    for band, kind in offered:
        heatmap = Heatmap.showing(coverages[band], kind, LOOK)
        cells = {"steps": arrays.whole(heatmap.steps[kept]), "values": arrays.real(heatmap.values[kept])}
        maps.append(_described(heatmap, band) | cells | readings[band])
    region = coverages[plan.prediction.band].region.simplify(_OUTLINE_M)
    rows, columns = np.empty(grid.shape, bool)[kept].shape
    return {
        "grid": {
            "firstM": [grid.west_m + grid.cell_m / 2, grid.south_m + grid.cell_m / 2],
            "cellM": grid.cell_m * stride,
            "boundsM": grid.bounds_m,
            "rows": rows,
            "columns": columns,
        },
        "stride": stride,
        "regionM": [np.round(ring.coords, 2).tolist() for ring in shapely.get_rings(shapely.get_parts(region))],
        "cabinets": [
            {"label": one_line(each.name), "atM": each.point_m, "isCabinet": True}
            for each in plan.floors[floor].cabinets
        ],
        "maps": maps,
    }


def _described(heatmap: Heatmap, band: Band) -> dict[str, Any]:
    scale, kind = heatmap.scale, heatmap.kind
    colours = [_on_paper(each) for each in heatmap.colours.tolist()]
    return {
        "id": f"{kind.id} {band}",
        "kind": kind.id,
        "name": kind.name,
        "unit": kind.unit,
        "band": band_label(band),
        "title": legend_title(heatmap),
        "caption": map_caption(heatmap),
        "edges": [float(each) for each in scale.edges],
        "colours": colours,
        "names": scale.names,
        "edgeLabels": scale.edge_labels,
        "threshold": scale.threshold if scale.need else None,
        "need": scale.need,
        "marks": [(name, _shown(colour)) for name, colour in heatmap.marks],
        "dots": [(*point_m, _shown(colour)) for point_m, colour in heatmap.dots],
    }


def _on_paper(premultiplied: int) -> list[int]:
    return [(premultiplied >> shift & 255) + 255 - (premultiplied >> 24) for shift in (16, 8, 0)]


def _shown(colour: QColor) -> list[int]:
    return [round(255 - (255 - each) * LOOK.opacity) for each in (colour.red(), colour.green(), colour.blue())]
