"""From the network's maps of a picture to the walls that a person would draw.

1. The centre lines become a graph, in which walls that meet share a node, so that no ray leaks at a joint. Edges in
   line become one wall, and those near the building's grid are squared to it.
2. In a PDF, each wall moves to the middle of the two paths that draw its faces, and takes its thickness from them.
3. Lettering, frames, kerbs, unclear strokes and what a PDF's layers name as furniture are left out.
"""
