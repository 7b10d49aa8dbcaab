"""Which product an access point is, and how it hangs."""

from typing import Any

from msgspec.structs import replace

from planner.gui.panels.panel import Target
from planner.gui.widgets.basics import HEADING, Option
from planner.gui.widgets.fields import Binding, Form
from planner.plan.catalogue import SECOND_HAND, Product, as_product, catalogue, own_products, product_name, product_of
from planner.plan.heights import check_typed_height

BACKHAULS = (("cable", "A cable"), ("shared", "Mesh, on the clients' radio"), ("dedicated", "Mesh, on its own radio"))


def unit_fields(form: Form, target: Target) -> None:
    def products() -> dict[str, Product]:
        return {each.name: each for each in own_products(target.session.plan)} | catalogue()

    def options() -> list[Option]:
        found: list[Option] = [("", "Not stated")]
        heading = ""
        for name, product in products().items():
            group = product.maker if name in catalogue() else "Your own"
            found += [*[(HEADING, group)] * (group != heading), (name, name)]
            heading = group
        return found

    def chosen(owner: Any, name: str) -> Any:
        return as_product(owner, products()[name]) if name else replace(owner, maker="", model="")

    def facts() -> str:
        listed = {product_of(each) for each in target.values}
        if len(listed) != 1 or not (product := listed.pop()) or not product.sources:
            return ""
        return ". ".join(filter(None, [product.radios_text(), product.power_text(), SECOND_HAND]))

    form.choice("Hardware", target.bind(product_name, chosen), options)
    form.note(facts)
    form.choice("Mount", target["mount"], (("ceiling", "Ceiling"), ("wall", "Wall")))
    form.length("Height", height_of(target), tip="Above the floor.")


def height_of(target: Target) -> Binding:
    def raised(owner: Any, z_m: float) -> Any:
        check_typed_height(target.session.committed, owner, z_m)
        return replace(owner, z_m=z_m)

    return target.bind(lambda owner: owner.z_m, raised, "z_m")
