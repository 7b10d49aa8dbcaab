"""A drawing as plain arrays: what is left of the file once blocks are expanded and curves are chords."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from planner.formats.cad.geometry import Segments


@dataclass(frozen=True)
class Source:
    """Where linework came from. Doors are often known only by the block that holds them."""

    layer: str
    block: str = ""  # The innermost block, if it is small enough to be a symbol.
    block_layer: str = ""  # The layer on which that block is inserted.
    hidden: bool = False  # Off or frozen.


@dataclass(frozen=True)
class Linework:
    """Points are complex numbers, x + iy, in drawing units."""

    segments: Segments  # [n, 2], with the chords of every curve.
    widths: np.ndarray  # [n], above zero for wide polylines.
    arcs: np.ndarray  # [m, 3]: centre and both ends of each arc that turns about as far as a door does.

    @staticmethod
    def joined(parts: Collection["Linework"]) -> "Linework":
        return Linework(
            np.concatenate([np.empty((0, 2), complex), *(part.segments for part in parts)]),
            np.concatenate([np.empty(0), *(part.widths for part in parts)]),
            np.concatenate([np.empty((0, 3), complex), *(part.arcs for part in parts)]),
        )

    def scaled(self, factor: float) -> "Linework":
        return Linework(self.segments * factor, self.widths * factor, self.arcs * factor)


@dataclass(frozen=True)
class Drawing:
    linework: dict[Source, Linework]
    header_metres_per_unit: float | None = None
    unreadable: dict[str, int] = field(default_factory=dict)  # Counts by entity type.
    missing_blocks: tuple[str, ...] = ()  # External references, mostly.
    repaired: bool = False

    @property
    def layers(self) -> list[str]:
        return sorted({source.layer for source in self.linework})

    def of(self, sources: Collection[Source]) -> Linework:
        return Linework.joined([self.linework[source] for source in sources])
