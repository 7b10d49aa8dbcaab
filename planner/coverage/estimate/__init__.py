"""One Bayesian estimate of the signal, from the plan's model and any number of readings.

A link's loss is the model's, with unknown parameters and materials, plus what the model cannot know: an offset for
each unit, shadowing that all radios share at a place, each radio's own shadowing, and noise. All are normal.
"""
