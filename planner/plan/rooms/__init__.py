"""Rooms. They are derived from the walls, so that no edit can leave them stale; only their labels are stored."""
