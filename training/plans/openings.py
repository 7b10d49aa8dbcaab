"""Doors and windows: where they are, and the many ways in which they are drawn."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from training.plans import colours
from training.plans.colours import WHITE, grey
from training.plans.dice import Dice
from training.plans.layout import Run
from training.plans.paper import Paper, arc, band, box

DOOR_STYLES = ("swing",) * 12 + ("leaf", "leaf", "chord", "arc", "bare")


@dataclass(frozen=True)
class Opening:
    start: complex
    end: complex
    thickness_m: float
    kind: str  # "door", "double", "sliding", "folding", "window", "curtain", or "gap", which is no wall at all.


def openings_in(dice: Dice, run: Run, window_chance: float, is_home: bool) -> list[Opening]:
    length_m = abs(run.end - run.start)
    heading, margin_m = (run.end - run.start) / length_m, 0.08 + run.thickness_m / 2

    def opening(at_m: float, width_m: float, kind: str) -> Opening:
        return Opening(run.start + at_m * heading, run.start + (at_m + width_m) * heading, run.thickness_m, kind)

    if run.is_glazed:
        return [opening(margin_m, length_m - 2 * margin_m, "curtain")] if length_m > 3 * margin_m else []
    found, free = [], [(margin_m, length_m - margin_m)]
    if dice.chance(run.door_chance):
        kind = dice.one_of(*("door",) * 13, "double", "double", "sliding", "folding", "door" if run.is_outer else "gap")
        widths_m = {"door": (0.7, 0.95) if is_home else (0.85, 1.1), "double": (1.3, 2.0), "gap": (1.7, 3)}
        width_m = dice.uniform(*widths_m.get(kind, (0.9, 2.4)))
        if (spare_m := length_m - 2 * margin_m - width_m) > 0:
            at_m = margin_m + dice.one_of(0, spare_m, dice.uniform(0, spare_m))
            found.append(opening(at_m, width_m, kind))
            free = [(margin_m, at_m - 0.1), (at_m + width_m + 0.1, length_m - margin_m)]
    for low_m, high_m in free if dice.chance(window_chance if run.is_outer else 0.04) else ():
        width_m, pier_m = dice.spread(0.6, 3), dice.spread(0.2, 3)
        starts_m = np.arange(low_m + dice.uniform(0.1, 1.2), high_m - width_m, width_m + pier_m)
        found += [opening(at_m, width_m, "window") for at_m in starts_m.tolist()]
    return found


class Joiner:
    """Draws a plan's openings, all in one manner."""

    def __init__(self, dice: Dice, paper: Paper, is_schematic: bool) -> None:
        self._dice, self._paper = dice, paper
        self._door = "bare" if is_schematic and dice.chance(0.5) else dice.choice(DOOR_STYLES)
        self._sweep_rad = dice.one_of(*(math.pi / 2,) * 5, dice.uniform(0.4, 1.1))
        self._leaf_m, self._leaf_fill = dice.one_of(0, 0, 0.04, 0.05), dice.one_of(WHITE, WHITE, paper.ink)
        self._sills, self._frames, self._dashed = dice.one_of(0, 0, 0, 1, 2), dice.chance(0.3), dice.chance(0.08)
        self._panes = dice.one_of(
            (0,), (0,), (-0.15, 0.15), (-0.15, 0.15), (0.25,), (0.1, 0.3), (-0.2, 0, 0.2), (), (-0.3,), (-0.4, -0.25)
        )
        self._faces = dice.one_of(*((-0.5, 0.5),) * 5, (0.5,), (0.5,), (-0.5,), ()) if self._panes else (-0.5, 0.5)
        self._glass = dice.one_of(
            *(WHITE,) * 5, grey(dice.randint(150, 240)), colours.of_hue(0.55, dice.random(), 0.95)
        )
        self._ledge, self._mullion_m = dice.chance(0.3), dice.one_of(9.0, dice.uniform(0.5, 1.5))

    def draw(self, opening: Opening) -> None:
        start, end = self._dice.sample([opening.start, opening.end], 2)
        width_m, depth_m = abs(end - start), max(opening.thickness_m, 0.07)
        heading, hand = (end - start) / width_m, self._dice.one_of(1, -1)

        def placed(points: np.ndarray) -> np.ndarray:
            return start + (points.real + 1j * hand * points.imag) * heading

        paper, whole = self._paper, np.array([0, width_m])
        if opening.kind == "gap":
            return paper.dashes(placed(whole), 0.15) if self._dice.chance(0.25) else None
        if opening.kind in ("window", "curtain"):
            is_curtain = opening.kind == "curtain"
            depth_m = self._dice.uniform(0.05, 0.16) if is_curtain else depth_m
            paper.fill(placed(band(0, width_m, depth_m)), self._glass)
            offsets = (-0.5, 0.5) if is_curtain and depth_m < 0.1 else (*self._panes, *self._faces)
            paper.lines(placed(whole + 1j * depth_m * np.array(offsets)[:, None]))
            count = max(1, round(width_m / (self._dice.uniform(0.9, 1.6) if is_curtain else self._mullion_m)))
            pane = 1j * depth_m * np.mean(self._panes or 0) * (not is_curtain)
            for at in np.linspace(0, width_m, count + 1) + pane if count > 1 or self._frames else ():
                paper.shape(placed(band(at - 0.03, at + 0.03, depth_m + 0.05 if is_curtain else 0.09)), self._leaf_fill)
            if self._ledge and not is_curtain:
                paper.shape(placed(box(-0.06 + 0.5j * depth_m, complex(width_m + 0.12, 0.07))))
            if not is_curtain and width_m < 1.5 and self._dice.chance(0.08):
                paper.lines(placed(np.append(arc(0, width_m, 0, self._dice.uniform(0.3, 1.5)), 0)))
            return None
        paper.lines(placed(whole + 0.5j * depth_m * np.array([-1, 1])[: self._sills, None]))
        for at_m in (0.02, width_m - 0.02) if self._frames else ():
            paper.shape(placed(band(at_m - 0.025, at_m + 0.025, depth_m + 0.03)))
        if self._door == "bare":
            return None
        if opening.kind == "sliding":
            for at in (0.03j, 0.45 * width_m - 0.03j):
                paper.shape(placed(band(at, at + 0.55 * width_m, 0.04)), self._leaf_fill)
        elif opening.kind == "folding":
            fold = np.array([0, 0.15 + 0.2j, 0.3]) * width_m
            paper.lines(placed(np.array([fold, width_m - fold.conj()])))
        else:
            leaves = 1 + (opening.kind == "double")
            hinge = 0.5j * depth_m * self._dice.one_of(0, 1, 1)
            for parts in self._leaf(width_m / leaves):
                for points in (parts + hinge, width_m - parts.conj() + hinge)[:leaves]:
                    if len(points) == 4:
                        paper.shape(placed(points), self._leaf_fill)
                    else:
                        paper.lines(
                            placed(points[:-1].reshape(-1, 3)[:, :2] if self._dashed and len(points) > 4 else points)
                        )
        return None

    def _leaf(self, width_m: float) -> list[np.ndarray]:
        tip = cmath.rect(width_m, self._dice.uniform(0.35, 0.9) if self._door == "leaf" else self._sweep_rad)
        leaf = band(0, tip, self._leaf_m) if self._leaf_m else np.array([0, tip])
        swing, chord = arc(0, width_m, 0, self._sweep_rad), np.array([tip, width_m])
        return {"swing": [leaf, swing], "leaf": [leaf], "chord": [leaf, chord], "arc": [swing]}.get(self._door, [])
