"""From what the network sees to what a person would have drawn: few, straight, joined walls with their openings."""

from typing import Literal

import numpy as np
from msgspec.structs import replace
from scipy import ndimage

from planner.geometry.lines import Segments, directions, lengths
from planner.plan.building import DEFAULT_MATERIALS, Opening, Wall
from planner.plan.rooms.doorways import closing_lines
from planner.recognition.sheet import Strokes
from planner.recognition.tracing.pdf_faces import on_paths
from planner.recognition.tracing.skeleton import Graph, trace
from planner.recognition.tracing.squaring import Line, squared, straight_lines
from planner.recognition.vision.regions import Region

SAMPLES = np.linspace(0.1, 0.9, 17)
ACROSS_M = np.arange(0.005, 0.6, 0.01)
THICKNESS_M = (0.06, 1.15)
SAME_THICKNESS = 1.45  # The ratio up to which two edges in line are one wall.
ON_LINE_M = 1e-6
CRACK_M = 0.4  # Nobody walks through a narrower gap.
HINT = 0.2  # So much of a centre line or a door closes a wider one.
OPENING_SHARE = 0.45
MIN_OPENING_M = 0.4
STEP_M = 0.04
BORDER_SHARE = 0.5
LINES_AT_ONCE = 500  # Each is sampled at a thousand points.


def traced_walls(seen: Region, paths_m: Strokes) -> list[Wall]:
    """In metres at the scale that the sheet was seen at, and with no material yet."""
    graph = trace(seen)
    if not len(graph.edges):
        return []
    lines, thicknesses_m = straight_lines(graph), _thicknesses_m(seen, graph.lines)
    if len(paths_m.segments):
        lines = on_paths(graph, lines, thicknesses_m, paths_m)
    ends, thicknesses_m = _runs(squared(graph, lines), lines, thicknesses_m)
    ends, thicknesses_m = _closed(seen, ends, thicknesses_m)
    return [_wall(seen, *each) for each in zip(ends.tolist(), thicknesses_m.tolist(), strict=True)]


def _samples(lines: Segments) -> np.ndarray:
    return lines[:, :1] + SAMPLES * np.diff(lines)


def share_along(seen: Region, name: str, lines: Segments) -> np.ndarray:
    """The mean of the best across each line, which squaring may have moved a little."""
    points = _samples(lines)[..., None] + 1j * directions(lines)[:, None, None] * np.array([-0.05, 0, 0.05])
    return seen.at(name, points).max(axis=2).mean(axis=1)


def _thicknesses_m(seen: Region, lines: Segments) -> np.ndarray:
    if len(lines) > LINES_AT_ONCE:
        return np.concatenate([_thicknesses_m(seen, half) for half in np.array_split(lines, 2)])
    across = 1j * directions(lines)[:, None, None] * ACROSS_M
    sides = (seen.at("body", _samples(lines)[..., None] + way * across) for way in (1, -1))
    widths_m = sum(np.logical_and.accumulate(side > 0.5, axis=2).sum(axis=2) for side in sides) * 0.01
    return np.percentile(widths_m, 40, axis=1).clip(*THICKNESS_M)


def _runs(graph: Graph, lines: list[Line], thicknesses_m: np.ndarray) -> tuple[Segments, np.ndarray]:
    """Edges of one line and about one thickness become one wall."""
    edges, sizes_m = graph.lines, lengths(graph.lines)
    alone, runs = np.ones(len(edges), bool), []
    for line in lines:
        local = edges[line.edges] / line.heading
        on_it = np.abs(local.imag - line.offset_m).max(axis=1) < ON_LINE_M
        own = np.array(line.edges)[on_it][np.argsort(local.real.mean(axis=1)[on_it])]
        alone[own] = False
        groups: list[list[int]] = []
        for edge in own.tolist():
            last = groups[-1] if groups else []
            usual = max(last, key=lambda each: sizes_m[each], default=edge)
            ratio = thicknesses_m[edge] / thicknesses_m[usual]
            alike = max(ratio, 1 / ratio) < SAME_THICKNESS or min(sizes_m[edge], sizes_m[usual]) < 0.6
            if last and alike and set(graph.edges[edge]) & set(graph.edges[last[-1]]):
                last.append(edge)
            else:
                groups.append([edge])
        for group in groups:
            points = edges[group].ravel()
            seen_m = float(np.average(thicknesses_m[group], weights=sizes_m[group] ** 2 + 1e-9))
            exact_m = line.thickness_m if line.thickness_m and abs(line.thickness_m - seen_m) < 0.1 else None
            runs.append((points[np.argsort((points / line.heading).real)[[0, -1]]], exact_m or round(seen_m, 2)))
    ends = np.array([*(each for each, _ in runs), *edges[alone]], complex)
    long = lengths(ends) > 1e-3
    return ends[long], np.array([*(each for _, each in runs), *thicknesses_m[alone].round(2)])[long]


def _closed(seen: Region, ends: Segments, thicknesses_m: np.ndarray) -> tuple[Segments, np.ndarray]:
    """Ts end a hair past the wall that they meet. Cracks are closed, and so are gaps in which something was seen."""
    sealed, gaps = closing_lines(ends)
    hinted = np.maximum(share_along(seen, "centre", gaps), share_along(seen, "door", gaps)) > HINT
    pieces = np.concatenate([sealed[len(ends) :], gaps[hinted | (lengths(gaps) <= CRACK_M)]])
    sealed, sizes_m, loose = sealed[: len(ends)].copy(), lengths(ends), []
    _, place, uses = np.unique(np.append(ends, pieces), return_inverse=True, return_counts=True)
    tips = {tip: index for index, tip in enumerate(ends.ravel().tolist()) if uses[place[index]] == 2}
    for piece in pieces.tolist():
        for tip, far in (piece, piece[::-1]):  # A piece in line with its wall lengthens that wall.
            wall, side = divmod(tips.get(tip, -2), 2)
            step = (far - tip) / (tip - ends[wall, 1 - side]) * sizes_m[wall] if wall >= 0 else 0j
            if step.real > 0 and abs(step.imag) < ON_LINE_M:
                sealed[wall, side] = far
                break
        else:
            loose.append(piece)
    added = np.array(loose, complex).reshape(-1, 2)
    return np.concatenate([sealed, added]), np.append(thicknesses_m, _thicknesses_m(seen, added).round(2))


def _wall(seen: Region, ends: list[complex], thickness_m: float) -> Wall:
    start, end = ends
    wall = Wall((start.real, start.imag), (end.real, end.imag), "", thickness_m=thickness_m)
    if share_along(seen, "border", np.array([ends]))[0] > BORDER_SHARE:
        wall = replace(wall, thickness_m=0.0)  # A change of tint or a single line says nothing of it.
    count = max(1, round(wall.length_m / STEP_M))
    points, step_m = start + (np.arange(count) + 0.5) / count * (end - start), wall.length_m / count
    doors, windows = seen.at("door", points), seen.at("window", points)
    openings = []
    for (span,) in ndimage.find_objects(ndimage.label(doors + windows > OPENING_SHARE)[0]):
        kind: Literal["door", "window"] = "door" if doors[span].sum() > windows[span].sum() else "window"
        width_m = (span.stop - span.start) * step_m
        if span.stop - span.start == count:
            return replace(wall, kind=kind)
        if width_m >= MIN_OPENING_M:
            centre_m = (span.start + span.stop) / 2 * step_m
            openings.append(Opening(kind, DEFAULT_MATERIALS[kind], round(centre_m, 3), round(width_m, 3)))
    return replace(wall, openings=tuple(openings))
