"""Drawn outlines as shapes."""

import shapely
from shapely.geometry.base import BaseGeometry

from planner.plan.values import Outline


def polygon(outline_m: Outline) -> BaseGeometry:
    """Valid even when the user's outline crosses itself."""
    return shapely.make_valid(shapely.Polygon(outline_m), method="structure", keep_collapsed=False)
