"""What the window holds and computes, with no widget of its own."""
