"""A clipped block reference shows only what lies within its boundary, or only what lies outside it."""

from dataclasses import dataclass
from typing import Any

import shapely
from ezdxf.xclip import XClip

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

    def cut(self, area: shapely.Geometry) -> shapely.Geometry:
        return area - self.boundary if self.inverted else area & self.boundary

    def applied(self, strokes: Strokes) -> Strokes:
        return strokes.clipped(self.boundary, self.inverted)
