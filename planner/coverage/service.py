"""What one radio can give the plan's client."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import lru_cache

from planner.coverage.mesh import hops, sharing_a_channel
from planner.plan.document import Plan
from planner.plan.edits import planned_radio
from planner.plan.legality import client_power_dbm
from planner.plan.network import AccessPoint, Antenna, Radio, Requirement
from planner.propagation.paths import Values
from planner.propagation.scene import Floats
from planner.wifi.bands import Band
from planner.wifi.channels import Span, span_mhz
from planner.wifi.ladder import Ladder, behind_backhaul, common_standard, ladder


@dataclass(frozen=True)
class Service:
    """Levels are relative to a path's gain: the antenna's pattern less the path loss."""

    ladder: Ladder
    downlink_dbm: float  # signal = gain + this
    link_dbm: float  # The same for the weaker of downlink and uplink, which sets the rate.

    @staticmethod
    def of(radio: Radio, antenna: Antenna, plan: Plan) -> "Service":
        client = plan.client
        standard = common_standard(radio.band, radio.standard, client.standard)
        width_mhz, streams = min(radio.width_mhz, client.max_width_mhz), min(radio.streams, client.streams)
        rates = ladder(radio.band, standard, width_mhz, streams, client.noise_figure_db)
        at_client_db = client.net_gain_db
        uplink_dbm = client_power_dbm(plan, radio) + radio.peak_gain_dbi(antenna)
        return Service(rates, radio.eirp_dbm + at_client_db, min(radio.eirp_dbm, uplink_dbm) + at_client_db)

    def behind(self, backhaul_mbps: float, shares_channel: bool) -> "Service":
        return replace(self, ladder=behind_backhaul(self.ladder, backhaul_mbps, shares_channel))

    def throughput_mbps(self, gain_db: Floats, margin_db: Values, phy_rate: bool = False) -> Floats:
        rung = self.ladder.rung(gain_db + (self.link_dbm - margin_db))
        return (self.ladder.rate_mbps if phy_rate else self.ladder.throughput_mbps)[rung]

    def needed_gains_db(self, requirement: Requirement) -> dict[str, float]:
        """For each criterion that one radio decides. Infinite where the rate is beyond the radio."""
        gains_db = {}
        if (wanted_mbps := requirement.link_mbps) is not None:
            gains_db["throughput"] = self.ladder.signal_for_dbm(wanted_mbps) - self.link_dbm
        if requirement.signal_dbm is not None:
            gains_db["signal"] = requirement.signal_dbm - self.downlink_dbm
        if requirement.snr_db is not None:
            gains_db["snr"] = self.ladder.noise_dbm + requirement.snr_db - self.downlink_dbm
        margin_db = requirement.margin_db if self.ladder.throughput_mbps[-1] else math.inf  # A node that is cut off.
        return {name: gain_db + margin_db for name, gain_db in gains_db.items()}

    def needed_gain_db(self, requirement: Requirement) -> float:
        return max(self.needed_gains_db(requirement).values())


def needed_second_dbm(requirement: Requirement) -> float:
    """The signal that two access points have to reach."""
    return -math.inf if requirement.second_signal_dbm is None else requirement.second_signal_dbm + requirement.margin_db


@dataclass(frozen=True)
class Source:
    """One radio in the plan's band."""

    index: int  # Of its access point.
    access_point: AccessPoint
    radio: Radio
    service: Service

    @property
    def span_mhz(self) -> Span:
        return span_mhz(self.radio.band, self.radio.channel, self.radio.width_mhz)


def sources_of(plan: Plan) -> list[Source]:
    found = _sources(plan.access_points, plan.prediction.band, Plan(client=plan.client, channels=plan.channels))
    if not any(each.access_point.is_mesh_node for each in found):
        return list(found)
    routes_mbps, sharing = {node: hop.route_mbps for node, hop in hops(plan).items()}, sharing_a_channel(plan)
    return [
        replace(each, service=each.service.behind(routes_mbps.get(each.index, 0.0), each.index in sharing))
        if each.access_point.is_mesh_node
        else each
        for each in found
    ]


@lru_cache(8)
def _sources(access_points: tuple[AccessPoint, ...], band: Band, rules: Plan) -> tuple[Source, ...]:
    radios = ((index, each, each.radio(band)) for index, each in enumerate(access_points))
    return tuple(Source(i, each, radio, _service(radio, each.antenna, rules)) for i, each, radio in radios if radio)


_service = lru_cache(1024)(Service.of)


def needed_signal_dbm(plan: Plan) -> float:
    """What the requirement takes of the commonest radio, margin included. Infinite where that can never give it."""
    services = Counter(each.service for each in sources_of(plan) if not each.access_point.is_mesh_node)
    service = max(services, key=services.__getitem__, default=None) or Service.of(
        planned_radio(plan), plan.hardware.antenna, plan
    )
    return service.needed_gain_db(plan.requirement) + service.downlink_dbm
