"""Ready-made clients and requirements."""

from functools import cache

import msgspec

from planner.bundled import resource_table
from planner.plan.network import Client


@cache
def client_profiles() -> dict[str, Client]:
    return {client.name: client for client in msgspec.convert(resource_table("presets")["client"], list[Client])}
