"""The plan: everything that a project file holds."""

from typing import Annotated

from msgspec import Meta

from planner.errors import InputError
from planner.plan.building import Cabinet, Floor
from planner.plan.layers import Layer
from planner.plan.lengths import Units
from planner.plan.materials import Material, library
from planner.plan.network import AccessPoint, ChannelRules, Client, Hardware, MountingRules, Requirement
from planner.plan.pattern import Pattern
from planner.plan.report_choices import ReportChoices
from planner.plan.survey import Survey
from planner.plan.values import MAX_HEIGHT_M, Name, Note, Value
from planner.wifi.bands import Band

MAX_FLOORS = 200
MAX_ACCESS_POINTS = 5_000
MAX_OPTIONS = 50
USUAL_SIGMA_DB = 8.0  # As a plan's σ, it states none: the errors measured in real buildings then count.

CellSize = Annotated[float, Meta(ge=0.01, le=100)]
Sigma = Annotated[float, Meta(ge=0.1, le=40)]


class Setting(Value, frozen=True):
    """One parameter of one model, where it differs from the default."""

    model: Name
    name: Name
    value: float | str


class Fit(Value, frozen=True):
    """A model as it was fitted to the survey's readings in one band. It takes over whenever that band is planned."""

    band: Band | None  # None holds what the bands without a fit go back to.
    model: Name
    settings: tuple[Setting, ...]
    sigma_db: Sigma


class Prediction(Value, frozen=True):
    """How the maps are computed."""

    model: Name = "multi-wall"
    settings: tuple[Setting, ...] = ()
    band: Band = "2.4"
    cell_m: CellSize = 0.25
    wet_walls: bool = False
    corrected: bool = False  # By the survey's residuals.
    sigma_db: Sigma = USUAL_SIGMA_DB  # The spread of real signals about the prediction.
    fits: Annotated[tuple[Fit, ...], Meta(max_length=5)] = ()

    def fit_in(self, band: Band | None) -> Fit | None:
        return next((each for each in self.fits if each.band == band), None)

    @property
    def is_fitted(self) -> bool:
        fit = self.fit_in(self.band)
        return fit is not None and fit.model == self.model

    def settings_of(self, model: str) -> dict[str, float | str]:
        return {setting.name: setting.value for setting in self.settings if setting.model == model}


class Option(Value, frozen=True):
    """A design that is not on show. The building, its rooms and the survey are the plan's."""

    name: Name
    access_points: Annotated[tuple[AccessPoint, ...], Meta(max_length=MAX_ACCESS_POINTS)]
    cabinets: tuple[tuple[Cabinet, ...], ...]  # By floor.
    requirement: Requirement
    band: Band
    model: Name
    client: Client
    hardware: Hardware
    channels: ChannelRules
    mounting: MountingRules
    brief: Name


class Plan(Value, frozen=True):
    name: Name = "Untitled"
    floors: Annotated[tuple[Floor, ...], Meta(min_length=1, max_length=MAX_FLOORS)] = (Floor(),)  # Upwards.
    access_points: Annotated[tuple[AccessPoint, ...], Meta(max_length=MAX_ACCESS_POINTS)] = ()
    requirement: Requirement = Requirement()
    prediction: Prediction = Prediction()
    client: Client = Client()
    hardware: Hardware = Hardware()
    channels: ChannelRules = ChannelRules()
    materials: tuple[Material, ...] = ()  # The user's own. One with a library id takes its place.
    survey: Survey = Survey()
    client_name: Name = ""  # Whom the report is for.
    units: Units = "m"  # For display; every stored length is in metres.
    brief: Name = ""  # The design brief that its settings started from.
    mounting: MountingRules = MountingRules()
    notes: Note = ""
    report: ReportChoices = ReportChoices()
    option: Name = "Option 1"  # The design on show, which the fields above hold.
    option_position: Annotated[int, Meta(ge=0)] = 0  # How many of the others come before it.
    other_options: Annotated[tuple[Option, ...], Meta(max_length=MAX_OPTIONS - 1)] = ()
    hidden_layers: tuple[Layer, ...] = ()  # In the window.
    locked_layers: tuple[Layer, ...] = ()
    ekahau_project: bytes | None = None  # The .esx file that it came from, with all that is not read.

    @property
    def title(self) -> str:
        """With the option, where there are several."""
        return f"{self.name} ({self.option})" if self.other_options else self.name

    def all_materials(self) -> dict[str, Material]:
        return library() | {material.id: material for material in self.materials}

    def patterns(self) -> list[Pattern]:
        designs: list[Plan | Option] = [self, *self.other_options]
        antennas = [design.hardware.antenna for design in designs]
        antennas += [each.antenna for design in designs for each in design.access_points]
        return list(dict.fromkeys(antenna.pattern for antenna in antennas if antenna.pattern))

    def requirements(self) -> set[Requirement]:
        """The plan's, and those of the areas and rooms that have their own."""
        areas = (each.requirement for floor in self.floors for each in floor.areas if each.kind == "own-needs")
        seats = (e.seats.needs(self.requirement) for floor in self.floors for e in floor.areas if e.kind == "seats")
        return {
            self.requirement,
            *areas,
            *seats,
            *(e.requirement for f in self.floors for e in f.labels if e.requirement),
        }

    def required_bands(self) -> list[Band]:
        """The one being planned comes first."""
        further = sorted({band for each in self.requirements() for band in each.bands})
        return list(dict.fromkeys([self.prediction.band, *further]))

    def floor(self, index: int) -> Floor:
        if not 0 <= index < len(self.floors):
            last = len(self.floors) - 1
            has = f"floors 0 to {last}" if last else "only floor 0"
            raise InputError(f"there is no floor {index}: the plan has {has}")
        return self.floors[index]

    def elevation_m(self, floor: int) -> float:
        return float(sum(below.height_m for below in self.floors[:floor]))

    def ceiling_m(self, floor: int) -> float:
        """The highest that anything may hang. Nothing is above the top floor, so masts can stand there."""
        return self.floors[floor].height_m if floor < len(self.floors) - 1 else MAX_HEIGHT_M

    def under_ceiling_m(self, floor: int, z_m: float) -> float:
        return min(z_m, self.ceiling_m(floor))
