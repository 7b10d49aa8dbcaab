"""What names and texts say, in many languages."""
