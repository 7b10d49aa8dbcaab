"""The manual, which ships with the program and is read offline."""
