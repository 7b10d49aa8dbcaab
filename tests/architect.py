"""Two revisions of one floor, whose differences are known, as drawings and as pictures."""

import ezdxf
import shapely
from msgspec.structs import replace
from PIL import Image, ImageDraw

from planner.plan.edits import with_floor

OUTER = [((0, 0), (24, 0)), ((24, 0), (24, 12)), ((24, 12), (0, 12)), ((0, 12), (0, 0))]
STAYING = [((6, 0), (6, 12)), ((17, 0), (17, 12)), ((6, 7), (17, 7))]
GONE, NEW = ((17, 4), (24, 4)), ((0, 8), (6, 8))
MOVED_FROM, MOVED_TO = ((11, 0), (11, 7)), ((12, 0), (12, 7))
REVISION_B, REVISION_C = [*STAYING, GONE, MOVED_FROM], [*STAYING, NEW, MOVED_TO]
NAMES = {"Studio": (3, 4), "Archive": (8.5, 3), "Library": (14.5, 3), "Canteen": (11, 9.5), "Workshop": (20, 8)}


def faces(inner):
    bodies = [shapely.LineString(each).buffer(0.15, cap_style="square") for each in OUTER]
    return shapely.union_all(bodies + [shapely.LineString(each).buffer(0.05, cap_style="flat") for each in inner])


def draw_dxf(path, inner, factor=1, shift=0, insunits=6, names=NAMES, layer="A-WALL"):
    def placed(point):
        moved = complex(*point) * factor + shift
        return moved.real, moved.imag

    document = ezdxf.new(units=insunits)
    for ring in shapely.get_rings(faces(inner)):
        document.modelspace().add_lwpolyline(map(placed, ring.coords), dxfattribs={"layer": layer})
    for name, point in names.items():
        document.modelspace().add_text(name, height=0.2 * abs(factor)).set_placement(placed(point))
    document.saveas(path)
    return path


def draw_picture(path, inner, px_per_m=40, turn_deg=0):
    image = Image.new("L", (3 * 28 * px_per_m, 3 * 16 * px_per_m), 255)
    for number, ring in enumerate(shapely.get_rings(faces(inner))):
        points = [(3 * px_per_m * (x + 2), 3 * px_per_m * (14 - y)) for x, y in ring.coords]
        ImageDraw.Draw(image).polygon(points, 255 if number else 0)
    image.reduce(3).rotate(turn_deg, expand=True).save(path)
    return path


def crossed(floor, start, end):
    """The materials on a straight way, in order."""
    ray, parts = shapely.LineString([start, end]), [part for wall in floor.walls for part in wall.stretches()]
    hits = [(ray.intersection(shapely.LineString([each.start_m, each.end_m])), each.material) for each in parts]
    return [material for _, material in sorted((ray.project(hit), name) for hit, name in hits if not hit.is_empty)]


def with_wall_at(plan, point, **changes):
    """Changed, or with no changes deleted."""
    walls = plan.floors[0].walls
    hit = min(walls, key=lambda each: shapely.LineString([each.start_m, each.end_m]).distance(shapely.Point(point)))
    kept = (replace(each, **changes) if each is hit else each for each in walls if changes or each is not hit)
    return with_floor(plan, 0, walls=tuple(kept))
