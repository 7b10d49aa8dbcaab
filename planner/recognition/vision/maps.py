"""One look at a whole sheet, and what can be asked of it afterwards. All in metres."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.geometry.clusters import points_along
from planner.geometry.lines import Segments, directions
from planner.plan.building import WallKind
from planner.plan.values import Bounds
from planner.recognition.sheet import Sheet, Source, inside
from planner.recognition.vision.regions import Region
from planner.recognition.words.names import role_of_source

STEP_M = 0.1
CLEAR = 0.5
OPENING = 0.4
BESIDE_M = (-0.05, 0.0, 0.05)


@dataclass(frozen=True, eq=False)
class Maps:
    """Its answers are shares from 0 to 1, and NaN where it had no time to look: that neither confirms nor denies."""

    regions: tuple[Region, ...] = ()
    unseen: tuple[Bounds, ...] = ((-np.inf, -np.inf, np.inf, np.inf),)
    metres_per_unit: float = 1.0  # At which the sheet was seen.

    def at(self, name: str, points_m: np.ndarray) -> np.ndarray:
        """ "wall" is a wall's body or its centre line, which runs on through doors and windows.

        Single lines do not count: in a drawing, the rules judge those better.
        """
        if name == "wall":
            return np.maximum(self.at("body", points_m), self.at("centre", points_m)) * (
                1 - self.at("border", points_m)
            )
        shares = np.zeros(points_m.shape, np.float32)
        for bounds in self.unseen:
            shares[inside(points_m, bounds)] = np.nan
        for seen in self.regions:
            if (within := inside(points_m, seen.bounds)).any():
                shares[within] = seen.at(name, points_m[within])
        return shares

    def along(self, name: str, lines_m: Segments) -> np.ndarray:
        """For each line the mean of what lies on it or just beside it, as a wall lies beside its face."""
        points_m, line = points_along(lines_m, STEP_M)
        across_m = 1j * directions(lines_m)[line, None] * BESIDE_M
        best = self.at(name, points_m[:, None] + across_m).max(axis=1, initial=0)
        return np.bincount(line, best, len(lines_m)) / np.bincount(line, minlength=len(lines_m))

    def kinds_of(self, centres_m: Segments) -> list[WallKind | None]:
        """What stands along each line, if anything clearly does."""
        shares = zip(*(self.along(name, centres_m).tolist() for name in ("centre", "door", "window")), strict=True)
        return [
            (("door" if door > window else "window") if door + window >= OPENING else "wall")
            if centre >= CLEAR
            else None
            for centre, door, window in shares
        ]

    @cached_property
    def door_places_m(self) -> np.ndarray:
        return np.concatenate([np.empty(0, complex), *(seen.places_of("door") for seen in self.regions)])


ABSENT = Maps()


def shown_sources(sheet: Sheet) -> list[Source]:
    """What is named as text, furniture or services would only be in the way."""
    sources = [source for source in sheet.linework if role_of_source(source) != "ignore"]
    return [source for source in sources if not source.hidden] or sources
