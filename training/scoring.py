"""How wrong the network is: the loss that it learns by, and the figures that it is validated by."""

import math

import torch
from torch import Tensor, nn
from torch.nn import functional

from training.batches import Batch
from training.network import MIDDLE_M_PER_PX
from training.plans.paper import COARSE_MAPS, FINE_MAPS

MAP_WEIGHTS = {"centre": 1.8, "body": 0.35, "door": 0.3, "window": 0.25, "stairs": 0.12, "indoors": 0.3}
OTHER_MAP_WEIGHT = 0.13
FAR_M_PER_PX = 0.055
_IS_INDOORS = torch.tensor([float(name == "indoors") for name in COARSE_MAPS]).view(1, -1, 1, 1)
SCALE_WEIGHTS = (0.5, 0.12)
_WEIGHTS = torch.tensor([MAP_WEIGHTS.get(name, OTHER_MAP_WEIGHT) for name in (*FINE_MAPS, *COARSE_MAPS)])


def _answers(network: nn.Module, batch: Batch) -> list[Tensor]:
    with torch.autocast("cpu", enabled=torch.ops.mkldnn._is_mkldnn_bf16_supported()):
        return [each.float().contiguous() for each in network(batch.image)]


def _nearness(batch: Batch) -> Tensor:
    """Far views are for what is indoors. They hold several times the walls, which would outweigh the usual views'."""
    return (2 * (math.log(FAR_M_PER_PX / MIDDLE_M_PER_PX) - batch.scales[:, :1])).exp().clamp(max=1)


def _map_losses(logits: Tensor, truth: Tensor, weights: Tensor) -> Tensor:
    """For each map, cross-entropy plus the Dice loss, which keeps thin lines from being given up."""
    shares, truth = logits.sigmoid(), truth.contiguous()

    def total(values: Tensor) -> Tensor:
        return (values.sum((2, 3), keepdim=True) * weights).sum((0, 2, 3))

    dice = 1 - (2 * total(shares * truth) + 1) / (total(shares * shares) + total(truth * truth) + 1)
    entropy = total(functional.binary_cross_entropy_with_logits(logits, truth, reduction="none"))
    return 2 * entropy / truth[:, 0].numel() + dice


def _where_walls_are(batch: Batch, scales: Tensor) -> Tensor:
    """The scale is asked only there."""
    return functional.avg_pool2d(batch.fine[:, :1], batch.fine.shape[-1] // scales.shape[-1])[:, 0]


def loss_of(network: nn.Module, batch: Batch) -> Tensor:
    fine, coarse, scales = _answers(network, batch)
    near = _nearness(batch)
    maps = torch.cat(
        [_map_losses(fine, batch.fine, near), _map_losses(coarse, batch.coarse, near.maximum(_IS_INDOORS))]
    )
    errors, log_spread = (scales[:, :2] - batch.scales).abs(), scales[:, 2].clamp(-2.8, 1)
    laplace = errors[:, 1] * (-log_spread).exp() + log_spread
    weights = _where_walls_are(batch, scales)
    scale_loss = ((SCALE_WEIGHTS[0] * errors[:, 0] + SCALE_WEIGHTS[1] * laplace) * weights).sum() / (
        weights.sum() + 1e-3
    )
    return (maps * _WEIGHTS).sum() + scale_loss


@torch.no_grad()
def validate(network: nn.Module, batches: list[Batch]) -> dict[str, float]:
    """F1 for each map, and the error in the logarithm of the scale: its signed mean, and the mean of its size."""
    network.eval()
    hits, totals, errors = torch.zeros(len(_WEIGHTS)), torch.zeros(len(_WEIGHTS)), []
    for batch in (each.as_shares() for each in batches):
        fine, coarse, scales = _answers(network, batch)
        pairs = [(fine > 0, batch.fine > 0.5), (coarse > 0, batch.coarse > 0.5)]
        hits += torch.cat([((said & true) * _nearness(batch)).sum((0, 2, 3)) for said, true in pairs])
        totals += torch.cat([((said.float() + true) * _nearness(batch)).sum((0, 2, 3)) for said, true in pairs])
        weights = _where_walls_are(batch, scales)
        errors.append(((scales[:, 1] - batch.scales[:, 1]) * weights).sum((1, 2)) / weights.sum((1, 2)))
    error = torch.cat(errors)
    figures = dict(zip((*FINE_MAPS, *COARSE_MAPS), (2 * hits / totals).tolist(), strict=True))
    figures |= {"scale_bias": float(error.nanmean()), "scale_error": float(error.abs().nanmean())}
    return {name: round(value, 3) for name, value in figures.items()}
