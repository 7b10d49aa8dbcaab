"""Stage: the unit that the sheet is drawn in."""
