"""A model's parameters and the materials' losses, as the numbers that readings can change."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from planner.coverage.estimate.samples import Samples
from planner.propagation.link_paths import LinkPaths
from planner.propagation.model import OFFSET, REFERENCE_LOSS, Model, Parameter, Settings
from planner.propagation.scene import Floats

_MATERIAL_SPREAD = (2.0, 0.4)  # dB, or this share of the default if that is more.
_MAX_MATERIAL_DB = 120.0
_STEP = 1e-4


@dataclass(frozen=True)
class Unknown:
    """A number to fit, on the scale on which it is fitted."""

    parameter: Parameter
    start: float
    material: int | None = None

    def scaled(self, value: float) -> float:
        return math.log10(value) if self.parameter.logarithmic else value

    def value(self, scaled: float) -> float:
        value = 10**scaled if self.parameter.logarithmic else scaled
        return min(max(float(value), self.parameter.low), self.parameter.high)


class Unknowns:
    """`listed` are those that the readings say something about, then the rest, which only add to the doubt."""

    def __init__(self, model: Model, chosen: Settings, samples: Samples) -> None:
        """The `chosen` settings are where the fit starts from."""
        self.model, self.samples, self.settings = (
            model,
            samples,
            model.settings({n: v for n, v in chosen.items() if v is not None}),
        )
        anchored, fitted = samples.loss_at_1m_db is not None, [each for each in model.parameters if each.spread]
        if anchored and REFERENCE_LOSS in model.parameters:
            self.settings[REFERENCE_LOSS.name] = samples.loss_at_1m_db
        self.listed = self._candidates([each for each in fitted if not anchored or each is not OFFSET] or fitted)
        slopes = self.slopes(samples.paths, self.start)[samples.heard]
        # A parameter that only shifts the level is already spoken for; so is a step, such as partition or wall.
        is_smooth = np.abs(slopes).max(axis=0, initial=0) < 0.1 / _STEP
        varies = np.ptp(slopes, axis=0) > 1e-4 if len(slopes) else ~is_smooth
        informed = [e for e, fits in zip(self.listed, varies & is_smooth, strict=True) if fits or e.parameter.is_level]
        self.informed_count = len(informed)
        self.listed = informed + [e for e in self.listed if e not in informed and e.material is not None]

    @property
    def start(self) -> Floats:
        return np.array([each.start for each in self.listed])

    @property
    def spreads(self) -> Floats:
        return np.array([each.parameter.spread for each in self.listed], float)

    @property
    def bounds(self) -> Floats:
        return np.array(
            [[each.scaled(getattr(each.parameter, end)) for each in self.listed] for end in ("low", "high")]
        )

    def _candidates(self, parameters: list[Parameter]) -> list[Unknown]:
        unknowns = []
        for parameter in parameters:
            start: Any = parameter.typical if self.settings[parameter.name] is None else self.settings[parameter.name]
            unknowns.append(Unknown(parameter, math.log10(start) if parameter.logarithmic else start))
        for index, (material, loss_db) in enumerate(
            zip(self.samples.materials, self.samples.paths.material_loss_db.tolist(), strict=True)
        ):
            spread_db = max(_MATERIAL_SPREAD[0], _MATERIAL_SPREAD[1] * loss_db)
            parameter = Parameter(
                material.id, material.name, loss_db, "dB", 0, max(_MAX_MATERIAL_DB, loss_db), spread=spread_db
            )
            unknowns.append(Unknown(parameter, loss_db, index))
        return unknowns

    def values(self, scaled: Floats) -> tuple[dict[str, Any], Floats]:
        """The model's settings and the materials' losses. `scaled` may stop after the informed ones."""
        settings, losses_db = dict(self.settings), self.samples.paths.material_loss_db.copy()
        for unknown, number in zip(self.listed, scaled.tolist(), strict=False):
            if unknown.material is None:
                settings[unknown.parameter.name] = unknown.value(number)
            else:
                losses_db[unknown.material] = unknown.value(number)
        return settings, losses_db

    def loss_db(self, paths: LinkPaths, scaled: Floats) -> Floats:
        settings, losses_db = self.values(scaled)
        return np.zeros(len(paths.range_m)) + self.model.total_db(replace(paths, material_loss_db=losses_db), settings)

    def slopes(self, paths: LinkPaths, scaled: Floats) -> Floats:
        """[link, unknown]: how each loss changes with each."""
        steps, base_db = (
            np.where(scaled + _STEP > self.bounds[1, : len(scaled)], -_STEP, _STEP),
            self.loss_db(paths, scaled),
        )
        return np.column_stack([self.loss_db(paths, scaled + each) - base_db for each in np.diag(steps)]) / steps
