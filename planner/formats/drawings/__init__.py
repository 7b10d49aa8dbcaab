"""A file in, a `Sheet` out. Only `importer` goes on to ask what the lines are."""
