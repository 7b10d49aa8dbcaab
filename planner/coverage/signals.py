"""What all the radios together leave in each cell."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from planner.coverage.cell_totals import add_radio
from planner.coverage.service import Service, Source
from planner.propagation.scene import Floats, Grid, Indices, Mask
from planner.wifi.channels import Span, share_within


@dataclass(frozen=True)
class Signals:
    """[y, x]. Where no radio is heard, levels are −inf."""

    signal_dbm: Floats
    second_dbm: Floats
    server: Indices  # The strongest access point's index, or −1.
    best_gain_db: dict[Service, Floats]  # Radios that serve alike differ only in gain, so each kind keeps its best.

    @staticmethod
    def silent(grid: Grid, services: Collection[Service]) -> "Signals":
        best, second, *of_kinds = (np.full(grid.shape, -np.inf, np.float32) for _ in range(2 + len(services)))
        return Signals(best, second, np.full(grid.shape, -1, np.int32), dict(zip(services, of_kinds, strict=True)))

    def copied(self, services: Collection[Service]) -> "Signals":
        known = self.best_gain_db
        of_kinds = {e: known[e].copy() if e in known else np.full_like(self.signal_dbm, -np.inf) for e in services}
        return Signals(self.signal_dbm.copy(), self.second_dbm.copy(), self.server.copy(), of_kinds)

    def take(self, source: Source, gain_db: Floats) -> None:
        totals = (self.signal_dbm, self.second_dbm, self.server, self.best_gain_db[source.service])
        level_dbm = np.float32(source.service.downlink_dbm)
        add_radio(gain_db.ravel(), level_dbm, np.int32(source.index), *(total.ravel() for total in totals))

    def take_part(self, source: Source, gain_db: Floats, cells: tuple[slice, slice]) -> None:
        totals: list[np.ndarray] = [self.signal_dbm, self.second_dbm, self.server, self.best_gain_db[source.service]]
        best, second, server, of_kind = parts = [total[cells].copy() for total in totals]
        Signals(best, second, server, {source.service: of_kind}).take(source, gain_db)
        for total, part in zip(totals, parts, strict=True):
            total[cells] = part


def clash_table(sources: list[Source], access_points: int) -> dict[Span, Mask]:
    """For each channel in use, by access point: whether it overlaps. A last entry stands for none."""
    spans = {span: number for number, span in enumerate({each.span_mhz for each in sources})}
    tuned = np.full(access_points + 1, len(spans))
    tuned[[each.index for each in sources]] = [spans[each.span_mhz] for each in sources]
    return {span: np.array([*(share_within(span, other) > 0 for other in spans), False])[tuned] for span in spans}
