"""What the plan's report holds, and what things cost."""

from typing import Annotated, Literal, get_args

from msgspec import Meta

from planner.plan.values import Name, Value

Section = Literal[
    "cover", "summary", "maps", "rooms", "survey", "installing", "bill", "method", "notes", "bound", "building"
]
SECTIONS: tuple[Section, ...] = get_args(Section)
SECTION_NAMES: dict[Section, str] = {
    "cover": "Cover",
    "summary": "One-page summary",
    "maps": "A map of each criterion",
    "rooms": "Rooms that fall short",
    "survey": "Site survey",
    "installing": "Installer's sheets",
    "bill": "Bill of materials and cabling",
    "method": "Model and materials",
    "notes": "The project's notes",
    "bound": "How few would do",
    "building": "The building in 3D",
}


class Price(Value, frozen=True):
    item: Annotated[str, Meta(max_length=1100)]  # As the bill of materials names it.
    each: Annotated[float, Meta(ge=0, le=1e12)]  # For cable, of a metre.


class Viewpoint(Value, frozen=True):
    """From where the building is seen in 3D."""

    turn_deg: Annotated[float, Meta(ge=0, le=360)] = 25.0  # The way that one looks, clockwise from north.
    tilt_deg: Annotated[float, Meta(ge=5, le=90)] = 40.0  # Downwards.
    apart: Annotated[float, Meta(ge=0, le=1)] = 0.8  # At 0 the floors are stacked, and at 1 none hides another.
    is_cut: bool = True  # Walls and racks show only their foot, and hide little of the map.


class ReportChoices(Value, frozen=True):
    sections: tuple[Section, ...] = SECTIONS[:-3]  # Notes may be private, and the bound is a consultant's opinion.
    maps: tuple[Name, ...] = ()  # Besides those of the criteria.
    paper: Literal["a4", "letter"] = "a4"
    author: Name = ""
    logo: bytes | None = None
    currency: Annotated[str, Meta(max_length=10)] = ""
    prices: tuple[Price, ...] = ()
    compared_with: Name = ""  # The option from which the report lists the work to the one on show.
    viewpoint: Viewpoint = Viewpoint()
