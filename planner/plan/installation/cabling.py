"""Each access point's cable to its nearest cabinet, and what each cabinet has to supply."""

import math
from dataclasses import dataclass

from planner.plan.building import Cabinet
from planner.plan.catalogue import product_of
from planner.plan.document import Plan
from planner.plan.installation.routes import route_m
from planner.plan.levels import ground_m, headroom_m
from planner.plan.network import AccessPoint
from planner.wording import counted

MAX_CABLE_M = 90.0  # The fixed part of Ethernet's 100 m.
SLACK_M = 3.0
_PANEL_HEIGHT_M = 1.5
_BRACKET_M = 0.3
# IEEE 802.3's classes 3 to 8: the most that the device takes, and what the switch sets aside for it.
_POE_CLASSES_W = ((12.95, 15.4), (25.5, 30.0), (40.0, 45.0), (51.0, 60.0), (62.0, 75.0), (71.3, 90.0))
_USUAL_DEVICE_W = {"af": 12.95, "at": 25.5, "bt": 51.0}
METHOD = (
    "Cables rise from the cabinet to the ceiling of their floor, run along and across the walls inside the building, "
    f"and drop to the access point, with {SLACK_M:g} m to spare. Power is what each PoE class reserves at the switch; "
    "30 W where the model's is not known."
)


@dataclass(frozen=True)
class Cable:
    floor: int  # Of its cabinet.
    cabinet: Cabinet
    length_m: float  # Rounded up to whole metres.
    outdoors: bool

    @property
    def is_too_long(self) -> bool:
        return self.length_m > MAX_CABLE_M


@dataclass(frozen=True)
class Load:
    floor: int
    cabinet: Cabinet
    cables: list[Cable]
    poe_w: float

    def faults(self) -> list[str]:
        ports, budget_w = self.cabinet.ports or math.inf, self.cabinet.poe_budget_w or math.inf
        return [f"it needs {counted(len(self.cables), 'port')} and has {ports}"] * (len(self.cables) > ports) + [
            f"it needs {self.poe_w:g} W of PoE and has {budget_w:g}"
        ] * (self.poe_w > budget_w)


def installed(plan: Plan) -> dict[int, AccessPoint]:
    """By index. One with no radio on is not bought, cabled or hung."""
    return {index: each for index, each in enumerate(plan.access_points) if each.radios}


def wired(plan: Plan) -> dict[int, AccessPoint]:
    return {index: each for index, each in installed(plan).items() if not each.is_mesh_node}


def pole_m(plan: Plan, own: AccessPoint) -> float:
    """How far it hangs below a ceiling that is known, or 0 if a bracket will do."""
    drop_m = float(headroom_m(plan, own.floor, own.x_m, own.y_m)) - own.z_m
    return round(drop_m, 1) if own.mount == "ceiling" and drop_m > _BRACKET_M else 0.0


def poe_w(access_point: AccessPoint) -> float:
    product = product_of(access_point)
    amendment = (product and product.poe) or "at"
    device_w = _USUAL_DEVICE_W[amendment]
    if product and product.max_watts and (amendment == "bt" or not product.poe):
        device_w = max(product.max_watts, 26.0 * (amendment == "bt"))
    return next((switch_w for most_w, switch_w in _POE_CLASSES_W if device_w <= most_w), _POE_CLASSES_W[-1][1])


def cables(plan: Plan) -> dict[int, Cable]:
    """By access point. Empty until there is a cabinet."""
    return {index: cable for index, own in enumerate(plan.access_points) if (cable := cable_of(plan, own))}


def cable_of(plan: Plan, own: AccessPoint) -> Cable | None:
    """None with no cabinet, for a mesh node, or for one that is not installed."""
    if own.is_mesh_node:
        return None
    cabinets = ((index, each) for index, floor in enumerate(plan.floors) for each in floor.cabinets if own.radios)
    return min((_cable(plan, own, *each) for each in cabinets), key=lambda each: each.length_m, default=None)


def _cable(plan: Plan, own: AccessPoint, floor: int, cabinet: Cabinet) -> Cable:
    storey = plan.floors[own.floor]
    across_m, outdoors = route_m(storey.walls, cabinet.point_m, (own.x_m, own.y_m))
    raised_m, room_m = float(ground_m(storey, own.x_m, own.y_m)), float(headroom_m(plan, own.floor, own.x_m, own.y_m))
    ceiling_m = max(storey.height_m, raised_m + room_m)  # The second is NaN where the room has no ceiling of its own.
    riser_m = abs(plan.elevation_m(own.floor) + ceiling_m - plan.elevation_m(floor) - _PANEL_HEIGHT_M)
    length_m = riser_m + across_m + abs(ceiling_m - raised_m - own.z_m) + SLACK_M
    return Cable(floor, cabinet, float(math.ceil(length_m - 1e-6)), outdoors)


def loads(plan: Plan, laid: dict[int, Cable]) -> list[Load]:
    found = []
    for floor, storey in enumerate(plan.floors):
        for cabinet in storey.cabinets:
            own = {index: each for index, each in laid.items() if each.floor == floor and each.cabinet is cabinet}
            total_w = round(sum(poe_w(plan.access_points[index]) for index in own), 1)
            found.append(Load(floor, cabinet, list(own.values()), total_w))
    return found
