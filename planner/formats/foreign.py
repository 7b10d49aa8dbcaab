"""What the importers of other planners' files share."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any, TypeVar

import msgspec
from msgspec.structs import replace

from planner.errors import InputError
from planner.formats.imported import Imported
from planner.plan.building import WallKind
from planner.plan.catalogue import matching_product, product_name, product_of
from planner.plan.document import Plan
from planner.plan.edits import with_prediction
from planner.plan.floor_edits import under_ceilings
from planner.plan.levels import raised_parts
from planner.plan.materials import library
from planner.plan.naming import with_unique_names
from planner.plan.network import AccessPoint, Antenna, Radio
from planner.plan.radios import default_radio, with_standard
from planner.plan.validation import validate
from planner.plan.values import MAX_NAME_LENGTH, checked, explain
from planner.wifi.bands import Band, Standard, band_channels, band_standards
from planner.wording import counted, listing

T = TypeVar("T")


class Tally:
    """Counts what is left out, changed or assumed, so that the user hears of all of it."""

    def __init__(self) -> None:
        self.skipped: Counter[str] = Counter()
        self.assumed: Counter[str] = Counter()
        self.notes: list[str] = []  # What was kept, where that is not plain to see.

    def within(self, value: float, low: float, high: float, what: str, unit: str) -> float:
        self.assumed[f"{what} were raised to {low:g}{unit}, the least that a plan holds"] += value < low
        self.assumed[f"{what} were lowered to {high:g}{unit}, the most that a plan holds"] += value > high
        return min(max(value, low), high)

    def cut(self, text: str, length: int = MAX_NAME_LENGTH) -> str:
        self.assumed[f"Texts were cut to {length:,} characters"] += len(text) > length
        return text[:length]

    def named_unit(self, maker: str, model: str) -> tuple[str, str]:
        """In the catalogue's spelling, if it is there."""
        if product := matching_product(f"{maker} {model}") if model else None:
            return product.maker, product.model
        return self.cut(maker), self.cut(model)

    def finish(self, plan: Plan, metres_per_unit: float, band: Band | None = None) -> Imported:
        lowered = [
            f"{each.name} from {each.z_m:g} to {plan.ceiling_m(each.floor):g} m"
            for each in plan.access_points
            if each.z_m > plan.ceiling_m(each.floor)
        ]
        plan = checked(under_ceilings(with_prediction(plan, band=band or main_band(plan.access_points))))
        plan, repeated = with_unique_names(plan)
        validate(plan)
        walls = sum(len(floor.walls) for floor in plan.floors)
        counts = (len(plan.floors), "floor"), (walls, "wall"), (len(plan.access_points), "access point")
        read = "Read {}, {} and {}.".format(*(counted(*each) for each in counts))
        skipped = "; ".join(f"{what} ({count:,})" for what, count in self.skipped.items() if count)
        warnings = [f"Left out: {skipped}."] * bool(skipped) + repeated
        warnings += [f"Lowered to the ceiling, as a floor lies above: {listing(lowered, 10)}."] * bool(lowered)
        warnings += [f"{what} ({count:,})." for what, count in self.assumed.items() if count]
        warnings += ["The file has no walls: draw or trace them before you trust a map."] * (not walls)
        return Imported(plan, metres_per_unit, tuple(warnings), (read, *_model_notes(plan), *self.notes))


def _model_notes(plan: Plan) -> list[str]:
    units = Counter((bool(product_of(each)), product_name(each)) for each in plan.access_points if product_name(each))
    return [
        f"{heading}: {listing(found)}."
        for known, heading in ((True, "In the catalogue"), (False, "Not in the catalogue, and kept by name"))
        if (found := [f"{name} ({count:,})" for (listed, name), count in units.items() if listed == known])
    ]


def main_band(access_points: Iterable[AccessPoint]) -> Band:
    bands = Counter(radio.band for each in access_points for radio in each.radios)
    return "5" if bands["5"] else max(bands, key=bands.__getitem__, default="2.4")


def converted(data: Any, kind: type[T], where: str) -> T:
    """Numbers may be in quotes, as some tools write them; but then "NaN" passes for one too."""
    try:
        value = msgspec.convert(data, kind, strict=False)
    except msgspec.ValidationError as error:
        raise InputError(f"{where}: {explain(error)}") from None
    if isinstance(value, msgspec.Struct) and not _is_finite(value):
        raise InputError(f"{where}: a number is infinite, or NaN")
    return value


def _is_finite(value: object) -> bool:
    if isinstance(value, msgspec.Struct):
        value = msgspec.structs.astuple(value)
    if isinstance(value, tuple | list):
        return all(map(_is_finite, value))
    return not isinstance(value, float) or math.isfinite(value)


def kind_named(name: str) -> WallKind:
    """Only for drawing and labels: the loss always comes from the file's numbers."""
    return "door" if "door" in name.lower() else "window" if re.search("window|glass", name.lower()) else "wall"


def usual_colour(use: str, loss_db: float) -> str:
    """That of the library's material that is most like it. Other programs' colours would drown the map."""
    walls = "light-wall" if loss_db < 5 else "heavy-wall" if loss_db < 20 else "lift-shaft"
    return library()[{"door": "door-wood", "window": "window"}.get(use, walls)].colour


def radio_like(
    band: Band,
    standard: Standard | None,
    channel: int | None,
    width_mhz: int,
    eirp_dbm: float,
    streams: int,
    tally: Tally,
) -> Radio:
    """The nearest radio that can exist."""
    usual = default_radio(band)
    if channel not in band_channels(band):
        tally.assumed["Radios with no valid channel were given the band's default"] += 1
        channel = usual.channel
    if standard is None or standard not in band_standards(band):
        tally.assumed[f"Radios with no standard, or one not of their band, were given 802.11{usual.standard}"] += 1
        standard = usual.standard
    tally.assumed["Radios with no width were given 20 MHz"] += width_mhz < 20
    eirp_dbm = tally.within(round(eirp_dbm, 2), -30, 60, "Powers", " dBm EIRP")
    given = Radio(band, standard, channel or usual.channel, max(width_mhz, 20), eirp_dbm, max(streams, 1))
    radio = with_standard(given, standard)
    tally.assumed["Channels were narrowed to a width that their standard has"] += radio.width_mhz != given.width_mhz
    tally.assumed["Streams were brought within what their standard has"] += radio.streams != streams
    return radio


def with_stated_gain(radio: Radio, antenna: Antenna, gain_dbi: float | None, tally: Tally) -> Radio:
    if gain_dbi is None or gain_dbi == antenna.peak_gain_dbi:
        return radio
    return replace(radio, gain_dbi=tally.within(gain_dbi, -10, 40, "Antenna gains", " dBi"))


def beyond_other_planners(plan: Plan) -> set[str]:
    """What the plan has that neither Ekahau's nor OpenIntent's files hold."""
    areas, labels = [e for f in plan.floors for e in f.areas], [e for f in plan.floors for e in f.labels]
    has = {
        "the saturation of racks' losses": any(each.kind == "clutter" and each.zone.knee_db for each in areas),
        "raised floors": any(map(raised_parts, plan.floors)),
        "rooms' own ceilings": any(each.ceiling_m for each in labels),
        "seats": any(each.kind == "seats" for each in areas),
        "the client's further heights": any(each.heights_m for each in plan.requirements()),
        "mesh links": any(each.is_mesh_node for each in plan.access_points),
        "neighbours": any(each.neighbours for each in plan.floors),
    }
    return {name for name, is_there in has.items() if is_there}
