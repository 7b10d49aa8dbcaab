"""Centre lines that pairing gets wrong: crossed at columns, off line at cladding, doubled, or stubs."""

from collections import Counter, defaultdict

import numpy as np
import shapely

from planner.geometry.faces import SAME_M
from planner.geometry.joints import free_ends
from planner.geometry.lines import (
    HAIR_M,
    MAX_THICKNESS_M,
    PARALLEL_SINE,
    Strip,
    bodies,
    centre_lines,
    directions,
    lengths,
    near_lists,
    near_pairs,
    shadow_on,
    uncovered,
)
from planner.geometry.pairing import Pairing

MIN_STRIP_M = 0.02
SLENDER = 2.0  # Length over thickness, from which a piece is surely a wall.
SPECK_SHARE = 0.15
CROSSED_SHARE = 0.3
MAX_INSET_M = 1.7
INSET_SEARCH_M = 2.5
THICKER = 1.5
MAX_POST_M = 0.28
MIN_WALL_THICKNESS_M = 0.07


def split_off_solids(pairing: Pairing) -> tuple[list[Strip], np.ndarray]:
    """A square pairs both ways and would be two walls that cross. It becomes a solid for walls to join in."""
    strips = [strip for strip in pairing.strips if strip.length_m >= MIN_STRIP_M]
    # A speck of something that happens to face a wall across the room.
    strips = [each for each in strips if each in pairing.curved or each.length_m > SPECK_SHARE * each.thickness_m]
    if not strips:
        return [], bodies([])
    shapes = bodies(strips)
    squat = np.array([each not in pairing.curved and each.length_m < SLENDER * each.thickness_m for each in strips])
    headings = np.array([strip.direction for strip in strips])
    own, other = shapely.STRtree(shapes).query(shapes[squat], "intersects")
    own = np.flatnonzero(squat)[own]
    across = np.abs((headings[own] / headings[other]).imag) > 2 * PARALLEL_SINE
    own, other = own[across], other[across]
    crossed_m2 = np.bincount(own, shapely.area(shapely.intersection(shapes[own], shapes[other])), len(strips))
    solid = crossed_m2 > CROSSED_SHARE * shapely.area(shapes)
    walls = (strip for strip, is_solid in zip(strips, solid, strict=True) if not is_solid)
    return [strip for strip in walls if strip not in pairing.doubtful], shapes[solid]


def brought_into_line(strips: list[Strip]) -> list[Strip]:
    """A short thin piece within the run of a thicker wall, such as cladding past a column, takes its line."""
    lines = centre_lines(strips)
    short = np.flatnonzero(lengths(lines) <= MAX_INSET_M)
    result = list(strips)
    for index, near in zip(short.tolist(), near_lists(lines[short], lines, INSET_SEARCH_M), strict=True):
        piece, hosts = strips[index], []
        for host in (strips[other] for other in near):
            if not 0 < THICKER * piece.thickness_m < host.thickness_m < host.length_m:
                continue
            if (
                piece.thickness_m >= MIN_WALL_THICKNESS_M
                and host.length_m < min(piece.length_m, MAX_THICKNESS_M) + SAME_M
            ):
                continue  # A recess or a pier does not move a real wall.
            inside = all(abs(host.local(end).imag) <= host.thickness_m / 2 + SAME_M for end in piece.ends)
            if inside and abs((piece.direction / host.direction).imag) < PARALLEL_SINE / 4:
                hosts.append((round(min(abs(host.nearest(end) - end) for end in piece.ends), 6), host))
        if hosts:
            host = min(hosts, key=lambda each: each[0])[1]
            ends = [end - 1j * host.direction * host.local(end).imag for end in piece.ends]
            is_skin = piece.thickness_m < MIN_WALL_THICKNESS_M or piece.length_m < host.thickness_m
            result[index] = Strip(ends, host.thickness_m if is_skin else piece.thickness_m)
    return result


def without_doubles(strips: list[Strip]) -> list[Strip]:
    """Where the bodies of two parallel walls overlap, the longer one stays."""
    lines = centre_lines(strips)
    ranks = [(round(strip.length_m, 6), index) for index, strip in enumerate(strips)]
    own, near = near_pairs(lines, lines, MAX_THICKNESS_M)
    along_m = ((lines[near] - lines[own, :1]) / directions(lines)[own, None]).real
    overlaps_m = np.minimum(along_m.max(axis=1), lengths(lines)[own]) - np.maximum(along_m.min(axis=1), 0)
    beside = (own != near) & (overlaps_m > HAIR_M)  # Few are, which spares most walls the slow test.
    rivals: dict[int, list[int]] = defaultdict(list)
    for index, other in zip(own[beside].tolist(), near[beside].tolist(), strict=True):
        rivals[index].append(other)
    result = []
    for index, strip in enumerate(strips):
        if index not in rivals:
            result.append(strip)
            continue
        longer = (strips[other] for other in rivals[index] if ranks[other] > ranks[index])
        shadows = (shadow_on(strip, each, strip.thickness_m / 2 + SAME_M) for each in longer if each.thickness_m)
        spans = [span for span in shadows if span]
        left = [span for span in uncovered(strip.length_m, spans) if span[1] - span[0] > MIN_STRIP_M]
        result += [strip.part(span) for span in left] if spans else [strip]
    return result


def without_stubs(strips: list[Strip]) -> list[Strip]:
    """Drops posts, and dead ends that never leave the body of a longer wall: mullions and jambs."""
    lines = centre_lines(strips)
    free = Counter(index for index, _ in free_ends(strips) if strips[index].length_m <= MAX_THICKNESS_M)
    loose = sorted(free)
    stubs = {i for i in loose if free[i] == 2 and strips[i].thickness_m and strips[i].length_m < MAX_POST_M}
    for index, near in zip(loose, near_lists(lines[loose], lines, MAX_THICKNESS_M), strict=True):
        stub = strips[index]
        hosts = [strips[other] for other in near if strips[other].length_m > stub.length_m]
        buried = (
            any(abs(host.nearest(end) - end) <= host.thickness_m / 2 + MIN_STRIP_M for host in hosts)
            for end in stub.ends
        )
        if all(buried) and not _carries_a_joint(stub, [strips[other] for other in near if other != index]):
            stubs.add(index)
    return [strip for index, strip in enumerate(strips) if index not in stubs]


def _carries_a_joint(stub: Strip, others: list[Strip]) -> bool:
    """Whether walls meet the stub at more than one place, so that it ties them together."""
    ends = [end for other in others for end in other.ends if abs(stub.nearest(end) - end) < SAME_M]
    ends += [end for end in stub.ends if any(abs(other.nearest(end) - end) < SAME_M for other in others)]
    return any(abs(end - ends[0]) > 2 * SAME_M for end in ends)
