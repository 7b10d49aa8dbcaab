"""How large a picture's building looks, and so at what size to show it to the network."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from planner.plan.values import Bounds
from planner.progress import Progress
from planner.recognition.findings import Apparent
from planner.recognition.sheet import Visible, size_px
from planner.recognition.vision import network

SIDES_PX = (320, 450, 640, 900, 1280, 1800, 2560, 3600, 5100)  # Of the longest side, at each size that is tried.
MAX_ENLARGEMENT = 3.0
PATCH_PX = 320
PATCHES = 6
SIZE_SPREAD = 0.5  # In its logarithm: how far from the best a size still counts.
VOTE_SPREAD = 0.25
ENOUGH_WALL_PX = 6000
SETTLED = 0.2  # With an answer this strong, sizes well past it are not tried.


@dataclass(frozen=True)
class Vote:
    """What the network says of some patches of one picture."""

    logs: np.ndarray  # Of `Apparent`'s three figures, in metres a pixel.
    sureness: float
    door_sureness: float  # Tables and frames have lines, but no doors.
    wall_px: float


def find_size(visible: Visible, bounds: Bounds, progress: Progress) -> Apparent:
    """The network says the scale at each of many sizes. Near the right size its answers agree, and it is sure."""
    longest = max(bounds[2] - bounds[0], bounds[3] - bounds[1])
    most_px = max(MAX_ENLARGEMENT * visible.finest_px_per_unit * longest, SIDES_PX[0])
    best = Apparent(1000 * network.M_PER_PX / longest, 1000 * network.M_PER_PX / longest, 1.0, 0.0)
    said: list[np.ndarray] = []
    weights: list[float] = []
    indoors = np.ones((1, 1), np.float32)
    for number, side_px in enumerate(side for side in SIDES_PX if side <= most_px):
        progress(number / len(SIDES_PX), "Judging the scale")
        picture = network.levelled(visible.colours(bounds, size_px(bounds, side_px / longest)))
        if is_whole := picture[..., 0].size <= PATCHES * PATCH_PX**2:
            answers = [network.run(network.padded(picture, 0))]
            seen = answers[0][0]["indoors"][
                : picture.shape[0] // network.COARSE_PX, : picture.shape[1] // network.COARSE_PX
            ]
            indoors = (cv2.resize(indoors, seen.shape[::-1]) + seen) / 2
        if vote := vote_of(answers if is_whole else list(map(network.run, _patches(picture, indoors)))):
            in_range = math.exp(-(((vote.logs[0] - math.log(network.M_PER_PX)) / SIZE_SPREAD) ** 2) / 2)
            said.append(vote.logs + math.log(side_px / longest) * np.array([1, 1, 0]))
            weights.append(vote.sureness**3 * in_range * min(1.0, vote.wall_px / ENOUGH_WALL_PX))
            best = _agreed(np.array(said), np.array(weights))
            if best.strength > SETTLED and best.drawn_m_per_unit * longest / side_px < network.M_PER_PX / 1.4:
                break
    return best


def vote_of(answers: list[tuple[dict[str, np.ndarray], np.ndarray]]) -> Vote | None:
    """None if they show next to no walls."""
    centres, doors = (np.concatenate([maps[name].ravel() for maps, _ in answers]) for name in ("centre", "door"))
    clear = (maps["centre"] * (maps["centre"] > 0.5) for maps, _ in answers)
    walls = np.concatenate([_by_cell(each).ravel() for each in clear]) * network.STRIDE_PX**2
    if walls.sum() < 100:
        return None
    logs = np.hstack([scales.reshape(3, -1) for _, scales in answers])
    middles = np.quantile(logs, 0.5, axis=1, weights=walls, method="inverted_cdf")
    return Vote(middles, (centres**2).sum() / centres.sum(), (doors**3).sum() / (doors.sum() + 20), walls.sum())


def _agreed(said: np.ndarray, weights: np.ndarray) -> Apparent:
    agreeing = np.exp(-((np.subtract.outer(said[:, 0], said[:, 0]) / VOTE_SPREAD) ** 2) / 2) * weights + 1e-12
    best = agreeing[agreeing.sum(axis=1).argmax()]
    drawn, true, spread = np.exp(np.average(said, axis=0, weights=best)).tolist()
    return Apparent(drawn, true, spread, float(best.sum()))


def _by_cell(values: np.ndarray) -> np.ndarray:
    return cv2.resize(values, [side // network.STRIDE_PX for side in values.shape[::-1]], interpolation=cv2.INTER_AREA)


def _patches(picture: np.ndarray, indoors: np.ndarray) -> list[np.ndarray]:
    """The places that looked most like indoors at the smaller sizes, and that are not empty."""
    whole, cell_px, reach = network.padded(picture, 0), network.STRIDE_PX, PATCH_PX // network.STRIDE_PX
    edges = cv2.morphologyEx(whole[..., 1], cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8))
    drawn = (_by_cell(edges) > 2).astype(np.float32)
    promise = cv2.blur(
        drawn * (0.02 + cv2.resize(indoors, drawn.shape[::-1]) ** 2), (reach, reach), borderType=cv2.BORDER_CONSTANT
    )
    patches: list[np.ndarray] = []
    while len(patches) < PATCHES and promise.max() >= 0:
        top, left = (max(int(each) - reach // 2, 0) for each in np.unravel_index(promise.argmax(), promise.shape))
        patches.append(whole[top * cell_px :, left * cell_px :][:PATCH_PX, :PATCH_PX])
        promise[max(top - reach // 2, 0) : top + 3 * reach // 2, max(left - reach // 2, 0) : left + 3 * reach // 2] = -1
    return patches
