"""Ekahau projects (.esx), read only."""
