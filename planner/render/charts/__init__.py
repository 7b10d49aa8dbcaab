"""Pictures with axes: a walk along a path, and a section through the building."""
