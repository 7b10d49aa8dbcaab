"""A clipped block reference shows only what lies within its boundary, or only what lies outside it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from ezdxf.xclip import XClip

from planner.recognition.geometry.lines import shapes
from planner.recognition.sheet import Strokes


@dataclass(frozen=True)
class Clip:
    boundary: shapely.Geometry  # In the block's coordinates.
    inverted: bool

    @staticmethod
    def of(insert: Any) -> "Clip | None":
        if not insert.has_extension_dict or not (clip := XClip(insert)).is_clipping_enabled:
            return None
        path = clip.get_block_clipping_path()
        corners = [(each.x, each.y) for each in path.inner_polygon()]
        outline = shapely.envelope(shapely.LineString(corners)) if len(corners) == 2 else shapely.Polygon(corners)
        return Clip(shapely.make_valid(outline, method="structure"), path.is_inverted_clip)

    def shows(self, points: Any) -> Any:
        return shapely.intersects_xy(self.boundary, points.real, points.imag) != self.inverted

    def applied(self, strokes: Strokes) -> Strokes:
        cut = shapely.difference if self.inverted else shapely.intersection
        pieces, line = shapely.get_parts(cut(shapes(strokes.segments), self.boundary), return_index=True)
        long = shapely.length(pieces) > 0
        ends = [shapely.get_coordinates(shapely.get_point(pieces[long], end)) @ np.array([1, 1j]) for end in (0, -1)]
        return Strokes(np.stack(ends, axis=1), strokes.widths[line[long]], strokes.arcs[self.shows(strokes.arcs[:, 0])])
