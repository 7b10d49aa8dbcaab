"""The design check: what is wrong with any plan's access points, wherever they came from."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from msgspec.structs import replace
from scipy.spatial import KDTree

from planner.coverage.floor_coverage import plan_airtime
from planner.coverage.mesh import hops, stranded
from planner.coverage.nearby import shortfalls_of
from planner.coverage.service import sources_of
from planner.coverage.verdict import percent_text
from planner.placement.channel_limits import out_of_channels_sentence
from planner.placement.shared_channels import shared_channels
from planner.placement.siting.mounting import Mounting, Rule
from planner.placement.tuning.spares import Spares
from planner.plan.document import Plan
from planner.plan.edits import with_prediction
from planner.plan.installation.cabling import MAX_CABLE_M, cables, loads
from planner.plan.legality import radio_faults
from planner.plan.lengths import length_text
from planner.plan.levels import headroom_m
from planner.plan.regions import floor_bounds_m
from planner.plan.values import Point
from planner.progress import Progress, no_progress
from planner.wifi.bands import band_label
from planner.wording import listing

Kind = Literal[
    "gap",
    "outside",
    "above-ceiling",
    "illegal",
    "too-close",
    "misplaced",
    "cabling",
    "mesh",
    "channels",
    "same-name",
    "shared-channel",
    "not-needed",
]
KIND_NAMES: dict[Kind, str] = {
    "gap": "Gap",
    "outside": "Outside",
    "above-ceiling": "Above the ceiling",
    "illegal": "Not allowed",
    "too-close": "Too close",
    "misplaced": "Badly placed",
    "cabling": "Cabling",
    "mesh": "Mesh",
    "channels": "Too few channels",
    "same-name": "Same name",
    "shared-channel": "Shared channel",
    "not-needed": "Not needed",
}
_MOST_HOPS = 4  # Cisco advises 3 or 4, and Ubiquiti 2.
_ROUNDING_M = 0.005


@dataclass(frozen=True)
class Finding:
    kind: Kind
    floor: int
    point_m: Point
    text: str
    access_points: tuple[int, ...] = ()

    @staticmethod
    def of(plan: Plan, kind: Kind, index: int, fault: str, *others: int) -> "Finding":
        own = plan.access_points[index]
        return Finding(kind, own.floor, (own.x_m, own.y_m), f"{own.name}: {fault}.", (index, *others))


def review(plan: Plan, progress: Progress = no_progress) -> list[Finding]:
    """The gravest kinds first."""
    findings: list[Finding] = []
    checks = (
        _misplaced,
        _too_close,
        _illegal,
        _cabling,
        _mesh,
        _same_names,
        _out_of_channels,
        _shared_channels,
        _gaps,
        _not_needed,
    )
    for number, check in enumerate(checks if plan.access_points else ()):
        progress(number / len(checks), "Checking the design")
        findings += check(plan)
    return sorted(findings, key=lambda each: list(KIND_NAMES).index(each.kind))


def _misplaced(plan: Plan) -> Iterator[Finding]:
    for floor in range(len(plan.floors)):
        yield from misplaced(plan, floor)


def misplaced(plan: Plan, floor: int) -> Iterator[Finding]:
    """The access points on one floor that break a mounting rule."""
    storey = plan.floors[floor]
    for mount in ("ceiling", "wall"):
        own = {n: each for n, each in enumerate(plan.access_points) if (each.floor, each.mount) == (floor, mount)}
        if not own:
            continue
        hung = replace(plan, hardware=replace(plan.hardware, mount=mount, z_m=min(e.z_m for e in own.values())))
        mounting, heights_m = Mounting(hung, floor), np.array([each.z_m for each in own.values()])
        rules = mounting.broken(np.array([(each.x_m, each.y_m) for each in own.values()]), heights_m).tolist()
        for (index, each), rule in zip(own.items(), map(Rule, rules), strict=True):
            if rule == Rule.INDOORS and not mounting.anywhere.is_empty:
                where = "building" if mounting.is_indoor_plan else "area"
                yield Finding.of(plan, "outside", index, f"it is outside the {where}")
            elif rule not in (Rule.NONE, Rule.INDOORS):
                yield Finding.of(plan, "misplaced", index, f"it breaks the rule “{rule.text(hung)}”")
            high_m = float(np.nan_to_num(headroom_m(plan, floor, each.x_m, each.y_m), nan=storey.height_m))
            if rule != Rule.INDOORS and mounting.is_indoor_plan and each.z_m > high_m + _ROUNDING_M:
                heights = (length_text(height_m, plan.units) for height_m in (each.z_m, high_m))
                yield Finding.of(plan, "above-ceiling", index, "it hangs at {} on a floor {} high".format(*heights))


def _too_close(plan: Plan) -> Iterator[Finding]:
    places_m = np.array([(each.x_m, each.y_m, each.floor * 1e6) for each in plan.access_points])
    apart_m, nearest = KDTree(places_m).query(places_m, 2)
    pairs = {tuple(sorted(pair)): m for pair, m in zip(nearest.tolist(), apart_m[:, 1].tolist(), strict=True)}
    for (first, second), distance_m in pairs.items():
        if distance_m < plan.mounting.spacing_m - _ROUNDING_M:
            fault = f"it is {length_text(distance_m, plan.units, 1)} from {plan.access_points[second].name}"
            yield Finding.of(plan, "too-close", first, fault, second)


def _illegal(plan: Plan) -> Iterator[Finding]:
    for index, each in enumerate(plan.access_points):
        yield from (Finding.of(plan, "illegal", index, fault) for fault in radio_faults(plan, each))


def _cabling(plan: Plan) -> Iterator[Finding]:
    laid = cables(plan)
    for index, cable in ((index, each) for index, each in laid.items() if each.is_too_long):
        lengths = (length_text(each, plan.units, 0) for each in (cable.length_m, MAX_CABLE_M))
        yield Finding.of(plan, "cabling", index, "its cable is {}, past the {} of Ethernet".format(*lengths))
    for load in loads(plan, laid):
        cabinet = load.cabinet
        yield from (Finding("cabling", load.floor, cabinet.point_m, f"{cabinet.name}: {e}.") for e in load.faults())


def _mesh(plan: Plan) -> Iterator[Finding]:
    for index in stranded(plan):
        yield Finding.of(plan, "mesh", index, "it reaches no access point with a cable")
    for index, hop in hops(plan).items():
        uplink = plan.access_points[hop.uplink]
        theirs = uplink.radio(hop.radio.band)
        if plan.access_points[index].backhaul == "shared" and theirs and theirs.channel != hop.radio.channel:
            fault = f"it has to be on channel {theirs.channel}, as {uplink.name} is: assign the channels again"
            yield Finding.of(plan, "mesh", index, fault, hop.uplink)
        if len(hop.route) > _MOST_HOPS:
            yield Finding.of(plan, "mesh", index, f"it is {len(hop.route)} hops from the cable")


def _out_of_channels(plan: Plan) -> Iterator[Finding]:
    if said := out_of_channels_sentence(plan):
        worst = plan.access_points[int(plan_airtime(plan).total.argmax())]
        yield Finding("channels", worst.floor, (worst.x_m, worst.y_m), said)


def _same_names(plan: Plan) -> Iterator[Finding]:
    first: dict[str, int] = {}
    for index, each in enumerate(plan.access_points):
        if first.setdefault(each.name, index) != index:
            yield Finding.of(plan, "same-name", index, "another access point has this name", first[each.name])


def _shared_channels(plan: Plan) -> Iterator[Finding]:
    names = np.array([each.name for each in plan.access_points], object)
    for each in shared_channels(plan, plan.required_bands()):
        others = listing(names[each.others].tolist(), 3)
        fault = f"its clients hear {others} on channel {each.channel} at {band_label(each.band)}"
        yield Finding.of(plan, "shared-channel", each.access_point, fault, *each.others)


_shortfalls = lru_cache(1)(shortfalls_of)


def _gaps(plan: Plan) -> Iterator[Finding]:
    verdict = _shortfalls(plan)
    for share in (each for each in verdict.shares if each.cells_short):
        own = [each.room.middle_m for each in verdict.worst_rooms if each.floor == share.floor]
        west_m, south_m, east_m, north_m = floor_bounds_m(plan, share.floor)
        point_m = own[0] if own else ((west_m + east_m) / 2, (south_m + north_m) / 2)
        yield Finding("gap", share.floor, point_m, f"{share.shortfall()}.")
    for each in (each for each in verdict.worst_rooms if each.cells_short):
        text = f"{each.room.title(plan.units)} has {percent_text(each.coverage_percent)}."
        yield Finding("gap", each.floor, each.room.middle_m, text)


def _not_needed(plan: Plan) -> Iterator[Finding]:
    """They can all go together. The last placed are tried first."""
    bands, spare = [Spares(with_prediction(plan, band=band)) for band in plan.required_bands()], []
    for index in reversed([each.index for each in sources_of(plan)]):
        if all(each.can_lose(index, np.inf) for each in bands):
            spare.append(index)
            for each in bands:
                each.lose(index, np.inf)
    before = _shortfalls(plan)
    while spare and before.shares:  # Capacity, or a small room, may need some after all.
        gone = set(spare)
        rest = tuple(each for index, each in enumerate(plan.access_points) if index not in gone)
        if rest and shortfalls_of(replace(plan, access_points=rest)).cells_short <= before.cells_short:
            yield from (
                Finding.of(plan, "not-needed", each, "the others serve all that it does") for each in sorted(spare)
            )
            return
        spare = spare[: len(spare) * 2 // 3]
