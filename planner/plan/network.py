"""Access points, the client that they serve, and what is asked of them."""

from typing import Annotated, Literal

from msgspec import Meta

from planner.plan.pattern import Pattern
from planner.plan.values import Coordinate, Height, Name, Note, Value
from planner.wifi.antennas import OMNI_GAIN_DBI, sector_gain_dbi
from planner.wifi.bands import Band, Standard, channel_frequency_mhz
from planner.wifi.channels import Country

_DIRECTIONAL_MEAN_DB = -6.0

Streams = Annotated[int, Meta(ge=1, le=8)]
Power = Annotated[float, Meta(ge=-30, le=60)]
Mount = Literal["ceiling", "wall"]
Backhaul = Literal["cable", "shared", "dedicated"]  # A mesh node uses its clients' radio for it, or a further one.


class Radio(Value, frozen=True):
    band: Band = "2.4"
    standard: Standard = "ax"
    channel: int = 6  # The primary channel.
    width_mhz: int = 20
    eirp_dbm: Power = 20.0  # In the antenna's strongest direction.
    streams: Streams = 2
    gain_dbi: Annotated[float, Meta(ge=-10, le=40)] | None = None  # The peak in this band. None is the antenna's.

    def stated_gain_dbi(self, antenna: "Antenna") -> float | None:
        """None where nothing is known: an isotropic antenna only stands in for a real one."""
        if self.gain_dbi is not None or antenna.kind == "isotropic":
            return self.gain_dbi
        return antenna.peak_gain_dbi

    def peak_gain_dbi(self, antenna: "Antenna") -> float:
        return self.stated_gain_dbi(antenna) or 0.0

    def conducted_dbm(self, antenna: "Antenna") -> float:
        return round(self.eirp_dbm - self.peak_gain_dbi(antenna), 6)

    @property
    def frequency_mhz(self) -> float:
        return channel_frequency_mhz(self.band, self.channel)


class Antenna(Value, frozen=True):
    kind: Literal["isotropic", "ceiling-omni", "sector", "pattern"] = "isotropic"
    azimuth_deg: Annotated[float, Meta(ge=0, le=360)] = 0.0  # Clockwise from north.
    tilt_deg: Annotated[float, Meta(ge=-90, le=90)] = 0.0  # Downwards.
    beamwidth_deg: Annotated[float, Meta(ge=10, le=180)] = 65.0
    pattern: Pattern | None = None

    def __post_init__(self) -> None:
        if self.kind == "pattern" and not self.pattern:
            raise ValueError("an antenna of the kind pattern needs one")

    @property
    def is_directional(self) -> bool:
        measured = self.kind == "pattern" and self.pattern
        return bool(measured.cuts_db[0].mean() < _DIRECTIONAL_MEAN_DB) if measured else self.kind == "sector"

    @property
    def peak_gain_dbi(self) -> float:
        """It is already in the EIRP, but it also helps the access point to hear."""
        if self.kind == "pattern" and self.pattern:
            return self.pattern.gain_dbi
        return {"isotropic": 0.0, "ceiling-omni": OMNI_GAIN_DBI, "sector": sector_gain_dbi(self.beamwidth_deg)}[
            self.kind
        ]


class Hardware(Value, frozen=True):
    """What a new or suggested access point is, and how high it hangs."""

    radios: Annotated[tuple[Radio, ...], Meta(max_length=8)] = (Radio(), Radio("5", channel=36))
    antenna: Antenna = Antenna()
    z_m: Height = 2.5
    maker: Name = ""
    model: Name = ""
    mount: Mount = "ceiling"


class AccessPoint(Value, frozen=True):
    name: Name
    x_m: Coordinate
    y_m: Coordinate
    z_m: Height = Hardware().z_m
    floor: Annotated[int, Meta(ge=0)] = 0
    radios: Annotated[tuple[Radio, ...], Meta(max_length=8)] = Hardware().radios
    antenna: Antenna = Antenna()
    locked: bool = False
    maker: Name = ""
    model: Name = ""
    mount: Mount = "ceiling"
    note: Note = ""
    photo: bytes | None = None  # A PNG or JPEG file, for the installer.
    id: Name = ""  # Outlasts a change of name or place. Empty until something has to refer to it.
    backhaul: Backhaul = "cable"

    @property
    def is_mesh_node(self) -> bool:
        return self.backhaul != "cable"

    def radio(self, band: Band) -> Radio | None:
        return next((radio for radio in self.radios if radio.band == band), None)


