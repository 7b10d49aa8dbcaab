"""The fields of an .esx file that are read. Layouts differ by version, so each is told by its fields."""

from typing import Annotated, TypeVar

import msgspec
from msgspec import Meta

from planner.formats.archives import Archive
from planner.formats.foreign import converted
from planner.wifi.bands import Band

BANDS_BY_NAME: dict[str, Band] = {"TWO": "2.4", "FIVE": "5", "SIX": "6"}
Size = Annotated[float, Meta(gt=0, le=1e6)]


class Record(msgspec.Struct, rename="camel", kw_only=True):
    id: str = ""
    status: str = ""
    name: str = ""
    note_ids: tuple[str, ...] = ()


class Coord(msgspec.Struct):
    x: float
    y: float


class Location(Record, kw_only=True):
    floor_plan_id: str = ""
    coord: Coord | None = None


class Placed(Record, kw_only=True):
    """A wall's point, or a note that is pinned to the plan."""

    location: Location | None = None


class AccessPoint(Placed, kw_only=True):
    vendor: str = ""
    model: str = ""
    mine: bool = True


class Project(Record, kw_only=True):
    customer: str = ""
    location: str = ""
    responsible_person: str = ""


class Note(Record, kw_only=True):
    text: str = ""
    image_ids: tuple[str, ...] = ()


class Criterion(Record, kw_only=True):
    type: str = ""
    radio_technology: str = "IEEE802_11"
    frequency_band: str = ""  # Empty holds in all.
    value: float | None = None
    additional_limit: float | None = None


class Profile(Record, kw_only=True):
    is_default: bool = False
    criteria: tuple[Criterion, ...] = ()


class FloorPlan(Record, kw_only=True):
    width: Size
    height: Size
    meters_per_unit: float | None = None
    rotate_up_direction: str = "UP"
    image_id: str = ""
    bitmap_image_id: str = ""


class BuildingFloor(Record, kw_only=True):
    floor_plan_id: str
    building_id: str = ""
    floor_number: float = 0
    height: float = 3.0
    thickness: float = 0.5
    floor_type_id: str = ""


class ReferencePoint(Record, kw_only=True):
    projections: tuple[Location, ...] = ()


class Propagation(Record, kw_only=True):
    band: str
    attenuation_factor: float = 0.0


class Substance(Record, kw_only=True):
    """A type of wall, slab or attenuation area."""

    thickness: float = 0.1
    lower_edge: float = 0.0
    upper_edge: float | None = None
    propagation_properties: tuple[Propagation, ...] = ()
    total_attenuation: float | None = None  # Older files: dB for a wall,
    attenuation_per_meter: float | None = None  # dB/m for a slab,
    attenuation: float | None = None  # and dB/m for an area.

    def losses_db(self, thickness_m: float) -> dict[Band, float]:
        """Empty when the file gives no loss."""
        per_m = {
            BANDS_BY_NAME[each.band]: each.attenuation_factor
            for each in self.propagation_properties
            if each.band in BANDS_BY_NAME
        }
        if per_m:
            return {band: round(factor * thickness_m, 2) for band, factor in per_m.items()}
        older_per_m = self.attenuation if self.attenuation_per_meter is None else self.attenuation_per_meter
        loss_db = self.total_attenuation if older_per_m is None else older_per_m * thickness_m
        return {} if loss_db is None else dict.fromkeys(BANDS_BY_NAME.values(), loss_db)


class WallSegment(Record, kw_only=True):
    wall_type_id: str = ""
    point1_id: str = ""
    point2_id: str = ""
    wall_points: tuple[str, ...] = ()

    @property
    def end_ids(self) -> tuple[str, ...]:
        return (*self.wall_points, self.point1_id, self.point2_id)[:2]


class Region(Record, kw_only=True):
    floor_plan_id: str = ""
    area: tuple[Coord, ...] = ()
    attenuation_area_type_id: str = ""
    requirement_id: str = ""
    capacity_items: tuple[object, ...] = ()


class SimulatedRadio(Record, kw_only=True):
    access_point_id: str = ""
    access_point_index: int = 0
    enabled: bool = True
    radio_technology: str = "IEEE802_11"
    technology: str = ""
    transmit_power: float | None = None
    channel: tuple[int, ...] = ()
    channel_by_center_frequency_defined_narrow_channels: tuple[float, ...] = ()
    spatial_stream_count: int = 2
    antenna_type_id: str = ""
    antenna_height: float | None = None
    antenna_mounting: str = ""
    antenna_direction: float = 0.0
    antenna_tilt: float = 0.0


class Gain(msgspec.Struct):
    angle: float
    gain: float


class Cut(msgspec.Struct, rename="camel"):
    alignment_angle: float = 0.0
    gains: tuple[Gain, ...] = ()


class AntennaType(Record, kw_only=True):
    directional: bool = False
    frequency_band: str = ""
    max_gain: float | None = None
    default_mounting: str = ""
    hplane: Cut | None = None
    eplane: Cut | None = None

    @property
    def peak_gain_dbi(self) -> float | None:
        """A ceiling antenna is strongest below the horizon, where only the vertical cut passes."""
        gains_dbi = [each.gain for cut in (self.hplane, self.eplane) if cut for each in cut.gains]
        return max(gains_dbi, default=None) if self.max_gain is None else self.max_gain


R = TypeVar("R", bound=Record)


def records(archive: Archive, member: str, kind: type[R]) -> list[R]:
    """A missing member means that there are none."""
    data = converted(archive.json(f"{member}.json") or {}, dict, f"{member}.json")
    found = (
        converted(each, kind, f"{member}.json") for each in converted(data.get(member, []), list, f"{member}.json")
    )
    return [each for each in found if each.status != "DELETED"]


def project(archive: Archive) -> Project:
    data = converted(archive.json("project.json") or {}, dict, "project.json")
    return converted(data.get("project", {}), Project, "project.json")
