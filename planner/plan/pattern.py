"""A measured antenna pattern, stored in the plan."""

from typing import Annotated

import numpy as np
from msgspec import Meta

from planner.plan.values import Name, Value

_STEPS_PER_DB = 100
_DEEPEST_DB = 100


class Pattern(Value, frozen=True):
    name: Name
    gain_dbi: Annotated[float, Meta(ge=-30, le=60)]
    # Little-endian uint16, in hundredths of a dB below the peak: 360 degrees clockwise from the boresight, then
    # 360 downwards from the horizon ahead.
    losses: Annotated[bytes, Meta(min_length=1440, max_length=1440)]

    @staticmethod
    def of(name: str, gain_dbi: float, around_db: np.ndarray, down_db: np.ndarray) -> "Pattern":
        losses_db = np.clip(-np.concatenate([around_db, down_db]), 0, _DEEPEST_DB)
        return Pattern(name, gain_dbi, (losses_db * _STEPS_PER_DB).round().astype("<u2").tobytes())

    @property
    def cuts_db(self) -> np.ndarray:
        """[horizontal or vertical, degree], never above 0."""
        return np.frombuffer(self.losses, "<u2").reshape(2, 360) / -_STEPS_PER_DB
