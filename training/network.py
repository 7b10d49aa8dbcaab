"""A U-Net of five levels, over either of two encoders. It works at half size and below, to be quick on a CPU."""

from itertools import pairwise

import torch
from torch import Tensor, nn
from torch.nn import functional

from training.plans.paper import COARSE_MAPS, FINE_MAPS

WIDTHS = (16, 32, 64, 128, 160)
DEPTHS = (1, 2, 2, 2)
MIDDLE_M_PER_PX = 0.04
PRETRAINED = "timm/resnet18.a1_in1k"  # Apache-2.0.
IMAGENET_MEAN, IMAGENET_SPREAD = (0.485, 0.456, 0.406), (0.229, 0.224, 0.225)


def _layer(inputs: int, outputs: int, stride: int = 1, side: int = 3) -> nn.Module:
    convolution = nn.Conv2d(inputs, outputs, side, stride, (side - 1) // 2, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(True))


class _Residual(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.layer = _layer(width, width)

    def forward(self, features: Tensor) -> Tensor:
        return features + self.layer(features)


def _level(inputs: int, outputs: int, depth: int) -> nn.Module:
    return nn.Sequential(_layer(inputs, outputs, 2), *(_Residual(outputs) for _ in range(depth)))


class PlainEncoder(nn.Module):
    widths: tuple[int, ...] = WIDTHS

    def __init__(self) -> None:
        super().__init__()
        deeper = (_level(*pair, depth) for pair, depth in zip(pairwise(WIDTHS), DEPTHS, strict=True))
        self.levels = nn.ModuleList([_layer(3, WIDTHS[0], 2, 6), *deeper])

    def forward(self, colours: Tensor) -> list[Tensor]:
        found = [1 - colours]  # So that the padding is white.
        for level in self.levels:
            found.append(level(found[-1]))
        return found[1:]


class _ResNetBlock(nn.Module):
    """Its parts have the names that the published weights give them."""

    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__()
        stride = outputs // inputs
        self.conv1, self.bn1 = nn.Conv2d(inputs, outputs, 3, stride, 1, bias=False), nn.BatchNorm2d(outputs)
        self.conv2, self.bn2 = nn.Conv2d(outputs, outputs, 3, 1, 1, bias=False), nn.BatchNorm2d(outputs)
        shortcut = (nn.Conv2d(inputs, outputs, 1, stride, bias=False), nn.BatchNorm2d(outputs))
        self.downsample = nn.Sequential(*shortcut) if stride > 1 else nn.Identity()

    def forward(self, features: Tensor) -> Tensor:
        return (self.bn2(self.conv2(self.bn1(self.conv1(features)).relu())) + self.downsample(features)).relu()


class PretrainedEncoder(nn.Module):
    """ResNet-18 with its first layer frozen, for speed, and without its last stage, which alone is 33 MB."""

    widths: tuple[int, ...] = (WIDTHS[0], 64, 128, 256, WIDTHS[-1])

    def __init__(self) -> None:
        from huggingface_hub import hf_hub_download
        from safetensors.torch import load_file

        super().__init__()
        self.conv1, self.bn1 = nn.Conv2d(3, 64, 7, 2, 3, bias=False), nn.BatchNorm2d(64)
        self.layer1, self.layer2, self.layer3 = (
            nn.Sequential(_ResNetBlock(a, b), _ResNetBlock(b, b)) for a, b in pairwise((64, 64, 128, 256))
        )
        published = load_file(hf_hub_download(PRETRAINED, "model.safetensors"))
        self.load_state_dict({name: published[name] for name in self.state_dict()})
        self.first, self.last = _layer(3, WIDTHS[0], 2, 6), _level(256, WIDTHS[-1], 1)

    def forward(self, colours: Tensor) -> list[Tensor]:
        mean, spread = (torch.tensor(each).view(3, 1, 1) for each in (IMAGENET_MEAN, IMAGENET_SPREAD))
        with torch.no_grad():
            found = [functional.max_pool2d(self.bn1(self.conv1((colours - mean) / spread)), 3, 2, 1).relu()]
        for level in (self.layer1, self.layer2, self.layer3, self.last):
            found.append(level(found[-1]))
        return [self.first(1 - colours), *found[1:]]


ENCODERS: dict[str, type[PlainEncoder | PretrainedEncoder]] = {"plain": PlainEncoder, "pretrained": PretrainedEncoder}


class PlanNet(nn.Module):
    """Colours from 0 to 1 in. Out come the logits of the fine and coarse maps, and three maps about the scale.

    Those are the logarithms of: metres a pixel if the rooms were of the usual sizes, and true metres a pixel, both over
    `MIDDLE_M_PER_PX`; and the mean error to expect of the second.
    """

    def __init__(self, encoder: str) -> None:
        super().__init__()
        self.encoder = ENCODERS[encoder]()
        rising = list(pairwise(reversed(WIDTHS)))
        self.skips = nn.ModuleList(
            nn.Identity() if a == b else nn.Conv2d(a, b, 1) for a, b in zip(self.encoder.widths, WIDTHS, strict=True)
        )
        self.narrow = nn.ModuleList(nn.Conv2d(a, b, 1) for a, b in rising)
        self.up = nn.ModuleList(_layer(b, b) for _, b in rising)
        self.fine = nn.Conv2d(WIDTHS[0], 4 * len(FINE_MAPS), 3, padding=1)
        self.coarse = nn.Conv2d(WIDTHS[1], len(COARSE_MAPS), 1)
        self.broad = nn.Conv2d(WIDTHS[2], len(COARSE_MAPS), 1)
        self.scale = nn.Conv2d(WIDTHS[-1], 3, 1)
        for head in (self.fine, self.coarse):
            nn.init.constant_(head.bias, -3.0)  # Most of a plan is empty.

    def forward(self, colours: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        levels = [skip(level) for skip, level in zip(self.skips, self.encoder(colours), strict=True)]
        rising = [levels.pop()]
        for narrow, up in zip(self.narrow, self.up, strict=True):
            rising.append(up(functional.interpolate(narrow(rising[-1]), scale_factor=2) + levels.pop()))
        coarse = self.coarse(rising[-2]) + functional.interpolate(self.broad(rising[-3]), scale_factor=2)
        return functional.pixel_shuffle(self.fine(rising[-1]), 2), coarse, self.scale(rising[0])


class Shipped(nn.Module):
    """A picture's bytes in, by row, column and channel. Shares out in place of logits, and plain logarithms."""

    def __init__(self, network: nn.Module) -> None:
        super().__init__()
        self.network = network

    def forward(self, picture: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        fine, coarse, scale = self.network(picture.permute(2, 0, 1)[None].float() / 255)
        middle = torch.tensor([MIDDLE_M_PER_PX, MIDDLE_M_PER_PX, 1.0]).log().view(3, 1, 1)
        return fine[0].sigmoid(), coarse[0].sigmoid(), scale[0] + middle
