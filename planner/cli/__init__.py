"""The command line: a thin front over `planner.api`. Heavy imports wait inside the commands."""
