"""What can stop a step of a traced program. The program's own handlers see only `Raised`."""

from collections.abc import Callable
from typing import Any, NamedTuple

from xmdd.frontend.arithmetic.values import Value

_NO_KEYWORDS: dict[str, Any] = {}


class ControlSignal(BaseException):
    """It is no `Exception`, so that no handler in a library takes it for one."""


class Raised(ControlSignal):
    """Python raises `error` here."""

    def __init__(self, error: BaseException) -> None:
        self.error = error


class Refusal(ControlSignal):
    """The program does what has no exact meaning. The text gives the fault and the way out."""


class DeadEnd(ControlSignal):
    """No input takes the present path."""


class Split(ControlSignal):
    """The step needs a plain answer. It is tried again on two paths, one for each answer."""

    def __init__(self, truth: Value) -> None:
        self.truth = truth


class RunTwice(ControlSignal):
    """The step cannot be taken back, so the whole trace starts again, once for each answer."""

    def __init__(self, truth: Value, place: str) -> None:
        self.truth, self.place = truth, place


class KeepApart(ControlSignal):
    """The program could tell that values of this kind were merged. The trace starts again."""

    def __init__(self, kind: type | str) -> None:
        self.kind = kind


class Unmodelled(Exception):
    """A model does not cover these arguments, so the real function gets plain ones."""


class Unmergeable(Exception):
    """Values differ in more than their numbers, so that no one value can stand for them all."""


class Invoke(NamedTuple):
    """A step's result is that of this call, which the machine makes."""

    function: Any
    arguments: tuple[Any, ...] = ()
    keywords: dict[str, Any] = _NO_KEYWORDS


class Enter(NamedTuple):
    """A step's result is that of a Python function, which the machine interprets."""

    function: Any
    arguments: tuple[Any, ...]
    keywords: dict[str, Any]
    namespace: Any = None
    """Where the body of a class keeps its names."""


class Resume(NamedTuple):
    """A step's result is what a generator yields next, or else a `Finished`."""

    generator: Any
    sent: Any = None
    thrown: BaseException | None = None
    may_skip: bool = False
    """Whether the answer may be a `Skipped`."""


class Finished(NamedTuple):
    """An iterator has no more items. A generator's `value` is what it returned."""

    value: Any = None


class Skipped:
    """An iterator has moved on without an item, and is to be asked again.

    Where a filter depends on the inputs, one path yields an item and the other skips. Both then
    stand at the same place in the iterator, and can be merged.
    """


SKIPPED = Skipped()


def natively(function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Any:
    """Run native code for the program, so that what it raises is the program's own exception."""
    try:
        return function(*arguments, **keywords)
    except (RecursionError, MemoryError) as error:
        raise Refusal(f"this raises {type(error).__name__}; make its values smaller") from None
    except (Exception, SystemExit) as error:
        raise Raised(error.with_traceback(None)) from None
