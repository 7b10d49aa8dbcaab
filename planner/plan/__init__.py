"""The document: an immutable plan, and functions that return an edited one."""
