"""Generated offices: rows of rooms on both sides of corridors, each room with a door."""

import numpy as np

from planner.plan.building import Floor, Wall
from planner.plan.document import Plan

_ROOM_DEPTH_M, _CORRIDOR_M, _DOOR_M = 5.25, 2.04, 0.9


def office_walls(width_m: float, depth_m: float, seed: int = 0) -> tuple[Wall, ...]:
    """100 × 62.5 m gives about 1,000 walls."""
    random = np.random.default_rng(seed)
    corners = [(0.0, 0.0), (width_m, 0.0), (width_m, depth_m), (0.0, depth_m)]
    walls = [Wall(a, b, "heavy-wall", thickness_m=0.3) for a, b in zip(corners, corners[1:] + corners[:1], strict=True)]
    blocks = max(round(depth_m / (2 * _ROOM_DEPTH_M + _CORRIDOR_M)), 1)
    block_m = depth_m / blocks
    for block in range(blocks):
        south_m, north_m = block * block_m, (block + 1) * block_m
        if block:
            walls.append(Wall((0.0, south_m), (width_m - 3, south_m), "heavy-wall", thickness_m=0.2))
        for back_m, side in ((south_m, -1), (north_m, 1)):
            front_m = (south_m + north_m + side * _CORRIDOR_M) / 2
            rooms = max(round((width_m - 3) / 3.9), 1)
            edges_m = np.linspace(0, width_m - 3, rooms + 1)
            edges_m[1:-1] += random.uniform(-0.6, 0.6, rooms - 1)
            for west_m, east_m in zip(edges_m[:-1].tolist(), edges_m[1:].tolist(), strict=True):
                door_m = west_m + 0.4
                material = "heavy-wall" if random.random() < 0.2 else "light-wall"
                walls += [
                    Wall((east_m, back_m), (east_m, front_m), material),
                    Wall((west_m, front_m), (door_m, front_m), "light-wall"),
                    Wall((door_m, front_m), (door_m + _DOOR_M, front_m), "door-wood", "door"),
                    Wall((door_m + _DOOR_M, front_m), (east_m, front_m), "light-wall"),
                ]
    return tuple(walls)


def office(width_m: float = 100.0, depth_m: float = 62.5, floors: int = 1, seed: int = 0) -> Plan:
    storeys = (Floor(f"Floor {n}", walls=office_walls(width_m, depth_m, seed + n)) for n in range(floors))
    return Plan("Generated office", tuple(storeys))
