"""Two models or two options, side by side."""
