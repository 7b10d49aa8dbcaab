"""Train the wall network on generated plans: python -m training.train FOLDER

It goes on from the checkpoint in FOLDER if there is one, and leaves walls.onnx there.
"""

import argparse
import math
import time
import warnings
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn import functional
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn
from torch.utils.data import DataLoader

from training.network import MIDDLE_M_PER_PX, Shipped, WallNet
from training.plans.samples import SIDE_PX, sample

STEPS = 18_000
BATCH = 8
FRESH = BATCH // 2
ECHO_STEPS = 60
RATE = 3e-3
WARM_STEPS = 100
COOL_SHARE = 0.35  # Of the steps. Until then the rate is level, so that a run can be made longer.
SAVE_EVERY = 250

_sample = lru_cache(4 * ECHO_STEPS * FRESH)(sample)


def batch_of(seed: int, step: int) -> list[Tensor]:
    """Half is new. Half was seen some steps ago and comes mirrored, as drawing costs as much as learning."""
    first = (seed << 40) + (step + ECHO_STEPS) * FRESH
    seen = (_sample(first - ECHO_STEPS * FRESH + k) for k in range(FRESH))
    made = [*(each.mirrored() for each in seen), *(_sample(first + k) for k in range(FRESH))]
    scales = [[[[math.log(each.m_per_px / MIDDLE_M_PER_PX)]]] for each in made]
    arrays = (
        [each.darkness[None] for each in made],
        [each.fine for each in made],
        [each.coarse for each in made],
        scales,
    )
    return [torch.from_numpy(np.array(each, np.float32)) for each in arrays]


def _map_losses(logits: Tensor, truth: Tensor) -> Tensor:
    """For each map, cross-entropy plus the Dice loss, which keeps thin lines from being given up."""
    shares, axes = logits.sigmoid(), (0, 2, 3)
    dice = 1 - (2 * (shares * truth).sum(axes) + 1) / ((shares * shares).sum(axes) + (truth * truth).sum(axes) + 1)
    return 2 * functional.binary_cross_entropy_with_logits(logits, truth, reduction="none").mean(axes) + dice


def losses_of(network: WallNet, darkness: Tensor, fine: Tensor, coarse: Tensor, scale: Tensor) -> Tensor:
    """Centre, body, door, window, stairs and scale. The scale is asked only where there are walls."""
    with torch.autocast("cpu"):
        outputs = network(darkness.contiguous(memory_format=torch.channels_last))
    said_fine, said_coarse, said_scale = (each.float().contiguous() for each in outputs)
    weights = functional.avg_pool2d(fine[:, :1], SIDE_PX // said_scale.shape[-1])
    scale_loss = ((said_scale - scale).abs() * weights).sum() / (weights.sum() + 1e-3)
    return torch.cat([_map_losses(said_fine, fine), _map_losses(said_coarse, coarse), scale_loss[None]])


def export(network: torch.nn.Module, path: Path) -> None:
    outputs = ["fine", "coarse", "log_m_per_px"]
    sizes = {name: {2: f"{name}_rows", 3: f"{name}_columns"} for name in ("darkness", *outputs)}
    with warnings.catch_warnings(action="ignore"):
        example = (torch.zeros(1, 1, SIDE_PX, SIDE_PX),)
        names = {"input_names": ["darkness"], "output_names": outputs, "dynamic_axes": sizes}
        torch.onnx.export(Shipped(network).eval(), example, path, dynamo=False, opset_version=17, **names)


def train(folder: Path, steps: int, seed: int) -> None:
    torch.manual_seed(seed)
    network = WallNet().to(memory_format=torch.channels_last)
    average = AveragedModel(network, multi_avg_fn=get_ema_multi_avg_fn(0.995), use_buffers=True)
    optimiser = torch.optim.AdamW(network.parameters(), RATE, betas=(0.9, 0.98), weight_decay=0.03, fused=True)
    parts = {"network": network, "average": average, "optimiser": optimiser}
    checkpoint, done = folder / "checkpoint.pt", 0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        done = saved["step"]
        for name, part in parts.items():
            part.load_state_dict(saved[name])
    weights, totals, started_s = torch.tensor([1.5, 0.4, 0.3, 0.3, 0.1, 0.8]), torch.zeros(6), time.monotonic()
    numbers: Any = range(done + 1, steps + 1)
    batches = DataLoader(numbers, None, num_workers=1, collate_fn=partial(batch_of, seed), prefetch_factor=16)
    for step, batch in zip(numbers, batches, strict=True):
        optimiser.param_groups[0]["lr"] = RATE * min(step / WARM_STEPS, 1, 0.01 + (1 - step / steps) / COOL_SHARE)
        losses = losses_of(network, *batch)
        optimiser.zero_grad()
        (losses * weights).sum().backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 2.0)
        optimiser.step()
        average.update_parameters(network)
        totals += losses.detach()
        if step % SAVE_EVERY == 0 or step == steps:
            torch.save({"step": step} | {name: part.state_dict() for name, part in parts.items()}, folder / "next.pt")
            (folder / "next.pt").replace(checkpoint)
            export(average.module, folder / "walls.onnx")
            print(step, f"{time.monotonic() - started_s:.0f} s", (totals / (step - done)).numpy().round(3), flush=True)
            totals, done = torch.zeros(6), step


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--steps", type=int, default=STEPS, help=f"of {BATCH} samples each")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--threads", type=int, default=1)
    given = parser.parse_args()
    given.folder.mkdir(parents=True, exist_ok=True)
    cv2.setNumThreads(0)
    torch.set_num_threads(given.threads)
    train(given.folder, given.steps, given.seed)
