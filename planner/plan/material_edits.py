"""The user's own materials."""

from itertools import count

from msgspec.structs import replace

from planner.errors import InputError
from planner.plan.document import Plan
from planner.plan.materials import BandLoss, Material, library
from planner.wifi.bands import BANDS, Band, band_edges_mhz, typical_frequency_mhz

OWN_SOURCE = "Your own"


def loss_in_band_db(material: Material, band: Band) -> float:
    return material.loss_db(typical_frequency_mhz(band))


def with_band_losses(material: Material, losses_db: dict[Band, float]) -> Material:
    """One loss for each Wi-Fi band: those given, and the material's present ones for the rest."""
    bands = (
        BandLoss(*band_edges_mhz(band), losses_db.get(band, round(loss_in_band_db(material, band), 1)))
        for band in BANDS
    )
    return replace(material, bands=tuple(bands), substance=None)


def with_material(plan: Plan, material: Material) -> Plan:
    own = {each.id: each for each in plan.materials} | {material.id: material}
    return replace(plan, materials=tuple(own.values()))


def own_copy(plan: Plan, original: Material) -> Material:
    material_id = next(name for name in (f"own-{number}" for number in count(1)) if name not in plan.all_materials())
    return replace(
        with_band_losses(original, {}), id=material_id, name=f"{original.name[:400]} (own)", source=OWN_SOURCE
    )


def without_material(plan: Plan, material: Material) -> Plan:
    """One that stands in for a library material gives way to that again."""
    users = [
        e for e in plan.floors if material.id in {e.slab_material, *e.wall_material_ids(), *e.level_material_ids()}
    ]
    if users and material.id not in library():
        raise InputError(f"“{material.name}” is in use on {users[0].name}: give those walls another material first")
    return replace(plan, materials=tuple(each for each in plan.materials if each.id != material.id))
