"""Why a point gets what it gets: the link budget from one access point down to Mbit/s."""

from dataclasses import dataclass

import numpy as np

from planner.coverage.criteria import listed
from planner.coverage.demand import requirement_at
from planner.coverage.estimate.cache import correcting_estimate
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.geometry import floor_grid, in_space_m, transmitter_of
from planner.coverage.link import Link, trace_link
from planner.coverage.mesh import hops, stranded
from planner.coverage.predictor import Predictor, pattern_db
from planner.coverage.service import Source, sources_of
from planner.plan.document import Plan
from planner.plan.lengths import length_text
from planner.plan.network import Requirement
from planner.plan.values import Point
from planner.wording import counted, signed


@dataclass(frozen=True)
class Budget:
    plan: Plan
    source: Source
    point_m: Point
    link: Link
    pattern_db: float
    correction_db: float  # By the survey.
    requirement: Requirement  # The one that holds at the point.
    lacks: tuple[str, ...]  # The criteria that fail there, with all the access points together.

    @property
    def gain_db(self) -> float:
        return self.pattern_db - self.link.path_loss_db + self.correction_db

    @property
    def signal_dbm(self) -> float:
        return self.gain_db + self.source.service.downlink_dbm

    @property
    def spare_db(self) -> float:
        return self.gain_db - self.source.service.needed_gain_db(self.requirement)

    def rows(self) -> list[tuple[str, str, bool]]:
        """What, how much, and whether it is a total."""
        plan, client, ladder, materials = (
            self.plan,
            self.plan.client,
            self.source.service.ladder,
            self.plan.all_materials(),
        )
        service, requirement = self.source.service, self.requirement
        faded_dbm = self.gain_db + service.link_dbm - requirement.margin_db
        rung = int(ladder.rung(faded_dbm))
        mode = ladder.modes[rung]

        def step(name: str, change_db: float) -> list[tuple[str, str, bool]]:
            return [(name, f"{signed(change_db, '+.1f')} dB", False)] if change_db else []

        radio, antenna = self.source.radio, self.source.access_point.antenna
        rows = [
            ("Transmit power", f"{signed(radio.conducted_dbm(antenna), '.1f')} dBm", False),
            *step("Antenna gain", radio.peak_gain_dbi(antenna)),
            *step("Antenna pattern", self.pattern_db),
        ]
        rows += step(f"Distance, {length_text(self.link.distance_m, plan.units, 1)}", -self.link.distance_loss_db)
        for number, each in enumerate(self.link.crossings, start=1):
            if each.kind == "zone":
                medium = "Clutter" if each.material == "clutter" else "Trees"
                name = f"{medium}, {length_text(each.depth_m, plan.units, 1)} deep"
            else:
                name = f"{materials[each.material].name}, {each.angle_deg:.0f}°"
            rows.append((f"{number}. {name}", f"{signed(-each.loss_db, '.1f')} dB", False))
        rows += step(f"Bend of {self.link.turn_deg:.0f}°", -round(self.link.turn_loss_db, 6))
        rows += step("The survey's correction", round(self.correction_db, 6))
        rows += step(f"{client.name}'s antenna", client.gain_db) + step("Person in the way", -client.body_loss_db)
        rows.append(("Signal", f"{signed(self.signal_dbm, '.1f')} dBm", True))
        rows += step("The uplink is weaker", service.link_dbm - service.downlink_dbm)
        rows += step("Fade margin", -requirement.margin_db)
        rows.append(
            (
                f"SNR over {signed(ladder.noise_dbm, '.0f')} dBm of noise",
                f"{signed(faded_dbm - ladder.noise_dbm, '.1f')} dB",
                False,
            )
        )
        if mode:
            name = f"802.11{mode.standard} MCS {mode.mcs}, {counted(mode.streams, 'stream')}, {mode.width_mhz} MHz"
            rows.append((name, f"{mode.rate_mbps:.4g} Mbit/s", False))
        if hop := hops(plan).get(self.source.index):
            rows.append((f"Mesh backhaul, {counted(len(hop.route), 'hop')}", f"{hop.route_mbps:.4g} Mbit/s", False))
        return [
            *rows,
            ("Throughput", f"{ladder.throughput_mbps[rung]:.4g} Mbit/s" if mode else "No link", True),
        ]

    def conclusion(self) -> str:
        if self.source.index in stranded(self.plan):
            return "This mesh node reaches no access point with a cable."
        if not np.isfinite(self.spare_db):
            backhaul = " and its backhaul" * self.source.access_point.is_mesh_node
            return f"The required throughput is beyond this radio{backhaul}."
        lacks = f"This place lacks {listed(list(self.lacks))}. " * bool(self.lacks)
        if self.spare_db < 0:
            return f"{lacks}This link falls short by {-self.spare_db:.1f} dB."
        if self.lacks:
            return f"{lacks}This link by itself has {self.spare_db:.1f} dB to spare."
        return f"Meets the requirement with {self.spare_db:.1f} dB to spare."


