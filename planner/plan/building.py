"""Floors and what stands on them. Metres; x east, y north; heights from the floor's surface."""

import cmath
import math
from typing import Annotated, Any, Literal

from msgspec import Meta
from msgspec.structs import replace

from planner.plan.linework import Linework
from planner.plan.network import Power, Requirement
from planner.plan.values import Height, Name, Outline, Point, Value
from planner.propagation.foliage import FoliageId
from planner.wifi.bands import Band
from planner.wifi.channels import Span, span_mhz

WallKind = Literal["wall", "door", "window"]
AreaKind = Literal[
    "cover",
    "own-needs",
    "exclude",
    "no-mount",
    "slab-opening",
    "slab-outline",
    "trees",
    "clutter",
    "indoors",
    "outdoors",
    "service",
    "raised",
    "seats",
]
RoomKind = Literal["room", "corridor", "stairs", "shaft", "toilet", "void", "outdoors"]
DoubtKind = Literal["missing", "extra", "left-out", "separate", "storey", "scale", "check", "indoors", "outdoors"]
ZONE_KINDS = ("trees", "clutter", "seats")
RAISED_KINDS = ("raised", "seats")
GROUND_KINDS = ("indoors", "outdoors")  # They add to the building and take from it, in their order.

IMPORTED_PARTS = ("walls", "labels", "areas", "doubts")  # A floor keeps each as it was imported, too.

Extent = Annotated[float, Meta(ge=0.001, le=1e6)]

Row = tuple[float, float, float]

MAX_WALLS_PER_FLOOR = 200_000
MAX_SEATS = 100_000
MAX_PICTURE_PIXELS = 200_000_000
USUAL_BUSY_PERCENT = 10.0  # An estimate of a lightly used network. A scan does not tell.
LIGHT_WALL_MAX_M = 0.125
DEFAULT_MATERIALS: dict[WallKind, str] = {"wall": "light-wall", "door": "door-wood", "window": "window"}


class Opening(Value, frozen=True):
    """A door or window that replaces a stretch of its wall, and so moves with it."""

    kind: Literal["door", "window"]
    material: Name
    centre_m: Annotated[float, Meta(ge=0, le=1e6)]  # From the wall's start.
    width_m: Annotated[float, Meta(ge=0.05, le=1000)]


class Wall(Value, frozen=True, omit_defaults=True):
    """A centre line. A door or window that fills a gap between walls is one too, of another `kind`."""

    start_m: Point
    end_m: Point
    material: Name
    kind: WallKind = "wall"
    thickness_m: Annotated[float, Meta(ge=0, le=10)] = 0.1  # For drawing; the loss is the material's.
    height_m: Height | None = None  # None reaches the ceiling.
    bottom_m: Height = 0.0
    openings: tuple[Opening, ...] = ()
    drawn_as: Name = ""  # The layer, pen or colour that it was imported from.

    @property
    def length_m(self) -> float:
        return math.dist(self.start_m, self.end_m)

    def point_at(self, along_m: float) -> Point:
        """The ends are returned exactly, so that joints stay shared."""
        length_m = self.length_m
        if along_m <= 0:
            return self.start_m
        if along_m >= length_m:
            return self.end_m
        (x0, y0), (x1, y1) = self.start_m, self.end_m
        return x0 + (x1 - x0) * along_m / length_m, y0 + (y1 - y0) * along_m / length_m

    def stretches(self) -> list["Wall"]:
        """The wall cut at its openings, each stretch of one material."""
        if not self.openings:
            return [self]
        length_m, reached_m = self.length_m, 0.0
        spans: list[tuple[float, float, str, WallKind]] = []
        for opening in sorted(self.openings, key=lambda each: each.centre_m - each.width_m / 2):
            start_m = min(max(opening.centre_m - opening.width_m / 2, reached_m), length_m)
            end_m = max(min(opening.centre_m + opening.width_m / 2, length_m), start_m)
            spans.append((reached_m, start_m, self.material, self.kind))
            spans.append((start_m, end_m, opening.material, opening.kind))
            reached_m = end_m
        spans.append((reached_m, length_m, self.material, self.kind))
        size = (self.thickness_m, self.height_m, self.bottom_m)
        return [Wall(self.point_at(a), self.point_at(b), m, kind, *size) for a, b, m, kind in spans if b > a]


