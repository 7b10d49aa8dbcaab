"""A whole `path_loss_map` call against the empty room, numba brute force, shapely and Embree."""

import math

import numpy as np
import shapely
from msgspec.structs import replace
from numba import njit

import planner
from benchmarks.offices import office
from benchmarks.timing import medians_s, seconds
from planner.plan.building import Wall
from planner.plan.document import Plan
from planner.plan.edits import with_floor
from planner.plan.materials import library

TX_M = (47.3137, 30.9271, 2.5)
RX_Z_M, CELL_M, FREQUENCY_MHZ = 1.2, 0.1, 2437.0
LOSS_AT_1M_DB = 20 * math.log10(4 * math.pi * FREQUENCY_MHZ / 299.792458)
SHAPELY_ROW_STEP = 10  # It is so slow that every tenth row stands for the rest.


def empty_room_db(x_m: np.ndarray, y_m: np.ndarray) -> np.ndarray:
    """Free-space loss in float32 NumPy, written to be fast: broadcast once, no square root, in place."""
    east_m, north_m = (x_m - TX_M[0]).astype(np.float32), (y_m - TX_M[1]).astype(np.float32)
    values = east_m**2 + (north_m**2 + np.float32((TX_M[2] - RX_Z_M) ** 2))[:, None]
    np.log10(np.maximum(values, 1, out=values), out=values)
    values *= 10
    values += LOSS_AT_1M_DB
    return values


@njit(nogil=True, error_model="numpy")
def brute_force_db(
    ends_m: np.ndarray, losses_db: np.ndarray, x_m: np.ndarray, y_m: np.ndarray, cap: float
) -> np.ndarray:
    """Each cell against each wall. Coordinates are relative to the transmitter."""
    out = np.zeros((len(y_m), len(x_m)))
    for row, vy in enumerate(y_m):
        for column, vx in enumerate(x_m):
            for wall in range(len(ends_m)):
                ax, ay, bx, by = ends_m[wall, 0], ends_m[wall, 1], ends_m[wall, 2], ends_m[wall, 3]
                if (vx * ay - vy * ax > 0) != (vx * by - vy * bx > 0):
                    across = vx * (by - ay) - vy * (bx - ax)
                    if 0 < (ax * by - ay * bx) / across <= 1:
                        length = math.sqrt(vx * vx + vy * vy + (TX_M[2] - RX_Z_M) ** 2)
                        slant = length * math.hypot(bx - ax, by - ay) / abs(across) if cap > 1 else 1.0
                        out[row, column] += losses_db[wall] * min(slant, cap)
    return out


def shapely_db(ends_m: np.ndarray, losses_db: np.ndarray, x_m: np.ndarray, y_m: np.ndarray) -> np.ndarray:
    cells_m = np.stack(np.meshgrid(x_m, y_m), -1).reshape(-1, 1, 2)
    rays = shapely.linestrings(np.concatenate([np.zeros_like(cells_m), cells_m], axis=1))
    ray, wall = shapely.STRtree(shapely.linestrings(ends_m.reshape(-1, 2, 2))).query(rays, "intersects")
    return np.bincount(ray, losses_db[wall], len(rays)).reshape(len(y_m), -1)


def embree_db(ends_m: np.ndarray, losses_db: np.ndarray, x_m: np.ndarray, y_m: np.ndarray) -> np.ndarray:
    """Repeated first hits, with each wall as two triangles."""
    from embreex.mesh_construction import TriangleMesh
    from embreex.rtcore_scene import EmbreeScene

    def corner(end: int, z_m: float) -> np.ndarray:
        return np.column_stack([ends_m[:, 2 * end : 2 * end + 2], np.full(len(ends_m), z_m)])

    lower = np.stack([corner(0, -1), corner(1, -1), corner(1, 2)], 1)
    upper = np.stack([corner(0, -1), corner(1, 2), corner(0, 2)], 1)
    scene = EmbreeScene()
    TriangleMesh(scene, np.concatenate([lower, upper]).astype(np.float32))
    cells_m = np.stack([*np.meshgrid(x_m, y_m), np.zeros((len(y_m), len(x_m)))], -1).reshape(-1, 3)
    left_m = np.linalg.norm(cells_m, axis=1).astype(np.float32)
    directions = (cells_m / left_m[:, None]).astype(np.float32)
    origins, live, total_db = np.zeros_like(directions), np.arange(len(cells_m)), np.zeros(len(cells_m))
    while len(live):
        hits = scene.run(origins, directions, output=1)
        hit = (hits["primID"] >= 0) & (hits["tfar"] < left_m)
        step_m = hits["tfar"][hit] + np.float32(1e-4)
        live, directions, left_m = live[hit], directions[hit], left_m[hit] - step_m
        origins = origins[hit] + directions * step_m[:, None]
        total_db[live] += losses_db[hits["primID"][hit] % len(ends_m)]
    return total_db.reshape(len(y_m), -1)


