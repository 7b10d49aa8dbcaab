"""`planner models` and `planner loss`."""

import math
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from planner.cli.common import AsJson, answer, names, pairs, table

if TYPE_CHECKING:
    from planner.propagation.model import Parameter


def models(as_json: AsJson = False) -> None:
    """List the propagation models and their parameters."""
    from planner.propagation.models import MODELS

    listed = [
        {name: getattr(model, name) for name in ("id", "name", "group", "summary", "formula", "source", "presets")}
        | {"parameters": [_facts(each) for each in model.parameters], "validity": asdict(model.validity)}
        for model in MODELS.values()
    ]
    rows = [
        (m.id, m.summary, "\n".join(f"{each.name} = {each.default_text}" for each in m.parameters))
        for m in MODELS.values()
    ]
    answer(as_json, {"models": listed}, table(("Model", "When it fits", "Parameters"), rows))


def _facts(parameter: "Parameter") -> dict[str, Any]:
    limits = (
        {"low": parameter.low, "high": parameter.high}
        if math.isfinite(parameter.low)
        else {"choices": parameter.choices}
    )
    return {name: getattr(parameter, name) for name in ("name", "label", "unit", "default")} | limits


def loss(
    model: Annotated[str, Argument(help="An id from `planner models`.")],
    distance: Annotated[float, Option(metavar="M", help="The straight distance.")],
    frequency: Annotated[float, Option(metavar="MHZ")] = 2437.0,
    settings: Annotated[
        list[str] | None, Option("--set", metavar="NAME=VALUE", help="A parameter, or preset=NAME.")
    ] = None,
    walls: Annotated[str, Option(metavar="ID,ID", help="The materials of the walls on the way, met square on.")] = "",
    floors: Annotated[int, Option(metavar="N", help="The floors on the way.")] = 0,
    as_json: AsJson = False,
) -> None:
    """Give one model's path loss at one distance, with no plan."""
    from planner.coverage.bare_link import BareLink, bare_loss_db

    link = BareLink(distance, frequency, names(walls), floors)
    loss_db, warnings = bare_loss_db(model, link, pairs(settings, "--set"))
    answer(as_json, {"path_loss_db": loss_db, "warnings": warnings}, f"{loss_db:.2f} dB")
