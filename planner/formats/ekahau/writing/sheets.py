"""Where each floor's picture lies. Ekahau measures everything from the top left of that, with y down."""

import cmath
import io
import math
from dataclasses import dataclass

from PIL import ExifTags, Image

from planner.formats.ekahau.writing.members import Json
from planner.plan.building import Floor
from planner.plan.document import Plan
from planner.plan.item_edits import ON_A_FLOOR, points_of
from planner.plan.regions import bounds_around_m, visible_bounds_m
from planner.plan.values import Point

LONGEST_SIDE_PX = 4000
MARGIN_M = 1.0
_SAME_PLACE_PX = 0.01


@dataclass(frozen=True)
class Sheet:
    id: str  # Of its record.
    width: float  # In Ekahau's units, which are mostly pixels.
    height: float
    corner_m: complex  # The bottom left, on the plan.
    unit_m: complex  # One unit to the right, on the plan.

    @property
    def turn_deg(self) -> float:
        """Anticlockwise, on the plan."""
        return round(math.degrees(cmath.phase(self.unit_m)), 6)

    def coord(self, point_m: Point) -> Json:
        point = (complex(*point_m) - self.corner_m) / self.unit_m
        return {"x": round(point.real, 4) + 0.0, "y": round(self.height - point.imag, 4) + 0.0}

    def key(self, point_m: Point) -> tuple[float, float]:
        """The same for points that have not been moved."""
        coord = self.coord(point_m)
        return round(coord["x"], 2), round(coord["y"], 2)

    def location(self, point_m: Point) -> Json:
        return {"floorPlanId": self.id, "coord": self.coord(point_m)}

    def holds(self, point_m: Point) -> bool:
        x, y = self.key(point_m)
        return 0 <= x <= self.width and 0 <= y <= self.height

    def is_filled_by_picture_of(self, floor: Floor) -> bool:
        corners = ((0, 0), (self.width, 0), (self.width, self.height), (0, self.height))
        found = floor.underlay.corners_m if floor.underlay else []
        pairs = zip(map(self.coord, found), corners, strict=False)
        return bool(found) and all(math.dist(tuple(at.values()), corner) < _SAME_PLACE_PX for at, corner in pairs)


def sheet_from_ekahau(floor: Floor, record: Json) -> Sheet:
    assert floor.ekahau_sheet
    corner_m, right_m = (complex(*each) for each in floor.ekahau_sheet.bottom_m)
    width, height = float(record["width"]), float(record["height"])
    return Sheet(record["id"], width, height, corner_m, (right_m - corner_m) / width)


def sheet_of_own_picture(plan: Plan, index: int) -> Sheet | None:
    """None unless the floor's picture can go as it is: upright, unstretched, and with everything on it."""
    floor, picture = plan.floors[index], plan.floors[index].underlay
    size_px = picture and _plain_size_px(picture.image)
    if not picture or not size_px or picture.rotation_deg:
        return None
    sheet = Sheet("", *size_px, complex(*picture.point_at(0, 1)), complex(picture.width_m / size_px[0]))
    fits = sheet.is_filled_by_picture_of(floor) and all(map(sheet.holds, points_on(plan, index)))
    return sheet if fits else None


def sheet_round_everything(plan: Plan) -> Sheet:
    """One for all floors, so that they look aligned too."""
    boxes_m = [visible_bounds_m(plan, index) for index in range(len(plan.floors))]
    points_m = [corner for box in boxes_m for corner in (box[:2], box[2:])]
    west_m, south_m, east_m, north_m = bounds_around_m([*points_m, *((e.x_m, e.y_m) for e in plan.access_points)])
    corner_m = complex(math.floor(west_m - MARGIN_M), math.floor(south_m - MARGIN_M))
    size_m = complex(east_m + MARGIN_M, north_m + MARGIN_M) - corner_m
    unit_m = max(size_m.real, size_m.imag) / LONGEST_SIDE_PX
    width, height = (float(math.ceil(side_m / unit_m - 1e-6)) for side_m in (size_m.real, size_m.imag))
    return Sheet("", width, height, corner_m, complex(unit_m))


def points_on(plan: Plan, index: int) -> list[Point]:
    points_m = [point for kind in ON_A_FLOOR for each in getattr(plan.floors[index], kind) for point in points_of(each)]
    return points_m + [(each.x_m, each.y_m) for each in plan.access_points if each.floor == index]


def _plain_size_px(data: bytes) -> tuple[float, float] | None:
    """Of a PNG or JPEG that asks for no turn, as Ekahau would not make one."""
    try:
        with Image.open(io.BytesIO(data)) as image:
            is_plain = image.format in ("PNG", "JPEG") and image.getexif().get(ExifTags.Base.Orientation, 1) == 1
            return (float(image.width), float(image.height)) if is_plain else None
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return None
