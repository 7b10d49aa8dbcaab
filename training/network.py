"""A U-Net of five levels. It works at half size and below, which is what makes it quick on a CPU."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from training.plans.samples import COARSE_MAPS, FINE_MAPS

WIDTHS = (16, 32, 64, 96, 128)
MIDDLE_M_PER_PX = 0.035


def _layer(inputs: int, outputs: int, stride: int = 1) -> nn.Module:
    return nn.Sequential(nn.Conv2d(inputs, outputs, 3, stride, 1, bias=False), nn.BatchNorm2d(outputs), nn.ReLU(True))


class _Residual(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.layer = _layer(width, width)

    def forward(self, features: Tensor) -> Tensor:
        return features + self.layer(features)


class WallNet(nn.Module):
    """Darkness in. Out come the logits of the fine and coarse maps, and log(metres a pixel / `MIDDLE_M_PER_PX`)."""

    def __init__(self) -> None:
        super().__init__()
        first = nn.Sequential(nn.Conv2d(1, WIDTHS[0], 6, 2, 2, bias=False), nn.BatchNorm2d(WIDTHS[0]), nn.ReLU(True))
        steps = list(zip(WIDTHS, WIDTHS[1:], (1, 2, 2, 2), strict=False))
        self.down = nn.ModuleList(
            [first, *(nn.Sequential(_layer(a, b, 2), *(_Residual(b) for _ in range(depth))) for a, b, depth in steps)]
        )
        self.narrow = nn.ModuleList(nn.Conv2d(b, a, 1) for a, b, _ in reversed(steps))
        self.up = nn.ModuleList(_layer(a, a) for a, _, _ in reversed(steps))
        self.fine = nn.Conv2d(WIDTHS[0], 4 * len(FINE_MAPS), 3, padding=1)
        self.coarse = nn.Conv2d(WIDTHS[1], len(COARSE_MAPS), 1)
        self.scale = nn.Conv2d(WIDTHS[-1], 1, 1)
        for head in (self.fine, self.coarse):
            nn.init.constant_(head.bias, -3.0)  # Most of a plan is empty.

    def forward(self, darkness: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        levels = [darkness]
        for stage in self.down:
            levels.append(stage(levels[-1]))
        rising = [levels.pop()]
        for narrow, up in zip(self.narrow, self.up, strict=True):
            rising.append(up(functional.interpolate(narrow(rising[-1]), scale_factor=2) + levels.pop()))
        return functional.pixel_shuffle(self.fine(rising[-1]), 2), self.coarse(rising[-2]), self.scale(rising[0])


class Shipped(nn.Module):
    """With shares in place of logits, and the scale in log(metres a pixel)."""

    def __init__(self, network: nn.Module) -> None:
        super().__init__()
        self.network = network

    def forward(self, darkness: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        fine, coarse, scale = self.network(darkness)
        return fine.sigmoid(), coarse.sigmoid(), scale + torch.tensor(MIDDLE_M_PER_PX).log()
