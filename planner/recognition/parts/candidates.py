"""What the network makes of each drawing on a sheet. A plan has doors, and most of its long lines are walls."""

from planner.geometry.lines import lengths
from planner.recognition.layers.roles import Roles
from planner.recognition.parts.islands import Island
from planner.recognition.sheet import Sheet, inside
from planner.recognition.vision.maps import Maps, shown_sources

MIN_LINE_M = 1.0
MARGIN_M = 0.3
DOOR_CELLS = 8  # About half a door.
WALL_SHARE = 0.6  # Of the main plan's.
MIN_MAIN_SHARE = 0.4
DOUBTFUL_SHARE = 0.35
TWO_FACED_SHARE = 0.9


class Candidates:
    """The lines that may be walls: a sheet's strokes with their roles, and the network's maps of them."""

    def __init__(self, sheet: Sheet, roles: Roles, metres_per_unit: float, maps: Maps) -> None:
        self.sheet, self.roles, self.metres_per_unit, self.maps = sheet, roles, metres_per_unit, maps
        lines_m = sheet.of(shown_sources(sheet)).segments * metres_per_unit
        self._lines_m = lines_m[lengths(lines_m) >= MIN_LINE_M]
        self._shares: dict[Island, float] = {}
        self._is_sifted = any(source.sifted for source in sheet.linework)

    def has_doors(self, island: Island) -> bool:
        return bool(island.door_count or inside(self.maps.door_places_m, _box(island)).sum() >= DOOR_CELLS)

    def wall_share(self, island: Island) -> float:
        """Of all the long lines round it, whatever their layers."""
        if island not in self._shares:
            lines_m = self._lines_m[inside(self._lines_m, _box(island)).all(axis=1)]
            sizes_m = lengths(lines_m)
            self._shares[island] = float(self.maps.along("wall", lines_m) @ sizes_m / (sizes_m.sum() or 1.0))
        return self._shares[island]

    def is_no_plan(self, island: Island, main: Island) -> bool:
        """A few loose lines are a garden wall if their layer says so, but otherwise what sifting left of a view."""
        if self.has_doors(island) or not self.has_doors(main) or not self.wall_share(main) >= MIN_MAIN_SHARE:
            return False
        if not island.has_rooms:
            return self._is_sifted
        if island.paired_share > TWO_FACED_SHARE and not (self._is_sifted or self.roles.guessed):
            return not self.may_be_plan(island)  # The network is less sure of walls that have no doors.
        return self.wall_share(island) < WALL_SHARE * self.wall_share(main)

    def may_be_plan(self, island: Island) -> bool:
        return (self.has_doors(island) or island.has_rooms) and self.wall_share(island) >= DOUBTFUL_SHARE


def _box(island: Island) -> tuple[float, float, float, float]:
    x0, y0, x1, y1 = island.bounds
    return x0 - MARGIN_M, y0 - MARGIN_M, x1 + MARGIN_M, y1 + MARGIN_M
