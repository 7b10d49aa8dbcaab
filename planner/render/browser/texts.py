"""What the page says of one option: the verdict, each access point's sheet, and the bill."""

from dataclasses import dataclass
from typing import Any

from planner.coverage.assumptions import assumptions, model_warnings
from planner.coverage.confidence import uncertainty
from planner.coverage.floor_coverage import plan_verdict
from planner.coverage.mesh_text import backhaul_sentence
from planner.coverage.verdict import percent_text
from planner.placement.shared_channels import ChannelWarnings
from planner.plan.catalogue import product_name
from planner.plan.document import Plan
from planner.plan.installation.bearings import Offset, offsets
from planner.plan.installation.bill import bill, money_text, silent_sentence, total_sentence
from planner.plan.installation.cabling import METHOD, Cable, cables, installed, loads
from planner.plan.installation.particulars import (
    cable_text,
    load_sentence,
    mount_text,
    place_lines,
    room_text,
)
from planner.plan.naming import short_names
from planner.plan.network import AccessPoint
from planner.plan.regions import visible_bounds_m
from planner.plan.text import natural_order, one_line
from planner.plan.values import Point
from planner.wifi.bands import band_label
from planner.wording import counted


@dataclass(frozen=True)
class InstallerSheet:
    index: int  # Of its access point.
    own: AccessPoint
    room: str
    rows: list[tuple[str, list[str]]]
    tapes: list[Offset]
    cross_m: Point | None  # Where there are no two walls to measure from.


def installer_sheets(plan: Plan) -> list[InstallerSheet]:
    """By floor and name."""
    laid, shared = cables(plan), ChannelWarnings(plan)
    order = sorted(enumerate(plan.access_points), key=lambda each: (each[1].floor, natural_order(each[1].name)))
    return [_sheet(plan, index, own, laid.get(index), shared) for index, own in order]


def _sheet(plan: Plan, index: int, own: AccessPoint, cable: Cable | None, shared: ChannelWarnings) -> InstallerSheet:
    tapes, cross_m = offsets(plan.floors[own.floor].walls, (own.x_m, own.y_m)), visible_bounds_m(plan, own.floor)[:2]
    silent = ["No radio is on, so it is not to be installed"]
    rows = [
        ("Place", place_lines(own, tapes, cross_m, plan.units)),
        ("Height", [mount_text(plan, own)]),
        ("Model", [product_name(own)]),
        ("Channel and transmit power", shared.radio_lines(index) or silent),
        ("Cable", [f"{cable_text(cable, plan.units)}, to {cable.cabinet.name}"] if cable else []),
        ("Mesh", [backhaul_sentence(plan, index)]),
        ("Note", own.note.strip().splitlines()),
    ]
    shown = [(name, lines) for name, lines in rows if any(lines)]
    return InstallerSheet(index, own, room_text(plan, own), shown, tapes, cross_m if len(tapes) < 2 else None)


def markers(plan: Plan, sheets: list[InstallerSheet]) -> list[dict[str, Any]]:
    """In the plan's order, which the maps' servers refer to."""
    names = short_names(tuple(each.name for each in plan.access_points))
    return [
        {
            "name": one_line(own.name),
            "label": one_line(names[own.name]),
            "floor": own.floor,
            "atM": (own.x_m, own.y_m),
            "isOn": bool(own.radios),
            "beamDeg": (own.antenna.azimuth_deg, own.antenna.beamwidth_deg) if own.antenna.is_directional else None,
            "tapesM": [each.wall_m for each in sheet.tapes],
            "crossM": sheet.cross_m,
        }
        for sheet in sorted(sheets, key=lambda each: each.index)
        for own in [sheet.own]
    ]


def summary(plan: Plan) -> dict[str, Any]:
    verdict, errors, lines, laid = plan_verdict(plan), uncertainty(plan), bill(plan), cables(plan)
    count = counted(len(installed(plan)), "access point")
    return {
        "is_met": verdict.met,
        "verdict": f"With {count}, {verdict.sentence(plan.units)} at {band_label(plan.prediction.band)}.",
        "rooms": verdict.rooms_sentence(plan),
        "shares": [
            (each.name, f"{each.requirement.coverage_percent:g}%", percent_text(each.coverage_percent))
            for each in verdict.shares
        ],
        "cautions": list(filter(None, [*model_warnings(plan), verdict.crowding_sentence()])),
        "sureness": f"{errors.chance_sentence(plan.requirement.margin_db)} {errors.basis_sentence()}",
        "assumptions": [each[0].upper() + each[1:] for each in assumptions(plan)],
        "bill": [(e.item, e.quantity_text, money_text(e.price, plan), money_text(e.total, plan)) for e in lines],
        "total": total_sentence(plan, lines),
        "silent": silent_sentence(plan),
        "loads": [load_sentence(each, plan.units) for each in loads(plan, laid)],
        "cable_method": METHOD * bool(laid),
    }
