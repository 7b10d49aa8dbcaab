"""The separate drawings on one sheet: where each lies, and which lines are its own."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import shapely

from planner.geometry.clusters import clusters, members
from planner.geometry.lines import Segments, components, lengths, shapes
from planner.geometry.swings import door_sized, with_leaves
from planner.progress import Progress
from planner.recognition.layers.roles import Roles
from planner.recognition.parts.islands import Island, nearest
from planner.recognition.parts.part import Part, give_titles
from planner.recognition.sheet import Sheet, Strokes, Text, inside
from planner.recognition.words.names import OPENING_ROLES
from planner.recognition.words.titles import title_of

GAP_M = 1.5
TOUCH_M = 0.6
HULL_MARGIN_M = 0.3
OVERLAP_SHARE = 0.5
MAX_ISLANDS = 300  # The smaller ones beyond this join their nearest neighbours.
MAX_FRAME_LINES = 80
PAIRED_SHARE = 0.3
MIN_PICTURE_LINES = 40
MIN_PICTURE_M = 3.0
MAX_PICTURES = 20
SURROUNDINGS_M = 8.0
STEP = "Finding the drawings on the sheet"


def find_parts(sheet: Sheet, roles: Roles, scale: float, progress: Progress) -> list[Part]:
    """Each has wall lines and is of the kind "plan", except frames and drawings with no wall lines."""
    progress(0.0, STEP)
    islands = _islands(sheet, roles, scale)
    frames = [each for each in islands if _is_frame(each, islands, sheet.texts, scale)]
    islands = _overlaps_joined([each for each in islands if each not in frames])
    if not any(each.has_rooms for each in islands) and len(islands) == 1:
        return [Part(islands[0])]
    progress(0.3, STEP)
    # Frames and grid lines are longer than any one drawing, and would connect them all.
    lines = sheet.all_segments().view(complex) * scale
    lines = lines[lengths(lines) <= max(max(each.size_m.real, each.size_m.imag) for each in islands) + GAP_M]
    contexts, labels = _contexts(islands, lines)
    parts = _fragments_joined([Part(each, context=k) for each, k in zip(islands, contexts, strict=True)])
    others = [
        lines[each] for each in members(labels) if len(each) >= MIN_PICTURE_LINES and labels[each[0]] not in contexts
    ]
    parts += _pictures(others, [*islands, *frames])
    give_titles(parts, sheet.texts, scale)
    return parts + [Part(each, "frame") for each in frames]


def cut_out(sheet: Sheet, parts: list[Part], groups: list[list[Part]], scale: float) -> list[Sheet]:
    """A drawing for each group of parts, with the lines nearer to them than to any other part."""
    if len(groups) == 1 and len(groups[0]) == len(parts):
        return [sheet]
    sources, everything = list(sheet.linework), sheet.of(sheet.linework)
    points_m = np.concatenate([everything.segments.mean(axis=1), everything.arcs[:, 0]]) * scale
    owners, distances_m = nearest([part.island for part in parts], points_m)
    counts = [len(each.segments) for each in sheet.linework.values()]
    cuts = np.cumsum(counts + [len(each.arcs) for each in sheet.linework.values()])[:-1]
    drawings = []
    for group in groups:
        close = distances_m < SURROUNDINGS_M
        for part in group:
            close |= inside(points_m, part.island.bounds)
        kept = np.split(close & np.isin(owners, [parts.index(part) for part in group]), cuts)
        linework = {}
        for source, lines, arcs in zip(sources, kept, kept[len(sources) :], strict=False):
            if lines.any():
                whole = sheet.linework[source]
                linework[source] = Strokes(whole.segments[lines], whole.widths[lines], whole.arcs[arcs])
        drawings.append(replace(sheet, linework=linework))
    return drawings


def _islands(sheet: Sheet, roles: Roles, scale: float) -> list[Island]:
    walls = sheet.of(roles.walls).scaled(scale)
    lines = np.concatenate([walls.segments, sheet.of(roles.sources(*OPENING_ROLES, "column")).segments * scale])
    groups = sorted(members(clusters(lines, GAP_M)), key=lambda each: -len(each))
    if len(groups) > MAX_ISLANDS:
        kept = [Island(lines[each], lines[:0]) for each in groups[:MAX_ISLANDS]]
        owners = nearest(kept, lines[[each[0] for each in groups], 0])[0]
        groups = [np.concatenate([groups[k] for k in each]) for each in members(owners)]
    islands = [Island(lines[each], lines[each[each < len(walls.segments)]]) for each in groups]
    unnamed = Strokes.joined([walls, sheet.of(roles.sources(None)).scaled(scale)])
    named = sheet.of(roles.sources("door", "opening", hidden_too=True)).arcs * scale
    swings = np.concatenate([door_sized(named), with_leaves(door_sized(unnamed.arcs), unnamed.segments)])
    owners, distances_m = nearest(islands, np.unique(swings[:, 0].round(2)))
    counts = np.bincount(owners[distances_m < GAP_M], minlength=len(islands))
    return [replace(island, door_count=int(count)) for island, count in zip(islands, counts, strict=True)]


def _contexts(islands: list[Island], lines: Segments) -> tuple[list[int], np.ndarray]:
    """Labels for the islands and for the lines, shared by all that touch."""
    owners = np.repeat(np.arange(len(islands)), [len(each.lines) for each in islands])
    touching = clusters(np.concatenate([*(each.lines for each in islands), lines]), TOUCH_M) + len(islands)
    labels = components(int(touching.max()) + 1, owners, touching[: len(owners)])
    return labels[: len(islands)].tolist(), labels[touching[len(owners) :]]


def _is_frame(island: Island, islands: list[Island], texts: tuple[Text, ...], scale: float) -> bool:
    """A plain rectangle round plans that are drawn otherwise, or that have titles within it."""
    if island.door_count or not 4 <= len(island.lines) <= MAX_FRAME_LINES or len(islands) == 1:
        return False
    held = [each for each in islands if each is not island and island.hull.contains(each.hull) and each.has_rooms]
    if not held or island.hull.area < 0.98 * shapely.oriented_envelope(island.hull).area:
        return False
    titles = (text for text in texts if (title := title_of(text.words)) and title.level is not None)
    marks = shapes(np.array([text.point * scale for text in titles], complex))
    marks = marks[shapely.contains(island.hull, marks)]
    if len(held) > 1 and len(marks) > 1:
        return True
    unlike = any(each.paired_share > PAIRED_SHARE and each.length_m > island.length_m / 2 for each in held)
    return island.paired_share < PAIRED_SHARE and (unlike or len(marks) > 0)


def _overlaps_joined(islands: list[Island]) -> list[Island]:
    """A core inside its shell, or a wall standing in a court, is part of what surrounds it."""
    while len(islands) > 1:
        hulls = shapely.buffer([each.hull for each in islands], HULL_MARGIN_M, quad_segs=2)
        first, second = shapely.STRtree(hulls).query(hulls, "intersects")
        held = shapely.area(shapely.intersection(hulls[first], hulls[second])) >= OVERLAP_SHARE * shapely.area(
            hulls[first]
        )
        groups = members(components(len(islands), first[held], second[held]))
        if len(groups) == len(islands):
            break
        islands = [Island.joined([islands[k] for k in group]) for group in groups]
    return islands


def _fragments_joined(parts: list[Part]) -> list[Part]:
    """Loose walls belong to the nearest plan that other linework connects them to, or else to each other."""
    by_context, joined = defaultdict(list), []
    for part in parts:
        by_context[part.context].append(part.island)
    for context, islands in by_context.items():
        plans = [each for each in islands if each.has_rooms] or islands[:1]
        groups = defaultdict(list)
        for island in islands:
            groups[island if island in plans else min(plans, key=island.gap_m)].append(island)
        joined += [Part(Island.joined(group), context=context) for group in groups.values()]
    return joined


def _pictures(groups: list[Segments], islands: list[Island]) -> list[Part]:
    """Drawings with nothing on the wall layers. They are listed, and keep their titles and lines to themselves."""
    found = [Island(lines, lines[:0]) for lines in sorted(groups, key=len, reverse=True)[: 5 * MAX_PICTURES]]
    found = [each for each in found if min(each.size_m.real, each.size_m.imag) >= MIN_PICTURE_M]
    found = [each for each in found if all(each.gap_m(other) > GAP_M for other in islands)]
    return [Part(each, "other") for each in _overlaps_joined(found)[:MAX_PICTURES]]
