"""Every model, in the order of the chooser."""

from planner.errors import InputError
from planner.propagation.model import Model
from planner.propagation.models import walls

MODELS = {model.id: model for model in (walls.MULTI_WALL, walls.KEENAN_MOTLEY, walls.CHEUNG_SAU_MURCH)}


def find_model(model_id: str) -> Model:
    if model_id not in MODELS:
        raise InputError(f"unknown model {model_id!r}: use one of {', '.join(MODELS)}")
    return MODELS[model_id]
