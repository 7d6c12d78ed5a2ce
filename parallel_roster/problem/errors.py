"""The failures that are the input's fault. Each is shown as one message, with no traceback."""


class RosterError(Exception):
    """A failure that the user can mend."""

    exit_code = 2


class InputError(RosterError):
    """A file, name or option cannot be used."""


class InfeasibleError(RosterError):
    """No roster keeps the hard rules."""

    exit_code = 3
