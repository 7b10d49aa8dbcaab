"""Runs Planner on Windows' own Python and wheels, under Wine on Linux."""
