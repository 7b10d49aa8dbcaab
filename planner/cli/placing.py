"""`planner suggest` and `planner channels`."""

from typing import TYPE_CHECKING, Annotated, Any

from msgspec.structs import replace
from typer import Exit, Option

from planner.cli.common import (
    AsJson,
    BandName,
    BriefName,
    CountryName,
    ModelId,
    OptionName,
    Output,
    PlanFile,
    ProductName,
    SlabName,
    answer,
    apply_brief_options,
    assumed_line,
    backhaul_facts,
    confidence_facts,
    numbers,
    opened,
    progress_bar,
    table,
    verdict_facts,
)
from planner.errors import InputError

if TYPE_CHECKING:
    from planner.plan.document import Plan

UseDfs = Annotated[bool | None, Option("--dfs/--no-dfs", help="Use the channels that give way to radar.")]


def suggest(
    file: PlanFile,
    output: Output,
    use: BriefName = None,
    hardware: ProductName = None,
    throughput: Annotated[float | None, Option(metavar="MBPS", help="The throughput to give.")] = None,
    signal: Annotated[float | None, Option(metavar="DBM", help="The signal to give.")] = None,
    coverage: Annotated[float | None, Option(metavar="PCT", help="The share of each floor to serve.")] = None,
    margin: Annotated[float | None, Option(metavar="DB", help="The fade margin.")] = None,
    confidence: Annotated[float | None, Option(metavar="PCT", help="The fade margin, as a confidence.")] = None,
    second_signal: Annotated[float | None, Option(metavar="DBM", help="A second access point's signal.")] = None,
    users: Annotated[int | None, Option(metavar="N", help="Users active at once on each floor.")] = None,
    user_rate: Annotated[float | None, Option(metavar="MBPS", help="The rate that each user needs.")] = None,
    rooms: Annotated[float | None, Option(metavar="PCT", help="The share of every room to serve; 0 for none.")] = None,
    snr: Annotated[float | None, Option(metavar="DB", help="The signal-to-noise ratio to give.")] = None,
    max_co_channel: Annotated[int | None, Option(metavar="N", help="Other radios heard on a channel, at most.")] = None,
    also_band: Annotated[list[str] | None, Option(metavar="BAND", help="A further band in which it must hold.")] = None,
    mount: Annotated[str | None, Option(help="ceiling or wall.")] = None,
    places: Annotated[str | None, Option(help="Mount anywhere, or only in corridors or rooms.")] = None,
    clearance: Annotated[float | None, Option(metavar="M", help="From walls and doorways.")] = None,
    spacing: Annotated[float | None, Option(metavar="M", help="From the next on the floor.")] = None,
    tolerance: Annotated[float | None, Option(metavar="M", help="How far off its mark each may be hung.")] = None,
    indoors: Annotated[bool | None, Option("--indoors/--no-indoors", help="Mount only indoors.")] = None,
    service_rooms: Annotated[
        bool | None, Option("--service-rooms/--no-service-rooms", help="Mount in stairs, shafts and toilets too.")
    ] = None,
    stagger: Annotated[bool | None, Option("--stagger/--no-stagger", help="Not one over another.")] = None,
    aim: Annotated[bool | None, Option("--aim/--no-aim", help="Aim directional antennas along aisles.")] = None,
    tilt: Annotated[bool | None, Option("--tilt/--no-tilt", help="Choose their tilt too.")] = None,
    pole: Annotated[float | None, Option(metavar="M", help="The longest drop pole under the ceiling.")] = None,
    also_height: Annotated[list[float] | None, Option(metavar="M", help="A further height of the client.")] = None,
    mesh_from: Annotated[str | None, Option(metavar="X,Y", help="Plan a mesh, from where the line enters.")] = None,
    mesh_floor: Annotated[int, Option(metavar="N", help="The floor on which it enters.")] = 0,
    backhaul: Annotated[str, Option(help="The mesh's radio: shared with the clients, or dedicated.")] = "shared",
    slab: SlabName = None,
    preset: Annotated[str | None, Option(help="Start from a requirement: basic, office or voice.")] = None,
    client: Annotated[str | None, Option(help="laptop, phone, handheld or sensor, in place of the plan's.")] = None,
    country: CountryName = None,
    dfs: UseDfs = None,
    count: Annotated[int | None, Option(metavar="N", help="Find the best places for this many in all.")] = None,
    model: ModelId = None,
    band: BandName = None,
    keep_existing: Annotated[bool, Option("--keep-existing", help="Keep unlocked access points too.")] = False,
    time_limit: Annotated[float | None, Option(metavar="S", help="Stop searching after this long.")] = None,
    seed: Annotated[int, Option(help="The same seed and effort give the same answer.")] = 0,
    effort: Annotated[float, Option(help="Scales the length of the search.")] = 1.0,
    into: Annotated[str | None, Option(metavar="NAME", help="Write a new option, and keep the others.")] = None,
    curve: Annotated[bool, Option("--curve", help="Also give coverage against the count.")] = False,
    option: OptionName = None,
    as_json: AsJson = False,
) -> None:
    """Find the fewest access points that meet the requirement.

    --throughput and --signal replace the plan's throughput and signals.
    """
    from planner import api
    from planner.coverage.assumptions import model_warnings
    from planner.coverage.confidence import uncertainty
    from planner.coverage.verdict import percent_text, target_text
    from planner.formats.files import check_writable
    from planner.formats.project import check_project_name
    from planner.plan.options.edits import with_new_option
    from planner.plan.presets import client_profile, requirement_preset
    from planner.plan.values import checked

    check_project_name(output)
    entry_m = None if mesh_from is None else numbers(mesh_from, "--mesh-from", "X,Y", 2)
    check_writable(output)
    with opened(file, option=option) as (plan, warnings), progress_bar() as progress:
        plan = plan if into is None else with_new_option(plan, into)
        plan = api.adjusted(apply_brief_options(plan, use, hardware, country, dfs, slab), model, band)
        requirement = replace(
            requirement_preset(preset) if preset else plan.requirement, **api.given(users=users, user_mbps=user_rate)
        )
        plan = replace(plan, requirement=requirement, client=client_profile(client) if client else plan.client)
        plan = replace(plan, hardware=checked(replace(plan.hardware, **api.given(mount=mount))))
        rules = api.given(places=places, clearance_m=clearance, spacing_m=spacing, tolerance_m=tolerance)
        rules |= api.given(indoors=indoors, stagger=stagger, aim=aim, tilt=tilt, pole_m=pole)
        rules |= {} if service_rooms is None else {"avoid_service_rooms": not service_rooms}
        if confidence is not None:
            if margin is not None:
                raise InputError("give --margin or --confidence, not both")
            margin = uncertainty(plan).margin_db(confidence)
        found = api.suggest(
            plan,
            throughput_mbps=throughput,
            signal_dbm=signal,
            coverage_percent=coverage,
            margin_db=margin,
            count=count,
            keep_existing=keep_existing,
            time_limit_s=time_limit,
            second_signal_dbm=second_signal,
            seed=seed,
            effort=effort,
            curve=curve,
            room_percent=rooms,
            snr_db=snr,
            max_co_channel=max_co_channel,
            bands=also_band or None,
            mounting=rules,
            heights_m=also_height or None,
            mesh_from=(entry_m[0], entry_m[1]) if entry_m else None,
            mesh_floor=mesh_floor,
            backhaul=backhaul,
            progress=progress,
        )
    api.save(found.plan, output)
    facts = {
        "coverage_percent": found.coverage_percent,
        "met": found.met,
        "option": found.plan.option,
        "lower_bound": found.lower_bound,
        "candidate_sites": found.site_count,
        "explanation": found.explanation(),
        "access_points": _access_point_facts(found.plan),
        "backhaul": backhaul_facts(found.plan),
        "tolerance_percent": found.tolerance_percent,
        "costs": found.costs and found.costs._asdict(),
        "notes": found.notes,
        **verdict_facts(found.plan, found.verdict),
        "curve": [point._asdict() for point in found.curve],
        "warnings": [*warnings, *found.warnings, *model_warnings(found.plan)],
    } | confidence_facts(found.plan)
    steps = [(count, percent_text(percent)) for count, percent in found.curve]
    lines = [_access_point_table(found.plan), *([table(("Access points", "Coverage"), steps)] if steps else [])]
    lines += [f"{found.sentence()[:-1]} ({target_text(found.plan.requirement)}).", *found.details()]
    lines += [assumed_line(found.plan), uncertainty(found.plan).chance_sentence(found.plan.requirement.margin_db)]
    answer(as_json, facts, *lines, f"Wrote {output}")
    raise Exit(0 if found.met else 1)


