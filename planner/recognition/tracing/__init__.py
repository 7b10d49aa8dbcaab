"""Stages for pixels: what a small network sees, and the walls that a person would draw from that.

1. The network is shown the sheet at several sizes, and says the scale at each. Near the right size its answers agree.
   Where the votes are split, each candidate is traced, and the clearest building wins.
2. It is run in tiles at about 3.3 cm a pixel, up to six times at slightly different sizes and mirrored. It gives maps
   of centre lines, wall bodies, doors, windows and stairs.
3. The centre lines become a graph, in which walls that meet share a node, so that no ray leaks at a joint. Edges in
   line become one wall, and those near the building's grid are squared to it.
4. In a PDF, each wall moves to the middle of the two paths that draw its faces, and takes its thickness from them.
   Paths are read through forms, clips and page rotation. A scanned page, or the scanned part of one, has only the
   pixels.
5. Frames, title blocks, kerbs and unclear strokes are left out, and a warning gives their length. Those within the
   building become doubts.
"""
