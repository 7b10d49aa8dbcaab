"""The window that shows the building in 3D. It only reads the plan."""
