"""The order of the work, and what is said about it."""

from pathlib import Path

from planner.errors import InputError
from planner.formats.archives import Archive
from planner.formats.ekahau.importer import origin_comment, read_ekahau
from planner.formats.ekahau.writing.access_points import AccessPoints
from planner.formats.ekahau.writing.areas import write_areas
from planner.formats.ekahau.writing.floors import Picture, write_floors
from planner.formats.ekahau.writing.job import Job
from planner.formats.ekahau.writing.members import SCHEMA_VERSION, Members, patch, with_new_id
from planner.formats.ekahau.writing.notes import write_plan_notes
from planner.formats.ekahau.writing.profiles import Profiles, write_clients
from planner.formats.ekahau.writing.walls import write_walls
from planner.formats.files import check_writable, naming, write_bytes
from planner.formats.foreign import beyond_other_planners
from planner.plan.document import Plan

NOT_TRIED = "Planner's .esx files follow real ones, but have never been opened in Ekahau: try it before you send it."
_SAME_ORIGIN_M = 1e-6


def write_ekahau(plan: Plan, path: Path, picture: Picture) -> list[str]:
    """Returns what the format cannot hold."""
    check_writable(path)
    with naming(path):
        job = _job(plan)
        _write_project(job)
        write_floors(job, picture)
        write_walls(job)
        write_areas(job, Profiles(job))
        AccessPoints(job).write()
        write_plan_notes(job)
        corner_m = job.storeys[0].sheet.corner_m
        data = job.members.packed(origin_comment(corner_m) if abs(corner_m) > _SAME_ORIGIN_M else "")
    write_bytes(path, data)
    job.left_out |= beyond_other_planners(plan)
    job.left_out |= {"switch cabinets" for each in plan.floors if each.cabinets}
    job.left_out |= set() if plan.survey.is_empty else {"the survey that was made or imported here"}
    lost = [f"Left out of the Ekahau project: {', '.join(sorted(job.left_out))}."] * bool(job.left_out)
    return [*lost, *job.warnings, NOT_TRIED]


def _job(plan: Plan) -> Job:
    if not (kept := plan.ekahau_project):
        return Job(plan, Members(None), None)
    try:  # Opened twice, as an archive counts all that is read from it against its limit.
        return Job(plan, Members(Archive(kept)), read_ekahau(Archive(kept), ""))
    except InputError as error:
        raise InputError(f"the copy of the Ekahau project that the plan came from is damaged: {error}") from None


def _write_project(job: Job) -> None:
    project, plan = job.members.single("project"), job.plan
    if job.source:
        patch(project, {"customer": job.source.plan.client_name}, {"customer": plan.client_name})
        return
    settings = job.members.single("projectConfiguration")
    settings |= with_new_id({"enabledGroupingLogics": [], "displayOptions": [], "favoriteSsids": []})
    people = {"customer": plan.client_name, "location": "", "responsiblePerson": plan.report.author}
    lists: dict[str, list[str]] = {"noteIds": [], "projectAncestors": [], "tags": []}
    names = {"schemaVersion": SCHEMA_VERSION, "name": plan.title, "title": plan.title}
    project |= with_new_id(names | people | lists | {"projectConfigurationId": settings["id"]})
    write_clients(job)