class Zone(Value, frozen=True):
    """What fills an area of trees, or of clutter such as shelving or a crowd."""

    height_m: Height = 10.0
    bottom_m: Height = 0.0
    foliage: FoliageId = "weissberger"
    in_leaf: bool = True
    db_per_m: Annotated[float, Meta(ge=0, le=100)] = 0.6  # Of clutter. COST 231 gives 0.62 for a dense floor.
    knee_db: Annotated[float, Meta(ge=1, le=1000)] | None = None  # From where that loss saturates. None: it never does.
    holds: Name = ""  # For a rack, in which nobody stands and nothing hangs: which of the presets.


class Level(Value, frozen=True):
    """A floor that is raised, or that rakes from its front to its back."""

    front_m: Height = 0.0
    back_m: Height | None = None  # None is as high as the front.
    rises_deg: Annotated[float, Meta(ge=0, le=360)] = 0.0  # From the front to the back, clockwise from north.
    material: Name = "floor-timber"


class Seats(Value, frozen=True):
    count: Annotated[int, Meta(ge=1, le=MAX_SEATS)] = 100
    active_percent: Annotated[float, Meta(ge=1, le=100)] = 30.0  # At once.

    def needs(self, usual: Requirement) -> Requirement:
        return replace(usual, users=max(round(self.count * self.active_percent / 100), 1), heights_m=())


class Area(Value, frozen=True, omit_defaults=True):
    """A drawn region: where coverage is wanted or not, where nothing may hang, a slab's shape, or a zone."""

    kind: AreaKind
    outline_m: Outline
    name: Name = ""
    requirement: Requirement = Requirement()  # Used only by "own-needs", in place of the plan's.
    zone: Zone = Zone()  # Used only by the `ZONE_KINDS`.
    level: Level | None = None  # Used only by the `RAISED_KINDS`.
    seats: Seats = Seats()

    @property
    def is_rack(self) -> bool:
        return self.kind == "clutter" and bool(self.zone.holds)


class Label(Value, frozen=True, omit_defaults=True):
    """Text on the plan. Inside a room it names the room, and holds all that is stored about it."""

    text: Name
    point_m: Point
    kind: RoomKind | None = None  # None leaves a room or a corridor, by its shape.
    requirement: Requirement | None = None  # In place of the plan's.
    printed: Name = ""  # What the floor's picture shows there already.
    ceiling_m: Annotated[float, Meta(ge=1.5, le=100)] | None = None  # The room's own, above the rest of the floor.
    level: Level | None = None


class Cabinet(Value, frozen=True, omit_defaults=True):
    """Switches, from which cables run to the access points."""

    name: Name
    point_m: Point
    ports: Annotated[int, Meta(ge=1, le=10_000)] | None = None  # None is as many as it takes.
    poe_budget_w: Annotated[float, Meta(ge=1, le=1e6)] | None = None


class Neighbour(Value, frozen=True):
    """Somebody else's radio, placed by hand."""

    name: Name
    point_m: Point
    z_m: Height = 2.0
    band: Band = "2.4"
    channel: int = 6
    width_mhz: int = 20
    eirp_dbm: Power = 20.0
    busy_percent: Annotated[float, Meta(ge=0, le=100)] = USUAL_BUSY_PERCENT  # Of the time.

    @property
    def span_mhz(self) -> Span:
        return span_mhz(self.band, self.channel, self.width_mhz)


class Doubt(Value, frozen=True, omit_defaults=True):
    """Something that an import may have got wrong, until the user answers it."""

    kind: DoubtKind
    point_m: Point
    reason: Name
    walls: Annotated[tuple[Wall, ...], Meta(max_length=MAX_WALLS_PER_FLOOR)] = ()  # That it would add or take away.
    outlines_m: tuple[Outline, ...] = ()  # The same of the ground.


