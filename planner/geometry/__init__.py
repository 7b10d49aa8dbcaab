"""Measures and constructions on lines that several stages share."""
