"""What happens when Planner itself fails: the work is kept, the user is told, and a report can be copied."""
