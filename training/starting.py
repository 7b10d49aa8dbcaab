"""Start from a network that has shipped, which saves hours. It may be narrower, see only grey, and give fewer maps."""

from pathlib import Path
from typing import Any

import onnx
import torch
from torch import Tensor, nn

from training.network import PlanNet

HEADS = ("fine", "coarse", "broad", "scale")
WEIGHT_SIZE = 0.06  # Root mean square. Before a normalisation it sets only how fast the weights turn.


def _convolutions(path: Path) -> tuple[list[list[Tensor]], dict[str, list[Tensor]]]:
    """The weights and biases of the trunk in the order of their use, and of the heads by name."""
    graph = onnx.load(path).graph
    values = {each.name: torch.tensor(onnx.numpy_helper.to_array(each)) for each in graph.initializer}
    found = [
        (node.name.split("/")[2], [values[k] for k in node.input[1:]]) for node in graph.node if node.op_type == "Conv"
    ]
    return [each for name, each in found if name not in HEADS], {name: each for name, each in found if name in HEADS}


def _copy(convolution: nn.Conv2d, weights: Tensor, biases: Tensor) -> None:
    if weights.shape[1] == 1:
        weights = weights.expand(-1, 3, -1, -1) / 3
    convolution.weight[: len(weights)] = 0
    convolution.weight[: len(weights), : weights.shape[1]] = weights
    if convolution.bias is not None:
        convolution.bias[: len(biases)] = biases


@torch.no_grad()
def start_from(network: PlanNet, path: Path, colours: Tensor) -> None:
    """A shipped file has its normalisations folded in. They are set again so that `colours` gives the same answers."""
    trunk, heads = _convolutions(path)
    network.broad.weight.zero_()
    for name, values in heads.items():
        _copy(getattr(network, name), *values)
    waiting = iter(trunk)
    last: list[Any] = []

    def load(module: nn.Module, given: tuple[Tensor]) -> None:
        if isinstance(module, nn.Conv2d):
            last[:] = [module, *next(waiting)]
            _copy(*last)
            return
        convolution, _, biases = last
        module.weight[: len(biases)] = given[0].std((0, 2, 3))[: len(biases)]
        module.bias[: len(biases)] = given[0].mean((0, 2, 3))[: len(biases)] + biases
        convolution.weight *= WEIGHT_SIZE / convolution.weight.square().mean((1, 2, 3), keepdim=True).sqrt()

    layers = (each for name, each in network.named_modules() if name not in HEADS)
    hooks = [each.register_forward_pre_hook(load) for each in layers if isinstance(each, nn.Conv2d | nn.BatchNorm2d)]
    network(colours)
    for hook in hooks:
        hook.remove()
