"""Random pieces of floor plans, each with its true walls. Points are complex numbers, in metres."""
