"""Colour scales. Where the requirement sets a threshold, the steps are laid out around it."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from PySide6.QtGui import QColor

from planner.bundled import resource_table
from planner.coverage.maps import channels_in_use
from planner.coverage.measured import needed_dbm
from planner.coverage.service import needed_signal_dbm
from planner.plan.document import Plan
from planner.plan.text import one_line
from planner.render.style import Theme
from planner.wording import signed


@dataclass(frozen=True)
class Scale:
    """Steps of colour. A value at an edge belongs to the step above it."""

    edges: tuple[float, ...]
    names: tuple[str, ...] = ()  # One a step, where the steps are classes rather than ranges.
    falling: bool = False  # Whether less is better.
    failing: int = 0  # How many of the worst steps fall short.
    need: str = ""  # What the legend says at the threshold.
    stands_for_verdict: bool = False  # Then it also marks what fails by another criterion.
    stops: tuple[str, ...] = ()  # In place of the palette.
    in_short: str = ""  # What the legend says where the names are too many for it.

    def colours(self, theme: Theme) -> list[QColor]:
        steps = len(self.edges) + 1
        if self.stops:
            return list(_ramp(self.stops, steps))
        good, warm = tuple(palette(theme)["good"]), palette(theme)["failing"]
        good_ones = _ramp(good, steps - self.failing) if steps - self.failing > 1 else [QColor(good[2])]
        worst_first = [*map(QColor, reversed(warm[: self.failing])), *good_ones]
        return worst_first[:: -1 if self.falling else 1]

    @property
    def threshold(self) -> int:
        """How many steps lie below it."""
        return len(self.edges) + 1 - self.failing if self.falling else self.failing

    @property
    def edge_labels(self) -> list[str]:
        return [signed(float(f"{edge:.3g}") if edge > 0 else round(edge)) for edge in self.edges]


def palette(theme: Theme) -> dict:
    return resource_table("palettes")["dark" if theme.dark else "light"]


@lru_cache(64)
def _ramp(stops: tuple[str, ...], count: int) -> list[QColor]:
    channels, places = np.array([QColor(each).getRgb() for each in stops]), np.linspace(0, len(stops) - 1, count)
    mixed = [np.interp(places, np.arange(len(stops)), channel).round().astype(int) for channel in channels.T]
    return [QColor(*rgba) for rgba in np.transpose(mixed).tolist()]


def _counts(most: int, allowed: int | None = None) -> Scale:
    most = most if allowed is None else allowed + 3
    first = max(most - 8, 0)
    names = (f"≤{first}" if first else "0", *map(str, range(first + 1, most)), f"{most}+")
    scale = Scale(tuple(np.arange(first, most) + 0.5), names, falling=True)
    return scale if allowed is None else replace(scale, failing=3, need="limit")


def _levels(needed_db: float | None, usual_db: float, margin_db: float = 0.0) -> Scale:
    if needed_db is None or not np.isfinite(needed_db):
        return Scale(tuple(usual_db + step for step in range(-10, 20, 5)))
    need = f"{signed(round(needed_db - margin_db))} needed + {margin_db:g} dB fade margin" if margin_db else "needed"
    return Scale(tuple(needed_db + step for step in range(-10, 30, 5)), failing=3, need=need)


def _rates(needed_mbps: float, plan: Plan) -> Scale:
    if not needed_mbps:
        return Scale((0.3, 1, 2, 4, 8, 16) if plan.prediction.band == "0.9" else (6, 25, 50, 100, 200, 400, 800))
    return Scale(tuple(needed_mbps * 2**step for step in range(-1, 6)), failing=2, need="needed")


_DIFFERENCE = Scale((-20, -10, -5, -1, 1, 5, 10, 20), stops=("#b35806", "#f5b968", "#f2f2f2", "#a9a2cf", "#542788"))
# Cool ones of Paul Tol's schemes, which colour-blind eyes can tell apart.
SERVER_COLOURS = ("#77aadd", "#bbcc33", "#aa88cc", "#99ddff", "#44bb99", "#bbbbbb", "#ccddaa", "#5588aa")
_DISTINCT_SERVER_COLOURS, _GOLDEN_TURN = 6, 0.382


def _channels(channels: list[int]) -> Scale:
    """No two have the same colour, or they would seem to clash. None is red, which means failing."""
    count, names = max(len(channels), 1), tuple(map(str, channels)) or ("",)
    spread = (
        QColor.fromHslF(0.1 + 0.8 * (n * _GOLDEN_TURN % 1), 0.55, (0.58, 0.78)[n % 2]).name() for n in range(count)
    )
    stops = SERVER_COLOURS[:count] if count <= _DISTINCT_SERVER_COLOURS else tuple(spread)
    in_short = "Each colour is a channel, which the labels give."
    return Scale(tuple(each - 0.5 for each in channels[1:]), names, stops=stops, in_short=in_short)


def scale_of(kind_id: str, plan: Plan) -> Scale:
    if kind_id == "best-server":
        names = tuple(one_line(each.name)[:10] for each in plan.access_points) or ("",)
        stops = tuple(SERVER_COLOURS[index % len(SERVER_COLOURS)] for index in range(len(names)))
        in_short = "Each colour is served by the access point within it."
        return Scale(tuple(np.arange(len(names) - 1) + 0.5), names, stops=stops, in_short=in_short)
    if kind_id == "channel":
        return _channels(channels_in_use(plan))
    asked, margin_db = plan.requirement, plan.requirement.margin_db

    def with_margin(level_db: float | None, usual_db: float) -> Scale:
        return _levels(None if level_db is None else level_db + margin_db, usual_db, margin_db)

    scales = {
        "signal": replace(_levels(needed_signal_dbm(plan), -70, margin_db), stands_for_verdict=True),
        "measured": _levels(needed_dbm(plan), -70),
        "second-signal": with_margin(asked.second_signal_dbm, -75),
        "snr": with_margin(asked.snr_db, 25),
        "sinr": _levels(None, 15),
        "throughput": _rates(asked.throughput_mbps, plan),
        "shared-throughput": _rates(asked.throughput_mbps, plan),
        "phy-rate": _rates(0, plan),
        "path-loss": Scale(tuple(range(60, 110, 8)), falling=True),
        "walls": _counts(6),
        "channel-overlap": _counts(4, asked.max_co_channel),
        "airtime": Scale((25, 50, 75, 100, 150), falling=True, failing=2, need="limit"),
        "requirement": Scale((0.5,), ("Falls short", "Meets it"), failing=1),
        "uncertainty": Scale((3, 4, 5, 6, 7, 8, 10), falling=True),
        "probability": Scale((10, 25, 50, 75, 90, 95, 99), failing=3),
    }
    return (scales | {"worst-signal": scales["signal"]}).get(kind_id, _DIFFERENCE)
