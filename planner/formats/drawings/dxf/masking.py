"""Wipeouts and white fills hide what was drawn before them, and only that."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from ezdxf import path as ezdxf_path

from planner.geometry.lines import shapes, xy
from planner.recognition.sheet import Strokes, Text

_WHITE_INDEX, _WHITE = 255, (255, 255, 255)
_INSET_SHARE = 1e-3  # Of a mask's width, so that a line along its edge stays.
_SAG_SHARE = 0.01


def mask_of(entity: Any) -> shapely.Geometry | None:
    """What the entity paints in the paper's colour, if anything."""
    if entity.dxftype() == "WIPEOUT":
        rings = [entity.boundary_path_wcs()]
    elif entity.dxftype() == "SOLID" and _is_white(entity):
        rings = [entity.wcs_vertices()]
    elif entity.dxftype() == "HATCH" and entity.has_solid_fill and _is_white(entity):
        rings = [_flattened(each) for each in ezdxf_path.from_hatch(entity)]
    else:
        return None
    mask = shapely.Polygon()
    for ring in (each for each in rings if len(each) > 2):
        mask ^= shapely.make_valid(shapely.Polygon([(each.x, each.y) for each in ring]), method="structure")
    return mask.buffer(-_INSET_SHARE * mask.area / mask.length, join_style="mitre") if mask.area > 0 else None


def _is_white(entity: Any) -> bool:
    return not entity.transparency and (tuple(entity.rgb) == _WHITE if entity.rgb else entity.dxf.color == _WHITE_INDEX)


def _flattened(outline: ezdxf_path.Path) -> list[Any]:
    size = max((outline.start.distance(each) for each in outline.control_vertices()), default=0.0)
    return list(outline.flattening(_SAG_SHARE * size)) if 0 < size < np.inf else []


def placed_mask(mask: shapely.Geometry, x_axis: complex, y_axis: complex, origin: complex) -> shapely.Geometry:
    return shapely.transform(mask, lambda points: xy(points[:, 0] * x_axis + points[:, 1] * y_axis + origin))


class Masks:
    """In the order of drawing. Each thing that they may hide comes with the number of masks drawn before it."""

    def __init__(self, masks: Sequence[shapely.Geometry]) -> None:
        self._tree = shapely.STRtree(masks)
        self.hidden_count = 0  # Of lines, whole or in part, and of texts.

    def _later(self, things: np.ndarray, masks_before: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        thing, mask = self._tree.query(things, predicate="intersects")
        is_later = mask >= masks_before[thing]
        return thing[is_later], mask[is_later]

    def _shown(self, points: np.ndarray, masks_before: np.ndarray) -> np.ndarray:
        return ~np.isin(np.arange(len(points)), self._later(shapely.points(xy(points)), masks_before)[0])

    def shown_texts(self, texts: list[tuple[int, Text]]) -> list[Text]:
        points = np.array([text.point for _, text in texts], complex)
        is_shown = self._shown(points, np.array([before for before, _ in texts], int))
        self.hidden_count += int((~is_shown).sum())
        return [text for (_, text), shown in zip(texts, is_shown, strict=True) if shown]

    def shown_strokes(self, parts: list[tuple[int, Strokes]]) -> Strokes:
        whole, before = Strokes.joined([part for _, part in parts]), [each for each, _ in parts]
        if min(before) >= len(self._tree.geometries):
            return whole
        lines = shapes(np.nan_to_num(whole.segments, posinf=0, neginf=0))
        line, mask = self._later(lines, np.repeat(before, [len(part.segments) for _, part in parts]))
        cut, starts = np.unique(line, return_index=True)
        self.hidden_count += len(cut)
        covers = [shapely.union_all(self._tree.geometries[each]) for each in np.split(mask, starts)[1:]]
        rest = Strokes.of_lines(shapely.difference(lines[cut], np.array(covers, object)), whole.widths[cut])
        middles = whole.arcs[:, 1:].mean(axis=1)
        arcs = whole.arcs[self._shown(middles, np.repeat(before, [len(part.arcs) for _, part in parts]))]
        untouched = ~np.isin(np.arange(len(lines)), cut)
        return Strokes.joined([Strokes(whole.segments[untouched], whole.widths[untouched], arcs), rest])
