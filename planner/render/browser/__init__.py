"""The hand-over for a browser: one HTML file. Its template, style and scripts are in `resources/handover`."""
