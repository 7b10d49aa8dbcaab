"""Walls from a drawing's strokes, chosen by their layers and checked against the network's maps."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from planner.plan.building import Floor, Wall
from planner.plan.linework import Linework
from planner.plan.regions import bounds_around_m
from planner.progress import Progress, part_of
from planner.recognition.cache import cached
from planner.recognition.checking.missed import sources_of
from planner.recognition.doubts.builders import with_doubts
from planner.recognition.doubts.drawings import with_sheet_doubts
from planner.recognition.doubts.walls import disagreements
from planner.recognition.finders import layer_report
from planner.recognition.finders.drafts import draft_floor
from planner.recognition.finders.protocol import Walled
from planner.recognition.findings import Findings, LayerFinding, NoWalls, PartFinding, Scale, Watch
from planner.recognition.floors.finishes import finished_walls, wall_of
from planner.recognition.floors.sides import with_side_materials
from planner.recognition.layers.marks import sort_marks
from planner.recognition.layers.roles import assign_roles, layers_named
from planner.recognition.layers.sifting import SEEN, split_out_wall_lines
from planner.recognition.options import ImportOptions
from planner.recognition.parts.candidates import Candidates
from planner.recognition.parts.part import Part
from planner.recognition.parts.splitting import cut_out
from planner.recognition.parts.storeys import Layout
from planner.recognition.scale.units import unit_label
from planner.recognition.sheet import Sheet, Strokes, bounds_of
from planner.recognition.vision.maps import Maps
from planner.recognition.walls.draft import Draft
from planner.recognition.walls.limit import check_wall_count
from planner.wording import listing


class FromLayers:
    is_plan = True

    def __init__(self, whole: Sheet, scale: Scale, maps: Maps, options: ImportOptions, watch: Watch) -> None:
        self.scale, self._options, self._watch, metres_per_unit = scale, options, watch, scale.finding.metres_per_unit
        watch("scale", scale)
        roles = {layer: role for each, role in options.layer_roles for layer in layers_named(whole, each)}
        self._given = {layer: id_ for each, id_ in options.layer_materials for layer in layers_named(whole, each)}
        # A copy, since what is cached about a sheet must not keep it alive.
        self._whole = cached(
            whole, "sifted", metres_per_unit, lambda: replace(split_out_wall_lines(whole, metres_per_unit, maps))
        )
        watch("sifted", self._whole)
        self._roles = assign_roles(self._whole, metres_per_unit, options.wall_layers, roles)
        watch("layers", self._roles)
        self._layers = layer_report.layer_table(self._whole, self._roles, self._given, options.material)
        self._wall_layers = listing([layer.name for layer in self._layers if layer.role == "wall"])
        self._drafts: list[Draft] = []
        sheet = self._whole.cropped(bounds_around_m([crop[:2], crop[2:]])) if (crop := options.crop) else self._whole
        self.candidates = Candidates(sheet, self._roles.within(sheet), metres_per_unit, maps)
        if not self.candidates.roles.walls:
            everything = PartFinding("Whole sheet", bounds_of(whole.of(whole.linework).segments), False, None)
            cause = "the crop holds no wall lines" if self._roles.walls else layer_report.why_no_wall_lines(whole)
            raise self._refusal(cause, Findings(scale.finding, self._layers, (everything,)))
        check_wall_count(sheet.of(self.candidates.roles.walls).segments * metres_per_unit)

    def walled_floors(self, layout: Layout, groups: list[list[Part]], progress: Progress) -> Iterator[Walled]:
        options, scale = self._options, self.candidates.metres_per_unit
        materials = {layer.name: layer.material for layer in self._layers if layer.material}
        for number, piece in enumerate(cut_out(self.candidates.sheet, layout.parts, groups, scale)):
            roles, which = self._roles.within(piece), f" (floor {number + 1} of {len(groups)})" * (len(groups) > 1)
            step = part_of(progress, number / len(groups), (number + 1) / len(groups), which)
            draft = roles.walls and draft_floor(
                sort_marks(piece, roles, scale, self.candidates.maps), step, self._watch
            )
            if not draft or not any(strip.kind == "wall" for strip in draft.strips):
                continue
            others = sources_of(draft.added, piece, roles, scale)
            self._layers = layer_report.with_helping_layers(self._layers, {source.layer for source in others})
            self._drafts.append(draft)
            walls = finished_walls(
                draft.strips, piece, roles.with_walls(others), scale, materials, options.material, self._given.values()
            )
            linework = Linework.of(piece.all_segments()) if options.linework else None
            floor = Floor(walls=with_side_materials(walls, options), linework=linework, metres_per_unit=scale)
            step(0.93, "Finding the rooms")
            doubts = disagreements(draft, floor.walls, self._roles.guessed)
            yield Walled(groups[number], with_doubts(floor, doubts), piece, self.candidates.maps)

    def walls_left_out(self, layout: Layout, progress: Progress, part: Part) -> Sequence[Wall]:
        """Nothing, if the network agrees that it is no plan."""
        scale, maps = self.candidates.metres_per_unit, self.candidates.maps
        if part.kind not in ("plan", "copy") and not self.candidates.may_be_plan(part.island):
            return []
        (piece,) = cut_out(self.candidates.sheet, layout.parts, [[part]], scale)
        marks = sort_marks(piece, self._roles.within(piece), scale, maps)
        if not len(part.island.wall_lines):
            seen = marks.unnamed[maps.along("wall", marks.unnamed) >= SEEN]
            marks = replace(marks, faces=Strokes(seen, np.zeros(len(seen)), marks.faces.arcs))
        if not len(marks.faces.segments):
            return []
        return list(map(wall_of, draft_floor(marks, lambda *_: progress(0.99, "Listing what is in doubt")).strips))

    def layers(self) -> tuple[LayerFinding, ...]:
        return self._layers

    def no_walls(self, empty_parts: list[str], findings: Findings) -> NoWalls | None:
        where = f" in part {listing(empty_parts)}" if self._options.parts else ""
        unit = unit_label(findings.unit.metres_per_unit)
        cause = f"none on {self._wall_layers}{where} when read as {unit}; set the unit or the wall layers"
        return self._refusal(cause, findings) if not self._drafts or (empty_parts and self._options.parts) else None

    def _refusal(self, cause: str, findings: Findings) -> NoWalls:
        return NoWalls(" ".join([f"no walls found: {cause}.", *self._whole.warnings]), findings)

    def whole_floor_doubts(self, floors: list[Floor]) -> list[Floor]:
        return with_sheet_doubts(floors, self._whole, self._roles)

    def warnings(self, findings: Findings) -> list[str]:
        guessed = f"The layer names do not tell where the walls are; they were taken from {self._wall_layers}."
        return [guessed] * self._roles.guessed + layer_report.stray_warnings(self._drafts)

    def notes(self, findings: Findings) -> list[str]:
        scale = findings.unit.metres_per_unit
        return [
            f"Walls from {self._wall_layers}, read as {unit_label(scale)}.",
            *layer_report.layer_notes(self._layers, [draft.loose for draft in self._drafts]),
            *layer_report.network_notes(self._whole, scale, self.candidates.maps, self._drafts),
        ]
