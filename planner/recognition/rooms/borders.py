"""What surrounds each space: its ways in, its windows, and its neighbours."""

from dataclasses import dataclass, field

import numpy as np

from planner.geometry.lines import directions, lengths
from planner.plan.building import Wall
from planner.plan.rooms.spaces import Spaces, divides

OUTSIDE = -1
SAMPLE_M = 0.5
MAX_SAMPLES = 200  # Along one wall.
BESIDE_M = (0.05, 0.45)  # The second reaches past a cavity.
MIN_DOORWAY_M = 0.55


@dataclass
class Border:
    """In metres, by the space on the other side."""

    walls: dict[int, float] = field(default_factory=dict)  # Of every kind.
    doors: dict[int, float] = field(default_factory=dict)  # With the doorways that have none.
    windows: dict[int, float] = field(default_factory=dict)

    @property
    def is_sealed(self) -> bool:
        return not self.doors


def borders_of(walls: tuple[Wall, ...], spaces: Spaces) -> list[Border]:
    parts = [part for wall in walls if divides(wall) for part in wall.stretches()]
    drawn = np.array([(complex(*part.start_m), complex(*part.end_m)) for part in parts], complex).reshape(-1, 2)
    doorways = spaces.doorways[lengths(spaces.doorways) >= MIN_DOORWAY_M]
    lines, kinds = np.concatenate([drawn, doorways]), [part.kind for part in parts] + ["door"] * len(doorways)
    counts = np.ceil(lengths(lines) / SAMPLE_M).astype(int).clip(1, MAX_SAMPLES)
    line = np.repeat(np.arange(len(lines)), counts)
    shares = (np.arange(len(line)) - (np.cumsum(counts) - counts)[line] + 0.5) / counts[line]
    points, normals = lines[line, 0] + shares * (lines[line, 1] - lines[line, 0]), 1j * directions(lines)[line]
    left, right = (_beside(spaces, points, normals * side) for side in (1, -1))
    borders = [Border() for _ in spaces.shapes]
    rows, repeats = np.unique(np.stack([line, left, right], axis=1)[left != right], axis=0, return_counts=True)
    steps_m = (lengths(lines) / counts).tolist()
    for (index, *sides), repeat in zip(rows.tolist(), repeats.tolist(), strict=True):
        for own, other in (sides, sides[::-1]):
            if own != OUTSIDE:
                border = borders[own]
                for tally in (
                    border.walls,
                    *{"door": [border.doors], "window": [border.windows]}.get(kinds[index], []),
                ):
                    tally[other] = tally.get(other, 0.0) + repeat * steps_m[index]
    return borders


def _beside(spaces: Spaces, points: np.ndarray, normals: np.ndarray) -> np.ndarray:
    found = spaces.holding(points + BESIDE_M[0] * normals)
    missed = found == OUTSIDE
    found[missed] = spaces.holding(points[missed] + BESIDE_M[1] * normals[missed])
    return found
