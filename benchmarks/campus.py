"""The largest jobs, each against a plain step of the same size: python -m benchmarks.campus"""

import subprocess
import sys
import tempfile
from itertools import product
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

import planner
from benchmarks.ifc import plain_cut
from benchmarks.offices import office
from benchmarks.timing import seconds
from planner.plan.edits import add_access_points
from tests.flats import flat_picture
from tests.modelling import Modelling, rectangle

ACCESS_POINTS = 5000
BUILDINGS = {"6,250 m²": (100, 62.5, 1), "63,000 m²": (316, 200, 1), "50 floors of 6,250 m²": (100, 62.5, 50)}
ROOM_M = 4.0


def command_s(*arguments: object) -> float:
    command = [sys.executable, "-m", "planner", *map(str, arguments)]
    return seconds(lambda: subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))


def row(name: str, time_s: float, plain_s: float, plain: str) -> None:
    print(f"{name:52}{time_s:7.1f} s{time_s / plain_s:7.1f} × {plain}", flush=True)


def design_checks(folder: Path) -> None:
    for name, (width_m, depth_m, floors) in BUILDINGS.items():
        places_m = np.random.default_rng(0).uniform(0, (width_m, depth_m), (ACCESS_POINTS, 2)).tolist()
        plan = add_access_points(
            office(width_m, depth_m, floors), [(n % floors, tuple(e)) for n, e in enumerate(places_m)]
        )
        planner.save(plan, path := folder / "campus.plan")
        maps_s = seconds(
            lambda plan=plan: [planner.path_loss_map(plan, (e.x_m, e.y_m, e.z_m)) for e in plan.access_points[:100]]
        )
        time_s = command_s("check", path)
        row(f"check, 5,000 access points, {name}", time_s, maps_s * ACCESS_POINTS / 100, "one map for each")


def modelled_rooms(path: Path, rooms_a_side: int, storeys: int) -> Path:
    """Square rooms, each with a door and a space. One storey of 50 × 50 has 5,100 walls."""
    model, side_m = Modelling(path), rooms_a_side * ROOM_M
    for z_m in range(0, 3 * storeys, 3):
        model.storey(f"At {z_m} m", z_m)
        model.slab(z_m, rectangle(-0.1, -0.1, side_m + 0.1, side_m + 0.1))
        for along, across in product(range(rooms_a_side), range(rooms_a_side + 1)):
            x_m, y_m = along * ROOM_M, across * ROOM_M
            model.wall((y_m, x_m), (y_m, x_m + ROOM_M), z_m, z_m + 2.8)
            south = model.wall((x_m, y_m), (x_m + ROOM_M, y_m), z_m, z_m + 2.8)
            if across < rooms_a_side:
                model.opening(south, rectangle(x_m + 1, y_m - 0.2, x_m + 1.9, y_m + 0.2), z_m, z_m + 2.1, "IfcDoor")
                model.space("Office", rectangle(x_m + 0.1, y_m + 0.1, x_m + 3.9, y_m + 3.9), z_m)
    return model.save()


def models(folder: Path) -> None:
    for name, rooms_a_side, storeys in (("5,100 walls on one floor", 50, 1), ("4,800 walls on ten floors", 15, 10)):
        path = modelled_rooms(folder / "campus.ifc", rooms_a_side, storeys)
        time_s = command_s("import", path, "-o", folder / f"{storeys}.plan")
        assert len(planner.load(folder / f"{storeys}.plan").floors) == storeys
        cut_s = seconds(lambda path=path, storeys=storeys: plain_cut(path, list(range(0, 3 * storeys, 3))))
        row(f"IFC, {name}", time_s, cut_s, "a plain cut")


def pictures(folder: Path) -> None:
    random, path = np.random.default_rng(0), folder / "picture.png"
    flat_picture(150).save(path)
    plan_s = command_s("import", path, "-o", folder / "flat.plan")
    for side_px in (2000, 8000):
        strokes = Image.new("L", (side_px, side_px), 255)
        for start in random.uniform(0, side_px, (side_px**2 // 700, 2)):
            ImageDraw.Draw(strokes).line([*start, *(start + random.uniform(-60, 60, 2))], 0, 3)
        noise = Image.fromarray(random.integers(0, 256, (side_px, side_px), np.uint8))
        for name, picture in (("grey pixels", noise), ("strokes", strokes)):
            picture.save(path, compress_level=1)
            time_s = command_s("import", path, "-o", made := folder / f"{name}{side_px}.plan")
            outcome = "imported" if made.exists() else "refused"
            row(f"{side_px**2 / 1e6:g} megapixels of random {name}, {outcome}", time_s, plan_s, "a flat's picture")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        design_checks(Path(folder))
        models(Path(folder))
        pictures(Path(folder))


if __name__ == "__main__":
    main()
