"""Join the walls so that no ray slips through, and drop what then hangs loose or stands twice."""

from dataclasses import replace

from planner.geometry.joints import join_walls
from planner.recognition.joining.breaks import mend_breaks
from planner.recognition.joining.slivers import without_slivers
from planner.recognition.openings.infill import parts_off_walls, without_loose_panes
from planner.recognition.walls.draft import Draft
from planner.recognition.walls.tidying import without_stubs


def seal(draft: Draft) -> Draft:
    if draft.as_drawn:
        return draft
    joined = join_walls(draft.strips, draft.solids)
    strips = without_stubs(without_loose_panes(joined))
    mends = parts_off_walls(mend_breaks(strips, draft.loose.lines, draft.loose.spare_lines), strips)
    if mends or len(strips) < len(joined):  # What was joined to a dropped piece is loose again.
        strips = join_walls(strips + mends, draft.solids)
    return replace(draft, strips=without_stubs(without_slivers(strips, draft.solids)))
