"""Real surveys as plans under the Office brief."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

import planner
from planner.coverage.estimate.samples import Samples
from planner.formats.tables.access_points import add_access_point_table
from planner.formats.tables.surveys import read_survey
from planner.plan.briefs import with_brief
from planner.plan.document import Plan
from planner.plan.edits import with_prediction
from planner.propagation.models import MODELS
from planner.survey.calibration import samples_of

_NOT_WI_FI = "ble"


@dataclass(frozen=True, eq=False)
class Site:
    """One band of one building."""

    name: str
    building: str
    plan: Plan

    @property
    def is_wi_fi(self) -> bool:
        """Bluetooth anchors have their own powers, so they can test a model's shape but not its level."""
        return not self.name.endswith(_NOT_WI_FI)

    @cached_property
    def links(self) -> Samples:
        return samples_of(self.plan)

    @cached_property
    def place_of_link(self) -> list[tuple[int, tuple[float, float]]]:
        ends = self.links.ends
        assert ends
        return [
            (floor, (x_m, y_m)) for floor, (x_m, y_m) in zip(ends.floor.tolist(), ends.points_m.tolist(), strict=True)
        ]

    @cached_property
    def places(self) -> np.ndarray:
        """The same as numbers."""
        return np.unique([(floor, *point_m) for floor, point_m in self.place_of_link], axis=0, return_inverse=True)[1]

    @property
    def level_dbm(self) -> float:
        return self.plan.access_points[0].radios[0].eirp_dbm + self.plan.survey.gain_db

    @property
    def measured_dbm(self) -> np.ndarray:
        """−inf where nothing was heard."""
        return np.where(self.links.heard, self.level_dbm - self.links.loss_db, -np.inf)

    def predicted_dbm(self, model_id: str, **chosen: float) -> np.ndarray:
        model = MODELS[model_id]
        return self.level_dbm - np.asarray(model.total_db(self.links.paths, model.settings(chosen)))

    def errors_db(self, model_id: str, **chosen: float) -> np.ndarray:
        """Predicted less measured signal, of the links that were heard."""
        return (self.predicted_dbm(model_id, **chosen) - self.measured_dbm)[self.links.heard]


def sites_in(folder: Path) -> list[Site]:
    """Each is a folder with aps.csv, points.csv and perhaps walls.csv and not_heard.csv, named building-band."""
    return [
        Site(each.parent.name, each.parent.name.split("-")[0], _plan_of(each, "aps.csv"))
        for each in sorted(folder.glob("*/points.csv"))
    ]


def more_sites_in(folder: Path) -> list[Site]:
    """Each is one building, with access_points.csv and survey.csv, which may hold several bands."""
    sites = []
    for readings in sorted(folder.glob("more/*/survey.csv")):
        plan, name = _plan_of(readings, "access_points.csv"), readings.parent.name
        bands = sorted({each.radios[0].band for each in plan.survey.sources})
        sites += [Site(f"{name}-{e}" if bands[1:] else name, name, with_prediction(plan, band=e)) for e in bands]
    return sites


def _plan_of(readings: Path, access_points: str) -> Plan:
    walls, unheard = readings.with_name("walls.csv"), readings.with_name("not_heard.csv")
    plan = planner.load(walls, use="office") if walls.exists() else with_brief(Plan(), "office")
    plan = read_survey(readings, add_access_point_table(plan, readings.with_name(access_points))[0]).plan
    return read_survey(unheard, plan, all_unheard=True).plan if unheard.exists() else plan


def others(sites: list[Site], site: Site) -> list[Site]:
    return [each for each in sites if each.building != site.building]


def weights(sites: list[Site]) -> np.ndarray:
    """Each building counts once, however many bands it has."""
    shares = np.array([1 / sum(other.building == each.building for other in sites) for each in sites])
    return shares / shares.sum()
