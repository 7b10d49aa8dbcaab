"""A mesh's links, in words."""

from planner.coverage.mesh import hops, stranded
from planner.plan.document import Plan
from planner.wifi.bands import band_label
from planner.wording import counted, signed

MESH_HEADERS = ("Node", "Links to", "Signal", "Link", "To the cable")


def backhaul_rows(plan: Plan) -> list[tuple[str, ...]]:
    """Under `MESH_HEADERS`."""
    names = [each.name for each in plan.access_points]
    rows: list[tuple[str, ...]] = [
        (
            names[each.node],
            names[each.uplink],
            f"{signed(each.signal_dbm, '.0f')} dBm",
            f"{each.mbps:,.0f} Mbit/s",
            f"{each.route_mbps:,.0f} Mbit/s in {counted(len(each.route), 'hop')}",
        )
        for each in hops(plan).values()
    ]
    return rows + [(names[each], "Nothing within reach", "", "", "") for each in stranded(plan)]


def backhaul_sentence(plan: Plan, index: int) -> str:
    """Empty for an access point with a cable."""
    own = plan.access_points[index]
    if not (hop := hops(plan).get(index)):
        return "It reaches no access point with a cable, and serves nobody." * own.is_mesh_node
    radio = f"{'a dedicated' if own.backhaul == 'dedicated' else 'its'} {band_label(hop.radio.band)} radio"
    whole = f", and {hop.route_mbps:,.0f} over all {len(hop.route)} hops" * (len(hop.route) > 1)
    return (
        f"It links to {plan.access_points[hop.uplink].name} by {radio}, at {signed(hop.signal_dbm, '.0f')} dBm: "
        f"{hop.mbps:,.0f} Mbit/s{whole}."
    )
