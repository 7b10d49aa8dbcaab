"""Stage: loose centre lines to joined ones."""
