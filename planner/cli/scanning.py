"""`planner scan`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from planner.cli.common import AsJson, FloorIndex, OptionName, answer, numbers, opened, progress_bar, table
from planner.errors import InputError
from planner.wording import signed


def scan(
    file: Annotated[Path | None, Argument(metavar="[PLAN]", help="A plan to add the scan to.")] = None,
    at: Annotated[str | None, Option(metavar="X,Y", help="Where you stand, in metres.")] = None,
    output: Annotated[Path | None, Option("--output", "-o", help="The project to write.")] = None,
    floor: FloorIndex = 0,
    network: Annotated[str | None, Option(metavar="SSID", help="Yours. By default, the loudest.")] = None,
    stand: Annotated[str, Option(metavar="NAME", help="The plan's access point that is on a stand.")] = "",
    stand_at: Annotated[str | None, Option(metavar="X,Y", help="Move it there first, on --floor.")] = None,
    scans: Annotated[int, Option(help="How many to average.")] = 3,
    option: OptionName = None,
    as_json: AsJson = False,
) -> None:
    """List the radios that this computer hears, and perhaps add them to a plan's survey."""
    from msgspec.structs import replace

    from planner.formats.files import check_writable
    from planner.formats.project import check_project_name, write_project
    from planner.plan.edits import with_access_point
    from planner.plan.values import checked
    from planner.survey.scanning.listening import listen
    from planner.survey.walking.stand import on_stand
    from planner.wifi.bands import band_label

    if (file or at or output or network or stand or option) and not (file and at and output):
        raise InputError("adding a scan to a plan takes the plan, --at X,Y and -o")
    if stand_at and not stand:
        raise InputError("--stand-at goes with --stand NAME")
    plan, warnings = None, list[str]()
    if file and at and output:
        x_m, y_m = numbers(at, "--at", "X,Y", 2)
        check_project_name(output)
        check_writable(output)
        with opened(file, output, option) as (plan, warnings):
            plan.floor(floor)
            index = plan.access_points.index(on_stand(plan, stand)) if stand else 0
            if stand_at:
                east_m, north_m = numbers(stand_at, "--stand-at", "X,Y", 2)
                plan = checked(with_access_point(plan, index, floor=floor, x_m=east_m, y_m=north_m))
    with progress_bar() as progress:
        heard = listen(scans, progress)
    rows = [
        (e.network, e.bssid, band_label(e.band), e.channel, "≥ " * e.at_least + signed(e.signal_dbm, ".0f"))
        for e in heard.sightings
    ]
    facts: dict[str, Any] = {"heard": [asdict(each) for each in heard.sightings], "warnings": warnings + heard.warnings}
    lines = [table(("Network", "BSSID", "Band", "Channel", "dBm"), rows) if rows else "No radio was heard."]
    if plan and output:
        from planner.survey.walking.recording import next_place_m, with_scan

        plan = replace(plan, survey=replace(plan.survey, network=network or plan.survey.network))
        plan = with_scan(plan, floor, (x_m, y_m), heard.sightings, stand)
        if network and not any(network in each.networks for each in plan.survey.radios):
            facts["warnings"].append(f"No scan has heard a network named {network!r}.")
        write_project(plan, output)
        next_m = next_place_m(plan, floor)
        facts |= {"network": plan.survey.network, "next_m": next_m}
        lines += [f"Your network: {plan.survey.network or 'none yet'}"]
        lines += [
            "Measure next at {:.1f}, {:.1f}".format(*next_m) if next_m else "The floor is done.",
            f"Wrote {output}",
        ]
    answer(as_json, facts, *lines)
