import math

import numpy as np
import pytest

from planner.errors import InputError
from planner.survey.fading import analyse

COUNT = 6000


def rice(random, k):
    return np.abs(math.sqrt(2 * k) + random.normal(size=COUNT) + 1j * random.normal(size=COUNT))


@pytest.mark.parametrize(
    ("name", "amplitudes", "parameter", "value"),
    [
        ("Rayleigh", lambda random: rice(random, 0), "sigma", math.sqrt(0.5)),
        ("Rice", lambda random: rice(random, 4), "k", 4),
        ("Nakagami", lambda random: np.sqrt(random.gamma(2.5, size=COUNT)), "m", 2.5),
        ("Weibull", lambda random: random.weibull(5, COUNT), "shape", 5),
        ("Log-normal", lambda random: 10 ** (random.normal(0, 3, COUNT) / 20), "sigma_db", 3),
    ],
)
def test_known_parameters_come_back_from_a_generated_walk(name, amplitudes, parameter, value):
    distance_m = np.linspace(10, 370, COUNT)
    shadowing_db = 4 * math.sqrt(2) * np.sin(distance_m * 2 * math.pi / 60 + 1.5)  # σ = 4 dB
    shadowing_db -= np.polyval(np.polyfit(np.log10(distance_m), shadowing_db, 1), np.log10(distance_m))  # No trend.
    found = analyse(
        distance_m,
        -30 - 28 * np.log10(distance_m) + shadowing_db + 20 * np.log10(amplitudes(np.random.default_rng(1))),
        2437,
    )
    fits = {fit.name: fit for fit in found.fits}
    assert (found.exponent, found.shadowing_db.std()) == (pytest.approx(2.8, abs=0.12), pytest.approx(4, abs=0.25))
    assert found.window_m == pytest.approx(40 * 0.123, abs=0.01)
    assert fits[name].parameters[parameter] == pytest.approx(value, rel=0.13)
    assert fits[name].aic < found.fits[0].aic + 4
    assert fits[name].ks_p > 0.01
    wrong = fits["Rayleigh" if name == "Log-normal" else "Log-normal"]
    assert max(wrong.ks_p, wrong.chi_square_p) < 1e-6


def test_short_and_flat_traces_are_refused():
    with pytest.raises(InputError, match="at least 100"):
        analyse(np.arange(1.0, 50), np.zeros(49), 2437)
    with pytest.raises(InputError, match="do not vary"):
        analyse(np.arange(1.0, 500), np.zeros(499), 2437)
