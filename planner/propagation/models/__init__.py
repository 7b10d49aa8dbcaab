"""Every model, in the order of the chooser.

Departures from the papers as printed, which docs/models.md names:

- The chapter's equation 3.38 garbles Multi-Wall's floor term, so the COST 231 form is used.
- The chapter's ray lengths and angles (3.10, 3.31 to 3.33) have slips, so they are derived by images.
- 1 / cos θ has no bound, though a real slab at 80° loses under twice its square-on loss. It is capped, at 2 by default.
- Santos' free-space form with 32.45 needs kilometres, so 20 log(4π d / λ) is used.
- Santos misprints Hata's 13.82 and suburban square, SUI's γ and terrain C, Weissberger's 1.33 and both COST 235
  exponents. The usual values are used.
- Hata's formulas fall below free space far short of their range. Here they never do.
- SUI starts at 100 m, and its s is a spread. Here it is free space before that, with a step, and s is 0.
- ITU-R P.1238's office row for 5.8 GHz loses 10 dB less than that for 5.2 GHz, which is used throughout 5 and 6 GHz.
- Oliveira's − 10 log d looks like a misprint, but it reproduces the paper's errors, and so it stays.
- Souza and Lins' line 2 exponent, Young on outdoor-1 and dual-slope on outdoor-2 do not follow from their data, and are
  not forced to.
"""

from planner.errors import InputError
from planner.propagation.model import Model
from planner.propagation.models import (
    distance,
    dominant_path,
    itu_p1238,
    outdoor,
    reflections,
    saturating,
    vegetation,
    walls,
)

MODELS = {
    model.id: model
    for model in (
        walls.MULTI_WALL,
        walls.KEENAN_MOTLEY,
        walls.CHEUNG_SAU_MURCH,
        saturating.SATURATING_WALL,
        dominant_path.DOMINANT_PATH,
        walls.ATTENUATION_FACTOR,
        distance.FREE_SPACE,
        distance.LOG_DISTANCE,
        distance.DUAL_SLOPE,
        itu_p1238.ITU_P1238,
        distance.SOUZA_LINS,
        reflections.SIX_RAY,
        outdoor.YOUNG,
        outdoor.OLIVEIRA,
        reflections.TWO_RAY,
        outdoor.OKUMURA_HATA,
        outdoor.COST231_HATA,
        outdoor.SUI,
        *vegetation.WOODLAND,
    )
}


def find_model(model_id: str) -> Model:
    if model_id not in MODELS:
        raise InputError(f"unknown model {model_id!r}: use one of {', '.join(MODELS)}")
    return MODELS[model_id]
