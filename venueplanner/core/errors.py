"""The errors that are expected, as opposed to bugs."""


class InputError(ValueError):
    """The user can put this right. The message names the cause and stands alone."""


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""
