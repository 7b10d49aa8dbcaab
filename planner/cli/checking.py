"""`planner check`."""

from planner.cli.common import (
    AsJson,
    BandName,
    CountryName,
    OptionName,
    PlanFile,
    answer,
    apply_brief_options,
    opened,
    progress_bar,
    table,
)


def check(
    file: PlanFile,
    band: BandName = None,
    country: CountryName = None,
    option: OptionName = None,
    as_json: AsJson = False,
) -> None:
    """List what is wrong with a plan's access points. `suggest --keep-existing` fixes the gaps."""
    from planner import api
    from planner.coverage.readiness import check_access_points
    from planner.placement.review import KIND_NAMES, review

    with opened(file, option=option) as (plan, warnings), progress_bar() as progress:
        plan = apply_brief_options(api.adjusted(plan, band=band), country=country)
        check_access_points(plan)
        findings = review(plan, progress)
    names = [each.name for each in plan.access_points]
    listed = [
        {"kind": each.kind, "floor": each.floor, "x_m": each.point_m[0], "y_m": each.point_m[1], "text": each.text}
        | {"access_points": [names[index] for index in each.access_points]}
        for each in findings
    ]
    rows = [(KIND_NAMES[each.kind], each.floor, each.text) for each in findings]
    said = table(("Finding", "Floor", ""), rows) if rows else "Nothing is wrong."
    answer(as_json, {"findings": listed, "warnings": warnings}, said)
