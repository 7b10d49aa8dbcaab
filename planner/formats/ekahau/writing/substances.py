"""The loss of a type of wall, slab or attenuation area, in the layout of the file's version."""

from planner.formats.ekahau.writing.members import BAND_NAMES, Json, Members
from planner.plan.material_edits import loss_in_band_db
from planner.plan.materials import Material
from planner.wifi.bands import Band

_OLDER_KEYS = {"floorTypes": "attenuationPerMeter", "attenuationAreaTypes": "attenuation"}


def material_losses_db(material: Material) -> dict[Band, float]:
    return {band: loss_in_band_db(material, band) for band in BAND_NAMES}


def loss_fields(members: Members, member: str, losses_db: dict[Band, float], thickness_m: float) -> Json:
    if members.schema < (1, 5):  # One loss serves every band.
        loss_db = round(losses_db["5"], 2)
        return {_OLDER_KEYS[member]: loss_db / thickness_m} if member in _OLDER_KEYS else {"totalAttenuation": loss_db}
    properties = [
        {"band": BAND_NAMES[band], "attenuationFactor": round(loss_db / thickness_m, 4)}
        for band, loss_db in losses_db.items()
    ]
    return {"propagationProperties": properties}


def height_fields(bottom_m: float, top_m: float | None) -> Json:
    return {"lowerEdge": bottom_m} | ({} if top_m is None else {"upperEdge": top_m})
