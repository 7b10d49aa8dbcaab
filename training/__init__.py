"""The wall network: a generator of plans, and the training on them. Not in the wheel."""
