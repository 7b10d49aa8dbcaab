"""Stage: the separate drawings on the sheet, and which are floors.

A part stays in unless it shows the sign of one of these:

- Elevation, section, roof plan, detail: its title says so, and it has few doors or none.
- Elevation, section: no doors, and a ground line or a column of level marks.
- Roof plan: no doors, and it repeats some of the walls of a plan that has them.
- Frame: a plain rectangle round titled or two-faced plans.
- Stray lines: a few lines, further off than 50 m and twice the plan's size.
- Copy of a plan: it repeats another's walls, and has the same level in its title, a title such as `Electrical plan`, or
  other things drawn in it; or it is an untitled piece of a larger plan.
- Other drawing: no doors, and single lines or few walls beside two-faced plans; or nothing on the wall layers.
"""
