"""How an error is put to the user, and the exit status that it gives."""

import re

from xmdd.cli.streams import note
from xmdd.errors import BudgetError, LimitError, UndecidedError, VerificationError

_UNVERIFIED, _REFUSED = 1, 2


def described(error: Exception) -> str:
    """The message, with the way out as an option of the command.

    >>> described(BudgetError("no plan fits; ancillas=3 would do"))
    'no plan fits; --ancillas 3 would do'
    """
    message = str(error)
    if isinstance(error, MemoryError):
        return "out of memory; take fewer --outputs, or free some"
    if isinstance(error, BudgetError | LimitError):
        message = re.sub(r", or limits=xmdd\.Limits\(\w+=N\)", "", message)
        return re.sub(
            r"(?<= )(ancillas|strategy|depth|outputs|max_nodes)='?(\w+)'?",
            lambda found: f"--{found[1].replace('_', '-')} {found[2]}",
            message,
        )
    if isinstance(error, UndecidedError):
        return f"{message}. Nothing was written; --no-verify writes the circuit unchecked"
    if isinstance(error, VerificationError):
        return f"{message}. Nothing was written; this is a fault in xmdd"
    return message


def report_failure(error: Exception, place: str = "") -> int:
    """Print the error, with `place` in front unless it is there already, and return the status."""
    message = described(error)
    note(f"xmdd: {message}" if message.startswith(place) else f"xmdd: {place}: {message}")
    return _UNVERIFIED if isinstance(error, VerificationError | UndecidedError) else _REFUSED
