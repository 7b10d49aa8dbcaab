"""Stages for pixels: what a small network sees, and the walls that a person would draw from that."""
