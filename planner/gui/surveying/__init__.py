"""The window's side of surveys: calibrating, and fading statistics."""
