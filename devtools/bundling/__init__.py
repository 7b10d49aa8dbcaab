"""Builds the application that needs no Python, with PyInstaller, for the system that it runs on."""
