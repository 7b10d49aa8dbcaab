"""Stages: doors and windows, first in the gaps between walls and then within walls."""