def channels(
    file: PlanFile,
    output: Output,
    band: BandName = None,
    country: CountryName = None,
    dfs: UseDfs = None,
    width: Annotated[str, Option(metavar="MHZ", help="A width; widest, that adds no overlap; or keep.")] = "widest",
    powers: Annotated[bool, Option("--powers", help="Turn down, or switch off, radios that only interfere.")] = False,
    option: OptionName = None,
    as_json: AsJson = False,
) -> None:
    """Assign channels and widths for the least overlap. Locked access points keep theirs."""
    from planner import api
    from planner.coverage.readiness import check_radios
    from planner.placement.tuning.channels import WIDEST, assign_channels, mean_overlap, overlap_change_text
    from planner.placement.tuning.powers import power_change_text, with_planned_powers
    from planner.plan.legality import power_warnings

    if width not in ("widest", "keep") and not (width.isdecimal() and int(width)):
        raise InputError(f"--width takes a width in MHz, widest or keep, not {width!r}")
    with opened(file, option=option) as (plan, warnings):
        plan = apply_brief_options(api.adjusted(plan, band=band), country=country, dfs=dfs)
        check_radios(plan)
        assigned = assign_channels(plan, int(width) if width.isdecimal() else WIDEST if width == "widest" else None)
        assigned = with_planned_powers(assigned) if powers else assigned
    api.save(assigned, output)
    was, now = mean_overlap(plan), mean_overlap(assigned)
    facts = {
        "mean_overlap": now,
        "access_points": _access_point_facts(assigned),
        "warnings": [*warnings, *power_warnings(assigned)],
    }
    answer(
        as_json,
        facts,
        _access_point_table(assigned),
        overlap_change_text(was, now),
        *filter(None, [power_change_text(plan, assigned)]),
        f"Wrote {output}",
    )


def _access_point_facts(plan: "Plan") -> list[dict[str, Any]]:
    """The radio's keys are null for an access point that has none in the band."""
    of_radio = ("eirp_dbm", "frequency_mhz", "channel", "width_mhz")
    return [
        {name: getattr(each, name) for name in ("name", "floor", "x_m", "y_m", "z_m", "maker", "model", "mount")}
        | {"azimuth_deg": each.antenna.azimuth_deg, "tilt_deg": each.antenna.tilt_deg, "backhaul": each.backhaul}
        | {name: getattr(each.radio(plan.prediction.band), name, None) for name in of_radio}
        for each in plan.access_points
    ]


def _access_point_table(plan: "Plan") -> str:
    keys = {
        "Name": "name",
        "Floor": "floor",
        "x (m)": "x_m",
        "y (m)": "y_m",
        "z (m)": "z_m",
        "Channel": "channel",
        "MHz wide": "width_mhz",
        "EIRP (dBm)": "eirp_dbm",
    }
    return table(
        keys,
        ([each[key] if each[key] is not None else "" for key in keys.values()] for each in _access_point_facts(plan)),
    )
