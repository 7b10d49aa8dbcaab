"""The window: a thin front over the same calls as the command line."""
