"""Where no name says "wall", the network chooses the layers, and then the lines on them."""

from dataclasses import dataclass, replace

import numpy as np

from planner.geometry.clusters import clusters
from planner.geometry.faces import is_cross, is_room_outline, outlines
from planner.geometry.lines import Segments, lengths, near_pairs
from planner.geometry.swings import door_sized, is_symbol, with_leaves
from planner.recognition.sheet import Sheet, Source, Strokes
from planner.recognition.vision.maps import Maps
from planner.recognition.words.names import role_of_source

MAX_WEIGHED_LAYERS = 24
MIN_LINE_M = 0.5
SPECK_M = 0.015  # Chords of castors and leaves can be most of a drawing.
SEEN = 0.5
KEPT = 0.3  # A line is given the benefit of the doubt once its layer is known to hold walls.
MIN_SEEN_M = 15.0
MIN_SEEN_SHARE = 0.2  # Of a layer's length. Below it the network is blind to the style, as to single lines.
NEW_SHARE = 0.08  # Of the walls that the better layers already give.
NAMED_SHARE = 0.35  # With less of the walls than this, the named layers do not hold the building.
ROOM_SHARE = 0.7  # A layer with so much in large closed outlines draws rooms as polygons...
ROOM_FAVOUR = 4.0  # and then a little wall along one will do.
SAME_M = 0.03
LINK_M = 1.5
HUNG_M = 0.35
MAX_UNSEEN_DOORS = 0.3


@dataclass(frozen=True)
class _Layer:
    sources: list[Source]
    seen_m: Segments  # Its lines that lie along walls.
    total_m: float

    @property
    def length_m(self) -> float:
        return float(lengths(self.seen_m).sum())


def split_out_wall_lines(sheet: Sheet, metres_per_unit: float, maps: Maps) -> Sheet:
    """The lines in which walls are seen move to sources of their own. Unchanged if names serve, or if none are seen."""
    named, unnamed = (
        [each for each in sheet.linework if role_of_source(each) == role and not each.hidden] for role in ("wall", None)
    )
    groups = sorted(by_layer(unnamed), key=lambda each: -_long_lines(sheet, each, metres_per_unit)[1])
    layers = [_weighed(sheet, each, metres_per_unit, maps) for each in groups[:MAX_WEIGHED_LAYERS]]
    layers = [each for each in layers if each.length_m >= max(MIN_SEEN_M, MIN_SEEN_SHARE * each.total_m)]
    layers.sort(key=lambda each: -(each.length_m**2) / each.total_m)
    taken_m, named_m = _long_lines(sheet, named, metres_per_unit)
    if not layers or named_m >= NAMED_SHARE * layers[0].length_m:
        return sheet
    linework = dict(sheet.linework)
    for layer in layers:
        new_m = _new_m(layer.seen_m, taken_m, maps) if layer is not layers[0] else np.inf
        if new_m >= NEW_SHARE * lengths(taken_m).sum():
            taken_m = np.concatenate([taken_m, layer.seen_m])
            for source in layer.sources:
                del linework[source]
            linework |= _parted(sheet, layer.sources, metres_per_unit, maps)
    result = replace(sheet, linework={source: part for source, part in linework.items() if len(part.segments)})
    return sheet if _doors_hang_elsewhere(result, named, metres_per_unit) else result


def by_layer(sources: list[Source]) -> list[list[Source]]:
    layers: dict[str, list[Source]] = {}
    for source in sources:
        layers.setdefault(source.layer, []).append(source)
    return list(layers.values())


def _long_lines(sheet: Sheet, sources: list[Source], scale: float) -> tuple[Segments, float]:
    """Each once, and their length."""
    lines_m = sheet.of(sources).segments * scale
    lines_m = np.unique(np.sort(lines_m[lengths(lines_m) >= MIN_LINE_M].round(3), axis=1), axis=0)
    return lines_m, float(lengths(lines_m).sum())


def _weighed(sheet: Sheet, sources: list[Source], scale: float, maps: Maps) -> _Layer:
    lines_m, total_m = _long_lines(sheet, sources, scale)
    return _Layer(sources, lines_m[maps.along("wall", lines_m) >= SEEN], total_m)


def _new_m(lines_m: Segments, taken_m: Segments, maps: Maps) -> float:
    """What repeats no line that is taken, and belongs with those or has doors of its own, as a frame has not."""
    lines_m = np.delete(lines_m, near_pairs(lines_m.mean(axis=1), taken_m, SAME_M)[0], axis=0)
    known_m = np.concatenate([taken_m, np.repeat(maps.door_places_m[:, None], 2, axis=1)])
    labels = clusters(np.concatenate([lines_m, known_m]), LINK_M)
    return float(lengths(lines_m)[np.isin(labels[: len(lines_m)], labels[len(lines_m) :])].sum())


def _parted(sheet: Sheet, sources: list[Source], scale: float, maps: Maps) -> dict[Source, Strokes]:
    """Door symbols stay whole, with the rest."""
    layer = sheet.of(sources).scaled(scale)
    kept = lengths(layer.segments) >= SPECK_M
    lines_m = layer.segments[kept]
    is_mark = is_cross(lines_m) | is_symbol(lines_m, with_leaves(door_sized(layer.arcs), lines_m))
    kept[kept] = ~(_shares(lines_m, maps) < KEPT) & ~is_mark
    cuts = np.cumsum([len(sheet.linework[source].segments) for source in sources])[:-1]
    parts = {}
    for source, own in zip(sources, np.split(kept, cuts), strict=True):
        strokes = sheet.linework[source]
        parts[source] = strokes.where(~own)
        parts[replace(source, sifted=True)] = replace(strokes.where(own), arcs=strokes.arcs[:0])
    return parts


def _shares(lines_m: Segments, maps: Maps) -> np.ndarray:
    """A line's own, or that of the outline that it is part of: a face that was missed goes on as one that was seen."""
    sizes_m, outline = lengths(lines_m), outlines(lines_m)
    own = maps.along("wall", lines_m)
    totals_m = np.bincount(outline, sizes_m + 1e-9)
    shared = np.bincount(outline, own * sizes_m) / totals_m
    is_room = is_room_outline(lines_m, outline)
    if totals_m[is_room].sum() >= ROOM_SHARE * totals_m.sum():
        shared[is_room] *= ROOM_FAVOUR
    return np.maximum(own, shared[outline])


def _doors_hang_elsewhere(sheet: Sheet, named: list[Source], scale: float) -> bool:
    """Then the partitions are drawn in a way that the network does not know, and its choice would lose them."""
    everything = sheet.of([source for source in sheet.linework if role_of_source(source) != "ignore"]).scaled(scale)
    hinges_m = with_leaves(door_sized(everything.arcs), everything.segments)[:, 0]
    walls_m = sheet.of([*named, *(source for source in sheet.linework if source.sifted)]).segments * scale
    hung = np.unique(near_pairs(hinges_m, walls_m, HUNG_M)[0])
    return len(hinges_m) - len(hung) > max(1, MAX_UNSEEN_DOORS * len(hinges_m))
