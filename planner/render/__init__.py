"""One painter for the screen, images and reports."""
