"""PDF, through pypdfium2."""
