"""How a model declares itself. The window, the command line and the docs all read this."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from planner.errors import InputError
from planner.propagation.paths import Paths, Values

SPEED_OF_LIGHT_M_PER_US = 299.792458

Settings = Mapping[str, Any]


@dataclass(frozen=True)
class Parameter:
    name: str
    label: str
    default: float | str | None  # None: the model works it out, as `automatic` says.
    unit: str = ""
    low: float = -math.inf
    high: float = math.inf
    choices: tuple[str, ...] = ()
    automatic: str = ""

    def parse(self, value: float | str) -> float | str:
        if self.choices:
            if value not in self.choices:
                raise InputError(f"{self.name} is one of {', '.join(self.choices)}, not {value!r}")
            return value
        try:
            number = float(value)
        except ValueError:
            raise InputError(f"{self.name} is a number, not {value!r}") from None
        if not self.low <= number <= self.high:
            raise InputError(f"{self.name} lies from {self.low:g} to {self.high:g}, not at {number:g}")
        return number


@dataclass(frozen=True)
class Validity:
    """Where the source says that the model holds."""

    frequency_mhz: tuple[float, float] | None = None
    distance_m: tuple[float, float] | None = None
    tx_height_m: tuple[float, float] | None = None
    rx_height_m: tuple[float, float] | None = None

    def ranges(self) -> list[tuple[str, str, tuple[float, float] | None]]:
        return [
            ("frequency", "MHz", self.frequency_mhz),
            ("distance", "m", self.distance_m),
            ("transmitter height", "m", self.tx_height_m),
            ("receiver height", "m", self.rx_height_m),
        ]

    def warnings(self, name: str, *used: Values | list[float]) -> list[str]:
        """`used` holds the frequencies, distances, transmitter heights and receiver heights."""
        outside = [
            f"{quantity} ({span[0]:,g} to {span[1]:,g} {unit})"
            for (quantity, unit, span), values in zip(self.ranges(), used, strict=True)
            if span and np.size(values) and (np.min(values) < span[0] or np.max(values) > span[1])
        ]
        return [f"{name} is used outside its range of {' and '.join(outside)}."] if outside else []


@dataclass(frozen=True)
class Model:
    id: str
    name: str
    summary: str  # When it fits.
    formula: str
    source: str
    loss_db: Callable[[Paths, Settings], Values]
    parameters: tuple[Parameter, ...] = ()
    validity: Validity = Validity()

    def settings(self, chosen: Mapping[str, float | str] | None = None) -> dict[str, Any]:
        """The defaults with the chosen values, checked, in their place."""
        known = {parameter.name: parameter for parameter in self.parameters}
        settings = {name: parameter.default for name, parameter in known.items()}
        for name, value in (chosen or {}).items():
            if name not in known:
                raise InputError(f"{self.id} has no parameter {name!r}; it has {', '.join(known) or 'none'}")
            settings[name] = known[name].parse(value)
        return settings


REFERENCE_LOSS = Parameter("l0_db", "Loss at 1 m", None, "dB", 0, 150, automatic="free space")


def exponent(name: str = "n", default: float = 2.0, label: str = "Distance exponent") -> Parameter:
    return Parameter(name, label, default, "", 0.5, 8)


def log10(values: Values) -> Values:
    """A plain float for one number, which keeps float32 maps in float32."""
    return np.log10(values) if isinstance(values, np.ndarray) else math.log10(values)


def wavelength_m(frequency_mhz: Values) -> Values:
    return SPEED_OF_LIGHT_M_PER_US / frequency_mhz


def loss_at_1m_db(paths: Paths, settings: Settings) -> Values:
    """Friis, 20 log(4π / λ), unless the user has measured it."""
    measured_db = settings.get("l0_db")
    return 20 * log10(4 * math.pi / wavelength_m(paths.frequency_mhz)) if measured_db is None else measured_db
