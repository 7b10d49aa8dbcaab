"""A plan's maps, link budgets and verdict."""
