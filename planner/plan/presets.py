"""Ready-made clients and requirements."""

from functools import cache

import msgspec

from planner.bundled import resource_table
from planner.errors import InputError
from planner.plan.network import Client, Requirement
from planner.plan.values import V


@cache
def client_profiles() -> dict[str, Client]:
    return {client.name: client for client in msgspec.convert(resource_table("presets")["client"], list[Client])}


@cache
def requirement_presets() -> dict[str, Requirement]:
    return msgspec.convert(resource_table("presets")["requirement"], dict[str, Requirement])


def requirement_preset(name: str) -> Requirement:
    return _named(requirement_presets(), name, "preset")


def client_profile(name: str) -> Client:
    return _named(client_profiles(), name, "client")


def _named(presets: dict[str, V], name: str, noun: str) -> V:
    """By its first word, in any case."""
    by_word = {title.split()[0].lower(): preset for title, preset in presets.items()}
    word = name.lower().replace("-", " ").partition(" ")[0]
    if word not in by_word:
        raise InputError(f"unknown {noun} {name!r}: use one of {', '.join(by_word)}")
    return by_word[word]
