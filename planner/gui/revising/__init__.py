"""Replacing a floor's drawing with a revised one."""
