"""The stages in order that make one floor's lines into joined walls, doors and windows."""

from planner.progress import Progress
from planner.recognition.checking.denied import drop_denied
from planner.recognition.checking.missed import add_missed
from planner.recognition.findings import Watch, unwatched
from planner.recognition.joining.sealing import seal
from planner.recognition.joining.strays import trim_strays
from planner.recognition.layers.marks import Marks
from planner.recognition.openings.closing import add_infill, close_gaps, cut_openings
from planner.recognition.walls.draft import Draft, draft_walls

STAGES = (
    ("denied", 0.25, "Checking the walls", drop_denied),
    ("missed", 0.3, "Checking the walls", add_missed),
    ("gaps", 0.35, "Closing doors and windows", close_gaps),
    ("infill", 0.55, "Closing doors and windows", add_infill),
    ("joining", 0.75, "Joining the walls", seal),
    ("strays", 0.88, "Joining the walls", trim_strays),
    ("openings", 0.9, "Placing doors and windows", cut_openings),
)


def draft_floor(marks: Marks, progress: Progress, watch: Watch = unwatched) -> Draft:
    watch("marks", marks)
    progress(0.0, "Finding the walls")
    draft = draft_walls(marks)
    watch("walls", draft)
    for name, share, step, stage in STAGES:
        progress(share, step)
        draft = stage(draft)
        watch(name, draft)
    return draft
