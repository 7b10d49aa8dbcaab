"""Stage: faces to loose centre lines.

With the stages after it, this turns what is drawn into what is planned:

- A plan of single lines: the same lines, 0.1 m thick; gaps up to 0.12 m are closed.
- Two faces up to 1.15 m apart, straight or curved: one wall on the centre line.
- Three or more lines within 0.62 m (1.15 m where thick walls are common): one wall.
- A polyline 0.07 m wide or more: a wall of that thickness.
- Lines drawn twice, within 5 mm: counted once.
- Corners, Ts, columns, and cracks up to 0.45 m in two-faced walls (0.74 m if the faces have no cap): joined, so that no
  ray slips through.
- Five or more evenly spaced lines: stairs: skipped.
- Loose strokes and small boxes among two-faced walls; the diagonals of a box: skipped.
- Rooms as polygons, or a flat measured from within: the outline goes on as a wall where its second face stops.
- A lone line among two-faced walls: skipped, unless it runs square from wall to wall, continues a face, or such lines
  are common.
- A door swing or leaf, up to 1.5 m wide, or 4.5 m on a door layer: a closed door in the opening.
- Window lines in a gap, within a wall, or on their own; a pane from jamb to jamb on the wall layer: a window.
- A single line over twice as long as the rest of the plan is across: cut back to the building, with a warning.
- A gap with nothing drawn in it: open.
"""
