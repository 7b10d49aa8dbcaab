"""Stage: the network looks at a sheet, at 3.8 cm a pixel.

A picture's walls are traced from its maps. On a drawing it is a second opinion, whatever the layers. Where it:

- Sees walls on layers with no telling name, and the named ones hold under a third as much: those layers are taken, and
  on them only the lines along walls: not furniture, section lines or parking marks.
- Sees a two-faced wall on another layer, leading from wall to wall: it is added, and the layer is listed as a wall
  layer.
- Sees a door, a window or a wall in a gap that holds lines of its own: the gap is closed.
- Sees a door at an arc with no leaf: it is a swing.
- Sees no wall at a loose single line, or at a loose piece of up to 3 m that is as thick as no other wall: it is
  dropped. Any other two-faced wall on a named layer stays.
- Sees no doors and few walls in a drawing, beside a plan that has both: that drawing is no plan.
- Does not know the style, as with single lines: it confirms under a fifth of a layer, or the doors hang on lines that
  it misses: the rules work alone, and guessed layers are a doubt.
"""
