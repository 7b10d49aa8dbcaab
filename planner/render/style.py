"""Colours and fonts, for light and dark backgrounds, and the user's choices of look."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QFont, QGuiApplication

from planner.plan.layers import Layer


@dataclass(frozen=True)
class Theme:
    dark: bool
    paper: str
    ink: str
    faint_ink: str
    rule: str
    accent: str
    good: str
    bad: str
    caution: str

    def line_colour(self, colour: str) -> QColor:
        """A material's colour, lightened where it would vanish on a dark background."""
        shown = QColor(colour)
        if self.dark:
            lightness = max(shown.lightnessF(), 1.05 - shown.lightnessF() * 0.8)
            shown.setHslF(max(shown.hslHueF(), 0), shown.hslSaturationF(), min(lightness, 0.96))
        return shown


LIGHT = Theme(False, "#ffffff", "#1c2129", "#5b6573", "#e4e7ec", "#1664d9", "#13753a", "#c0271d", "#96590a")
DARK = Theme(True, "#1b1e23", "#eef0f3", "#a3abb7", "#2d323a", "#5ea2ff", "#5fd08a", "#ff8a80", "#f2b84b")


@dataclass(frozen=True)
class Look:
    theme: Theme = LIGHT
    opacity: float = 0.9
    mark_failing: bool = True  # Also where only another criterion than the map's fails.
    ghost: bool = True  # Of the floor below.
    grid: bool = True
    unfolded: bool = False  # The panels' technical fields.
    other_floors: int = 1  # How far up and down access points show, dimmed.
    hidden: frozenset[Layer] = frozenset()


def font(size_px: float, bold: bool = False) -> QFont:
    """Sized in pixels and unhinted, so that text scales with the painter."""
    chosen = QFont(QGuiApplication.font())
    chosen.setPixelSize(round(size_px))
    chosen.setBold(bold)
    chosen.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    chosen.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)  # So it looks the same on a kept layer.
    return chosen


def faded(colour: str | QColor, opacity: float) -> QColor:
    shown = QColor(colour)
    shown.setAlphaF(opacity)
    return shown
