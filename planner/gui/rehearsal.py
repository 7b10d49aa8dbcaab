"""Goes through a small job in the order that a user would, which leaves its kernels in numba's cache."""

import os
import sys
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from planner.coverage.geometry import shown_grid, transmitter_of
from planner.coverage.link import trace_link
from planner.coverage.live.coverage import LiveFloors
from planner.coverage.maps import MAP_KINDS
from planner.kernels import drop_outdated
from planner.placement.request import Request
from planner.placement.solver import Solver
from planner.plan.building import Area, Floor, Level, Wall
from planner.plan.document import Plan
from planner.plan.edits import add_access_points, with_floor, with_prediction
from planner.plan.network import Antenna
from planner.plan.racks import Rows, block_of_rows
from planner.plan.values import rectangle_m
from planner.progress import no_progress
from planner.propagation.models import MODELS
from planner.render.heatmap import Heatmap
from planner.render.readout import readout
from planner.render.solid.shapes import shapes_of
from planner.render.solid.triangles import draw_triangles
from planner.render.style import Look


def rehearse() -> None:
    corners_m = rectangle_m((0.0, 0.0), (36.0, 8.0))
    ends_m = [
        *zip(corners_m, corners_m[1:] + corners_m[:1], strict=True),
        *(((x, 0.0), (x, 8.0)) for x in range(4, 36, 4)),
    ]
    bare = Plan(floors=(Floor(walls=tuple(Wall(*each, "heavy-wall") for each in ends_m)),))
    bare, floors = with_prediction(bare, cell_m=0.5), LiveFloors()
    equipped = add_access_points(bare, [(0, (2.0, 3.0)), (0, (9.0, 3.0))])

    def show(plan: Plan) -> None:
        coverage = floors.coverage(plan, 0, shown_grid(plan, 0))
        readout(Heatmap.showing(coverage, MAP_KINDS["signal"], Look()), (1.0, 1.0))

    for plan in (bare, equipped, with_floor(equipped, 0, walls=equipped.floors[0].walls[:-1])):
        show(plan)
    for needs in (replace(bare.requirement, room_percent=80.0), replace(bare.requirement, users=40, user_mbps=2.0)):
        solver = Solver(replace(bare, requirement=needs), Request(effort=0.1), no_progress)
        solver.with_curve(solver.solve())
    trace_link(equipped, transmitter_of(equipped, equipped.access_points[0]), 0, (20.0, 4.0, 1.2), 2437.0)
    wooded = with_floor(equipped, 0, areas=(Area("trees", rectangle_m((4.0, 1.0), (8.0, 5.0))),))
    for model in MODELS:
        show(with_prediction(wooded, model=model))
    upstairs = Floor(areas=(Area("slab-opening", rectangle_m((1.0, 1.0), (3.0, 3.0))),))
    show(add_access_points(replace(bare, floors=(*bare.floors, upstairs)), [(1, (2.0, 2.0))]))
    aimed = replace(equipped.access_points[0], antenna=Antenna("sector"))
    show(replace(equipped, access_points=(aimed,)))
    racks = block_of_rows((1.0, 1.0), (30.0, 7.0), Rows(0.4, 0.6, 2.0, runs="north-south"))
    raked = Area("seats", rectangle_m((31.0, 1.0), (35.0, 7.0)), level=Level(0.0, 1.0))
    show(stocked := with_floor(equipped, 0, areas=(*racks, raked)))
    shapes, pixels = shapes_of(stocked, (0.0, 0.0), False), np.zeros((1, 1), np.uint32)
    solid = (shapes.corners_m, shapes.floors, shapes.colours, np.zeros(1))
    buffers = (pixels, np.zeros((1, 1), np.float32), np.zeros((1, 1), np.int32))
    draw_triangles(*solid, np.zeros((3, 4)), pixels[None], np.zeros((2, 2)), 0, *buffers)  # A frame would start Qt.


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(10)
    rehearse()
    drop_outdated()
    marker = Path(sys.argv[1])
    for earlier in marker.parent.glob(f"*{marker.suffix}"):
        earlier.unlink(missing_ok=True)
    marker.touch()
