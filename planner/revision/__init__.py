"""Putting a new drawing in the place of a floor's old one, and keeping what the user did to that."""
