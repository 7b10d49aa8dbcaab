"""Stage: the unit that the sheet is drawn in.

A drawing's units are scored on what is expected of each kind of evidence:

- Door swings: quarter circles with a leaf: radius 0.58 to 1.15 m.
- Distance between the faces of a wall: mostly 0.075 to 0.3 m; up to 1.15 m.
- Dimension texts that name a unit, such as `16'-0"` or `3.5 m`: within 8% of the length drawn.
- Areas written in rooms, such as `25 m²` or `mq=28.51`: within a factor of 2 of the room drawn.
- The network's own estimate, where the rest leaves rivals: it agrees with the size that it is shown.
- Size of the building: 4 to 400 m.
- `$INSUNITS` in the header: stands unless the others outweigh it.
"""
