"""Parts that know nothing of any one panel or dialog."""
