"""Rewrite the list of models in models.md from their declarations: python -m docs.update_models"""

from itertools import groupby
from pathlib import Path

from planner.propagation.model import OFFSET, Model, Parameter
from planner.propagation.models import MODELS
from planner.propagation.validity import Validity

PAGE = Path(__file__).with_name("models.md")
START, END = "<!-- from the declarations -->\n", "<!-- end -->\n"


def _parameter(each: Parameter) -> str:
    if each.default is None:
        return f"`{each.name}`"
    values = dict.fromkeys([str(each.default), *each.choices]) if each.choices else [f"{each.default:g}"]
    return f"`{each.name}={'/'.join(values)}`"


def _entry(model: Model) -> str:
    facts = {
        "Loss": model.formula,
        "Parameters": ", ".join(_parameter(each) for each in model.parameters if each is not OFFSET),
        "Presets": ", ".join(model.presets),
        "Range": model.validity.text() if model.validity != Validity() else "",
        "Source": model.source,
    }
    lines = "".join(f"- {name}: {text}\n" for name, text in facts.items() if text)
    return f"### {model.name}: `{model.id}`\n\n{model.summary}\n\n{lines}\n"


def updated_page() -> str:
    page = PAGE.read_text(encoding="utf-8")
    groups = (
        f"## {group}\n\n" + "".join(map(_entry, models))
        for group, models in groupby(MODELS.values(), lambda m: m.group)
    )
    return page[: page.index(START)] + START + "\n" + "".join(groups) + page[page.index(END) :]


if __name__ == "__main__":
    PAGE.write_text(updated_page(), encoding="utf-8")