class Underlay(Value, frozen=True):
    """A picture to trace over."""

    image: bytes  # A PNG or JPEG file.
    centre_m: Point
    width_m: Extent
    depth_m: Extent
    size_px: tuple[Extent, Extent]  # What positions in pixels are measured against.
    rotation_deg: Annotated[float, Meta(ge=-360, le=360)] = 0.0  # Clockwise.
    opacity: Annotated[float, Meta(ge=0, le=1)] = 0.6
    scaled: bool = True  # False until the user has given it a true length.
    estimated: bool = False  # Its scale was guessed from what it shows.

    def point_at(self, right: float, down: float) -> Point:
        """Where a point of the picture lies, given as shares of its width and height from the top left."""
        east_m, north_m, turn = (
            (right - 0.5) * self.width_m,
            (0.5 - down) * self.depth_m,
            math.radians(self.rotation_deg),
        )
        return (
            self.centre_m[0] + east_m * math.cos(turn) + north_m * math.sin(turn),
            self.centre_m[1] - east_m * math.sin(turn) + north_m * math.cos(turn),
        )

    @property
    def corners_m(self) -> list[Point]:
        return [self.point_at(right, down) for right, down in ((0, 0), (1, 0), (1, 1), (0, 1))]


class ImportChoices(Value, frozen=True, omit_defaults=True):
    """What the user told the import about layers and materials. A revised drawing is read the same way."""

    wall_layers: tuple[str, ...] = ()
    layer_roles: tuple[tuple[str, Name], ...] = ()
    layer_materials: tuple[tuple[str, Name], ...] = ()
    material: Name | None = None
    outer_material: Name | None = None
    inner_material: Name | None = None

    @property
    def materials(self) -> tuple[Name | None, ...]:
        return self.material, self.outer_material, self.inner_material


class EkahauSheet(Value, frozen=True):
    """The floor plan of an Ekahau project that a floor came from, so that it can go back onto that."""

    id: Name
    bottom_m: tuple[Point, Point]  # The ends of its bottom edge, left and right.


class Floor(Value, frozen=True):
    name: Name = "Ground floor"
    height_m: Annotated[float, Meta(ge=1.5, le=100)] = 3.0  # To the surface of the floor above.
    slab_material: Name = "floor"  # The slab that this floor stands on.
    walls: Annotated[tuple[Wall, ...], Meta(max_length=MAX_WALLS_PER_FLOOR)] = ()
    areas: tuple[Area, ...] = ()
    labels: tuple[Label, ...] = ()
    underlay: Underlay | None = None
    linework: Linework | None = None
    origin_m: Point = (0.0, 0.0)  # plan point = drawing point × metres_per_unit − origin_m
    metres_per_unit: Annotated[float, Meta(gt=0, le=1e4)] = 1.0
    turn_deg: Annotated[float, Meta(ge=-360, le=360)] = 0.0  # Anticlockwise, before `origin_m` is taken off.
    doubts: tuple[Doubt, ...] = ()
    cabinets: tuple[Cabinet, ...] = ()
    homography: tuple[Row, Row, Row] | None = None  # From a straightened photograph's own pixels to drawing points.
    # As the import left them. What differs from these is the user's work.
    imported_walls: Annotated[tuple[Wall, ...], Meta(max_length=MAX_WALLS_PER_FLOOR)] = ()
    imported_labels: tuple[Label, ...] = ()
    imported_areas: tuple[Area, ...] = ()
    imported_doubts: tuple[Doubt, ...] = ()
    import_choices: ImportChoices = ImportChoices()
    ekahau_sheet: EkahauSheet | None = None
    neighbours: tuple[Neighbour, ...] = ()

    def from_drawing(self, points: Any) -> Any:
        """Complex points, x + iy, or an array of them."""
        return points * cmath.rect(self.metres_per_unit, math.radians(self.turn_deg)) - complex(*self.origin_m)

    def to_drawing(self, points_m: Any) -> Any:
        return (points_m + complex(*self.origin_m)) / cmath.rect(self.metres_per_unit, math.radians(self.turn_deg))

    def wall_material_ids(self) -> set[str]:
        of_openings = {opening.material for wall in self.walls for opening in wall.openings}
        return {wall.material for wall in self.walls} | of_openings

    def level_material_ids(self) -> set[str]:
        levels = (*(each.level for each in self.areas), *(each.level for each in self.labels))
        return {each.material for each in levels if each}


def sized_brick(thickness_m: float) -> str:
    """The library's "brick" is one brick thick."""
    return "masonry-12" if thickness_m < 0.17 else "masonry-50" if thickness_m > 0.38 else "brick"


def material_for_thickness(thickness_m: float) -> str:
    """Multi-Wall's two classes, which predict real surveys better than the 17 dB table values."""
    return "light-wall" if thickness_m <= LIGHT_WALL_MAX_M else "heavy-wall"
