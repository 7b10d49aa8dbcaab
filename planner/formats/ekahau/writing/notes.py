"""Notes and photos: of access points, of the plan, and the labels that a floor's own picture does not show."""

from planner.formats.ekahau.writing.job import Job
from planner.formats.ekahau.writing.members import Json
from planner.plan.network import AccessPoint


def write_own_note(job: Job, record: Json, old: AccessPoint | None, own: AccessPoint) -> None:
    """Its notes were read as one text, with their first photo. Their further photos stay."""
    old_note, old_photo = (old.note, old.photo) if old else ("", None)
    if (old_note, old_photo) == (own.note, own.photo):
        return
    members, known = job.members, job.members.by_id("notes")
    notes = [known[each] for each in record.get("noteIds", ()) if each in known]
    if not notes:
        notes.append(members.add("notes", text="", imageIds=[]))
        record["noteIds"] = [*record.get("noteIds", ()), notes[0]["id"]]
    for number, note in enumerate(notes if own.note != old_note else ()):
        note["text"] = "" if number else own.note
    if own.photo != old_photo:
        holder = next((each for each in notes if each.get("imageIds")), notes[0])
        image_ids = list(holder.get("imageIds", ()))
        members.remove_images(image_ids[: bool(old_photo)])
        holder["imageIds"] = _image_ids(job, own.photo) + image_ids[bool(old_photo) :]
    empty = {each["id"] for each in notes if not (each.get("text") or each.get("imageIds"))}
    members.remove("notes", empty)
    record["noteIds"] = [each for each in record["noteIds"] if each not in empty]


def _image_ids(job: Job, photo: bytes | None) -> list[str]:
    try:
        return [job.members.add_image(photo)] if photo else []
    except (OSError, ValueError, SyntaxError):
        job.left_out.add("damaged photos")
        return []


def write_plan_notes(job: Job) -> None:
    members, project = job.members, job.members.single("project")
    before, lines = job.source.plan.notes.splitlines() if job.source else [], job.plan.notes.splitlines()
    if text := "\n".join(each for each in lines if each not in before).strip():
        project["noteIds"] = [*project.get("noteIds", ()), members.add("notes", text=text, imageIds=[])["id"]]
    if set(filter(None, before)) - set(lines):
        job.warnings.append("Ekahau's own notes stay as they were, though you have changed or removed some here.")
    for floor, storey in zip(job.plan.floors, job.storeys, strict=True):
        for label in floor.labels if storey.shows_own_picture else ():
            if label.text.strip() and label.text != label.printed:
                note = members.add("notes", text=label.text, imageIds=[])
                members.add("pictureNotes", location=storey.sheet.location(label.point_m), noteIds=[note["id"]])
