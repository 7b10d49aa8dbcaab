"""Real plans, each revised with a moved, turned and scaled copy of itself: python -m benchmarks.revisions FILE...

A DXF comes back as a DXF and as a picture of its lines, and a picture as another picture. A fifth of every picture is
painted out, as if a wing had gone. Ten walls were given another material beforehand, and five were deleted.
"""

import cmath
import math
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely
from ezdxf import recover, transform
from ezdxf.math import Matrix44
from msgspec.structs import replace
from PIL import Image, ImageDraw

from planner.errors import InputError
from planner.formats.opening import open_any
from planner.formats.revising import NewDrawing, revise_floor
from planner.geometry.lines import directions, ends_of, shapes
from planner.plan.building import Floor, Wall
from planner.plan.document import Plan
from planner.plan.edits import with_floor

Copy = tuple[str, Path, complex, complex]  # Its kind, its file, and: new drawing point = old one × factor + shift
PICTURE_PX = 2400
CORRECTION = "masonry-50"


def moved_drawing(path: Path, folder: Path) -> Copy:
    factor, shift = cmath.rect(10, math.radians(37)), 4000 - 2500j
    document, _ = recover.readfile(path)
    matrix = Matrix44.scale(10) @ Matrix44.z_rotate(math.radians(37)) @ Matrix44.translate(shift.real, shift.imag, 0)
    transform.inplace(document.modelspace(), matrix)
    document.saveas(folder / "moved.dxf")
    return "DXF", folder / "moved.dxf", factor, shift


def picture_of_lines(floor: Floor, folder: Path) -> Copy:
    assert floor.linework
    corners = floor.to_drawing(ends_of(floor.walls)) * 1j
    low, high = complex(corners.real.min(), corners.imag.min()), complex(corners.real.max(), corners.imag.max())
    zoom = 0.9 * PICTURE_PX / max((high - low).real, (high - low).imag)
    factor, shift, size = 1j * zoom, 120 + 120j - low * zoom, (high - low) * zoom + 240 + 240j
    image = Image.new("L", (2 * round(size.real), 2 * round(size.imag)), 255)
    draw = ImageDraw.Draw(image)
    for ends in (2 * (np.ascontiguousarray(floor.linework.segments()).view(complex) * factor + shift)).tolist():
        draw.line([(end.real, image.height - end.imag) for end in ends], 0, 3)
    return "picture of it", without_a_wing(image.reduce(2), folder), factor, shift


def moved_picture(path: Path, folder: Path) -> Copy:
    image = Image.open(path).convert("RGBA")
    image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")
    larger = image.resize((round(1.3 * image.width), round(1.3 * image.height)), Image.Resampling.LANCZOS)
    page = Image.new("RGB", (larger.height + 90, larger.width + 40), "white")
    page.paste(larger.transpose(Image.Transpose.ROTATE_90), (90, 0))
    return "picture", without_a_wing(page, folder), 1j * larger.width / image.width, complex(page.width, 40)


def without_a_wing(image: Image.Image, folder: Path) -> Path:
    ImageDraw.Draw(image).rectangle((0.55 * image.width, 0.55 * image.height, image.width, image.height), "white")
    image.save(folder / "moved.png")
    return folder / "moved.png"


def corrected(plan: Plan) -> tuple[Plan, list[Wall], list[Wall]]:
    walls = plan.floors[0].walls
    solid = [each for each in walls if each.kind == "wall" and each.length_m > 1]
    chosen = [solid[each] for each in np.random.default_rng(0).permutation(len(solid))[: min(15, len(solid) // 2)]]
    changed, deleted = chosen[len(chosen) // 3 :], chosen[: len(chosen) // 3]
    edited = (replace(each, material=CORRECTION) if each in changed else each for each in walls if each not in deleted)
    return with_floor(plan, 0, walls=tuple(edited)), changed, deleted


def material_at(floor: Floor, wall: Wall) -> str | None:
    middle = shapely.Point(wall.point_at(wall.length_m / 2))
    lines = ends_of(floor.walls)
    is_across = np.abs((directions(lines) / directions(ends_of([wall]))).imag) > 0.2
    apart_m = np.where(is_across, np.inf, shapely.distance(shapes(lines), middle))
    nearest = floor.walls[int(apart_m.argmin())]
    return nearest.material if apart_m.min() < 0.15 and nearest.kind == "wall" else None


def copies(path: Path, floor: Floor, folder: Path) -> Iterator[Copy]:
    if path.suffix == ".dxf":
        yield moved_drawing(path, folder)
    yield picture_of_lines(floor, folder) if floor.linework else moved_picture(path, folder)


def main() -> None:
    print(f"{'':24}{'as':15}{'off, m':>8}{'agree':>7}{'materials':>11}{'deleted':>9}{'s':>6}  warned")
    for path in map(Path, sys.argv[1:]):
        plan, changed, deleted = corrected(open_any(path).plan)
        plan = replace(plan, floors=(*plan.floors[:1], Floor("Roof")))  # So that the plan keeps its scale.
        old = plan.floors[0]
        with tempfile.TemporaryDirectory() as folder:
            for kind, file, factor, shift in copies(path, old, Path(folder)):
                print(f"{path.name:24}{kind:15}", end="")
                started = time.perf_counter()
                try:
                    revision, placement = revise_floor(plan, 0, NewDrawing.read(file, old), None)
                except InputError as error:
                    print(f"refused: {error}")
                    continue
                new, ends_m = revision.plan.floors[0], ends_of(old.walls)
                off_m = np.abs(new.from_drawing(old.to_drawing(ends_m) * factor + shift) - ends_m).max()
                found = [each for each in (material_at(new, wall) for wall in changed) if each]
                gone = sum(material_at(new, wall) is None for wall in deleted)
                warned = any("check that" in each for each in revision.warnings)
                print(
                    f"{off_m:8.3f}{placement.agreement:7.0%}{found.count(CORRECTION):8}/{len(found):<2}"
                    f"{gone:7}/{len(deleted)}{time.perf_counter() - started:6.1f}  {'yes' * warned}",
                    flush=True,
                )


if __name__ == "__main__":
    main()
