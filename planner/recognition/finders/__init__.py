"""The two ways to find walls: on a drawing's layers, or in the pixels of a picture or a page."""
