"""Which storeys are floors, and how high each is. What stands on a level decides, not what the file files under it."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from planner.formats.foreign import Tally
from planner.formats.ifc.model import Element, Model
from planner.formats.ifc.rooms import kind_of_space
from planner.formats.ifc.solids import normals
from planner.formats.ifc.words import match_keyword
from planner.plan.rooms.spaces import HEAD_HEIGHT_M

MIN_HEIGHT_M, MAX_HEIGHT_M = 1.5, 100.0  # Of a `Floor`.
STANDING_M = (-0.6, 0.7)  # How far from a level what stands on it may start.
RIGHT_AT_M = 0.2
MIN_SHARE = 0.2  # Of the walls, or the slab, of the fullest level. Less is a landing or a lift's overrun.
ROOF_ABOVE_M = 1.0


@dataclass(frozen=True)
class Level:
    name: str
    z_m: float
    height_m: float = 0.0


@dataclass(frozen=True)
class Levels:
    floors: list[Level]  # Upwards.
    left_out: list[str]
    merged: list[str]  # In use, but too near a floor to be one.
    unnamed: list[str]  # Floors for which the model has no storey.


class _Evidence:
    def __init__(self, model: Model) -> None:
        walls = model.of("wall", "panel")
        self.bottoms_m, self.tops_m = np.array([(each.bottom_m, each.top_m) for each in walls]).T
        faces_m2 = np.array([np.linalg.norm(normals(each.triangles)[:, :2], axis=1).sum() / 4 for each in walls])
        self.lengths_m = faces_m2 / np.maximum(self.tops_m - self.bottoms_m, 0.01)
        rooms = [each for each in model.of("space") if _is_lived_in(each)]
        self._rooms_m, self._doors_m = (np.array([k.bottom_m for k in each]) for each in (rooms, model.of("door")))
        self._slabs_m = np.array([each.top_m for each in model.of("slab")])
        self._slabs_m2 = np.array([np.abs(normals(each.triangles)[:, 2]).sum() / 4 for each in model.of("slab")])
        self._enough_m2 = MIN_SHARE * max(map(self._slab_m2, self._slabs_m), default=0.0)
        self._has_storeys = bool(model.storeys)
        starts_m = np.unique(self.bottoms_m.round(2))
        self.starts_m = sorted(starts_m.tolist(), key=lambda z_m: -self._starting_m(z_m))
        self._enough_m = MIN_SHARE * max(map(self._tall_m, self.starts_m))

    def _starting_m(self, z_m: float) -> float:
        return float(self.lengths_m[np.abs(self.bottoms_m - z_m) < 0.02].sum())

    def reaching(self, z_m: float) -> np.ndarray:
        """Which walls fill the height of a person who stands on a level."""
        return (self.bottoms_m < z_m + STANDING_M[1]) & (self.tops_m >= z_m + HEAD_HEIGHT_M)

    def _tall_m(self, z_m: float) -> float:
        return float(self.lengths_m[self.reaching(z_m)].sum())

    def count_on(self, z_m: float) -> int:
        """The things that start right at a level, which tell a floor from the ceiling level just under it."""
        starts_m = np.concatenate([self.bottoms_m[self.reaching(z_m)], self._rooms_m, self._doors_m, self._slabs_m])
        return int((np.abs(starts_m - z_m) <= RIGHT_AT_M).sum())

    def is_floor(self, level: Level) -> bool:
        rooms, doors = _standing(self._rooms_m, level.z_m).sum(), _standing(self._doors_m, level.z_m).sum()
        if match_keyword("storeys", level.name):  # One door is only the way out onto a roof.
            return bool(rooms or (doors > 1 and not len(self._rooms_m)))
        is_decked = self._slab_m2(level.z_m) > self._enough_m2 and self._tall_m(level.z_m) > self._enough_m
        return bool(rooms or doors or is_decked or self._has_own_walls(level.z_m))

    def is_unlisted_floor(self, z_m: float) -> bool:
        """A level that the model does not declare needs everything to speak for it."""
        used_m = np.append(self._rooms_m, self._doors_m)
        if not all(_standing(each, z_m).any() for each in (self._slabs_m, used_m) if len(each)):
            return False
        return self._has_own_walls(z_m) or (not self._has_storeys and bool(_standing(self._rooms_m, z_m).any()))

    def _has_own_walls(self, z_m: float) -> bool:
        return bool(self.lengths_m[self.reaching(z_m) & _standing(self.bottoms_m, z_m)].sum() > self._enough_m)

    def _slab_m2(self, z_m: float) -> float:
        return float(self._slabs_m2[_standing(self._slabs_m, z_m)].sum())


def _standing(bottoms_m: np.ndarray, z_m: float) -> np.ndarray:
    return (bottoms_m >= z_m + STANDING_M[0]) & (bottoms_m <= z_m + STANDING_M[1])


def _is_lived_in(space: Element) -> bool:
    is_tall = not 0.01 < space.top_m - space.bottom_m < MIN_HEIGHT_M  # A flat one is only an outline.
    return is_tall and kind_of_space(space) not in ("outdoors", "void", "shaft", "stairs")


def find_levels(model: Model, tally: Tally) -> Levels:
    evidence, stated = _Evidence(model), _stated_levels(model)
    held = Counter(each.storey for each in model.of("wall", "panel", "door", "space"))
    chosen: list[Level] = []
    left_out: list[Level] = []
    merged: list[Level] = []

    def is_clear(z_m: float) -> bool:
        return all(abs(z_m - each.z_m) >= MIN_HEIGHT_M for each in chosen)

    weights = [held[number] + evidence.count_on(level.z_m) for number, level in enumerate(stated)]
    for number, level in sorted(enumerate(stated), key=lambda each: (-weights[each[0]], each[1].z_m)):
        if not evidence.is_floor(level) or not (held[number] or is_clear(level.z_m)):
            left_out.append(level)
        else:
            (chosen if is_clear(level.z_m) else merged).append(level)
    declared = list(chosen)
    for z_m in evidence.starts_m:
        is_declared = any(
            abs(z_m - each.z_m) < MIN_HEIGHT_M and match_keyword("storeys", each.name) for each in left_out
        )
        if is_clear(z_m) and not is_declared and evidence.is_unlisted_floor(z_m):
            chosen.append(Level(_name_at(z_m), z_m))
    if not chosen:  # Only low walls, or only a storey with a misleading name.
        z_m = evidence.starts_m[0]
        near = [each for each in left_out if _standing(np.array(z_m), each.z_m)]
        chosen, declared = near[:1] or [Level(_name_at(z_m), z_m)], near[:1]
    chosen.sort(key=lambda level: level.z_m)
    heights_m = [*np.diff([each.z_m for each in chosen]).tolist(), _top_height_m(chosen[-1].z_m, left_out, evidence)]
    tally.assumed[f"Floors over {MAX_HEIGHT_M:g} m high were lowered to that"] += sum(
        k > MAX_HEIGHT_M for k in heights_m
    )
    floors = [
        Level(k.name, k.z_m, round(min(height_m, MAX_HEIGHT_M), 4))
        for k, height_m in zip(chosen, heights_m, strict=True)
    ]
    return Levels(
        floors,
        [each.name for each in left_out if each not in chosen],
        [each.name for each in merged],
        [each.name for each in chosen if each not in declared],
    )


def _name_at(z_m: float) -> str:
    return f"Level {round(z_m, 2) + 0.0:+.2f} m"


def _stated_levels(model: Model) -> list[Level]:
    """A storey states its level twice, and exporters get either wrong. The reading that its walls bear out wins."""
    if not model.storeys:
        return []
    levels_m = np.nan_to_num(np.array([each.levels_m for each in model.storeys]))
    misses_m = [k.bottom_m - levels_m[k.storey] for k in model.of("wall", "door", "space") if k.storey is not None]
    best = _standing(np.array(misses_m).reshape(-1, 3), 0.0).sum(axis=0).argmax()
    return [
        Level(k.name or _name_at(z_m), z_m) for k, z_m in zip(model.storeys, levels_m[:, best].tolist(), strict=True)
    ]


def _top_height_m(z_m: float, others: list[Level], evidence: _Evidence) -> float:
    """To the roof's level if one lies where the walls end; else as high as most of the walls."""
    tall = evidence.reaching(z_m)
    tall = tall if tall.any() else evidence.tops_m == evidence.tops_m.max()
    walls_m = np.quantile(evidence.tops_m[tall], 0.5, weights=evidence.lengths_m[tall] + 1e-9, method="inverted_cdf")
    roofs_m = [k.z_m for k in others if k.z_m >= z_m + HEAD_HEIGHT_M and abs(k.z_m - walls_m) <= ROOF_ABOVE_M]
    top_m = min(roofs_m, key=lambda each: abs(each - walls_m), default=float(walls_m))
    return max(top_m - z_m, HEAD_HEIGHT_M)
