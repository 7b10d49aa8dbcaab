"""Where a model's source says that it holds."""

from dataclasses import dataclass
from typing import Any

import numpy as np

Range = tuple[float, float]


@dataclass(frozen=True)
class Validity:
    frequency_mhz: Range | None = None
    distance_m: Range | None = None
    tx_height_m: Range | None = None
    rx_height_m: Range | None = None

    def _described(self) -> list[tuple[str, Range | None]]:
        named = (
            ("frequency", "MHz", self.frequency_mhz),
            ("distance", "m", self.distance_m),
            ("transmitter height", "m", self.tx_height_m),
            ("receiver height", "m", self.rx_height_m),
        )
        return [(f"{name} {span[0]:,g} to {span[1]:,g} {unit}" if span else "", span) for name, unit, span in named]

    def text(self) -> str:
        return "; ".join(text for text, span in self._described() if span) or "no stated limit"

    def warnings(self, name: str, *used: Any) -> list[str]:
        """`used` holds the frequencies, distances, transmitter heights and receiver heights, or the first few."""
        outside = [
            text
            for (text, span), values in zip(self._described(), used, strict=False)
            if span and np.size(values) and (np.min(values) < span[0] or np.max(values) > span[1])
        ]
        return [f"{name} is used outside its range: {'; '.join(outside)}."] if outside else []
