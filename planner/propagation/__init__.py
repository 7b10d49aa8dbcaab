"""Path-loss models and the kernels under them: arrays in, arrays out."""
