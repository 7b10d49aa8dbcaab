"""What one radio can give the plan's client."""

import math
from dataclasses import dataclass

from planner.plan.network import Client, Radio, Requirement
from planner.wifi.ladder import Ladder, common_standard, ladder


@dataclass(frozen=True)
class Service:
    """Levels are relative to a path's gain: the antenna's pattern less the path loss."""

    ladder: Ladder
    downlink_dbm: float  # signal = gain + this

    @staticmethod
    def of(radio: Radio, client: Client) -> "Service":
        standard = common_standard(radio.band, radio.standard, client.standard)
        width_mhz, streams = min(radio.width_mhz, client.max_width_mhz), min(radio.streams, client.streams)
        rates = ladder(radio.band, standard, width_mhz, streams, client.noise_figure_db)
        return Service(rates, radio.eirp_dbm + client.gain_db - client.body_loss_db)

    def needed_gain_db(self, requirement: Requirement) -> float:
        """The least gain that meets the requirement; infinite where the rate is beyond the radio."""
        signal_dbm = -math.inf if requirement.signal_dbm is None else requirement.signal_dbm
        if requirement.throughput_mbps or requirement.signal_dbm is None:
            signal_dbm = max(signal_dbm, self.ladder.signal_for_dbm(requirement.throughput_mbps))
        return signal_dbm + requirement.margin_db - self.downlink_dbm
