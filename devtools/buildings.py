"""The buildings of the samples that are drawn by code: a warehouse, a house for a mesh, and a lecture hall."""

from itertools import pairwise

from msgspec.structs import replace

from planner.plan.briefs import with_brief, with_slabs
from planner.plan.building import Area, Cabinet, Floor, Label, Level, Neighbour, Opening, Wall
from planner.plan.document import Plan
from planner.plan.edits import with_prediction
from planner.plan.racks import Rows, block_of_rows, seats_over
from planner.plan.values import Point, rectangle_m

LINE_ENTERS_M = (0.9, 0.9)


def _wall(
    start_m: Point, end_m: Point, material: str, doors_m: tuple[float, ...] = (), windows_m: tuple[float, ...] = ()
) -> Wall:
    doors = (Opening("door", "door-wood", at_m, 0.9) for at_m in doors_m)
    windows = (Opening("window", "window", at_m, 1.4) for at_m in windows_m)
    return Wall(
        start_m, end_m, material, thickness_m=0.1 if material == "light-wall" else 0.25, openings=(*doors, *windows)
    )


def shell(width_m: float, depth_m: float, material: str, windows_every_m: float = 0) -> list[Wall]:
    corners_m, walls = rectangle_m((0.0, 0.0), (width_m, depth_m)), []
    for (start_m, end_m), length_m in zip(pairwise((*corners_m, corners_m[0])), (width_m, depth_m) * 2, strict=True):
        count = int(length_m // windows_every_m) if windows_every_m else 0
        walls.append(
            _wall(start_m, end_m, material, windows_m=tuple((n + 0.5) * length_m / count for n in range(count)))
        )
    return walls


def warehouse() -> Plan:
    walls = shell(84.0, 56.0, "concrete-20")
    walls += [_wall((0.0, 10.0), (14.0, 10.0), "light-wall", (11.0,)), _wall((14.0, 0.0), (14.0, 10.0), "light-wall")]
    racks = block_of_rows((4.0, 16.0), (44.0, 52.0), Rows(height_m=8.0, runs="north-south"))
    racks += block_of_rows((45.2, 16.0), (80.0, 52.0), Rows(height_m=8.0, holds="light", runs="north-south"))
    labels = (Label("Office", (7.0, 5.0), ceiling_m=3.0), Label("Goods in and out", (48.0, 7.0)))
    cabinets = (Cabinet("Office", (12.5, 1.5)), Cabinet("East wall", (83.0, 14.0)))
    floor = Floor("Ground floor", 10.0, walls=tuple(walls), areas=tuple(racks), labels=labels, cabinets=cabinets)
    return with_brief(Plan("Warehouse", (floor,)), "high-bay")


def house() -> Plan:
    def storey(name: str, rooms: tuple[str, ...], **more: tuple[Area, ...] | tuple[Neighbour, ...]) -> Floor:
        walls = shell(18.0, 9.0, "masonry-25", 4.4)
        walls += [_wall((x_m, 0.0), (x_m, 9.0), "masonry-25", (3.6,)) for x_m in (6.0, 12.0)]
        walls += [_wall((x_m, 4.5), (x_m + 6, 4.5), "masonry-12", (1.2,)) for x_m in (0.0, 6.0, 12.0)]
        places_m = [(x_m, y_m) for y_m in (2.2, 6.8) for x_m in (3.0, 9.0, 15.0)]
        labels = tuple(Label(*each) for each in zip(rooms, places_m, strict=True))
        return replace(Floor(name, 2.8, walls=tuple(walls), labels=labels), **more)

    next_door = (Neighbour("Next door", (-4.0, 6.0), band="5", channel=36),)
    stairs = (Area("slab-opening", rectangle_m((8.0, 0.3), (11.6, 1.4)), "Stairs"),)
    floors = (
        storey(
            "Ground floor",
            ("Study", "Hall", "Kitchen", "Living room", "Dining room", "Garden room"),
            neighbours=next_door,
        ),
        storey("Upstairs", ("Bedroom 1", "Landing", "Bedroom 2", "Bedroom 3", "Playroom", "Guest room"), areas=stairs),
    )
    return with_prediction(with_slabs(with_brief(Plan("House with a mesh", floors), "home"), "timber"), cell_m=0.1)


def hall(seats: int = 600) -> Plan:
    walls = [*shell(24.0, 36.0, "heavy-wall"), _wall((0.0, 30.0), (24.0, 30.0), "heavy-wall", (2.0, 22.0))]
    stalls = seats_over(rectangle_m((2.0, 8.0), (22.0, 28.0)))
    stalls = replace(stalls, name="Stalls", level=Level(0.0, 4.0), seats=replace(stalls.seats, count=seats))
    stage = Area("raised", rectangle_m((5.0, 0.5), (19.0, 5.0)), "Stage", level=Level(0.9))
    labels = (Label("Lecture hall", (12.0, 6.5), ceiling_m=10.0), Label("Foyer", (12.0, 33.0)))
    return with_brief(
        Plan("Lecture hall", (Floor(height_m=4.0, walls=tuple(walls), areas=(stalls, stage), labels=labels),)), "hall"
    )
