"""A planner's job from files to a report, through any `planner` program: a bundle's, a wheel's, or one under Wine."""
