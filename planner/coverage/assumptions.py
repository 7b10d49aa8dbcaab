"""What a map rests on, in words, for images and reports."""

from collections.abc import Iterable

from planner.coverage.criteria import criteria_text, listed
from planner.coverage.geometry import floor_grid
from planner.coverage.mesh import stranded
from planner.coverage.predictor import Predictor
from planner.coverage.residuals import is_corrected
from planner.coverage.service import sources_of
from planner.plan.briefs import brief_title
from planner.plan.document import Plan
from planner.plan.edits import planned_radio
from planner.plan.legality import power_warnings
from planner.plan.lengths import length_text
from planner.plan.regions import far_off_warnings
from planner.plan.touch_up.doubts import doubts_sentence
from planner.propagation.models import find_model
from planner.wifi.bands import band_label
from planner.wording import counted, listing, signed


def model_text(plan: Plan) -> str:
    model = find_model(plan.prediction.model)
    settings = model.settings(plan.prediction.settings_of(model.id))
    changed = [
        f"{each.name} = {value if isinstance(value, str) else signed(value, '.3g')}"
        for each in model.parameters
        if (value := settings[each.name]) != each.default
    ]
    return f"{model.name} model" + (f" ({', '.join(changed)})" if changed else "")


def assumptions(plan: Plan) -> list[str]:
    client, prediction = plan.client, plan.prediction
    heights_m = sorted({client.z_m, *(z_m for each in plan.requirements() for z_m in each.heights_m)})
    streams = counted(client.streams, "stream")
    powers_dbm = sorted({source.radio.eirp_dbm for source in sources_of(plan)})
    power = " to ".join(signed(each) for each in sorted({*powers_dbm[:1], *powers_dbm[-1:]}))
    return [
        *filter(None, [brief_title(plan)]),
        model_text(plan),
        band_label(prediction.band),
        *([f"{power} dBm EIRP"] if power else []),
        f"{client.name} ({streams}) at {listed([length_text(each, plan.units) for each in heights_m])}",
        "verdict on the weaker of downlink and uplink, with the channel to itself",
        *(["corrected by the site survey"] if is_corrected(plan) else []),
        *(["the racks' losses are estimates"] if any(e.is_rack for f in plan.floors for e in f.areas) else []),
        *(["wet walls"] if prediction.wet_walls else []),
        f"{length_text(prediction.cell_m, plan.units)} cells",
    ]


def settings_sentence(plan: Plan) -> str:
    """What new access points and the verdict assume, in one line."""
    client, requirement, radio = plan.client, plan.requirement, planned_radio(plan)
    return (
        f"{brief_title(plan) or 'No design brief'}: {band_label(radio.band)} at {signed(radio.eirp_dbm)} dBm EIRP, "
        f"{client.name} ({signed(client.net_gain_db)} dB), {find_model(plan.prediction.model).name} model, "
        f"{criteria_text(requirement)} after a fade margin of {requirement.margin_db:g} dB."
    )


def import_warnings(plan: Plan, floors: Iterable[int] | None = None) -> list[str]:
    """Why the plan may not be the building. The doubts of any floor count, as signal passes between them."""
    underlays = [plan.floors[index].underlay for index in (range(len(plan.floors)) if floors is None else floors)]
    warnings = []
    if any(each and not each.scaled for each in underlays):
        warnings.append("The picture has no scale yet, so lengths and losses are not true: use Floor > Set scale.")
    elif any(each and each.estimated for each in underlays):
        warnings.append("The scale is only an estimate, and so are lengths and losses: use Floor > Set scale.")
    return [*warnings, *filter(None, [doubts_sentence(plan)])]


def map_warnings(plan: Plan, floor: int) -> list[str]:
    """Why a map may be empty, or not to be trusted."""
    sources = sources_of(plan)
    warnings = [*import_warnings(plan, [floor]), *far_off_warnings(plan), *power_warnings(plan)]
    if cut_off := [plan.access_points[each].name for each in stranded(plan)]:
        warnings.append(
            f"These mesh nodes reach no access point with a cable, and serve nobody: {listing(cut_off, 6)}."
        )
    if plan.access_points and not sources:
        warnings.append(f"No access point has a {band_label(plan.prediction.band)} radio.")
    west_m, south_m, east_m, north_m = floor_grid(plan, floor).bounds_m
    # Every map has a few cells beside an access point; its range is judged by the distances that fill it.
    span_m = max(east_m - west_m, north_m - south_m)
    frequencies_mhz = [source.radio.frequency_mhz for source in sources] or [planned_radio(plan).frequency_mhz]
    heights_m = [source.access_point.z_m for source in sources] or [plan.hardware.z_m]
    return warnings + Predictor.of(plan).warnings(frequencies_mhz, [span_m / 4, span_m], heights_m, plan.client.z_m)


def model_warnings(plan: Plan) -> list[str]:
    """Those of every floor, each once."""
    return list(dict.fromkeys(warning for floor in range(len(plan.floors)) for warning in map_warnings(plan, floor)))
