"""A survey with no plan: losses at known distances."""

from dataclasses import dataclass, field, replace

import numpy as np

from planner.coverage.estimate.samples import Samples
from planner.errors import InputError
from planner.plan.materials import Material
from planner.plan.network import Client, Hardware
from planner.propagation.link_paths import Crossings, LinkPaths
from planner.propagation.scene import FLOOR, WALL, Floats

MIN_READINGS = 4
_DISTANCE_BLOCKS = 25


@dataclass(frozen=True)
class DistanceTable:
    distance_m: Floats
    loss_db: Floats
    frequency_mhz: float
    materials: tuple[Material, ...] = ()
    counts: Floats = field(default_factory=lambda: np.zeros((0, 0)))  # [row, material]
    humidity: Floats | None = None  # From 0 to 1.
    temperature_c: Floats | None = None


def from_table(table: DistanceTable) -> Samples:
    """A loss measured at 1 m, with no walls counted, becomes L0 and is then left out, as Souza and Lins do."""
    at_1m = np.isclose(table.distance_m, 1) & (not table.materials)
    if np.count_nonzero(~at_1m) < MIN_READINGS:
        raise InputError(f"it takes at least {MIN_READINGS} readings besides any at 1 m to compare models")
    kept, distance_m = ~at_1m, table.distance_m[~at_1m]
    kinds = np.array([FLOOR if each.use == "floor" else WALL for each in table.materials], int)
    paths = LinkPaths(
        distance_m,
        table.frequency_mhz,
        Hardware().z_m,
        Client().z_m,
        distance_m,
        Crossings.square_on(table.counts, kinds),
        np.array([each.loss_db(table.frequency_mhz) for each in table.materials]),
        tuple(each.id for each in table.materials),
        humidity=None if table.humidity is None else table.humidity[kept],
    )
    rank = np.unique(distance_m, return_inverse=True)[1]
    block = np.unique(rank * _DISTANCE_BLOCKS // (rank.max() + 1), return_inverse=True)[1]
    samples = Samples(
        paths, table.materials, table.loss_db[kept], np.ones(len(block), bool), block, table.frequency_mhz
    )
    temperature_c = None if table.temperature_c is None else table.temperature_c[kept]
    return replace(
        samples, loss_at_1m_db=float(table.loss_db[at_1m].mean()) if at_1m.any() else None, temperature_c=temperature_c
    )
