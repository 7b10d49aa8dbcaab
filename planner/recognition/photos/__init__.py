"""Photographs of plans: their uneven light, and their perspective."""
