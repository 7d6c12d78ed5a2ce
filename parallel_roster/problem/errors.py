"""The failures that the user can mend. Each is shown as one message, with no traceback."""

EXIT_FAULT = 70  # for any other failure: EX_SOFTWARE, as Python's own 1 would mean "a broken rule"


class RosterError(Exception):
    """A failure that the user can mend. It is shown as a message, with no traceback."""

    exit_code = 2


class InputError(RosterError):
    """A file, name or option cannot be used."""


class InputWarning(UserWarning):
    """A file was read, but perhaps not as it was meant."""


class InfeasibleError(RosterError):
    """No roster keeps the hard rules."""

    exit_code = 3


class UnfinishedError(RosterError):
    """The work was stopped early, and the same command goes on with it."""

    exit_code = 75  # EX_TEMPFAIL of sysexits.h


class OutOfTimeError(UnfinishedError):
    """The time limit passed before there was any roster. The same command would fare no better."""

    exit_code = 4
