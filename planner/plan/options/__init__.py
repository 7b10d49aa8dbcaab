"""Several named designs on one building."""
