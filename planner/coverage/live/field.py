"""The strongest signals on one floor in one band, brought up to date tile by tile.

A radio counts in a tile only if it may be heard there, or may be one of the strongest two. Where it does not, a bound
on its signal proves that. So the result is that of computing every map in full, but for how weak the unheard are.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from planner.coverage.estimate.cache import corrected_predictor
from planner.coverage.geometry import all_but_walls, transmitter_of
from planner.coverage.live import tiles
from planner.coverage.live.radio import RadioTiles, tiling
from planner.coverage.live.walls import Changed, changed_walls
from planner.coverage.predictor import Predictor
from planner.coverage.service import Service, Source, sources_of
from planner.coverage.signals import Signals, clash_table
from planner.plan.document import Plan
from planner.plan.materials import WET_FACTOR
from planner.propagation.scene import Floats, Grid, Indices, Mask
from planner.wifi.channels import CARRIER_SENSE_DBM
from planner.workers import parallel_map

if TYPE_CHECKING:
    from planner.coverage.estimate.maps import Estimate

MAX_BYTES = 700_000_000
_AMPLE_BYTES = 160_000_000  # Maps that come to less are held whole.
_SLACK_DB = 6.0  # So that a small move seldom brings another radio into a tile.
_SPARE_DB = 12.0  # Held though not counted, for the same reason.
_ROUNDING_DB = 0.01
_FETCHED_AT_ONCE = 3


class TooLarge(Exception):
    """So much is heard everywhere that the tiles would not fit in memory."""


class Field:
    """For one thread at a time. The arrays that it hands out are never changed afterwards."""

    _counting: tuple[float, list[float]]  # The level that is heard, and those that rivals are counted from.
    _dirty: Mask
    _cut_dbm: NDArray[np.float32]  # A tile counts every radio that may reach this.
    _signals: Signals

    def __init__(self) -> None:
        self._setting: Hashable = None
        self._radios: dict[Hashable, RadioTiles] = {}
        self.rivals: dict[float, Indices] = {}  # By the level that they are counted from.

    @property
    def held_bytes(self) -> int:
        return sum(each.gains_db.nbytes for each in self._radios.values())

    def update(self, plan: Plan, floor: int, grid: Grid, estimate: "Estimate | None", is_rough: bool) -> Signals:
        """What a rough update computes is computed again by the next exact one."""
        predictor, sources = replace(corrected_predictor(plan, estimate), is_rough=is_rough), sources_of(plan)
        limits_dbm = {each.co_channel_dbm for each in plan.requirements() if each.max_co_channel is not None}
        levels_dbm = sorted({CARRIER_SENSE_DBM, *limits_dbm})
        slabs = tuple(predictor.materials[each.material] for each in predictor.scene.surfaces)
        setting = (grid, predictor.model, predictor.chosen, predictor.wet_walls, slabs, all_but_walls(plan), estimate)
        is_same, self._setting = setting == self._setting, None  # Until it is whole again.
        if not (is_same and self._follow_walls(predictor)):
            self._start(grid)
        self._predictor, self._sources = predictor, sources
        for key in [key for key, radio in self._radios.items() if radio.is_rough and not is_rough]:
            self._dirty |= self._radios.pop(key).most_dbm >= self._cut_dbm
        counting = (_heard_dbm(plan, sources, levels_dbm[0]), levels_dbm)
        if counting != self._counting:
            self._counting, self._dirty[:], self._cut_dbm[:] = counting, True, counting[0]
        self._follow_radios(plan, floor, estimate)
        if self._dirty.any():
            self._settle(len(plan.access_points))
        self._setting = setting
        return self._signals

    def _start(self, grid: Grid) -> None:
        count = int(np.prod(tiling(grid)))
        self._grid, self._radios, self._edit = grid, {}, 0
        self._indices: dict[Hashable, tuple[int, Service]] = {}
        self._counting = (np.nan, [])
        self._put_up_at: dict[Changed, int] = {}
        self._dirty = np.ones(count, bool)
        self._cut_dbm = np.zeros(count, np.float32)
        self._signals, self.rivals = Signals.silent(grid, ()), {}

    def _follow_walls(self, predictor: Predictor) -> bool:
        """Tiles in a changed wall's shadow are let go. False when it is better to start again."""
        model, settings = predictor.model, dict(predictor.chosen)
        if predictor == replace(self._predictor, is_rough=predictor.is_rough) or not model.counts_walls:
            return True
        if (model.bends and not predictor.is_rough) or predictor.scene.decks:
            return False
        if not (change := changed_walls(self._predictor, predictor)):
            return False
        removed, added = change
        # A wall that was put up after a bound was found is not in that bound, so its going cannot break it.
        put_up_at = np.array([self._put_up_at.pop(each, 0) for each in removed], np.int64)
        self._edit += 1
        self._put_up_at |= {each: 0 if each in self._put_up_at else self._edit for each in added}

        @cache
        def most_gains_db(frequency_mhz: float) -> Floats:
            wetness = WET_FACTOR if predictor.wet_walls else 1
            most_db = model.most_wall_db or (lambda own_db, _: own_db)
            losses_db = [most_db(each.material.loss_db(frequency_mhz) * wetness, settings) for each in removed]
            return np.array(losses_db, float) + _ROUNDING_DB

        walls_m = np.array([each.place_m for each in (*removed, *added)]).reshape(-1, 6)
        for radio in self._radios.values() if len(walls_m) else ():
            radio.let_go_behind(walls_m, most_gains_db(radio.frequency_mhz), put_up_at, self._cut_dbm, self._dirty)
            radio.is_rough |= predictor.is_rough
        return True

    def _follow_radios(self, plan: Plan, floor: int, estimate: "Estimate | None") -> None:
        radios: dict[Hashable, RadioTiles] = {}
        indices: dict[Hashable, tuple[int, Service]] = {}
        seen, new = Counter[Hashable](), []
        for source in self._sources:
            own, level_dbm = source.access_point, source.service.downlink_dbm
            alike = (
                estimate and own.name,
                own.floor,
                own.x_m,
                own.y_m,
                own.z_m,
                own.antenna,
                source.radio,
                source.service.downlink_dbm,
            )
            key, seen[alike] = (alike, seen[alike]), seen[alike] + 1
            if (radio := self._radios.pop(key, None)) is None:
                radio = RadioTiles(
                    transmitter_of(plan, own), own.antenna, source.radio.frequency_mhz, level_dbm, self._grid
                )
                radio.correction_db = partial(estimate.correction_db, source, floor, self._grid) if estimate else None
                new.append(radio)
            elif self._indices[key] != (source.index, source.service):
                self._dirty |= radio.most_dbm >= self._cut_dbm
            radios[key], indices[key] = radio, (source.index, source.service)
        for gone in self._radios.values():
            self._dirty |= gone.most_dbm >= self._cut_dbm
        self._radios, self._indices = radios, indices
        self._compute([(each, np.ones_like(self._dirty)) for each in new])
        for radio in new:
            self._dirty |= radio.most_dbm >= self._cut_dbm

    def _compute(self, jobs: list[tuple[RadioTiles, Mask]]) -> None:
        is_ample = 4 * len(self._radios) * self._grid.rows * self._grid.columns <= _AMPLE_BYTES
        keep_from_dbm, room_bytes = self._cut_dbm - (np.inf if is_ample else _SPARE_DB), [MAX_BYTES - self.held_bytes]

        def compute(job: tuple[RadioTiles, Mask]) -> None:
            before_bytes = job[0].gains_db.nbytes
            job[0].compute(self._predictor, job[1], keep_from_dbm, self._edit)
            room_bytes[0] -= job[0].gains_db.nbytes - before_bytes
            if room_bytes[0] < 0:
                raise TooLarge

        parallel_map(compute, jobs)

    def _settle(self, access_points: int) -> None:
        """Fold the dirty tiles. Where the second strongest then lies below the cut, lower that and fold again."""
        radios, (heard_dbm, levels_dbm) = list(self._radios.values()), self._counting
        self._signals = self._signals.copied({each.service for each in self._sources})
        changed = dirty = np.flatnonzero(self._dirty)
        while len(dirty):
            missing = (self._dirty & ~each.is_held & (each.most_dbm >= self._cut_dbm) for each in radios)
            self._compute([job for job in zip(radios, missing, strict=True) if job[1].any()])
            most_dbm = np.array([each.most_dbm[dirty] for each in radios]).reshape(len(radios), len(dirty))
            counts = most_dbm >= self._cut_dbm[dirty]
            self._fold(dirty, counts)
            needed_dbm = np.minimum(tiles.extremes(self._signals.second_dbm, dirty, -1.0), np.float32(heard_dbm))
            others_dbm = np.sort(np.where(counts, -np.inf, most_dbm), axis=0)[-_FETCHED_AT_ONCE:]
            is_short = ((others_dbm >= needed_dbm) & (others_dbm > -np.inf)).any(axis=0)
            next_dbm = others_dbm.min(axis=0, initial=np.inf)
            slack_dbm = np.where(needed_dbm < heard_dbm, needed_dbm - _SLACK_DB, needed_dbm)
            kept_dbm = np.minimum(np.maximum(self._cut_dbm[dirty], slack_dbm), needed_dbm)
            self._cut_dbm[dirty] = np.where(is_short, np.maximum(slack_dbm, next_dbm), kept_dbm)
            self._dirty[dirty] = is_short
            dirty = dirty[is_short]
        self.rivals = {each: self._count_rivals(each, changed, access_points) for each in levels_dbm}

    def _count_rivals(self, least_dbm: float, changed: Indices, access_points: int) -> Indices:
        heard = np.zeros(self._grid.shape, np.int16)
        found = self.rivals.get(least_dbm, heard).copy()
        tiles.fill(found, changed, 0.0)
        by_span = defaultdict(list)
        for source, radio in zip(self._sources, self._radios.values(), strict=True):
            by_span[source.span_mhz].append((source.index, radio))
        for span, clashes in clash_table(self._sources, access_points).items():
            if clashes.sum() < 2:
                continue
            indices, radios = zip(*by_span[span], strict=True)
            is_loud = np.array([each.most_dbm for each in radios])[:, changed] >= least_dbm
            for number in np.flatnonzero(is_loud.any(axis=1)).tolist():
                radio, loud = radios[number], changed[is_loud[number]]
                tiles.count_heard(radio.gains_db, radio.slots, loud, radio.level_dbm, np.float32(least_dbm), heard)
            shares = clashes.astype(np.int16)
            shares[list(indices)] = 2
            tiles.add_rivals(heard, changed[is_loud.any(axis=0)], self._signals.server, shares, found)
        return found

    def _fold(self, dirty: Indices, counts: Mask) -> None:
        signals, radios = self._signals, list(self._radios.values())
        for each in (signals.signal_dbm, signals.second_dbm, *signals.best_gain_db.values()):
            tiles.fill(each, dirty, -np.inf)
        tiles.fill(signals.server, dirty, -1.0)
        for number in np.flatnonzero(counts.any(axis=1)).tolist():
            source, radio = self._sources[number], radios[number]
            totals = (signals.signal_dbm, signals.second_dbm, signals.server, signals.best_gain_db[source.service])
            tiles.fold(
                radio.gains_db, radio.slots, dirty[counts[number]], radio.level_dbm, np.int32(source.index), *totals
            )


def _heard_dbm(plan: Plan, sources: list[Source], rival_dbm: float) -> float:
    """A signal below which no radio gives a link, meets a criterion or counts as a rival."""
    needs_dbm: list[float] = [rival_dbm]
    for service in {each.service for each in sources}:
        needs_dbm.append(service.ladder.signal_for_dbm(0) + service.downlink_dbm - service.link_dbm)
        for requirement in plan.requirements():
            needs_dbm += [each + service.downlink_dbm for each in service.needed_gains_db(requirement).values()]
    return float(np.floor(min(needs_dbm)) - 1)
