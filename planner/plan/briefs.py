"""Design briefs: one choice that sets the band, the client, the hardware, the model and the requirement."""

from functools import cache

import msgspec
from msgspec.structs import replace

from planner.bundled import resource_table
from planner.errors import InputError
from planner.plan.catalogue import as_product, find_product
from planner.plan.document import Plan
from planner.plan.edits import with_prediction
from planner.plan.network import Antenna, Hardware, MountingRules, Requirement
from planner.plan.presets import client_profile
from planner.plan.values import Value
from planner.wifi.bands import Band

USUAL_BRIEF = "office"
SLABS = {"concrete": "floor", "timber": "floor-timber", "hollow-block": "floor-hollow", "steel-deck": "floor-steel"}


class Brief(Value, frozen=True):
    name: str
    summary: str
    source: str
    band: Band
    model: str
    client: str
    product: str
    eirp_dbm: float
    height_m: float
    dfs: bool
    requirement: Requirement
    mounting: MountingRules
    antenna: Antenna = Antenna()

    @property
    def hardware(self) -> Hardware:
        unit = as_product(Hardware(antenna=self.antenna, z_m=self.height_m), find_product(self.product))
        return replace(unit, radios=tuple(replace(radio, eirp_dbm=self.eirp_dbm) for radio in unit.radios))


@cache
def briefs() -> dict[str, Brief]:
    table = resource_table("briefs")
    return {key: msgspec.convert(table["common"] | each, Brief) for key, each in table["brief"].items()}


def find_brief(name: str) -> str:
    """Its key."""
    if (key := name.strip().lower()) not in briefs():
        raise InputError(f"unknown brief {name!r}: use one of {', '.join(briefs())}")
    return key


def with_brief(plan: Plan, name: str) -> Plan:
    """The access points that are there stay as they are, and so does a model that was fitted in the brief's band."""
    key = find_brief(name)
    brief = briefs()[key]
    plan = with_prediction(plan, band=brief.band)
    return replace(
        plan if plan.prediction.is_fitted else with_prediction(plan, model=brief.model),
        brief=key,
        client=client_profile(brief.client),
        hardware=brief.hardware,
        requirement=brief.requirement,
        mounting=brief.mounting,
        channels=replace(plan.channels, dfs=brief.dfs),
    )


def is_adjusted(plan: Plan) -> bool:
    """Whether anything that its brief sets has been changed since."""
    return with_brief(plan, plan.brief) != plan


def brief_title(plan: Plan) -> str:
    """Empty for a plan that has none."""
    brief = briefs().get(plan.brief)
    return f"{brief.name} brief" + ", adjusted" * is_adjusted(plan) if brief else ""


def with_slabs(plan: Plan, name: str) -> Plan:
    """Every floor stands on this kind, and so will those that are added."""
    if name.strip().lower() not in SLABS:
        raise InputError(f"unknown floor {name!r}: use one of {', '.join(SLABS)}")
    return replace(plan, floors=tuple(replace(each, slab_material=SLABS[name.strip().lower()]) for each in plan.floors))


def slabs_of(plan: Plan) -> str | None:
    """None if they differ, or are of another kind."""
    used = {each.slab_material for each in plan.floors[1:] or plan.floors}
    return next((name for name, material in SLABS.items() if used == {material}), None)
