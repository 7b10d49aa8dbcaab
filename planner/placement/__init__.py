"""Where access points go, and on which channels."""
