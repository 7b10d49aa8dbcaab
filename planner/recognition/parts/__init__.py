"""Stage: the separate drawings on the sheet, and which are floors."""
