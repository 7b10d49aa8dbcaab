"""Stage: centre lines to a plan's floor."""
