"""Train the network on generated plans: python -m training.train FOLDER

It goes on from the checkpoint in FOLDER if there is one. Each validation leaves its weights there as STEP.onnx, and the
best so far also as walls.onnx.
"""

import argparse
import hashlib
import shutil
import time
from functools import partial
from pathlib import Path
from typing import Any

import cv2
import torch
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn
from torch.utils.data import DataLoader

from training.batches import BATCH, training_batch, validation_batches
from training.exporting import export, provenance
from training.network import ENCODERS, PlanNet
from training.scoring import loss_of, validate
from training.starting import start_from

STEPS = 19_000
RATE = 1.6e-3
PRETRAINED_SHARE = 0.3  # Of that rate.
WARM_STEPS = 150
COOL_SHARE = 0.45  # Of the steps. Until then the rate is level, so that a run can be made longer.
SAVE_EVERY = 250
VALIDATE_EVERY = 1000


def _optimiser(network: PlanNet) -> Any:
    groups = [
        {
            "params": [each],
            "share": PRETRAINED_SHARE if name.startswith("encoder.layer") else 1.0,
            "weight_decay": 0.03 * (each.ndim > 1),
        }
        for name, each in network.named_parameters()
    ]
    return torch.optim.AdamW(groups, RATE, betas=(0.9, 0.98), fused=True)


def train(folder: Path, encoder: str, steps: int, seed: int, start: Path | None) -> None:
    torch.manual_seed(seed)
    network = PlanNet(encoder).to(memory_format=torch.channels_last)
    if start:
        start_from(network, start, torch.cat([training_batch(seed, 4 * k).as_shares().image for k in range(6)]))
    average = AveragedModel(network, multi_avg_fn=get_ema_multi_avg_fn(0.997), use_buffers=True)
    optimiser, checkpoint = _optimiser(network), folder / "checkpoint.pt"
    parts = {"network": network, "average": average, "optimiser": optimiser}
    state: dict[str, Any] = {"step": 0, "best": 0.0, "cpu_s": 0.0, "runs": []}
    state["start_sha256"] = start and hashlib.sha256(start.read_bytes()).hexdigest()
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        state = saved["state"]
        for name, part in parts.items():
            part.load_state_dict(saved[name])
    made = provenance()
    state["runs"].append({"from_step": state["step"], "steps": steps, "commit": made.pop("commit")})
    numbers: Any = range(state["step"] + 1, steps + 1)
    batches = DataLoader(numbers, None, num_workers=1, collate_fn=partial(training_batch, seed), prefetch_factor=32)
    held_out = validation_batches()
    for step, batch in zip(numbers, batches, strict=True):
        started_s = time.process_time()
        for group in optimiser.param_groups:
            group["lr"] = group["share"] * RATE * min(step / WARM_STEPS, 1, 0.01 + (1 - step / steps) / COOL_SHARE)
        optimiser.zero_grad()
        loss_of(network, batch.as_shares()).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 2.0)
        optimiser.step()
        average.update_parameters(network)
        state |= {"step": step, "cpu_s": state["cpu_s"] + time.process_time() - started_s}
        if step % VALIDATE_EVERY == 0 or step == steps:
            figures = validate(average.module, held_out)
            facts = {"encoder": encoder, "seed": seed, "step": step, "validation": figures}
            facts |= {name: state[name] for name in ("runs", "start_sha256")}
            export(average.module, folder / f"{step}.onnx", facts | made)
            if figures["centre"] > state["best"]:
                state["best"] = figures["centre"]
                shutil.copy(folder / f"{step}.onnx", folder / "walls.onnx")
            print(step, f"{state['cpu_s']:.0f} s", figures, flush=True)
        if step % SAVE_EVERY == 0 or step == steps:
            torch.save({"state": state} | {name: part.state_dict() for name, part in parts.items()}, folder / "next.pt")
            (folder / "next.pt").replace(checkpoint)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--encoder", choices=ENCODERS, default="plain")
    parser.add_argument("--steps", type=int, default=STEPS, help=f"of {BATCH} samples each")
    parser.add_argument("--start", type=Path, help="an ONNX file with the plain encoder, to go on from")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--threads", type=int, default=1)
    given = parser.parse_args()
    given.folder.mkdir(parents=True, exist_ok=True)
    cv2.setNumThreads(0)
    torch.set_num_threads(given.threads)
    train(given.folder, given.encoder, given.steps, given.seed, given.start)
