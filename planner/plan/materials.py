"""What a wall, door, window or slab takes from a signal, by frequency."""

from collections.abc import Mapping
from functools import cache
from itertools import pairwise
from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from planner.bundled import resource_table
from planner.plan.values import Loss, Name, Value

Frequency = Annotated[float, Meta(ge=1, le=100_000)]

WET_FACTOR = 1.1


class BandLoss(Value, frozen=True):
    """The loss at normal incidence throughout one band, and the range that the source gives."""

    low_mhz: Frequency
    high_mhz: Frequency
    loss_db: Loss
    range_db: tuple[Loss, Loss] | None = None


class Material(Value, frozen=True):
    id: Name
    name: Name
    bands: Annotated[tuple[BandLoss, ...], Meta(min_length=1)]
    use: Literal["wall", "door", "window", "floor"] = "wall"
    colour: Annotated[str, Meta(pattern="^#[0-9a-fA-F]{6}$")] = "#555555"
    source: Name = ""
    fitted: bool = False  # To a survey.
    # Whose TR 38.901 curve scales the loss beyond the bands. None holds it level.
    substance: Literal["concrete", "glass", "coated-glass", "wood"] | None = None

    def loss_db(self, frequency_mhz: float) -> float:
        bands = sorted(self.bands, key=lambda band: band.low_mhz)
        if frequency_mhz < bands[0].low_mhz:
            return bands[0].loss_db * self._scale(bands[0].low_mhz, frequency_mhz)
        for below, above in pairwise(bands):
            if frequency_mhz <= below.high_mhz:
                return below.loss_db
            if frequency_mhz < above.low_mhz:
                share = (frequency_mhz - below.high_mhz) / (above.low_mhz - below.high_mhz)
                return below.loss_db + share * (above.loss_db - below.loss_db)
        last = bands[-1]
        return last.loss_db * self._scale(last.high_mhz, max(frequency_mhz, last.high_mhz))

    def band_at(self, frequency_mhz: float) -> BandLoss | None:
        """None means that the loss there is an estimate."""
        return next((band for band in self.bands if band.low_mhz <= frequency_mhz <= band.high_mhz), None)

    def _scale(self, from_mhz: float, to_mhz: float) -> float:
        if self.substance is None:
            return 1.0
        base_db, db_per_ghz = resource_table("materials")["curves"][self.substance]
        return (base_db + db_per_ghz * to_mhz / 1000) / (base_db + db_per_ghz * from_mhz / 1000)


@cache
def library() -> dict[str, Material]:
    materials = msgspec.convert(resource_table("materials")["material"], list[Material])
    return {material.id: material for material in materials}


def group_materials(materials: Mapping[str, Material]) -> dict[str, list[Material]]:
    """The user's own first, and then the library's groups."""
    groups = {name: [materials[each] for each in ids] for name, ids in resource_table("materials")["groups"].items()}
    return {"Your own": [each for each in materials.values() if each.id not in library()], **groups}
