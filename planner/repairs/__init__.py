"""Repairs that look at the drawing or picture under a floor: a wall from a line, a room filled, a box searched."""
