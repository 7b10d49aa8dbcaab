"""The inner loops that numba compiles, and how their machine code is made ahead of use and kept."""
