"""`planner suggest`."""

from typing import Annotated

from typer import Exit, Option

from planner.cli.common import (
    AsJson,
    BandName,
    ModelId,
    Output,
    PlanFile,
    answer,
    opened,
    progress_bar,
    table,
)


def suggest(
    file: PlanFile,
    output: Output,
    throughput: Annotated[float | None, Option(metavar="MBPS", help="The throughput to give.")] = None,
    signal: Annotated[float | None, Option(metavar="DBM", help="The signal to give.")] = None,
    coverage: Annotated[float | None, Option(metavar="PCT", help="The share of each floor to serve.")] = None,
    margin: Annotated[float | None, Option(metavar="DB", help="The fade margin.")] = None,
    count: Annotated[int | None, Option(metavar="N", help="Find the best places for this many in all.")] = None,
    model: ModelId = None,
    band: BandName = None,
    keep_existing: Annotated[bool, Option("--keep-existing", help="Keep unlocked access points too.")] = False,
    time_limit: Annotated[float | None, Option(metavar="S", help="Stop searching after this long.")] = None,
    seed: Annotated[int, Option(help="The same seed and effort give the same answer.")] = 0,
    as_json: AsJson = False,
) -> None:
    """Find the fewest access points that meet the requirement.

    --throughput and --signal replace both of the plan's criteria.
    """
    from planner import api
    from planner.coverage.verdict import target_text
    from planner.formats.files import check_writable
    from planner.formats.project import check_project_name

    check_project_name(output)
    check_writable(output)
    with opened(file) as (plan, warnings), progress_bar() as progress:
        found = api.suggest(
            plan,
            throughput_mbps=throughput,
            signal_dbm=signal,
            coverage_percent=coverage,
            margin_db=margin,
            count=count,
            model=model,
            band=band,
            keep_existing=keep_existing,
            time_limit_s=time_limit,
            seed=seed,
            progress=progress,
        )
    api.save(found.plan, output)
    radios = [(each, each.radio(found.plan.prediction.band)) for each in found.plan.access_points]
    listed = [
        {
            **{name: getattr(each, name) for name in ("name", "floor", "x_m", "y_m", "z_m")},
            **{name: getattr(radio, name, None) for name in ("eirp_dbm", "frequency_mhz", "channel", "width_mhz")},
        }
        for each, radio in radios
    ]
    facts = {
        "coverage_percent": found.coverage_percent,
        "met": found.met,
        "lower_bound": found.lower_bound,
        "access_points": listed,
        "warnings": warnings,
    }
    rows = [
        (ap.name, ap.floor, f"{ap.x_m:.2f}", f"{ap.y_m:.2f}", f"{ap.z_m:g}", radio.channel if radio else "")
        for ap, radio in radios
    ]
    listing = table(("Name", "Floor", "x (m)", "y (m)", "z (m)", "Channel"), rows)
    outcome = f"Requirement {'met' if found.met else 'NOT met'} ({target_text(found.plan.requirement)})."
    answer(as_json, facts, listing, found.sentence(), outcome, f"Wrote {output}")
    raise Exit(0 if found.met else 1)
