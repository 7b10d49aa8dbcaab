"""Hearing the radios nearby, through the commands or interfaces that each system has. None needs root."""
