"""The choices that a user can make in place of the importer. Light enough for `--help`."""

from dataclasses import dataclass

from planner.errors import InputError

UNITS: dict[str, float] = {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254, "ft": 0.3048}
"""Metres per drawing unit."""

_SPELLINGS = {
    "mm": ("millimetre", "millimetres", "millimeter", "millimeters"),
    "cm": ("centimetre", "centimetres", "centimeter", "centimeters"),
    "m": ("metre", "metres", "meter", "meters"),
    "in": ("inch", "inches", '"'),
    "ft": ("foot", "feet", "'"),
}


@dataclass(frozen=True)
class CadOptions:
    """What is left out is worked out from the drawing."""

    unit: str | None = None
    wall_layers: tuple[str, ...] = ()
    material: str | None = None


AUTOMATIC = CadOptions()


def unit_named(spelling: str) -> str:
    """The key of `UNITS` that a spelling such as "Feet" stands for."""
    word = spelling.strip().lower()
    for unit, others in _SPELLINGS.items():
        if word == unit or word in others:
            return unit
    raise InputError(f"unknown unit {spelling!r}: choose from {', '.join(UNITS)}")
