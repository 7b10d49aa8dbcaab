"""Split a walked trace into path loss, shadowing and fast fading, and fit the usual distributions to the last."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

from planner.errors import InputError
from planner.propagation.model import wavelength_m
from planner.propagation.scene import Floats

MIN_SAMPLES = 100
_WINDOW_WAVELENGTHS = 40  # Lee's: long enough to average the fast fading out, short enough to keep the shadows.
_MIN_WINDOW_SAMPLES = 15
_MOST_FITTED = 20_000

# scipy's distribution, and its shape and scale as the parameters that radio engineers quote.
_FAMILIES: dict[str, tuple[Any, Any]] = {
    "Log-normal": (
        stats.lognorm,
        lambda s, scale: {"mean_db": 20 * math.log10(scale), "sigma_db": 20 * s / math.log(10)},
    ),
    "Rayleigh": (stats.rayleigh, lambda scale: {"sigma": scale}),
    "Rice": (stats.rice, lambda b, scale: {"k": b**2 / 2, "sigma": scale}),
    "Nakagami": (stats.nakagami, lambda m, scale: {"m": m, "omega": scale**2}),
    "Weibull": (stats.weibull_min, lambda shape, scale: {"shape": shape, "scale": scale}),
}


@dataclass(frozen=True)
class DistributionFit:
    name: str
    parameters: dict[str, float]
    distribution: Any  # Frozen, with pdf and cdf.
    aic: float
    chi_square: float
    chi_square_p: float
    ks: float
    ks_p: float  # Generous, since the parameters come from the same samples.

    def cells(self) -> tuple[str, ...]:
        parameters = ", ".join(f"{name} = {value:.3g}" for name, value in self.parameters.items())
        return (
            self.name,
            parameters,
            f"{self.chi_square:.1f}",
            f"{self.chi_square_p:.2g}",
            f"{self.ks:.3f}",
            f"{self.ks_p:.2g}",
        )


FIT_HEADERS = ("Distribution", "Parameters", "χ²", "Its p", "Kolmogorov-Smirnov", "Its p")


@dataclass(frozen=True)
class Fading:
    distance_m: Floats
    level_db: Floats
    path_db: Floats
    shadowing_db: Floats
    envelope: Floats  # The fast fading's amplitude, with a mean square of about 1.
    exponent: float
    window_m: float
    shadowing: DistributionFit
    fits: tuple[DistributionFit, ...]  # Best first, by Akaike's criterion.

    def sentence(self) -> str:
        return (
            f"Exponent {self.exponent:.2f}; shadowing σ {self.shadowing_db.std():.1f} dB over windows of "
            f"{self.window_m:.3g} m; the fast fading is nearest to {self.fits[0].name}."
        )


def analyse(distance_m: Floats, level_db: Floats, frequency_mhz: float, window_m: float | None = None) -> Fading:
    """The samples are in the order walked; each has its distance from the transmitter."""
    if len(level_db) < MIN_SAMPLES or not np.ptp(np.maximum(distance_m, 1)):
        raise InputError(f"fading statistics need at least {MIN_SAMPLES} samples, at more than one distance")
    walked_m = np.append(0, np.cumsum(np.abs(np.diff(distance_m))))
    if window_m is None:
        window_m = max(
            _WINDOW_WAVELENGTHS * float(wavelength_m(frequency_mhz)), _MIN_WINDOW_SAMPLES * walked_m[-1] / len(walked_m)
        )
    if not 0 < window_m < walked_m[-1] / 2:
        raise InputError(f"a window of {window_m:.3g} m does not fit twice in the {walked_m[-1]:.3g} m walked")
    log_distance = np.log10(np.maximum(distance_m, 1))
    # The trend comes off first, so that its slope within a window is not taken for fading.
    trend_db = np.polyval(np.polyfit(log_distance, level_db, 1), log_distance)
    power = 10 ** ((level_db - trend_db) / 10)
    first, end = (
        np.searchsorted(walked_m, walked_m - window_m / 2),
        np.searchsorted(walked_m, walked_m + window_m / 2, "right"),
    )
    sums = np.append(0, np.cumsum(power))
    local_power = np.maximum((sums[end] - sums[first]) / (end - first), 1e-30)
    local_db, envelope = trend_db + 10 * np.log10(local_power), np.sqrt(power / local_power)
    if envelope.std() < 1e-4:
        raise InputError("the levels do not vary within a window, so there is no fast fading to fit")
    line = np.polyfit(log_distance, local_db, 1)
    path_db = line[0] * log_distance + line[1]
    apart = np.unique(np.searchsorted(walked_m, np.arange(0, walked_m[-1], window_m)))  # Independent windows.
    shadowing = fit_distribution("Log-normal", 10 ** ((local_db - path_db)[apart] / 20))
    fits = sorted(
        (fit_distribution(name, envelope[:: -(-len(envelope) // _MOST_FITTED)]) for name in _FAMILIES),
        key=lambda fit: fit.aic,
    )
    return Fading(
        distance_m,
        level_db,
        path_db,
        local_db - path_db,
        envelope,
        float(-line[0] / 10),
        window_m,
        shadowing,
        tuple(fits),
    )


def fit_distribution(name: str, amplitudes: Floats) -> DistributionFit:
    """By maximum likelihood. The χ² test uses bins of equal chance."""
    family, named = _FAMILIES[name]
    guess = (math.sqrt(max((amplitudes.mean() / amplitudes.std()) ** 2 - 2, 0.5)),) if family is stats.rice else ()
    start = {"scale": float(amplitudes.std())} if guess else {}
    *shapes, _, scale = map(float, family.fit(amplitudes, *guess, floc=0, **start))
    fitted, estimated = family(*shapes, scale=scale), len(shapes) + 1
    bins = max(min(round(2 * len(amplitudes) ** 0.4), len(amplitudes) // 5), estimated + 2)
    chi_square = stats.chisquare(np.histogram(fitted.cdf(amplitudes), bins, (0, 1))[0], ddof=estimated)
    ks, aic = (
        stats.kstest(amplitudes, fitted.cdf),
        2 * estimated - 2 * np.maximum(fitted.logpdf(amplitudes), -700).sum(),
    )
    return DistributionFit(
        name, named(*shapes, scale), fitted, *map(float, (aic, *chi_square, ks.statistic, ks.pvalue))
    )
