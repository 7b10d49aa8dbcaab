"""Stage: which strokes draw walls, doors, windows and columns."""
