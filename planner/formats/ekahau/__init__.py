"""Ekahau projects (.esx)."""
