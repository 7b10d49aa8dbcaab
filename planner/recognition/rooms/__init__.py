"""Stage: a name and a kind for each room, from words, symbols and geometry.

The first sign that applies gives the kind:

- A known word. One for an indoor room outweighs the others → the word's; but no shaft over 30 m², toilet over 80 m² or
  stairs over 120 m².
- "Parking" → outdoors, unless it is over 65% of the floor.
- A block named as a toilet; treads, or "UP" or "DN"; a cross in up to 12 m² → toilet; stairs; shaft.
- Two of a cross, "… below", no door → void.
- No name, no door, up to 2.5 m² → shaft.
- No name, no window or door to the outside, 25 m² or more and no door (or 100 m² and one); and windows look onto it, or
  it lies at the edge of a floor whose other rooms have names → outdoors, with a warning.
- The same, of any size, above an outdoor space → outdoors, with a warning.
- No kind, and the network sees outdoors, or it is the grounds within a fence → outdoors, with a warning.

A missing door counts as a sign only on a floor where most rooms have one.
"""
