"""Stage: faces to loose centre lines."""
