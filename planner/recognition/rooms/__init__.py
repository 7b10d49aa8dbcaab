"""Stage: a name and a kind for each room, from words, symbols and geometry."""
