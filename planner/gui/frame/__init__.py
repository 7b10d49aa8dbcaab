"""The bars and pages round the canvas."""
