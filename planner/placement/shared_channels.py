"""Radios whose clients hear another of the plan's radios on their channel."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.coverage.mesh import sharing_a_channel
from planner.coverage.service import sources_of
from planner.coverage.signals import clash_table
from planner.placement.tuning.channels import conflicts
from planner.plan.document import Plan
from planner.plan.edits import with_prediction
from planner.plan.installation.particulars import radio_text
from planner.wifi.bands import BANDS, Band, band_label
from planner.wifi.channels import CARRIER_SENSE_DBM
from planner.wording import counted

_HEARD_SHARE = 0.25  # Of the area that a radio serves.


@dataclass(frozen=True)
class SharedChannel:
    access_point: int
    band: Band
    channel: int
    others: list[int]


def shared_channels(plan: Plan, bands: Iterable[Band] = BANDS) -> Iterator[SharedChannel]:
    """Those that are heard over much of what the radio serves."""
    for band in bands:
        in_band = with_prediction(plan, band=band)
        if len(sources := sources_of(in_band)) < 2:
            continue
        found, count = conflicts(in_band, CARRIER_SENSE_DBM), len(plan.access_points)
        loud = np.ascontiguousarray(found.heard > _HEARD_SHARE * found.served[:, None])
        clashes, meshed = clash_table(sources, count), sharing_a_channel(in_band)
        leaders = np.array([meshed.get(each, each) for each in range(count)])  # A mesh has to share its channel.
        for source in sources:
            row = loud[source.index] & clashes[source.span_mhz][:count] & (leaders != leaders[source.index])
            if others := np.flatnonzero(row).tolist():
                yield SharedChannel(source.index, band, source.radio.channel, others)


class ChannelWarnings:
    """For whatever prints the channels."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan

    @cached_property
    def _found(self) -> dict[tuple[int, Band], SharedChannel]:
        return {(each.access_point, each.band): each for each in shared_channels(self._plan)}

    def radio_lines(self, index: int) -> list[str]:
        """The settings of each of an access point's radios, and under each, those that share its channel."""
        own, lines = self._plan.access_points[index], []
        for radio in own.radios:
            lines.append(radio_text(own, radio))
            if found := self._found.get((index, radio.band)):
                more = f" and {len(found.others) - 1} more" * (len(found.others) > 1)
                lines.append(f"Shares it with {self._plan.access_points[found.others[0]].name}{more}")
        return lines

    def sentence(self, floor: int | None = None, band: Band | None = None) -> str:
        """Of one floor and band, or of all."""
        owners = self._plan.access_points
        bands = [its for index, its in self._found if floor in (None, owners[index].floor) and band in (None, its)]
        counts = [f"{counted(bands.count(each), 'radio')} at {band_label(each)}" for each in dict.fromkeys(bands)]
        return f"On a channel that is shared with a radio nearby, which costs speed: {', '.join(counts)}." * bool(bands)