def jumbled(plan: Plan) -> Plan:
    """No two inner walls parallel: the worst case for incidence angles."""
    random = np.random.default_rng(1)
    walls = plan.floors[0].walls

    def shaken(wall: Wall) -> Wall:
        return replace(wall, end_m=tuple(np.clip(wall.end_m + random.uniform(-0.05, 0.05, 2), 0, (100, 62.5))))

    return with_floor(plan, 0, walls=(*walls[:4], *map(shaken, walls[4:])))


def main() -> None:
    plan = office()
    skewed, walls = jumbled(plan), plan.floors[0].walls

    random = np.random.default_rng(0)

    def loss_map(model: str, of: Plan = plan, tx_m: tuple[float, ...] = ()) -> planner.PathLossMap:
        """From a new place each time, unless one is given."""
        tx_m = tx_m or (100 * random.random(), 62.5 * random.random(), TX_M[2])
        return planner.path_loss_map(of, tx_m, frequency_mhz=FREQUENCY_MHZ, model=model, cell_m=CELL_M)

    ours = loss_map("multi-wall", tx_m=TX_M)
    times_s = medians_s(
        {
            "empty room, tuned NumPy": lambda: empty_room_db(ours.x_m, ours.y_m),
            "Multi-Wall": lambda: loss_map("multi-wall"),
            "Saturating walls": lambda: loss_map("saturating-wall"),
            "Cheung-Sau-Murch": lambda: loss_map("cheung-sau-murch"),
            "Cheung-Sau-Murch, no walls parallel": lambda: loss_map("cheung-sau-murch", skewed),
        },
        rounds=50,
    )
    print(f"{len(walls):,} walls, {ours.values.size:,} cells\n{'':38}{'ms':>8}  × empty room")
    tuned_s, *_ = times_s.values()
    for name, time_s in times_s.items():
        print(f"{name:38}{time_s * 1e3:8.2f}{time_s / tuned_s:14.2f}")

    ends_m = np.array([(*wall.start_m, *wall.end_m) for wall in walls]) - TX_M[:2] * 2
    losses_db = np.array([library()[wall.material].loss_db(FREQUENCY_MHZ) for wall in walls])
    x_m, y_m, free_db = ours.x_m - TX_M[0], ours.y_m - TX_M[1], empty_room_db(ours.x_m, ours.y_m)
    beyond_break_db = np.maximum(free_db - LOSS_AT_1M_DB - 20, 0) / 4
    flat_db, slanted_db = (
        ours.values - free_db,
        loss_map("cheung-sau-murch", tx_m=TX_M).values - free_db - beyond_break_db,
    )
    brute_force_db(ends_m, losses_db, x_m[:1], y_m[:1], 1.0)
    print(f"\n{'wall term alone':38}{'ms':>8}   slower  cells within 0.01 dB")
    for name, method, extra, expected_db, step, model in (
        ("numba brute force", brute_force_db, (1.0,), flat_db, 1, "Multi-Wall"),
        ("numba brute force, angles", brute_force_db, (2.0,), slanted_db, 1, "Cheung-Sau-Murch"),
        ("shapely STRtree (scaled from a tenth)", shapely_db, (), flat_db, SHAPELY_ROW_STEP, "Multi-Wall"),
        ("Embree", embree_db, (), flat_db, 1, "Multi-Wall"),
    ):
        found: list[np.ndarray] = []
        time_s = step * seconds(lambda: found.append(method(ends_m, losses_db, x_m, y_m[::step], *extra)))  # noqa: B023
        agree = np.mean(np.abs(found[0] - expected_db[::step]) < 0.01)
        print(f"{name:38}{time_s * 1e3:8.0f}{time_s / times_s[model]:8.0f}×{agree:12.3%}")
    dominant_path(plan)


def dominant_path(plan: Plan) -> None:
    places_m = np.random.default_rng(2).uniform(0, (100, 62.5), (30, 2)).tolist()

    def time_ms(model: str, building: Plan, place_m: list[float]) -> float:
        return 1e3 * seconds(lambda: planner.path_loss_map(building, (*place_m, 2.5), model=model))

    time_ms("dominant-path", office(20, 12), places_m[0])
    straight_ms = np.median([time_ms("multi-wall", plan, each) for each in places_m])
    print(f"\n{'dominant path, 0.25 m cells':38}{'ms':>8}  × Multi-Wall")
    for name, times_ms in (
        (
            "first map of a new building",
            [time_ms("dominant-path", office(seed=seed), places_m[seed]) for seed in range(1, 8)],
        ),
        ("mean of 30 access points", [np.mean([time_ms("dominant-path", plan, each) for each in places_m])]),
        ("dragging one", [time_ms("dominant-path", plan, [50 + step / 3, 30]) for step in range(20)]),
    ):
        print(f"{name:38}{np.median(times_ms):8.0f}{np.median(times_ms) / straight_ms:9.0f}")


if __name__ == "__main__":
    main()
