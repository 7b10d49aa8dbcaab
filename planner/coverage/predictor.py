"""A building, a model and its settings: all that a path loss depends on but the two ends."""

from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np

from planner.coverage.geometry import scene_of
from planner.plan.document import Plan
from planner.plan.materials import WET_FACTOR, Material
from planner.plan.network import Antenna
from planner.propagation.bends import best_routes
from planner.propagation.foliage import FOLIAGE
from planner.propagation.grid_paths import Fan, GridPaths
from planner.propagation.link_paths import Crossings, LinkPaths, straight_paths
from planner.propagation.model import Model
from planner.propagation.models import find_model
from planner.propagation.paths import Paths, Values
from planner.propagation.scene import Floats, Grid, Scene, Transmitter
from planner.wifi import antennas
from planner.wifi.sector_maps import sector_map_db


@dataclass(frozen=True)
class Predictor:
    """Hashable, so it is part of each cached map's key."""

    scene: Scene
    materials: tuple[Material, ...]  # In the scene's order.
    wet_walls: bool
    model: Model
    chosen: tuple[tuple[str, Any], ...]
    is_rough: bool = False  # Maps try only a few bent paths, so their signal may be too weak.

    @staticmethod
    def of(plan: Plan) -> "Predictor":
        scene, known, prediction = scene_of(plan), plan.all_materials(), plan.prediction
        model = find_model(prediction.model)
        settings = model.settings(prediction.settings_of(model.id))
        materials = tuple(known[material_id] for material_id in scene.material_ids)
        return Predictor(scene, materials, prediction.wet_walls, model, tuple(settings.items()))

    def material_loss_db(self, frequency_mhz: float) -> Floats:
        return _material_loss_db(self.materials, self.wet_walls, frequency_mhz)

    def loss_db(self, paths: Paths) -> Values:
        return self.model.total_db(paths, dict(self.chosen))

    def only_loss_db(self, paths: LinkPaths) -> float:
        """Of paths that hold one link."""
        return float(np.ravel(self.loss_db(paths))[0])

    def warnings(self, frequency_mhz: Any, distance_m: Any, tx_height_m: Any, rx_height_m: Any) -> list[str]:
        warnings = self.model.warnings(dict(self.chosen), frequency_mhz, distance_m, tx_height_m, rx_height_m)
        for foliage in sorted({each.medium.foliage for each in self.scene.thickets if each.medium.foliage}):
            warnings += FOLIAGE[foliage].validity.warnings(f"{FOLIAGE[foliage].name}, for the trees,", frequency_mhz)
        return warnings

    def fan(self, tx: Transmitter, grid: Grid, frequency_mhz: float) -> Fan:
        return Fan(self.scene, tx, grid, frequency_mhz, self.material_loss_db(frequency_mhz), self.is_rough)

    def loss_map_db(self, tx: Transmitter, grid: Grid, frequency_mhz: float) -> Floats:
        return self.fan(tx, grid, frequency_mhz).fill(self.loss_db)

    def gain_map_db(self, tx: Transmitter, antenna: Antenna, grid: Grid, frequency_mhz: float) -> Floats:
        """Antenna pattern − path loss: add the EIRP and the client's gain to get the signal."""

        return self.fan(tx, grid, frequency_mhz).fill(partial(self.gain_db, antenna))

    def gain_db(self, antenna: Antenna, paths: Paths) -> Values:
        if antenna.kind == "sector" and isinstance(paths, GridPaths):
            aim_deg = map(float, (antenna.azimuth_deg, antenna.tilt_deg, antenna.beamwidth_deg))
            return sector_map_db(paths.east_m, paths.north_m, paths.fan.rise_m, *aim_deg) - self.loss_db(paths)
        return pattern_db(antenna, *paths.offsets_m) - self.loss_db(paths)

    def links(
        self, tx: Transmitter, receivers_m: Floats, rx_height_m: Values, frequency_mhz: float, routes: int = 1
    ) -> LinkPaths:
        """The paths to [n, 3] points, whose z is above the lowest floor."""
        losses_db, settings = self.material_loss_db(frequency_mhz), dict(self.chosen)
        paths = straight_paths(self.scene, tx, receivers_m, rx_height_m, frequency_mhz, losses_db)
        paths.crossings = Crossings.joined([paths.crossings])
        if self.model.bends:
            paths.routes = best_routes(
                self.scene, tx, receivers_m, losses_db, settings["n"], settings["turn_db"], routes
            )
        return paths


def pattern_db(antenna: Antenna, east_m: Floats, north_m: Floats, up_m: Values) -> Values:
    if antenna.kind == "isotropic":
        return 0.0
    around_deg, below_deg = antennas.antenna_angles_deg(east_m, north_m, up_m, antenna.azimuth_deg, antenna.tilt_deg)
    if antenna.kind == "pattern" and antenna.pattern:
        return antennas.measured_db(around_deg, below_deg, *antenna.pattern.cuts_db)
    if antenna.kind == "ceiling-omni":
        return antennas.ceiling_omni_db(below_deg)
    return antennas.sector_db(around_deg, below_deg, antenna.beamwidth_deg)


@lru_cache(256)
def _material_loss_db(materials: tuple[Material, ...], wet: bool, frequency_mhz: float) -> Floats:
    factors = [WET_FACTOR if wet and material.use in ("wall", "floor") else 1.0 for material in materials]
    return np.array([material.loss_db(frequency_mhz) for material in materials]) * factors
