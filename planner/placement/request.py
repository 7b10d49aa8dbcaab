"""What is asked of a search, beyond the plan's own requirement."""

from typing import Annotated, Literal

from msgspec import Meta

from planner.plan.values import Coordinate, Value

MAX_SUGGESTED = 1000


class Request(Value, frozen=True):
    count: Annotated[int, Meta(ge=1, le=MAX_SUGGESTED)] | None = None  # In all. None asks for the fewest.
    keep_existing: bool = False  # Locked access points are always kept.
    seed: Annotated[int, Meta(ge=0, le=2**31 - 1)] = 0
    effort: Annotated[float, Meta(ge=0.01, le=100)] = 1.0  # Scales the steps of the search.
    time_limit_s: Annotated[float, Meta(gt=0, le=1e6)] | None = None
    mesh_from: tuple[int, Coordinate, Coordinate] | None = None  # The floor and place where the only cable enters.
    backhaul: Literal["shared", "dedicated"] = "shared"  # Of that mesh's nodes.
