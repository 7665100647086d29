"""Every error that xmdd raises on purpose, and its one warning."""

import inspect
import warnings


class XmddError(Exception):
    """The base of every error raised on purpose. Its message gives the fault and the way out."""


class InputError(XmddError, ValueError):
    """A file, expression, table or option is not valid."""


class InputWarning(UserWarning):
    """An input was read, but perhaps not as its writer meant. The message says how."""


class LimitError(XmddError):
    """The work would pass one of the stated limits, which the message names."""


class BudgetError(XmddError):
    """No plan fits the ancilla budget. `enough` is a number of ancillas that would do."""

    def __init__(self, message: str, enough: int | None = None) -> None:
        super().__init__(message)
        self.enough = enough


class MissingExtraError(XmddError, ImportError):
    """An optional dependency is not installed."""


class VerificationError(XmddError):
    """A circuit is not the oracle. `counterexample` holds the inputs on which it fails."""

    def __init__(self, message: str, counterexample: dict[str, int] | None = None) -> None:
        super().__init__(message)
        self.counterexample = counterexample


class UndecidedError(XmddError):
    """Verification ran out of room, so the circuit is known to be neither right nor wrong."""


def warn(doubt: str) -> None:
    """Issue an `InputWarning` that points at the caller's own line, outside xmdd."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_back and frame.f_globals.get("__name__", "").startswith("xmdd."):
        frame, level = frame.f_back, level + 1
    warnings.warn(doubt, InputWarning, stacklevel=level)
