"""Lengths as people read and type them, in metres or feet."""

import re
from typing import Literal

from planner.errors import InputError

Units = Literal["m", "ft"]

METRES_PER = {
    "m": 1.0,
    "cm": 0.01,
    "mm": 0.001,
    "km": 1000.0,
    "ft": 0.3048,
    "'": 0.3048,
    "in": 0.0254,
    '"': 0.0254,
}
_NUMBER = r"(\d+\.?\d*|\.\d+)"


def length_text(length_m: float, units: Units, decimals: int = 2) -> str:
    return f"{round(length_m / METRES_PER[units], decimals) + 0.0:.12g} {units}".replace("-", "−")


def area_text(area_m2: float, units: Units, decimals: int = 0) -> str:
    return f"{area_m2 / METRES_PER[units] ** 2:,.{decimals}f} {units}²"


def parse_length_m(text: str, units: Units) -> float:
    """3.5, 3,5 m, 350cm, 11 ft or 11' 6". A bare number is in `units`."""
    typed = text.lower().replace(",", ".").replace("−", "-").replace("′", "'").replace("″", '"').strip()
    sign = -1 if typed.startswith("-") else 1
    typed = typed.lstrip("+- ")
    if both := re.fullmatch(rf"{_NUMBER} ?(?:'|ft)[ -]*{_NUMBER} ?(?:\"|in)?", typed):
        return sign * (float(both[1]) * METRES_PER["ft"] + float(both[2]) * METRES_PER["in"])
    single = re.fullmatch(rf"{_NUMBER} ?(\S*)", typed)
    if not single or (single[2] or units) not in METRES_PER:
        raise InputError(f"{text!r} is not a length: try 3.5, 350 cm or 11' 6\"")
    return sign * float(single[1]) * METRES_PER[single[2] or units]
