"""One material for the outer walls and one for the inner, where the user chose them."""

import numpy as np
import shapely
from msgspec.structs import replace

from planner.plan.building import Wall
from planner.plan.footprint import footprint
from planner.recognition.options import ImportOptions

NEAR_EDGE_M = 0.25
SHARES = np.linspace(0.1, 0.9, 5)


def with_side_materials(walls: tuple[Wall, ...], options: ImportOptions) -> tuple[Wall, ...]:
    """A wall is an outer one if most of it lies on the building's outline, or beyond it."""
    if not (options.outer_material or options.inner_material):
        return walls
    ends_m = np.array([(wall.start_m, wall.end_m) for wall in walls])
    points_m = ends_m[:, :1] + SHARES[:, None] * (ends_m[:, 1:] - ends_m[:, :1])
    inner = (
        shapely.contains_xy(footprint(walls).buffer(-NEAR_EDGE_M), points_m[..., 0], points_m[..., 1]).mean(axis=1)
        > 0.5
    )
    chosen = (options.inner_material if is_inner else options.outer_material for is_inner in inner)
    return tuple(
        replace(wall, material=material) if material and wall.kind == "wall" else wall
        for wall, material in zip(walls, chosen, strict=True)
    )
