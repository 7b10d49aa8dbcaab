"""Walls traced from the network's maps of a picture or a page."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from planner.geometry.lines import ends_of, lengths
from planner.plan.building import Floor, Wall
from planner.plan.item_edits import map_points
from planner.plan.values import Bounds
from planner.plan.wall_edits import resized
from planner.progress import Progress
from planner.recognition.cache import cached
from planner.recognition.doubts.builders import with_doubts
from planner.recognition.doubts.walls import traced_doubts
from planner.recognition.finders.protocol import Walled
from planner.recognition.findings import Findings, LayerFinding, NoWalls, PartFinding, Scale, Watch
from planner.recognition.floors.sides import with_side_materials
from planner.recognition.floors.traced import finished_tracing, underlay_of
from planner.recognition.layers.roles import Roles
from planner.recognition.options import ImportOptions
from planner.recognition.parts.candidates import Candidates
from planner.recognition.parts.islands import nearest
from planner.recognition.parts.part import Part
from planner.recognition.parts.storeys import Layout
from planner.recognition.scale.pages import measured_scale
from planner.recognition.scale.room_sizes import by_rooms
from planner.recognition.sheet import Sheet, Source, Strokes, bounds_of, within
from planner.recognition.tracing.plan_test import is_building, why_no_plan
from planner.recognition.tracing.strays import building_in
from planner.recognition.tracing.walls import traced_walls
from planner.recognition.vision.apparent_size import SETTLED
from planner.recognition.vision.maps import ABSENT, Maps
from planner.wording import listing

MARGIN_M = 3.0  # Of picture kept round a floor that is one of several.
ODD_SCALE_RATIO = 2.0
MIN_TOLD_M = 10.0
CLEAR_SHARE = 0.8
COARSE_M_PER_PX = 0.07


class FromPixels:
    def __init__(self, sheet: Sheet, scale: Scale, maps: Maps, options: ImportOptions, watch: Watch) -> None:
        assert sheet.pixels
        self._sheet, self._pixels, self._options, self._maps = sheet, sheet.pixels, options, maps
        (seen,), seen_scale = maps.regions, maps.metres_per_unit
        paths_m = sheet.of(sheet.linework).scaled(seen_scale)
        walls = cached(sheet.pixels, "traced", seen, lambda: traced_walls(seen, paths_m))
        self._traced = traced = building_in(walls, seen, sheet, seen_scale)
        if cause := why_no_plan(sheet, traced):
            everything = PartFinding("Whole sheet", sheet.window, False, None)
            findings = Findings(scale.finding, (), (everything,), sheet.photo.corners, False)
            raise NoWalls(f"no floor plan was found: {cause}", findings)
        self.is_plan = is_building(traced)
        self.scale = self._remeasured(scale)
        watch("scale", self.scale)
        self._enlargement = self.scale.finding.metres_per_unit / seen_scale
        finished, count = self._finished([*traced.walls, *traced.left_out]), len(traced.walls)
        self._walls, self._left_out = finished[:count], finished[count:]
        self._unclear = set(compress(self._walls, traced.is_unclear))
        self.candidates = _as_drawn(sheet, traced.walls, seen_scale)

    def _remeasured(self, scale: Scale) -> Scale:
        """The sizes written in the rooms can be used once the rooms are known."""
        if scale.finding.sure or not self.is_plan:
            return scale
        texts, walls = self._sheet.texts, self._traced.walls
        measured = by_rooms(texts, walls, self._maps.metres_per_unit, scale.finding.metres_per_unit)
        return replace(measured_scale(self._sheet, measured), apparent=scale.apparent) if measured else scale

    def _finished(self, walls: list[Wall]) -> list[Wall]:
        by, scale = self._enlargement, self.scale.finding.metres_per_unit
        scaled = (map_points(wall, lambda point_m: (point_m[0] * by, point_m[1] * by)) for wall in walls)
        walls = [resized(wall, by, by) for wall in scaled]
        return finished_tracing(walls, self._sheet, self._pixels, scale, self._options.material)

    def _walls_of(self, layout: Layout, group: list[Part]) -> list[Wall]:
        if not self._walls:
            return []
        owners = nearest([part.island for part in layout.parts], ends_of(self._walls).mean(axis=1))[0]
        return [wall for wall, owner in zip(self._walls, owners, strict=True) if layout.parts[owner] in group]

    def walled_floors(self, layout: Layout, groups: list[list[Part]], progress: Progress) -> Iterator[Walled]:
        unit, window, photo = self.scale.finding, self._sheet.window, self._sheet.photo
        for number, group in enumerate(groups):
            progress(number / len(groups), "Finding the rooms")
            if (walls := self._walls_of(layout, group)) or not self._walls:
                shown = _around(walls, unit.metres_per_unit, window) if len(groups) > 1 else window
                floor = Floor(
                    walls=with_side_materials(tuple(walls), self._options),
                    underlay=underlay_of(self._pixels, shown, unit.metres_per_unit, not unit.sure),
                    metres_per_unit=unit.metres_per_unit,
                    homography=photo.homography,
                )
                unclear = [wall for wall in walls if wall in self._unclear]
                doubts = traced_doubts(walls, unclear, self._left_out) if walls else []
                yield Walled(group, with_doubts(floor, doubts), self._sheet, self._maps)

    def walls_left_out(self, layout: Layout, progress: Progress, part: Part) -> Sequence[Wall]:
        return self._walls_of(layout, [part])

    def layers(self) -> tuple[LayerFinding, ...]:
        return ()

    def no_walls(self, empty_parts: list[str], findings: Findings) -> NoWalls | None:
        is_empty = all(part.floor is None for part in findings.parts)
        return NoWalls("no floor plan was found in the chosen parts", findings) if is_empty else None

    def whole_floor_doubts(self, floors: list[Floor]) -> list[Floor]:
        return floors

    def warnings(self, findings: Findings) -> list[str]:
        assert self.scale.apparent
        traced, left_out_m = self._traced, lengths(ends_of(self._traced.left_out)).sum() * self._enlargement
        left = [
            f"{k} ({part.name})"
            for k, part in enumerate(findings.parts)
            if part.floor is None and not part.is_floor_plan
        ]
        ratio = findings.unit.metres_per_unit / self.scale.apparent.metres_per_unit
        times, way = max(ratio, 1 / ratio), "larger" if ratio > 1 else "smaller"
        said = {
            "No clear floor plan was found, and any walls may be wrong: crop it, or trace it.": not self.is_plan,
            "Many of the walls are unclear in this picture: look them over.": traced.sureness < CLEAR_SHARE,
            "Tints and single lines were taken for light walls: check the materials.": (traced.border_share > 0.5),
            "The picture is coarse for so large a building, so thin walls may be missed.": self._maps.regions[
                0
            ].m_per_px
            > COARSE_M_PER_PX,
            f"Walls were also seen in parts that do not look like plans, and were left out: {listing(left)}.": left,
            f"At this scale the doors and fittings are {times:,.1f} times {way} than usual: check the length.": (
                times > ODD_SCALE_RATIO and self.scale.apparent.strength > SETTLED
            ),
            f"{left_out_m:,.0f} m of lines that may be walls were left out: they are unclear, or lie outdoors.": (
                left_out_m >= MIN_TOLD_M
            ),
        }
        return [warning for warning, applies in said.items() if applies]

    def notes(self, findings: Findings) -> list[str]:
        return ["The walls were found by their look: check them against the picture."]


def _as_drawn(sheet: Sheet, walls: list[Wall], metres_per_unit: float) -> Candidates:
    """As a CAD file would have them, with a swing at each door."""
    lines = ends_of(walls) / metres_per_unit
    doors = ends_of([part for wall in walls for part in wall.stretches() if part.kind == "door"]) / metres_per_unit
    swings = np.stack([doors[:, 0], doors[:, 1], doors[:, 0] + 1j * np.diff(doors)[:, 0]], axis=1)
    wall_source, door_source = Source("walls"), Source("doors")
    linework = {
        wall_source: Strokes(lines, np.zeros(len(lines)), swings[:0]),
        door_source: Strokes(doors, np.zeros(len(doors)), swings),
    }
    roles = Roles([wall_source], {"door": [door_source]})
    return Candidates(replace(sheet, linework=linework), roles, metres_per_unit, ABSENT)


def _around(walls: list[Wall], scale: float, limits: Bounds) -> Bounds:
    x0, y0, x1, y1 = (np.array(bounds_of(ends_of(walls))) + MARGIN_M * np.array([-1, -1, 1, 1])) / scale
    return within((math.floor(x0), math.floor(y0), math.ceil(x1), math.ceil(y1)), limits)
