"""Excess loss in dB by the depth, in metres, that a path runs through foliage or clutter."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from planner.propagation.validity import Validity

FoliageId = Literal["weissberger", "early-itu", "fitu-r", "cost235"]
PowerLaw = tuple[float, float, float]  # a · f^b · depth^c, with f in MHz.

_WEISSBERGER_BREAK_M = 14.0


@dataclass(frozen=True)
class Foliage:
    name: str
    formula: str
    validity: Validity
    in_leaf: PowerLaw
    bare: PowerLaw | None = None
    shallow: PowerLaw | None = None  # Up to Weissberger's break.

    def loss_db(self, depth_m: Any, frequency_mhz: Any, in_leaf: bool) -> Any:
        def power_law(a: float, b: float, c: float) -> Any:
            return a * frequency_mhz**b * depth_m**c

        loss_db = power_law(*(self.bare if self.bare and not in_leaf else self.in_leaf))
        return np.where(depth_m <= _WEISSBERGER_BREAK_M, power_law(*self.shallow), loss_db) if self.shallow else loss_db


_PER_GHZ = 1000**-0.284  # Weissberger's formula takes GHz.

FOLIAGE: dict[FoliageId, Foliage] = {
    "weissberger": Foliage(
        "Weissberger",
        "0.45 f^0.284 d up to 14 m, then 1.33 f^0.284 d^0.588, with f in GHz",
        Validity(frequency_mhz=(230, 95_000), distance_m=(0, 400)),
        in_leaf=(1.33 * _PER_GHZ, 0.284, 0.588),
        shallow=(0.45 * _PER_GHZ, 0.284, 1.0),
    ),
    "early-itu": Foliage(
        "Early ITU-R",
        "0.2 f^0.3 d^0.6",
        Validity(frequency_mhz=(200, 95_000), distance_m=(0, 400)),
        in_leaf=(0.2, 0.3, 0.6),
    ),
    "fitu-r": Foliage(
        "FITU-R",
        "0.39 f^0.39 d^0.25 in leaf, or 0.37 f^0.18 d^0.59 (an estimate) bare",
        Validity(frequency_mhz=(11_200, 20_000)),
        in_leaf=(0.39, 0.39, 0.25),
        bare=(0.37, 0.18, 0.59),
    ),
    "cost235": Foliage(
        "COST 235",
        "15.6 f^−0.009 d^0.26 in leaf, or 26.6 f^−0.2 d^0.5 (an estimate) bare",
        Validity(frequency_mhz=(9600, 57_000), distance_m=(0, 200)),
        in_leaf=(15.6, -0.009, 0.26),
        bare=(26.6, -0.2, 0.5),
    ),
}


@dataclass(frozen=True)
class Medium:
    """What fills a zone: trees under one of the laws, or clutter with a loss per metre."""

    foliage: FoliageId | None
    in_leaf: bool = True
    db_per_m: float = 0.0
    knee_db: float | None = None  # All clutter that has the same one saturates together.

    @property
    def id(self) -> str:
        return self.foliage or "clutter"

    def loss_db(self, depth_m: Any, frequency_mhz: Any) -> Any:
        return (
            FOLIAGE[self.foliage].loss_db(depth_m, frequency_mhz, self.in_leaf)
            if self.foliage
            else self.db_per_m * depth_m
        )
