"""What a field's range cannot say: that the parts of a plan agree with each other."""

from functools import lru_cache

from planner.errors import InputError
from planner.plan.document import MAX_FLOORS, Fit, Option, Plan, Prediction
from planner.plan.linework import Linework
from planner.plan.network import Radio
from planner.plan.survey import Survey
from planner.propagation.models import find_model
from planner.wifi.bands import band_channels, band_label, band_standards, band_widths_mhz, radio_widths_mhz


def validate(plan: Plan) -> None:
    materials = plan.all_materials()
    for floor in plan.floors:
        offered = (part.material for doubt in floor.doubts for wall in doubt.walls for part in wall.stretches())
        used = {floor.slab_material, *floor.wall_material_ids(), *floor.level_material_ids(), *offered}
        unknown = sorted(used - materials.keys())
        if unknown:
            raise InputError(f"floor {floor.name!r} uses the unknown material {unknown[0]!r}")
        for each in floor.neighbours:
            if each.channel not in band_channels(each.band) or each.width_mhz not in band_widths_mhz(each.band):
                setting = f"channel {each.channel} of {each.width_mhz} MHz at {band_label(each.band)}"
                raise InputError(f"neighbour {each.name!r}: there is no {setting}")
        if floor.linework:
            _check_linework(floor.linework.corner, floor.linework.packed)
    _check_survey(plan.survey, len(plan.floors))
    _check_design(plan, plan)
    _check_options(plan)
    prediction = plan.prediction
    tunings: list[Prediction | Fit] = [prediction, *prediction.fits]
    for tuning in tunings:
        for model_id in {tuning.model, *(setting.model for setting in tuning.settings)}:
            find_model(model_id).settings({each.name: each.value for each in tuning.settings if each.model == model_id})


def _check_design(plan: Plan, design: Plan | Option) -> None:
    for access_point in design.access_points:
        try:
            check_height(plan, access_point.floor, access_point.z_m)
            _check_radios(access_point.radios)
        except InputError as error:
            raise InputError(f"access point {access_point.name!r}: {error}") from None
    _check_radios(design.hardware.radios)


def _check_options(plan: Plan) -> None:
    names = {plan.option, *(each.name for each in plan.other_options)}
    if len(names - {""}) <= len(plan.other_options) or plan.option_position > len(plan.other_options):
        raise InputError("every option needs a name and a position of its own")
    if unknown := {plan.survey.option, plan.report.compared_with} - names - {""}:
        raise InputError(f"the survey or the report names the option {min(unknown)!r}, which does not exist")
    for option in plan.other_options:
        try:
            if len(option.cabinets) != len(plan.floors):
                raise InputError("it needs a list of cabinets for each floor")
            find_model(option.model)
            _check_design(plan, option)
        except InputError as error:
            raise InputError(f"option {option.name!r}: {error}") from None


def check_height(plan: Plan, floor: int, z_m: float) -> None:
    plan.floor(floor)
    if not 0 <= z_m <= plan.ceiling_m(floor):
        raise InputError(f"a height of {z_m:g} m is not within floor {floor} (0 to {plan.ceiling_m(floor):g} m)")


@lru_cache(4)
def _check_survey(survey: Survey, floors: int) -> None:
    for source in survey.sources:
        if len(source.radios) != 1 or source.floor >= floors:
            raise InputError(f"the survey's {source.name!r} needs one radio, and a floor that exists")
        _check_radios(source.radios)
    if any(each.source >= len(survey.sources) or each.floor >= floors for each in survey.readings):
        raise InputError("a reading of the survey names a source or a floor that does not exist")
    if any(each.floor >= floors or any(e.radio >= len(survey.radios) for e in each.levels) for each in survey.scans):
        raise InputError("a scan of the survey names a radio or a floor that does not exist")


@lru_cache(MAX_FLOORS)
def _check_linework(corner: tuple[float, float], packed: bytes) -> None:
    Linework(corner, packed).segments()


def _check_radios(radios: tuple[Radio, ...]) -> None:
    if len({radio.band for radio in radios}) < len(radios):
        raise InputError("two radios are in the same band")
    for radio in radios:
        band = band_label(radio.band)
        if radio.standard not in band_standards(radio.band):
            raise InputError(f"802.11{radio.standard} does not work at {band}")
        if radio.channel not in band_channels(radio.band):
            raise InputError(f"there is no channel {radio.channel} at {band}")
        if radio.width_mhz not in radio_widths_mhz(radio.band, radio.standard):
            raise InputError(f"802.11{radio.standard} at {band} has no width of {radio.width_mhz} MHz")
