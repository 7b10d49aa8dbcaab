"""The window's side of surveys: reading them in, calibrating, and fading statistics."""
