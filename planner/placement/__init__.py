"""Where access points go, and on which channels.

1. Sites: a lattice of about 2,000 a floor and 6,000 in all, pushed clear of the walls, and the middle of each room.
2. Cover: one map a site, kept as bits. Floors of more than 400,000 cells use a coarser grid. The dominant path, whose
   maps cost more, gets a quarter of the sites and 25,000 cells. Maps are made for the highest allowed channel, which
   loses the most, since channels are assigned afterwards. With several bands, one site has to serve a cell in all.
3. Greedy, then annealing with one site fewer each time, until that fails or the bound is reached; then floor by floor.
   For 100% it works on a growing sample of the hardest cells. With users, sites are added and moved until no radio is
   overloaded.
4. The tolerance: the search runs again on places near the layout, each judged from all round its mark, until trials
   pass.
5. Tidying: at no cost in count, each moves towards the middle of its room and away from the others.
6. Check: the reported coverage is always that of the ordinary coverage call on the saved plan.
"""
