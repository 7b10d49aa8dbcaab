"""A client carried along a path: which access point it holds on to, where it roams, and where it is not served."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from typing import Annotated

import msgspec
import numpy as np
from msgspec import Meta

from planner.bundled import resource_table
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.geometry import shown_grid
from planner.coverage.readiness import check_radios
from planner.errors import InputError
from planner.plan.document import Plan
from planner.plan.lengths import length_text
from planner.plan.values import Point, Value
from planner.propagation.scene import Floats, Indices
from planner.wording import counted

_MOST_STEPS = 20_000


class Roamer(Value, frozen=True):
    name: str
    trigger_dbm: Annotated[float, Meta(ge=-100, le=-30)]  # Below this it looks for another access point.
    better_db: Annotated[float, Meta(ge=0, le=40)]  # By which that one has to be stronger.
    source: str = ""


@cache
def roamers() -> dict[str, Roamer]:
    return msgspec.convert(resource_table("presets")["roamer"], dict[str, Roamer])


def find_roamer(name: str) -> Roamer:
    if (key := name.strip().lower()) not in roamers():
        raise InputError(f"unknown client {name!r}: use one of {', '.join(roamers())}")
    return roamers()[key]


@dataclass(frozen=True)
class Stretch:
    first: int  # Steps.
    stop: int
    value: int


def stretches(values: np.ndarray) -> list[Stretch]:
    """Runs of one value."""
    found, first = [], 0
    for value, run in groupby(values.tolist()):
        found.append(Stretch(first, first := first + len(list(run)), value))
    return found


@dataclass(frozen=True)
class Walk:
    """Arrays are by step."""

    plan: Plan
    floor: int
    roamer: Roamer
    along_m: Floats
    points_m: Floats
    server: Indices  # The access point that it is joined to, or −1.
    signal_dbm: Floats  # From that one.
    best_dbm: Floats
    is_served: np.ndarray  # By the requirement's throughput, signal and SNR, after the margin.
    could_be_served: np.ndarray  # By some access point.

    @property
    def roams(self) -> list[int]:
        """The steps at which it has just changed to another."""
        return (1 + np.flatnonzero((self.server[1:] != self.server[:-1]) & (self.server[1:] >= 0))).tolist()

    @property
    def gaps(self) -> list[Stretch]:
        """Each with 1 where nothing would serve it, or 2 where it only holds on too long."""
        return [each for each in stretches(~self.is_served * (1 + self.could_be_served)) if each.value]

    def span_m(self, stretch: Stretch) -> tuple[float, float]:
        edges_m = np.concatenate([[0], (self.along_m[1:] + self.along_m[:-1]) / 2, self.along_m[-1:]])
        return float(edges_m[stretch.first]), float(edges_m[stretch.stop])

    def name_at(self, step: int) -> str | None:
        return self.plan.access_points[self.server[step]].name if self.server[step] >= 0 else None

    def sentence(self) -> str:
        def length(kind: int) -> float:
            return sum(end_m - start_m for start_m, end_m in (self.span_m(e) for e in self.gaps if e.value == kind))

        whole, hole, held = (length_text(each, self.plan.units, 1) for each in (self.along_m[-1], length(1), length(2)))
        faults = [f"{hole} has no coverage"] * bool(length(1))
        faults += [f"for {held} it holds on to an access point that is too weak"] * bool(length(2))
        said = ", and ".join(faults) or "it is served all the way"
        return f"Over {whole}, it makes {counted(len(self.roams), 'roam')}; {said}."


def walk(plan: Plan, floor: int, path_m: Sequence[Point], roamer: Roamer) -> Walk:
    """It reads the maps, so the two agree. It joins the strongest at the start, and roams at once."""
    check_radios(plan)
    coverage, corners_m = FloorCoverage(plan, floor, shown_grid(plan, floor)), np.array(path_m, float).reshape(-1, 2)
    grid, reached_m = coverage.grid, np.append(0, np.cumsum(np.hypot(*np.diff(corners_m, axis=0).T)))
    if not reached_m[-1] > 0:
        raise InputError("a path needs two different points")
    west_m, south_m, east_m, north_m = np.add(grid.bounds_m, grid.cell_m * np.array([-1, -1, 1, 1]))
    if ((corners_m < (west_m, south_m)) | (corners_m > (east_m, north_m))).any():
        raise InputError(f"the path leaves the map of {plan.floors[floor].name}")
    along_m = np.linspace(0, reached_m[-1], min(int(reached_m[-1] / grid.cell_m) + 2, _MOST_STEPS))
    points_m = np.column_stack([np.interp(along_m, reached_m, axis) for axis in corners_m.T])
    column, row = ((points_m - (grid.west_m, grid.south_m)) // grid.cell_m).clip(0, (grid.columns - 1, grid.rows - 1)).T
    cells, services = (row.astype(int), column.astype(int)), [each.service for each in coverage.sources]
    gains_db = np.array([gain_db[cells] for _, gain_db in coverage.gains()])
    needs_db = {each: coverage.by_requirement(each.needed_gain_db)[cells] for each in set(services)}
    serves = gains_db >= [needs_db[each] for each in services]
    signals_dbm = gains_db + [[each.downlink_dbm] for each in services]
    has_link = gains_db + [[each.link_dbm] for each in services] >= [[each.ladder.signal_dbm[1]] for each in services]
    held, steps = _held(np.where(has_link, signals_dbm, -np.inf), roamer), np.arange(len(along_m))
    server = np.array([*(each.index for each in coverage.sources), -1])[held]
    signal_dbm, is_served = np.where(held >= 0, signals_dbm[held, steps], np.nan), (held >= 0) & serves[held, steps]
    levels_dbm = (signal_dbm, signals_dbm.max(axis=0))
    return Walk(plan, floor, roamer, along_m, points_m, server, *levels_dbm, is_served, np.asarray(serves.any(axis=0)))


def _held(signals_dbm: Floats, roamer: Roamer) -> Indices:
    """From [radio, step], with −inf where there is no link."""
    held, found = -1, []
    for step, best in enumerate(signals_dbm.argmax(axis=0).tolist()):
        own_dbm, best_dbm = signals_dbm[held, step] if held >= 0 else -np.inf, signals_dbm[best, step]
        if own_dbm < roamer.trigger_dbm and best_dbm >= own_dbm + roamer.better_db:
            held = best if best_dbm > -np.inf else -1
        found.append(held)
    return np.array(found)
