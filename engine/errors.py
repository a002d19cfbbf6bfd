"""The errors that the engine raises on purpose."""


class InputError(ValueError):
    """Input that cannot be used. The message is written for the user, and is shown as it is."""


class Cancelled(Exception):
    """Raised at a checkpoint when the user no longer wants the result."""
