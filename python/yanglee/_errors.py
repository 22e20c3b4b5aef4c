"""The package's exceptions and warnings."""


class YangLeeError(Exception):
    """The base of the errors that this package raises."""


class InputError(YangLeeError, ValueError):
    """An argument or a file is at fault. The message names the cause."""


class ComputationError(YangLeeError, RuntimeError):
    """The input is valid, but no trustworthy result was reached."""


class FailedPointsWarning(UserWarning):
    """Some points of a sweep failed. Their values are NaN, and their reasons are recorded."""
