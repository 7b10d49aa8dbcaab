"""How busy each radio's channel is: with its own users, its mesh, its neighbours, and among seats its rivals."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from planner.coverage.mesh import sharing_a_channel
from planner.coverage.neighbours import neighbours_maps
from planner.coverage.signals import clash_table
from planner.plan.document import Plan
from planner.propagation.scene import Floats
from planner.wifi.channels import CARRIER_SENSE_DBM

if TYPE_CHECKING:
    from planner.coverage.floor_coverage import FloorCoverage


@dataclass(frozen=True)
class Airtime:
    """By access point, as shares of the time."""

    own: Floats  # What its users ask for.
    rivals: Floats  # What the plan's other radios take of its channel.
    neighbours: Floats

    @property
    def total(self) -> Floats:
        return self.own + self.rivals + self.neighbours


@dataclass(frozen=True)
class FloorLoad:
    """What one floor's users ask of each radio, and the same weighted by what they have to wait for."""

    own: Floats
    neighbours: Floats
    hearing: dict[int, Floats]  # By the other radio that they hear.


def neighbours_busy(coverage: "FloorCoverage") -> Floats:
    """In each cell, the share of the time that they are heard on its server's channel."""
    busy = coverage.filled(0)
    place = (coverage.plan, coverage.floor, coverage.grid)
    for span, shares in neighbours_maps(*place, lambda signal_dbm, share: share * (signal_dbm >= CARRIER_SENSE_DBM)):
        busy += shares * (coverage.share_of_channel(span) > 0)
    return np.minimum(busy, 1)


def floor_load(coverage: "FloorCoverage") -> FloorLoad:
    count = len(coverage.plan.access_points)
    load = FloorLoad(np.zeros(count), np.zeros(count), {})
    if not (busy := [each for each in coverage.demands if each.requirement.users and coverage.sources]):
        return load
    theirs, clashes = neighbours_busy(coverage), clash_table(coverage.sources, count)
    for demand in busy:
        server, asked = coverage.server[demand.cells], coverage.cell_airtime(demand)
        load.own[:] += np.bincount(server, asked, count)
        load.neighbours[:] += np.bincount(server, asked * theirs[demand.cells], count)
        for source in (each for each in coverage.sources if demand.is_seated and clashes[each.span_mhz].sum() > 1):
            hears = coverage.gain_db(source)[demand.cells] + source.service.downlink_dbm >= CARRIER_SENSE_DBM
            waits = hears & clashes[source.span_mhz][server] & (server != source.index)
            load.hearing.setdefault(source.index, np.zeros(count))[:] += np.bincount(server, asked * waits, count)
    return load


def airtime_of(plan: Plan, loads: list[FloorLoad]) -> Airtime:
    nothing, leaders = np.zeros(len(plan.access_points)), np.arange(len(plan.access_points))
    own = sum((each.own for each in loads), nothing)
    for node, leader in sharing_a_channel(plan).items():
        leaders[node] = leader
    waited = (
        (leaders != leaders[other]) * weights * own[other] for load in loads for other, weights in load.hearing.items()
    )
    weight, of_mesh = np.maximum(own, 1e-12), np.bincount(leaders, own, len(own))[leaders] - own
    return Airtime(own, of_mesh + sum(waited, nothing) / weight, sum((e.neighbours for e in loads), nothing) / weight)
