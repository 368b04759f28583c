"""Faults that the user can mend. Commands print them without a traceback."""


class ForewarnError(Exception):
    """The work failed, and the message says where and why."""


class UsageError(ForewarnError):
    """An argument or option is wrong."""


class WarehouseBusyError(ForewarnError):
    """Another run holds the warehouse."""


class RejectedInputWarning(UserWarning):
    """Some files or rows were left out, and the rest was scored."""
