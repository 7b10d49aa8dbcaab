"""How far real signals lie from the prediction, and so the chance that a place is really served."""

from dataclasses import dataclass
from statistics import NormalDist, fmean
from typing import Literal

from planner.bundled import resource_table
from planner.coverage.estimate.cache import correcting_estimate
from planner.errors import InputError
from planner.plan.briefs import briefs
from planner.plan.document import USUAL_SIGMA_DB, Plan
from planner.plan.edits import planned_radio
from planner.plan.network import Antenna, Radio
from planner.propagation.models import find_model
from planner.wifi.antennas import OMNI_GAIN_DBI
from planner.wording import signed

CONFIDENCE_PERCENTS = (50.0, 99.99)
_MAX_MARGIN_DB = 60.0


@dataclass(frozen=True)
class Uncertainty:
    """Predicted less real signal is normal in dB."""

    bias_db: float
    sigma_db: float
    basis: Literal["estimate", "survey", "own", "buildings", "untested"]

    def percent(self, margin_db: float) -> float:
        """The chance that a place which passes with nothing to spare is really served."""
        return 100 * NormalDist(self.bias_db, self.sigma_db).cdf(margin_db)

    def margin_db(self, percent: float) -> float:
        if not CONFIDENCE_PERCENTS[0] <= percent <= CONFIDENCE_PERCENTS[1]:
            raise InputError("a confidence lies from {:g} to {:g}%".format(*CONFIDENCE_PERCENTS))
        return min(max(round(NormalDist(self.bias_db, self.sigma_db).inv_cdf(percent / 100), 2), 0.0), _MAX_MARGIN_DB)

    def basis_sentence(self) -> str:
        scatter = f"{self.sigma_db:.1f} dB"
        bias = f"{signed(abs(self.bias_db), '.0f')} dB too {'strong' if self.bias_db > 0 else 'weak'}"
        return {
            "estimate": f"By the site survey, a planned access point's signal is uncertain by {scatter}. It is less "
            "for one that was measured where it hangs.",
            "survey": f"Where the site survey had not seen the readings, the fitted model erred by {scatter}.",
            "own": f"That takes real signals to scatter by {scatter}, with no bias.",
            "buildings": "No site survey has been fitted. For phones in real buildings, settings like these were "
            f"{bias if round(self.bias_db) else 'right'} on average, with a scatter of {scatter}.",
            "untested": f"No survey has tested this model: a scatter of {scatter} and no bias are assumed.",
        }[self.basis]

    def chance_sentence(self, margin_db: float) -> str:
        return f"A place on the very edge of coverage has a {self.percent(margin_db):.0f}% chance of being served."


def uncertainty(plan: Plan) -> Uncertainty:
    prediction, measured = plan.prediction, resource_table("errors")
    estimate = correcting_estimate(plan)
    if estimate and (
        spread_db := estimate.planned_spread_db(Plan(floors=plan.floors, access_points=plan.survey.sources))
    ):
        return Uncertainty(0.0, round(spread_db, 1), "estimate")
    if prediction.is_fitted:
        return Uncertainty(0.0, prediction.sigma_db, "survey")
    if prediction.sigma_db != USUAL_SIGMA_DB and not prediction.fit_in(prediction.band):
        return Uncertainty(0.0, prediction.sigma_db, "own")
    if not (errors := measured["model"].get(prediction.model)):
        return Uncertainty(0.0, USUAL_SIGMA_DB, "untested")
    return Uncertainty(round(errors["bias_db"] + _optimism_db(plan), 2), errors["sigma_db"], "buildings")


def usual_confidence_percent(plan: Plan) -> float:
    """What the margin of the plan's brief, or else of the Office brief, buys with no survey."""
    brief = briefs().get(plan.brief) or briefs()["office"]
    errors = resource_table("errors")["model"][brief.model]
    return Uncertainty(errors["bias_db"], errors["sigma_db"], "buildings").percent(brief.requirement.margin_db)


def _optimism_db(plan: Plan) -> float:
    """How much more signal the plan assumes than the surveyed buildings had. Less power is believed; more is not."""
    reference, client, model = resource_table("errors")["reference"], plan.client, find_model(plan.prediction.model)
    radios = [(radio, e.antenna) for e in plan.access_points if (radio := e.radio(plan.prediction.band))]
    eirp_dbm = fmean(_as_if_omni_dbm(*each) for each in radios or [(planned_radio(plan), plan.hardware.antenna)])
    settings = model.settings(plan.prediction.settings_of(model.id))
    added_loss_db = sum(
        settings[each.name] - each.default
        for each in model.parameters
        if each.is_level and isinstance(each.default, float)
    )
    more_gain_db = client.net_gain_db - reference["client_gain_db"]
    return more_gain_db + max(eirp_dbm - reference["eirp_dbm"], 0) - added_loss_db


def _as_if_omni_dbm(radio: Radio, antenna: Antenna) -> float:
    """What a narrow beam adds is no optimism."""
    return radio.eirp_dbm - max(radio.peak_gain_dbi(antenna) - OMNI_GAIN_DBI, 0) * antenna.is_directional
