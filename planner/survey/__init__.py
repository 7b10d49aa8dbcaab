"""Measurements against predictions: errors, fits and fading statistics."""
