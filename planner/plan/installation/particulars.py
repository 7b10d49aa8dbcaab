"""An access point in words, for the window's table and the installer's."""

from planner.plan.document import Plan
from planner.plan.installation.bearings import Offset
from planner.plan.installation.cabling import MAX_CABLE_M, Cable, Load, pole_m
from planner.plan.lengths import Units, length_text
from planner.plan.network import AccessPoint, Radio
from planner.plan.rooms.kinds import ROOM_KINDS
from planner.plan.rooms.labelled import room_at
from planner.plan.values import Point
from planner.wifi.bands import band_label
from planner.wording import counted, signed

POWER_NOTE = "Transmit power is what a controller sets. EIRP is that plus the antenna's gain."
_ON_THE_WALL_M = 0.15


def room_text(plan: Plan, access_point: AccessPoint) -> str:
    room = room_at(plan.floors[access_point.floor], (access_point.x_m, access_point.y_m))
    return (room.name or ROOM_KINDS[room.kind].name) if room else ""


def cable_text(cable: Cable | None, units: Units) -> str:
    if cable is None:
        return ""
    return length_text(cable.length_m, units, 0) + ", too long" * cable.is_too_long + ", outdoors" * cable.outdoors


def aim_text(access_point: AccessPoint) -> str:
    antenna = access_point.antenna
    if antenna.tilt_deg == 90 and antenna.kind == "sector":
        return "facing straight down"
    tilt = f", {abs(antenna.tilt_deg):.0f}° {'down' if antenna.tilt_deg > 0 else 'up'}" * bool(round(antenna.tilt_deg))
    return f"facing {signed(antenna.azimuth_deg, '.0f')}°{tilt}" * antenna.is_directional


def radio_text(access_point: AccessPoint, radio: Radio) -> str:
    """With its transmit power."""
    power = signed(round(radio.conducted_dbm(access_point.antenna)))
    return f"{band_label(radio.band)}: {radio.channel}, {radio.width_mhz} MHz, {power} dBm"


def mount_text(plan: Plan, access_point: AccessPoint) -> str:
    drop_m = pole_m(plan, access_point)
    held = f"On a {length_text(drop_m, plan.units, 1)} drop pole" if drop_m else access_point.mount.capitalize()
    hung = f"{held} at {length_text(access_point.z_m, plan.units, 1)}"
    return ", ".join(filter(None, [hung, aim_text(access_point)]))


def place_lines(access_point: AccessPoint, tapes: list[Offset], cross_m: Point, units: Units) -> list[str]:
    """From two walls, or else from a cross that is drawn on the plan."""

    def length(value_m: float) -> str:
        return length_text(value_m, units, 1)

    def tape(offset: Offset) -> str:
        wall = f"the {offset.side} wall" + "'s line" * offset.in_line
        return f"On {wall}" if offset.distance_m < _ON_THE_WALL_M else f"{length(offset.distance_m)} from {wall}"

    right, above = length(access_point.x_m - cross_m[0]), length(access_point.y_m - cross_m[1])
    return [*map(tape, tapes), *[f"{right} right of the cross, {above} above it"] * (len(tapes) < 2)]


def load_sentence(load: Load, units: Units) -> str:
    total, too_long = sum(each.length_m for each in load.cables), sum(each.is_too_long for each in load.cables)
    needs = f"{counted(len(load.cables), 'port')}, {load.poe_w:,g} W of PoE and {length_text(total, units, 0)} of cable"
    faults = load.faults() + [f"{counted(too_long, 'run')} past {length_text(MAX_CABLE_M, units, 0)}"] * bool(too_long)
    return " ".join([f"{load.cabinet.name}: {needs}.", *(f"{each[0].upper()}{each[1:]}." for each in faults)])
