"""Plans drawn with one line a wall: telling them from two-faced ones, and keeping their lines as drawn."""

import numpy as np

from planner.geometry.faces import SAME_M, alongside, smooth_runs
from planner.geometry.joints import SLOPPY_M
from planner.geometry.lines import (
    MAX_THICKNESS_M,
    PARALLEL_SINE,
    Segments,
    Strip,
    centre_lines,
    directions,
    lengths,
    near_pairs,
)
from planner.geometry.pairing import Limits, Pairing, pair_faces

SINGLE_LINE = Limits(pair_m=0.42, bundle_m=0.42)
SURELY_ONE_WALL_M = 0.28  # Lines further apart are two walls, unless something ties them together.
TRUE_SLOPE = 0.005
TWIN_SHARE = 0.8
JAMB_M = 0.2
AT_DOOR_M = 0.3
JOINED_SHARE = 0.5
MET_SHARE = 0.15
MANY_CROSSINGS = 7  # A face through two walls meets four lines, and itself.


def solid_share(pairing: Pairing, lines: Segments) -> float:
    """How much of the paired length looks like masonry and not like a passage."""
    sizes_m = lengths(centre_lines(pairing.strips))
    return float(sizes_m[_looks_solid(pairing, lines)].sum() / (sizes_m.sum() or 1.0))


def _looks_solid(pairing: Pairing, lines: Segments) -> np.ndarray:
    """For each pair: whether it is thin, curved, capped by a short line, or meets another pair at an angle."""
    centres = centre_lines(pairing.strips)
    thicknesses_m = np.array([strip.thickness_m for strip in pairing.strips])
    solid = (thicknesses_m <= SURELY_ONE_WALL_M) | np.array([each in pairing.curved for each in pairing.strips], bool)
    wide = np.flatnonzero(~solid)
    ends = centres[wide].ravel()
    end, cap = near_pairs(ends, lines, SAME_M)
    solid[wide[end // 2][lengths(lines)[cap] < thicknesses_m[wide[end // 2]] + SLOPPY_M]] = True
    end, other = near_pairs(ends, centres, MAX_THICKNESS_M)
    own, headings = wide[end // 2], directions(centres)
    solid[own[np.abs((headings[own] / headings[other]).imag) > 2 * PARALLEL_SINE]] = True
    return solid


def criss_cross(lines: Segments) -> bool:
    """Faces end on each other. Lines that mostly cross and end in the open are no faces, however close they run."""
    end, other = near_pairs(lines.ravel(), lines, SAME_M)
    if len(np.unique(end[end // 2 != other])) > MET_SHARE * lines.size:
        return False
    return len(near_pairs(lines, lines, SAME_M)[0]) > MANY_CROSSINGS * len(lines)


def is_jamb(lines: Segments, swings: np.ndarray) -> np.ndarray:
    """Tiny lines at a door that continue nothing: its frame."""
    runs = smooth_runs(lines)
    tiny = np.bincount(runs, lengths(lines))[runs] < JAMB_M - SAME_M
    return tiny & (np.bincount(near_pairs(lines, swings.ravel(), AT_DOOR_M)[0], minlength=len(lines)) > 0)


def split_single_lines(lines: Segments) -> tuple[list[Strip], Pairing]:
    """The lines that are walls as they stand, and the few walls among them that have two faces."""
    if criss_cross(lines):
        return [Strip(ends) for ends in lines.tolist()], Pairing()
    pairs, sizes_m = alongside(lines, SINGLE_LINE.pair_m), lengths(lines)
    runs = smooth_runs(lines)
    curved = np.bincount(runs)[runs] > 2
    # Lines that merely cross at a shallow angle are not faces.
    along = pairs.high_m - pairs.low_m > TWIN_SHARE * np.maximum(sizes_m[pairs.line], sizes_m[pairs.other])
    along &= np.abs(pairs.slope) * sizes_m[pairs.line] < SLOPPY_M
    rows = along | (np.abs(pairs.slope) < TRUE_SLOPE) | (curved[pairs.line] & curved[pairs.other])
    faces = np.unique([pairs.line[rows], pairs.other[rows]])
    trial = pair_faces(lines[faces], SINGLE_LINE)
    solid = centre_lines(trial.strips)[_looks_solid(trial, lines)]
    faces = faces[np.unique(near_pairs(lines[faces], solid, SINGLE_LINE.pair_m / 2 + SAME_M)[0])]
    pairing = pair_faces(lines[faces], SINGLE_LINE)
    kept = {index: [Strip(ends)] for index, ends in enumerate(lines.tolist())}
    kept.update({index: [] for index in faces.tolist()})
    for index, strip in pairing.lone:  # But for the bits by which one face outruns the other.
        if strip.length_m > min(SINGLE_LINE.pair_m, sizes_m[faces[index]] - SAME_M):
            kept[int(faces[index])].append(strip)
    caps = _caps(lines, pairing.strips)
    return [strip for index, parts in kept.items() if index not in caps for strip in parts], pairing


def _caps(lines: Segments, walls: list[Strip]) -> set[int]:
    short = np.flatnonzero(lengths(lines) <= SINGLE_LINE.pair_m)
    return set(short[near_pairs(lines[short].mean(axis=1), centre_lines(walls).ravel(), SAME_M)[0]].tolist())


def stand_free(strips: list[Strip]) -> bool:
    """Whether these are single lines that mostly end in the open, so that a near miss is chance, not a joint."""
    if any(strip.thickness_m for strip in strips):
        return False
    lines = centre_lines(strips)
    end, other = near_pairs(lines.ravel(), lines, SLOPPY_M)
    return len(np.unique(end[end // 2 != other])) < JOINED_SHARE * lines.size
