"""CAD drawings to plans: read, unit, layer roles, faces to centre lines, joints, openings."""