class Client(Value, frozen=True):
    name: Name = "Laptop"
    standard: Standard = "ax"  # The newest that it speaks.
    streams: Streams = 2
    max_width_mhz: Annotated[int, Meta(ge=1, le=320)] = 160
    gain_db: Annotated[float, Meta(ge=-40, le=30)] = 0.0
    body_loss_db: Annotated[float, Meta(ge=0, le=30)] = 0.0
    power_dbm: Power = 17.0  # What it transmits.
    noise_figure_db: Annotated[float, Meta(ge=0, le=30)] = 7.0
    z_m: Height = 1.2

    @property
    def net_gain_db(self) -> float:
        return self.gain_db - self.body_loss_db


class Requirement(Value, frozen=True):
    throughput_mbps: Annotated[float, Meta(ge=0, le=50_000)] = 12.0  # 0 asks for none.
    signal_dbm: Annotated[float, Meta(ge=-120, le=0)] | None = None
    coverage_percent: Annotated[float, Meta(ge=1, le=100)] = 95.0
    margin_db: Annotated[float, Meta(ge=0, le=60)] = 10.0
    second_signal_dbm: Annotated[float, Meta(ge=-120, le=0)] | None = None  # From another access point, to roam to.
    users: Annotated[int, Meta(ge=0, le=100_000)] = 0  # Active at once, spread evenly over the floor or area.
    user_mbps: Annotated[float, Meta(ge=0.001, le=10_000)] = 2.0
    room_percent: Annotated[float, Meta(ge=1, le=100)] | None = None  # The share of every room that counts.
    snr_db: Annotated[float, Meta(ge=0, le=100)] | None = None
    max_co_channel: Annotated[int, Meta(ge=0, le=100)] | None = None  # Other radios heard on the server's channel.
    co_channel_dbm: Annotated[float, Meta(ge=-120, le=0)] = -85.0  # From which one counts as heard.
    bands: Annotated[tuple[Band, ...], Meta(max_length=4)] = ()  # It holds in these too, besides the one being planned.
    heights_m: Annotated[tuple[Height, ...], Meta(max_length=4)] = ()  # And at these, besides the client's own.

    @property
    def link_mbps(self) -> float | None:
        """What one link has to carry. 0 asks for any link, and None leaves it to the signal or the SNR."""
        wanted_mbps = max(self.throughput_mbps, self.user_mbps if self.users else 0)
        return wanted_mbps if wanted_mbps or (self.signal_dbm, self.snr_db) == (None, None) else None


class MountingRules(Value, frozen=True):
    """Where Suggest may put an access point, and how exactly it can be hung."""

    indoors: bool = True  # Unless most of the area is outdoors.
    avoid_service_rooms: bool = True  # Stairs, shafts, toilets and voids.
    places: Literal["anywhere", "corridors", "rooms"] = "anywhere"
    clearance_m: Annotated[float, Meta(ge=0, le=10)] = 0.75  # From walls' faces and doorways.
    spacing_m: Annotated[float, Meta(ge=0, le=100)] = 5.0  # From the next on the floor.
    stagger: bool = True  # Between floors, where that costs nothing.
    aim: bool = True  # Directional antennas, along aisles.
    tolerance_m: Annotated[float, Meta(ge=0, le=5)] = 0.5
    tilt: bool = False  # Whether Suggest chooses that of directional antennas too.
    # The longest drop pole. With one, even of 0, the floor's height counts as its ceiling where a room has none.
    pole_m: Annotated[float, Meta(ge=0, le=20)] | None = None


class ChannelRules(Value, frozen=True):
    country: Country = "US"
    dfs: bool = False  # Whether to use the channels that must give way to radar.