def budget_at(plan: Plan, floor: int, point_m: Point, access_point: int | None = None) -> Budget | None:
    """From the given access point, or else the strongest. None when no radio is in the band."""
    sources, z_m, predictor = sources_of(plan), plan.client.z_m, Predictor.of(plan)
    receiver_m = in_space_m(plan, floor, point_m, z_m)

    def pattern_of(source: Source) -> float:
        tx = transmitter_of(plan, source.access_point)
        return float(np.ravel(pattern_db(source.access_point.antenna, *(receiver_m - (tx.x_m, tx.y_m, tx.z_m)).T))[0])

    def correction_of(source: Source) -> float:
        """What was learnt of the model, and the shadowing in the map's nearest cell, so that the two agree."""
        if not (estimate := correcting_estimate(plan)):
            return 0.0
        grid, learnt_db = (
            floor_grid(plan, floor),
            loss_db(predictor, source) - loss_db(estimate.predictor(predictor), source),
        )
        cell = np.abs(grid.y_m - point_m[1]).argmin(), np.abs(grid.x_m - point_m[0]).argmin()
        return learnt_db + float(estimate.correction_db(source, floor, grid)[cell])

    def loss_db(by: Predictor, source: Source) -> float:
        tx = transmitter_of(plan, source.access_point)
        return by.only_loss_db(by.links(tx, receiver_m, z_m, source.radio.frequency_mhz))

    def signal_dbm(source: Source) -> float:
        return source.service.downlink_dbm + pattern_of(source) + correction_of(source) - loss_db(predictor, source)

    source = max([each for each in sources if each.index == access_point] or sources, key=signal_dbm, default=None)
    if source is None:
        return None
    link = trace_link(
        plan, transmitter_of(plan, source.access_point), floor, (*point_m, z_m), source.radio.frequency_mhz
    )
    return Budget(
        plan,
        source,
        point_m,
        link,
        pattern_of(source),
        correction_of(source),
        requirement_at(plan, floor, point_m),
        _lacking(plan, floor, point_m),
    )


def _lacking(plan: Plan, floor: int, point_m: Point) -> tuple[str, ...]:
    """In the map's cell, so that the words agree with its colour."""
    coverage = FloorCoverage(plan, floor)
    cell = coverage.grid.cell_at(*point_m)
    return tuple(
        text + _what_it_has(name, band, cell)
        for demand in coverage.demands
        if cell and demand.cells[cell]
        for name, text, band in coverage.criteria(demand)
        if not band.holds(name)[cell]
    )


def _what_it_has(criterion: str, coverage: FloorCoverage, cell: tuple[int, int]) -> str:
    if criterion == "second":
        second_dbm = coverage.second_dbm[cell] - coverage.by_requirement(lambda each: each.margin_db)[cell]
        return f" (it has {signed(second_dbm, '.0f')} dBm after the fade margin)" if np.isfinite(second_dbm) else ""
    if criterion == "co-channel":
        return f" (it hears {coverage.required_rivals[cell]})"
    return " (its access point's channel is too busy)" if criterion == "capacity" else ""
