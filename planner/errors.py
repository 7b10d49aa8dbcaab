"""The errors that a user is meant to read."""


class InputError(ValueError):
    """A file, option or value cannot be used. The message is one line that names it and the cause."""

    names_a_file = False


class Cancelled(Exception):
    """The user stopped a long job."""
