"""The network says where a wall is; a PDF's paths say exactly where, and how thick."""

from dataclasses import replace

import numpy as np

from planner.geometry.lines import Segments, directions, lengths, near_lists
from planner.recognition.sheet import Strokes
from planner.recognition.tracing.skeleton import Graph
from planner.recognition.tracing.squaring import Line

SLACK_M = 0.075  # How far the network may be off a face.
MIN_PATH_M = 0.15
PARALLEL_SINE = 0.01
SAME_M = 0.004
MIN_DRAWN_SHARE = 0.3  # Doors and junctions break a face.
MIN_THICKNESS_M = 0.04


def on_paths(graph: Graph, lines: list[Line], thicknesses_m: np.ndarray, strokes: Strokes) -> list[Line]:
    """`strokes` are in metres, and `thicknesses_m` are by edge."""
    strokes = strokes.where(lengths(strokes.segments) >= MIN_PATH_M)
    spans = np.array([_span(graph, line) for line in lines], complex).reshape(-1, 2)
    near = near_lists(spans, strokes.segments, float(thicknesses_m.max(initial=0)) / 2 + SLACK_M)
    return [
        _fitted(line, span, float(np.median(thicknesses_m[line.edges])), strokes.segments[paths], strokes.widths[paths])
        for line, span, paths in zip(lines, spans, near, strict=True)
    ]


def _span(graph: Graph, line: Line) -> np.ndarray:
    along_m = (graph.lines[line.edges] / line.heading).real
    return (np.array([along_m.min(), along_m.max()]) + 1j * line.offset_m) * line.heading


def _fitted(line: Line, span: np.ndarray, thickness_m: float, paths: Segments, pens_m: np.ndarray) -> Line:
    local, length_m = (paths - span[0]) / line.heading, abs(span[1] - span[0])
    parallel = np.abs(directions(local).imag) < PARALLEL_SINE
    local, pens_m = local[parallel], pens_m[parallel]
    asides_m, drawn_m = local.imag.mean(axis=1), np.ptp(local.real.clip(0, length_m), axis=1)
    shares = ((np.abs(asides_m[:, None] - asides_m) < SAME_M) @ drawn_m / max(length_m, 1e-9)).clip(0, 1)

    def nearest(expected_m: float) -> int | None:
        misses = np.abs(asides_m - expected_m) / SLACK_M
        scores = np.where((shares >= MIN_DRAWN_SHARE) & (misses < 1) & (drawn_m > 0), 1 + shares - misses, 0)
        return int(scores.argmax()) if scores.any() else None

    right, left = nearest(-thickness_m / 2), nearest(thickness_m / 2)
    if right is not None and left is not None and (apart_m := asides_m[left] - asides_m[right]) >= MIN_THICKNESS_M:
        return replace(line, offset_m=line.offset_m + asides_m[[left, right]].mean(), thickness_m=float(apart_m))
    if (stroke := nearest(0.0)) is not None and pens_m[stroke] > thickness_m / 2:  # One wide line.
        return replace(line, offset_m=line.offset_m + asides_m[stroke], thickness_m=float(pens_m[stroke]))
    return line
