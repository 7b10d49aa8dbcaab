"""The plan on screen, and panning and zooming over it."""
