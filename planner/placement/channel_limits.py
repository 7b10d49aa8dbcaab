"""Saying so when a crowd needs more radios than there are channels for."""

import numpy as np

from planner.coverage.floor_coverage import plan_airtime
from planner.coverage.service import sources_of
from planner.plan.document import Plan
from planner.plan.edits import planned_radio
from planner.plan.legality import channel_choices
from planner.wifi.bands import band_label
from planner.wording import counted


def out_of_channels_sentence(plan: Plan) -> str:
    """Empty unless radios would have time for their own users, but not for sharing their channel."""
    if not any(each.users for each in plan.requirements()):
        return ""
    airtime, radio = plan_airtime(plan), planned_radio(plan)
    if not (count := int(np.count_nonzero((airtime.total > 1) & (airtime.own < airtime.total) & (airtime.own <= 1)))):
        return ""
    channels = f"{counted(len(channel_choices(plan, radio)), 'channel')} of {radio.width_mhz} MHz"
    remedies = [
        *["allow DFS"] * (radio.band == "5" and not plan.channels.dfs),
        *["narrow the channels"] * (radio.width_mhz > 20),
        "use narrower antennas",
        "move some users to another band",
    ]
    return (
        f"The channels run out: {counted(len(sources_of(plan)), 'radio')} have {channels} at {band_label(radio.band)}, "
        f"and {count:,} of them must share theirs until it is {airtime.total.max():.0%} busy at worst. More access "
        f"points will not help: {', '.join(remedies)}, or ask less for each."
    )
