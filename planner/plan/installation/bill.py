"""What to buy, by maker and model."""

from collections import Counter
from dataclasses import dataclass

from planner.plan.catalogue import product_name
from planner.plan.document import Plan
from planner.plan.installation.cabling import cables, installed, pole_m, wired
from planner.plan.lengths import METRES_PER
from planner.plan.network import AccessPoint
from planner.plan.text import one_line
from planner.wifi.bands import STANDARDS, band_label
from planner.wording import counted

CABLE = "Network cable"


@dataclass(frozen=True)
class Line:
    item: str
    quantity: int
    unit: str  # Empty for pieces.
    price: float | None  # Of one unit.
    maker: str = ""
    model: str = ""

    @property
    def quantity_text(self) -> str:
        return f"{self.quantity:,} {self.unit}".strip()

    @property
    def total(self) -> float | None:
        return None if self.price is None else round(self.price * self.quantity, 2)


def bill(plan: Plan) -> list[Line]:
    """The access points first."""
    units, laid = list(installed(plan).values()), cables(plan)
    prices = {each.item: each.each for each in plan.report.prices}
    named = {item_name(each): each for each in units}
    lines = [
        Line(item, count, "", prices.get(item), named[item].maker, named[item].model)
        for item, count in Counter(map(item_name, units)).most_common()
    ]
    others = Counter(f"{each.mount.capitalize()} mounting kit" for each in units)
    others.update(f"Directional antenna, {e.antenna.beamwidth_deg:g}°" for e in units if _lacks_its_antenna(e))
    others["Drop pole"] = sum(bool(pole_m(plan, each)) for each in units)
    others["PoE switch port"] = len(wired(plan))
    others["Mains adapter for a mesh node"] = len(units) - len(wired(plan))
    others["Switch cabinet"] = sum(len(each.cabinets) for each in plan.floors)
    others["Cable run"] = 0 if laid else len(wired(plan))
    lines += [Line(item, count, "", prices.get(item)) for item, count in others.items() if count]
    if laid:
        unit_m, per_m = METRES_PER[plan.units], prices.get(CABLE)
        length = round(sum(each.length_m for each in laid.values()) / unit_m)
        lines.append(Line(CABLE, length, plan.units, None if per_m is None else round(per_m * unit_m, 6)))
    return lines


def _lacks_its_antenna(unit: AccessPoint) -> bool:
    """A generic unit stands for one with no beam of its own."""
    return unit.antenna.kind == "sector" and unit.maker == "Generic"


def item_name(access_point: AccessPoint) -> str:
    if name := one_line(product_name(access_point)):
        return name
    newest = max((each.standard for each in access_point.radios), key=STANDARDS.index)
    bands = ", ".join(band_label(each.band) for each in access_point.radios)
    return (
        f"{'Directional access' if access_point.antenna.is_directional else 'Access'} point, 802.11{newest} ({bands})"
    )


def money_text(amount: float | None, plan: Plan) -> str:
    return "" if amount is None else f"{amount:,.2f} {one_line(plan.report.currency)}".strip()


def total_sentence(plan: Plan, lines: list[Line]) -> str:
    """Empty when nothing has a price."""
    totals = [each.total for each in lines if each.total is not None]
    unpriced = f", without {counted(len(lines) - len(totals), 'item')} with no price" * (len(totals) < len(lines))
    return f"In all {money_text(sum(totals), plan)}{unpriced}." * bool(totals)


def silent_sentence(plan: Plan) -> str:
    silent = len(plan.access_points) - len(installed(plan))
    return f"Not counted: {counted(silent, 'access point')} on the plan with no radio on, drawn grey." * bool(silent)
